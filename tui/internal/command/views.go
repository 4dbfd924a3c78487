package command

import (
	"cmp"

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
		Reply:   `{"path", "ends", "cost", "claimed", "best": {"path", "cost", "lacks", "why"}, "breaks", "note", "lost"}`,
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
