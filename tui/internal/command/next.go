package command

import (
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/tui/internal/session"
)

func nextEntries() []Entry {
	return []Entry{{
		Name: "next", Aliases: []string{"n"}, Args: "[NODE] [along]",
		Summary: "runs a node until it is back at its main choice, or has a real choice; along follows the branch first",
		Reply:   position,
		parse:   parseNext,
	}, {
		Name: "decide", Aliases: []string{"d"}, Args: "[NODE] [within N]",
		Summary: "runs to the next real decision, of any node or of that one: " +
			"a pick that has an effect, or two branches of one process",
		Reply: position,
		Keys: []Key{
			runs("d", "run to the next real decision of any node", Decide{}),
			{Name: "N", Help: "run to the next real decision of the selected node", Runs: decideOn},
		},
		parse: parseDecide,
	}}
}

// Next runs a node until it is back at its main choice, or has a real choice.
type Next struct {
	Node  Node
	Along bool // it follows the branch as far as that goes
}

func parseNext(p *parser) (Command, error) {
	along := false
	if !slices.Contains(p.net.Nodes, p.rest) { // a node may be called along
		along = p.finalKeyword("along")
	}
	node, err := p.nodeIfAny()
	return Next{node, along}, err
}

func (n Next) String() string { return line("next", n.Node.String(), when(n.Along, "along")) }

func (n Next) run(c *call) (Outcome, error) {
	if n.Along && !c.view.AtEnd() {
		end, err := c.debugger.NextAlong(c.ctx, n.nodeAhead(c))
		return c.ran(Finished, end, err)
	}
	first, err := n.firstStep(c)
	if err != nil {
		return Outcome{}, err
	}
	end, err := c.debugger.Next(c.ctx, first)
	return c.ran(Finished, end, err)
}

// nodeAhead returns the node that is named, or else the one with which the branch goes on.
func (n Next) nodeAhead(c *call) int {
	if n.Node.Named() {
		return n.Node.Index()
	}
	return int(c.view.Branch().Move(c.view.Cursor() + 1).Node)
}

// firstStep returns the step of the node that the policy takes or, if it has none and was not named, any node's.
func (n Next) firstStep(c *call) (awn.Step, error) {
	moves, err := c.debugger.Machine().EnabledOn(c.nodeOr(n.Node), nil)
	if err != nil {
		return awn.Step{}, err
	}
	if moves == nil && n.Node.Named() {
		return awn.Step{}, fmt.Errorf("%s has no enabled transition; %s lets time pass", n.Node, c.way("t", "tick"))
	}
	step, err := c.debugger.Choose(moves)
	if err == awn.ErrDeadlock {
		return step, c.view.Deadlock()
	}
	return step, err
}

// Decide runs to the next real decision of a node, or of any.
type Decide struct {
	Node  Node
	Limit Limit
}

func decideOn(_ session.View, selected Node) Command { return Decide{Node: selected} }

func parseDecide(p *parser) (Command, error) {
	limit, err := p.limit()
	if err != nil {
		return nil, err
	}
	node, err := p.nodeIfAny()
	return Decide{node, limit}, err
}

func (d Decide) String() string { return line("decide", d.Node.String(), d.Limit.String()) }

func (d Decide) run(c *call) (Outcome, error) {
	node := -1
	if d.Node.Named() {
		node = d.Node.Index()
	}
	start := c.view.Now().Time
	end, err := c.debugger.Decide(c.ctx, node, c.ticks(d.Limit))
	if err == nil && end.Short && c.env.Screen && c.ctx.Err() == nil {
		return Outcome{}, d.inVain(c.view.Now().Time-start, c.ticks(d.Limit), end)
	}
	return c.ran(Halted, end, err)
}

// inVain says that a run of some ticks has met no decision. As any error does, that undoes the run.
func (d Decide) inVain(ticks, limit int, end debug.Outcome) error {
	whose := when(d.Node.Named(), " for "+d.Node.String())
	if ticks >= limit {
		return fmt.Errorf("no decision%s lies ahead within %s, so the cursor stays here", whose, source.Count(limit, "tick"))
	}
	return fmt.Errorf("no decision%s lies ahead, so the cursor stays here; after %s the run ends: %s",
		whose, source.Count(ticks, "tick"), end.Note)
}
