package command

import (
	"fmt"
	"strconv"
	"strings"

	"awndb/awn/history"
	"awndb/tui/internal/session"
)

// A Place names a state of the history.
type Place interface {
	fmt.Stringer
	find(*call) (b *history.Branch, n int, err error)
}

// The places.
type (
	AtStep   int      // of the current branch
	AtTime   int      // the last state of the current branch at that time
	AtEnd    struct{} // of the current branch
	AtBranch int      // the end of the branch with that ID
	AtMark   string
)

// place takes STEP, MARK, "time T", "branch ID", "start" or "end".
func (p *parser) place() (Place, error) {
	if p.done() {
		return nil, errUsage
	}
	word := p.word()
	switch {
	case p.done() && p.view.HasMark(word):
		return AtMark(word), nil
	case word == "start":
		return AtStep(0), nil
	case word == "end":
		return AtEnd{}, nil
	case word == "branch":
		id, err := p.number(1)
		return AtBranch(id), err
	case word == "time":
		time, err := p.number(0)
		return AtTime(time), err
	case word != "" && looksNumeric(word):
		n, err := parseNumber(word, 0)
		return AtStep(n), err
	}
	return AtMark(word), nil
}

func looksNumeric(word string) bool { return strings.Trim(word, "-0123456789") == "" }

func (n AtStep) String() string { return strconv.Itoa(int(n)) }

func (n AtStep) find(c *call) (*history.Branch, int, error) {
	b := c.view.Branch()
	if int(n) > b.Len() {
		return nil, 0, fmt.Errorf("this branch has steps 0 to %d", b.Len())
	}
	return b, int(n), nil
}

func (t AtTime) String() string { return fmt.Sprint("time ", int(t)) }

func (t AtTime) find(c *call) (*history.Branch, int, error) {
	b := c.view.Branch()
	if end := b.Time(b.Len()); int(t) > end {
		return nil, 0, fmt.Errorf("this branch ends at time %d", end)
	}
	return b, lastAt(b, int(t)), nil
}

// lastAt returns the last state of a branch at a time that it reaches.
func lastAt(b *history.Branch, time int) int { return b.Start(time+1) - 1 }

func (AtEnd) String() string { return "end" }

func (AtEnd) find(c *call) (*history.Branch, int, error) {
	return c.view.Branch(), c.view.Branch().Len(), nil
}

func (id AtBranch) String() string { return fmt.Sprint("branch ", int(id)) }

func (id AtBranch) find(c *call) (*history.Branch, int, error) {
	all := c.view.Branches()
	if int(id) > len(all) {
		return nil, 0, fmt.Errorf("there is no branch %d; the last is %d", id, len(all))
	}
	b := all[id-1]
	return b, b.Len(), nil
}

func (name AtMark) String() string { return quoted(string(name)) }

// find stays on the current branch if that has the marked state too.
func (name AtMark) find(c *call) (*history.Branch, int, error) {
	mark, marked, err := c.debugger.Mark(string(name))
	if err != nil {
		return nil, 0, err
	}
	current := c.view.Branch()
	spot := session.Spot{Branch: marked, Step: mark.Step}
	if spot.LeadsTo(session.EndOf(current)) {
		return current, mark.Step, nil
	}
	return marked, mark.Step, nil
}
