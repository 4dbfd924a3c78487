package command

import (
	"awndb/awn"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
)

func outsideEntries() []Entry {
	return []Entry{{
		Name: "connect", Args: "NODE NODE [METRIC [BACK]]",
		Summary: "links two nodes both ways; a link keeps its last metrics unless others are given",
		Reply:   position,
		Keys:    []Key{asks("C", "connect the selected node to another", "connect NODE ")},
		parse:   parseMove(awn.Connect),
	}, {
		Name: "disconnect", Args: "NODE NODE",
		Summary: "cuts both directions",
		Reply:   position,
		Keys:    []Key{asks("X", "cut a link of the selected node", "disconnect NODE ")},
		parse:   parseMove(awn.Disconnect),
	}, {
		Name: "inject", Args: "NODE DATA NODE",
		Summary: "hands newpkt(DATA, the second node) to the first",
		Reply:   position,
		parse:   parseMove(awn.Inject),
	}}
}

// move takes a step that comes from outside the model.
type move struct {
	net  *awn.Network
	step awn.Step
}

func parseMove(kind awn.Kind) func(*parser) (Command, error) {
	return func(p *parser) (Command, error) {
		step, err := p.net.ParseMove(kind.String() + " " + p.all())
		return move{p.net, step}, err
	}
}

// Connect links two nodes, with the metrics that they had last.
func Connect(net *awn.Network, a, b int) Command { return linkMove(net, awn.Connect, a, b) }

// Disconnect cuts the link between two nodes.
func Disconnect(net *awn.Network, a, b int) Command { return linkMove(net, awn.Disconnect, a, b) }

func linkMove(net *awn.Network, kind awn.Kind, a, b int) Command {
	ends := value.Tuple(net.Addr(a), net.Addr(b))
	return move{net, awn.Step{Move: awn.Move{Kind: kind, Node: int32(a)}, Pick: ends}}
}

func (m move) String() string { return describe.Step(m.net, m.step) }

func (m move) run(c *call) (Outcome, error) { return c.took(m.step) }
