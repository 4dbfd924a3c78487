package command

import (
	"strings"

	"awndb/awn/debug"
)

func runningEntries() []Entry {
	return []Entry{{
		Name: "step", Aliases: []string{"s"}, Args: "[N]",
		Summary: "takes N steps, chosen by the policy",
		Reply:   position,
		parse:   parseStep,
	}, {
		Name: "tick", Aliases: []string{"t"}, Args: "[N] [along]",
		Summary: "runs until N more ticks have passed and the state is settled; " +
			"0 settles this instant, and along follows the branch first",
		Reply: position,
		Keys:  []Key{runs("t", "run to the end of the next tick, along this branch", Tick{N: 1, Along: true})},
		parse: parseTick,
	}, {
		Name: "policy", Args: "[first | random SEED]",
		Summary: "sets how steps are chosen; first takes option 1 of transition 1",
		Reply:   `{"policy"}`,
		parse:   parsePolicy,
	}}
}

// Step takes some steps by the policy.
type Step struct{ N int }

func parseStep(p *parser) (Command, error) {
	n, err := p.numberOr(1, 0)
	return Step{n}, err
}

func (s Step) String() string { return line("step", unless(1, s.N)) }

func (s Step) run(c *call) (Outcome, error) {
	c.measure(c.view.Cursor, s.N)
	end, err := c.debugger.Step(c.ctx, s.N)
	return c.ran(Stepped, end, err)
}

// Tick runs until some more ticks have passed and the state is settled.
type Tick struct {
	N     int
	Along bool // it follows the branch as far as that goes, before the policy
}

func parseTick(p *parser) (Command, error) {
	along := p.finalKeyword("along")
	n, err := p.numberOr(1, 0)
	return Tick{n, along}, err
}

func (t Tick) String() string { return line("tick", unless(1, t.N), when(t.Along, "along")) }

func (t Tick) run(c *call) (Outcome, error) {
	tick := c.debugger.Tick
	if t.Along {
		tick = c.debugger.TickAlong
	}
	c.measure(func() int { return c.debugger.Machine().Time }, t.N)
	end, err := tick(c.ctx, t.N)
	return c.ran(Ticked, end, err)
}

// Policy sets the policy or, if To is nil, only shows it.
type Policy struct{ To *debug.Policy }

func parsePolicy(p *parser) (Command, error) {
	if p.done() {
		return Policy{}, nil
	}
	policy, err := debug.ParsePolicy(strings.ToLower(p.all()))
	return Policy{&policy}, err
}

func (p Policy) String() string {
	if p.To == nil {
		return "policy"
	}
	return line("policy", p.To.String())
}

func (p Policy) run(c *call) (Outcome, error) {
	if p.To != nil {
		c.debugger.Policy = *p.To
	}
	return answer(policyReply{c.debugger.Policy.String()})
}

type policyReply struct {
	Policy string `json:"policy"`
}

func (p policyReply) String() string { return "policy " + p.Policy }
