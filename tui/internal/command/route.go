package command

import (
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/session"
)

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
	from, to := r.From.Index(), r.To.Index()
	j, err := c.view.Machine().Follow(from, to)
	if err != nil {
		return Outcome{}, err
	}
	reply := Journey{Path: c.names(j.Path), Ends: j.Ends, Cost: j.Cost, Claimed: j.Claimed, Breaks: c.view.Machine().Breaks(from, to)}
	if j.Ends == awn.NoRoute {
		reply.Note = silence(c.view, j.Path[len(j.Path)-1])
	}
	if j.Best != nil {
		reply.Best = &bestPath{Path: c.names(j.Best), Cost: j.BestCost}
	}
	if j.Gap != nil {
		reply.Best.Lacks = []string{j.Gap.From.Name(), j.Gap.To.Name()}
		reply.reasons, err = c.explainGap(j.Gap.From.Index(), j.Gap.To.Index())
		reply.Best.Why = mainLines(reply.reasons, "")
	}
	knowsLinks := c.net.View(awn.LinksView) != nil // then the link that is missing says more
	if j.Ends == awn.NoRoute && reply.Note == "" && !knowsLinks {
		err = c.addLoss(&reply, j.Path[len(j.Path)-1], to)
	}
	reply.table = describe.Table([][]string{
		{"path", strings.Join(reply.Path, " → "), describe.Ending(c.net, j, to)},
		append([]string{"best"}, c.bestCells(j)...),
	})
	return Outcome{Reply: reply}, err
}

// addLoss says how a node has lost its route to a destination, if it ever had one.
func (c *call) addLoss(reply *Journey, node, dest int) error {
	loss, err := c.debugger.LastLoss(c.ctx, node, dest)
	if err != nil {
		return err
	}
	if loss.Step == 0 {
		reply.Note = c.net.Nodes[node] + " has never had one"
		return nil
	}
	did := describe.Step(c.net, c.view.Branch().Step(loss.Step))
	if loss.Var != nil {
		did, err = c.whatWasDone(loss.Origin, node, loss.Var)
		if err != nil {
			return err
		}
	}
	had := describe.ReadRoute(loss.Route)
	reply.Note = fmt.Sprintf("%s had one through %s, at cost %s, and lost it:", c.net.Nodes[node], c.net.Nodes[had.Next], had.Cost)
	reply.Lost = &Origin{Link: newLink(c.net, loss.Link), Chain: []Link{}}
	reply.Lost.tell(c.net, loss.Origin, did, awn.Shown{})
	lines, _ := reply.Lost.Lines()
	for i, text := range lines {
		r := remark("%s", text)
		if about := reply.Lost.about[i]; about.Value.Defined() {
			r.Values = []awn.Shown{about}
		}
		reply.reasons = append(reply.reasons, r)
	}
	return nil
}

// bestCells returns the cells for the best path, and for what there is to say of it.
func (c *call) bestCells(j awn.Journey) []string {
	switch {
	case j.Best == nil:
		return []string{"none", "no links that work both ways lead there"}
	case describe.IsBest(j):
		return []string{"the same"}
	}
	return []string{strings.Join(c.names(j.Best), " → "), describe.BestCost(c.net, j)}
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

// A Journey is the reply to route.
type Journey struct {
	Path    []string    `json:"path"`
	Ends    awn.Ending  `json:"ends"`
	Cost    int64       `json:"cost"`
	Claimed value.Value `json:"claimed,omitzero"`
	Best    *bestPath   `json:"best,omitempty"`
	Breaks  []string    `json:"breaks,omitempty"`
	Note    string      `json:"note,omitempty"`
	Lost    *Origin     `json:"lost,omitempty"`

	table   string
	reasons []awn.Reason // for the link that the first node lacks, or the route that the last has lost
}

type bestPath struct {
	Path  []string `json:"path"`
	Cost  int64    `json:"cost"`
	Lacks []string `json:"lacks,omitempty"`
	Why   []string `json:"why,omitempty"`
}

// Explanation returns the reply as a tree.
func (j Journey) Explanation() debug.Explanation {
	return debug.Explanation{Verdict: debug.Verdict{Text: j.String()}, Heading: describe.Lines(j.table, j.Note), Reasons: j.reasons}
}

func (j Journey) String() string {
	text := describe.Lines(j.table, j.Note)
	if j.Lost != nil {
		text = describe.Lines(text, j.Lost.String())
	}
	if j.Best != nil {
		text = describe.Lines(text, describe.Lines(j.Best.Why...))
	}
	return text
}
