package command

import (
	"cmp"
	"fmt"
	"strconv"

	"awndb/awn"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/session"
)

func transitionEntries() []Entry {
	return []Entry{{
		Name: "list", Aliases: []string{"ls"},
		Summary: "lists the enabled transitions",
		Reply:   `{"transitions": [{"n", "kind", "node", "at", "text"}]}`,
		parse:   always(List{}),
	}, {
		Name: "options", Args: "N [FROM]",
		Summary: "lists up to 100 options of transition N",
		Reply:   `{"options": [{"k", "bind", "minimal"}], "more", "ignored", "open"}`,
		parse:   parseOptions,
	}, {
		Name: "take", Args: "N [K | with VAR = EXPR]",
		Summary: "takes transition N with option K, or with a value that satisfies its guard",
		Reply:   position,
		parse:   parseTake,
	}}
}

// List lists the enabled transitions.
type List struct{}

func (List) String() string { return "list" }

func (List) run(c *call) (Outcome, error) {
	moves, err := c.view.Machine().Enabled(nil)
	if err != nil {
		return Outcome{}, err
	}
	reply := listing{Transitions: []listed{}}
	for i, move := range moves {
		t := listed{N: i + 1, Kind: move.Kind.String(), Text: describe.Label(c.view, move), where: c.net.Where(move)}
		if move.Kind != awn.Tick {
			t.Node = c.net.Nodes[move.Node]
		}
		if site := c.net.Site(move); site != nil {
			t.At = site.String()
		}
		reply.Transitions = append(reply.Transitions, t)
	}
	reply.Obstacles, err = c.view.Machine().Obstacles()
	return Outcome{Reply: reply}, err
}

type listed struct {
	N    int    `json:"n"`
	Kind string `json:"kind"`
	Node string `json:"node,omitempty"`
	At   string `json:"at,omitempty"`
	Text string `json:"text"`

	where string
}

type listing struct {
	Transitions []listed `json:"transitions"`
	Obstacles   []string `json:"obstacles,omitempty"`
}

func (l listing) String() string {
	var rows [][]string
	for _, t := range l.Transitions {
		rows = append(rows, []string{strconv.Itoa(t.N), t.Node, t.Kind, t.where, t.Text})
	}
	enabled := cmp.Or(describe.Table(rows), "deadlock: nothing is enabled")
	return describe.Lines(enabled, describe.Lines(l.Obstacles...))
}

// A Transition is the number of an enabled transition, from 1.
type Transition int

func (t Transition) String() string { return strconv.Itoa(int(t)) }

// in returns the move that has this number in the state at a session's cursor.
func (t Transition) in(s session.View) (awn.Move, error) {
	moves, err := s.Machine().Enabled(nil)
	switch {
	case err != nil:
		return awn.Move{}, err
	case moves == nil:
		return awn.Move{}, s.Deadlock()
	case int(t) > len(moves):
		return awn.Move{}, fmt.Errorf("there is no transition %d; list shows only %d", t, len(moves))
	}
	return moves[t-1], nil
}

// Options lists a page of the options of a transition.
type Options struct {
	Transition Transition
	From       int // the number of the first, from 1
}

func parseOptions(p *parser) (Command, error) {
	n, err := p.number(1)
	if err != nil {
		return nil, err
	}
	p.keyword("from")
	from, err := p.numberOr(1, 0)
	return Options{Transition(n), max(from, 1)}, err
}

func (o Options) String() string { return line("options", o.Transition.String(), unless(1, o.From)) }

func (o Options) run(c *call) (Outcome, error) {
	move, err := o.Transition.in(c.view)
	if err != nil {
		return Outcome{}, err
	}
	page, err := describe.Options(c.view, move, o.From)
	return Outcome{Reply: page}, err
}

// Take takes a transition with one of its options.
type Take struct {
	Transition Transition
	Option     int // from 1
}

func parseTake(p *parser) (Command, error) {
	n, err := p.number(1)
	if err != nil {
		return nil, err
	}
	if p.keyword("with") {
		return p.takeWith(Transition(n))
	}
	option, err := p.numberOr(1, 1)
	return Take{Transition(n), option}, err
}

func (t Take) String() string { return line("take", t.Transition.String(), unless(1, t.Option)) }

func (t Take) run(c *call) (Outcome, error) {
	move, err := t.Transition.in(c.view)
	if err != nil {
		return Outcome{}, err
	}
	if t.Option == 1 { // a step with no pick takes the first
		return c.took(awn.Step{Move: move})
	}
	if t.Option > describe.MaxOption {
		return Outcome{}, describe.ErrFarOption
	}
	picks, err := c.view.Machine().Options(move, t.Option)
	if err != nil {
		return Outcome{}, err
	}
	if len(picks) < t.Option {
		return Outcome{}, fmt.Errorf("there is no option %d; this transition has only %d", t.Option, len(picks))
	}
	return c.took(awn.Step{Move: move, Pick: picks[t.Option-1]})
}
