package command

import (
	"awndb/awn"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/session"
)

func outsideEntries() []Entry {
	return []Entry{{
		Name: "connect", Args: "NODE NODE [METRIC [BACK]] [oneway]",
		Summary: "links two nodes both ways, or only lets the second hear the first; " +
			"a link keeps its last metrics unless others are given",
		Reply: position,
		Keys:  []Key{asks("C", "connect the selected node to another", "connect NODE ")},
		parse: parseMove(awn.Connect),
	}, {
		Name: "disconnect", Args: "NODE NODE [oneway]",
		Summary: "cuts both directions, or only that from the first node to the second",
		Reply:   position,
		Keys:    []Key{asks("X", "cut a link of the selected node", "disconnect NODE ")},
		parse:   parseMove(awn.Disconnect),
	}, {
		Name: "inject", Args: "NODE DATA NODE",
		Summary: "hands newpkt(DATA, the second node) to the first",
		Reply:   position,
		Keys:    []Key{asks("I", "give the selected node data for another", "inject NODE data ")},
		parse:   parseMove(awn.Inject),
	}, {
		Name: "set", Args: "NODE.VAR = EXPR | NODE.VAR[KEY].COLUMN = EXPR",
		Summary: "gives a variable, or one row or cell of a table, another value of its type, as a step",
		Reply:   position,
		parse:   parseSet,
	}, {
		Name: "restart", Args: "NODE",
		Summary: "puts a node back in its first state, clock included, as a reboot does; what it was sending is lost",
		Reply:   position,
		Keys:    []Key{{Name: "B", Help: "reboot: restart the selected node", Runs: restartOf}},
		parse:   parseMove(awn.Restart),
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

// Relink connects two nodes with the metrics that they had last, or disconnects them: both ways,
// or only so that the second hears the first.
func Relink(net *awn.Network, kind awn.Kind, from, to Node, oneway bool) Command {
	step, _ := net.ParseMove(line(kind.String(), from.String(), to.String(), when(oneway, "oneway"))) // the nodes are its own
	return move{net, step}
}

func restartOf(s session.View, selected Node) Command {
	return move{s.Net, awn.Step{Move: awn.Move{Kind: awn.Restart, Node: int32(selected.Index())}}}
}

func (m move) String() string { return describe.Step(m.net, m.step) }

func (m move) run(c *call) (Outcome, error) { return c.took(m.step) }
