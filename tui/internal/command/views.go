package command

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/session"
)

func viewEntries() []Entry {
	return []Entry{{
		Name: "views", Args: "[NODE]",
		Summary: "shows what the model's views say of all nodes, or of one",
		Reply:   `{"views": {NODE: {VIEW: value}}, "errors"}`,
		parse:   parseViews,
	}, {
		Name: "route", Args: "NODE NODE",
		Summary: "follows the next hops from the first node towards the second, and sets the best path beside that",
		Reply:   `{"path", "ends", "cost", "claimed", "best": {"path", "cost", "lacks"}, "note"}`,
		parse:   parseRoute,
	}}
}

// Views shows the values of the views on a node, or on all.
type Views struct{ Node Node }

func parseViews(p *parser) (Command, error) {
	node, err := p.nodeIfAny()
	return Views{node}, err
}

func (v Views) String() string { return line("views", v.Node.String()) }

func (v Views) run(c *call) (Outcome, error) {
	reply := viewList{Views: map[string]map[string]value.Value{}}
	failed := map[*awn.View]bool{}
	for _, node := range c.oneOrAll(v.Node) {
		name := c.net.Nodes[node]
		reply.Views[name] = map[string]value.Value{}
		for _, view := range c.net.Views {
			seen, err := c.view.Machine().See(view, node)
			if err != nil && !failed[view] {
				failed[view] = true
				reply.Errors = append(reply.Errors, err.Error())
			}
			var text string
			switch {
			case err != nil:
				text = "fails"
			case seen.Defined():
				reply.Views[name][view.Name] = seen
				text = seen.String()
			default:
				text = waiting(c.view, view, node)
			}
			reply.rows = append(reply.rows, []string{name, view.Name, text})
		}
		if err := c.ctx.Err(); err != nil {
			return Outcome{}, err
		}
	}
	return answer(reply)
}

// waiting says why a view that has not failed has no value on a node.
func waiting(s session.View, view *awn.View, node int) string {
	for _, v := range view.Reads {
		if !s.Now().Var(node, v.Slot).Defined() {
			return "has no value, since " + v.Name + " has none"
		}
	}
	return "has no value"
}

type viewList struct {
	Views  map[string]map[string]value.Value `json:"views"`
	Errors []string                          `json:"errors,omitempty"` // the first of each view

	rows [][]string
}

func (l viewList) String() string {
	values := cmp.Or(describe.Table(l.rows), "the model has no VIEWS")
	return describe.Lines(values, describe.Lines(l.Errors...))
}

// Route follows the next hops from one node towards another.
type Route struct{ From, To Node }

func parseRoute(p *parser) (Command, error) {
	from, err := p.node()
	if err != nil {
		return nil, err
	}
	to, err := p.node()
	return Route{from, to}, err
}

func (r Route) String() string { return line("route", r.From.String(), r.To.String()) }

func (r Route) run(c *call) (Outcome, error) {
	j, err := c.debugger.Machine().Follow(r.From.Index(), r.To.Index())
	if err != nil {
		return Outcome{}, err
	}
	reply := journey{Path: c.names(j.Path), Ends: j.Ends, Cost: j.Cost, Claimed: j.Claimed, to: c.net.Nodes[r.To.Index()]}
	if j.Ends == awn.NoRoute {
		reply.Note = silence(c.view, j.Path[len(j.Path)-1])
	}
	if j.Best != nil {
		reply.Best = &bestPath{Path: c.names(j.Best), Cost: j.BestCost}
	}
	if j.Gap != nil {
		reply.Best.Lacks = []string{j.Gap.From.Name(), j.Gap.To.Name()}
		reply.Best.gap = j.Gap.String()
	}
	return answer(reply)
}

// silence says so if a node's view of its routes has no value at all, and is otherwise "".
func silence(s session.View, node int) string {
	view := s.Net.View(awn.RoutesView)
	if routes, _ := s.Machine().See(view, node); routes.Defined() { // Follow has met any error
		return ""
	}
	return fmt.Sprintf("on %s the view routes %s", s.Net.Nodes[node], waiting(s, view, node))
}

func (c *call) names(nodes []int) (names []string) {
	for _, node := range nodes {
		names = append(names, c.net.Nodes[node])
	}
	return names
}

type journey struct {
	Path    []string    `json:"path"`
	Ends    awn.Ending  `json:"ends"`
	Cost    int64       `json:"cost"`
	Claimed value.Value `json:"claimed,omitzero"`
	Best    *bestPath   `json:"best,omitempty"`
	Note    string      `json:"note,omitempty"`

	to string
}

type bestPath struct {
	Path  []string `json:"path"`
	Cost  int64    `json:"cost"`
	Lacks []string `json:"lacks,omitempty"`

	gap string
}

func (j journey) String() string {
	table := describe.Table([][]string{
		{"path", strings.Join(j.Path, " → "), j.ending()},
		append([]string{"best"}, j.comparison()...),
	})
	return describe.Lines(table, j.Note)
}

func (j journey) ending() string {
	first, last := j.Path[0], j.Path[len(j.Path)-1]
	switch j.Ends {
	case awn.Loop:
		return "loop: it comes back to " + last
	case awn.NoRoute:
		return fmt.Sprintf("no route: %s has none to %s", last, j.to)
	case awn.LinkDown:
		return fmt.Sprintf("link down: %s does not hear %s", last, j.Path[len(j.Path)-2])
	}
	if j.Claimed.Defined() && j.Claimed != value.Int(j.Cost) {
		return fmt.Sprintf("arrives, cost %d, though %s has it at %s", j.Cost, first, j.Claimed)
	}
	return fmt.Sprintf("arrives, cost %d", j.Cost)
}

// comparison returns the cells for the best path, and for what there is to say of it.
func (j journey) comparison() []string {
	switch {
	case j.Best == nil:
		return []string{"none", "no links that work both ways lead there"}
	case j.Ends == awn.Arrives && slices.Equal(j.Best.Path, j.Path):
		return []string{"the same"}
	}
	about := fmt.Sprintf("cost %d", j.Best.Cost)
	if j.Best.gap != "" {
		about += fmt.Sprintf("; %s %s", j.Path[0], j.Best.gap)
	}
	return []string{strings.Join(j.Best.Path, " → "), about}
}
