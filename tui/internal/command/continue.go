package command

import (
	"fmt"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
)

func continueEntries() []Entry {
	return []Entry{{
		Name: "continue", Aliases: []string{"c"}, Args: "[within N]",
		Summary: "runs to the next stop, along this branch and then by the policy",
		Reply:   position,
		parse:   parseContinue,
	}, {
		Name: "advance", Args: "[N]",
		Summary: "continues for at most N steps",
		Reply:   position,
		parse:   parseAdvance,
	}, {
		Name: "rcontinue", Aliases: []string{"rc"},
		Summary: "goes back to the last stop",
		Reply:   position,
		Keys:    []Key{runs("r", "go back to the last stop", Reverse{})},
		parse:   always(Reverse{}),
	}, {
		Name: "until", Aliases: []string{"u"}, Args: "EXPR [within N]",
		Summary: "runs until the formula holds, along this branch and then by the policy; stops do not fire",
		Reply:   position,
		Keys:    []Key{asks("u", "run until a formula holds", "until ")},
		parse:   parseUntil,
	}}
}

// Continue runs to the next stop.
type Continue struct{ Limit Limit }

func parseContinue(p *parser) (Command, error) {
	limit, err := p.limit()
	return Continue{limit}, err
}

func (k Continue) String() string { return line("continue", k.Limit.String()) }

func (k Continue) run(c *call) (Outcome, error) {
	start := c.view.Now().Time
	end, err := c.debugger.Continue(c.ctx, c.ticks(k.Limit), debug.Forever)
	if err == nil && c.pauses(k.Limit, start, end) {
		return c.paused(k)
	}
	return c.ran(Stepped, end, err)
}

// Advance continues for at most some steps.
type Advance struct{ N int }

func parseAdvance(p *parser) (Command, error) {
	n, err := p.numberOr(1, 0)
	return Advance{n}, err
}

func (a Advance) String() string { return line("advance", unless(1, a.N)) }

func (a Advance) run(c *call) (Outcome, error) {
	c.measure(c.view.Cursor, a.N)
	end, err := c.debugger.Continue(c.ctx, debug.Forever, a.N)
	return c.ran(Ran, end, err)
}

// Reverse goes back to the last stop.
type Reverse struct{}

func (Reverse) String() string { return "rcontinue" }

func (Reverse) run(c *call) (Outcome, error) {
	end, err := c.debugger.Reverse(c.ctx)
	return c.ran(Stepped, end, err)
}

// Until runs until a formula holds.
type Until struct {
	Formula *awn.Query
	Limit   Limit
}

func parseUntil(p *parser) (Command, error) {
	limit, err := p.limit()
	if err != nil {
		return nil, err
	}
	formula, err := p.formula()
	return Until{formula, limit}, err
}

func (u Until) String() string { return line("until", u.Formula.Text, u.Limit.String()) }

func (u Until) run(c *call) (Outcome, error) {
	start := c.view.Now().Time
	end, err := c.debugger.Until(c.ctx, u.Formula, c.ticks(u.Limit))
	if err == nil && c.pauses(u.Limit, start, end) {
		return c.paused(u)
	}
	if !end.Short && c.env.Screen {
		end.Note = fmt.Sprintf("%s holds here, at time %d", u.Formula.Text, c.view.Now().Time)
	}
	return c.ran(Ran, end, err)
}

// pauses reports whether a run on the screen, which began at some time, has ended only for lack of patience.
func (c *call) pauses(limit Limit, start int, end debug.Outcome) bool {
	if !c.env.Screen || limit.given || !end.Short {
		return false
	}
	next, err := c.view.Machine().First()
	wouldTick := err == nil && next.Kind == awn.Tick
	return wouldTick && c.view.Now().Time-start >= c.env.Patience
}

// paused is the outcome of such a run.
func (c *call) paused(run Command) (Outcome, error) {
	note := fmt.Sprintf("%s: paused after %s · c goes on", run, source.Count(c.env.Patience, "tick"))
	out, err := c.ran(Ran, debug.Outcome{Short: true, Note: note}, nil)
	out.Paused = run
	return out, err
}
