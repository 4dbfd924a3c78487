package command

import (
	"errors"

	"awndb/awn/history"
	"awndb/tui/internal/session"
)

func travelEntries() []Entry {
	return []Entry{{
		Name: "back", Args: "[N]",
		Summary: "rewinds N steps",
		Reply:   position,
		Keys:    []Key{runs("left", "rewind a step", Back{1})},
		parse:   parseBack,
	}, {
		Name: "forward", Aliases: []string{"redo"}, Args: "[N]",
		Summary: "redoes N steps",
		Reply:   position,
		Keys:    []Key{runs("right", "redo a step", Forward{1})},
		parse:   parseForward,
	}, {
		Name: "goto", Args: "STEP | MARK | time T | start | end",
		Summary: "goes to a step of this branch, to its last state at a time, or to a mark",
		Reply:   position,
		Keys:    []Key{{Name: "T", Help: "go back a tick", Runs: tickBack}},
		parse:   parseGoto,
	}}
}

// Back rewinds some steps.
type Back struct{ N int }

func parseBack(p *parser) (Command, error) {
	n, err := p.numberOr(1, 0)
	return Back{n}, err
}

func (b Back) String() string { return line("back", unless(1, b.N)) }

func (b Back) run(c *call) (Outcome, error) {
	if b.N > 0 && c.view.Cursor() == 0 {
		return Outcome{}, errors.New("this is the start; there is nothing to rewind")
	}
	return c.slide(max(c.view.Cursor()-b.N, 0))
}

// Forward redoes some steps.
type Forward struct{ N int }

func parseForward(p *parser) (Command, error) {
	n, err := p.numberOr(1, 0)
	return Forward{n}, err
}

func (f Forward) String() string { return line("forward", unless(1, f.N)) }

func (f Forward) run(c *call) (Outcome, error) {
	if f.N > 0 && c.view.AtEnd() {
		return Outcome{}, errors.New("this is the end of the branch; there is nothing to redo")
	}
	return c.slide(min(c.view.Cursor()+f.N, c.view.Branch().Len()))
}

// slide goes to state n of the current branch.
func (c *call) slide(n int) (Outcome, error) {
	if err := c.debugger.Goto(c.view.Branch(), n); err != nil {
		return Outcome{}, err
	}
	return c.arrived(Stepped)
}

// Goto goes to a place.
type Goto struct{ Place Place }

func parseGoto(p *parser) (Command, error) {
	place, err := p.place()
	return Goto{place}, err
}

func tickBack(s session.View, _ Node) Command {
	if time := s.Now().Time; time > 0 {
		return Goto{AtTime(time - 1)}
	}
	return Goto{AtStep(0)}
}

func (g Goto) String() string { return line("goto", g.Place.String()) }

func (g Goto) run(c *call) (Outcome, error) { return c.jump(g.Place, Jumped) }

// jump goes to a place, and selects the node of a mark on it.
func (c *call) jump(place Place, motion Motion) (Outcome, error) {
	b, n, err := place.find(c)
	if err != nil {
		return Outcome{}, err
	}
	return c.jumpTo(b, n, motion)
}

func (c *call) jumpTo(b *history.Branch, n int, motion Motion) (Outcome, error) {
	if err := c.debugger.Goto(b, n); err != nil {
		return Outcome{}, err
	}
	for _, m := range c.view.MarksAt(n) {
		if node, err := c.net.Node(m.Node); err == nil {
			c.env.Selected = node
		}
	}
	return c.arrived(motion)
}
