package console

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
)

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
	return lines(append([]string{cmp.Or(table(rows), "deadlock: nothing is enabled")}, l.Obstacles...)...)
}

func (c *call) list() (Reply, error) {
	moves, err := c.Machine().Enabled(nil)
	if err = cmp.Or(c.end(), err); err != nil {
		return nil, err
	}
	reply := listing{Transitions: []listed{}}
	for i, move := range moves {
		t := listed{N: i + 1, Kind: move.Kind.String(), Text: c.Label(move), where: c.Net.Where(move)}
		if move.Kind != awn.Tick {
			t.Node = c.Net.Nodes[move.Node]
		}
		if site := c.Net.Site(move); site != nil {
			t.At = site.String()
		}
		reply.Transitions = append(reply.Transitions, t)
	}
	reply.Obstacles, err = c.Machine().Obstacles()
	return reply, err
}

// Label says what an enabled move is about, and whether it has options.
func (c *Console) Label(move awn.Move) (text string) {
	const counted = 20
	m := c.Machine()
	picks, err := m.Options(move, counted+1)
	count := fmt.Sprintf("%d options", len(picks))
	if c.Net.Open(move) || err != nil {
		count = "any value"
	} else if len(picks) > counted {
		count = "many options"
	}
	switch site := c.Net.Site(move); {
	case move.Kind == awn.Tick:
		if text = fmt.Sprintf("time %d → %d", m.Time, m.Time+1); len(picks) > 1 {
			text += ", or delay a sender (" + count + ")"
		}
	case move.Kind == awn.Newpkt:
		step, _ := m.First() // it is the only one
		text = "newpkt" + step.Pick.String()
	case len(picks) > 1 || err != nil:
		if ignored, _ := m.Ignored(move); ignored {
			count += ", no effect"
		}
		text = fmt.Sprintf("choose %s (%s)", debug.Names(c.Net.Binds(move)), count)
	case move.Kind == awn.Cast:
		s := m.Proc(int(move.Node), int(move.Proc)).Sending
		text = fmt.Sprintf("%s to %s", debug.Gist(s.Msg), s.Dests.Brief(80))
	case move.Kind == awn.Transmit:
		text = "start " + site.At.Phrase()
	default:
		text = site.At.Phrase()
	}
	if move.Nth > 0 {
		text = fmt.Sprintf("#%d %s", move.Nth+1, text)
	}
	return text
}

func (c *call) take() (Reply, error) {
	move, err := c.transition()
	if err != nil {
		return nil, err
	}
	step := awn.Step{Move: move}
	if c.keyword("with") {
		step.Pick, err = c.typed(move)
	} else {
		step.Pick, err = c.numbered(move)
	}
	if err == nil {
		_, err = c.Take(step)
	}
	return c.ran(debug.Outcome{}, err)
}

func (c *call) numbered(move awn.Move) (pick value.Value, err error) {
	k, err := c.last(1, 1)
	if err != nil || k == 1 {
		return pick, err
	} else if k > maxOption {
		return pick, errFar
	}
	picks, err := c.Machine().Options(move, k)
	if err == nil && len(picks) < k {
		return pick, fmt.Errorf("there is no option %d; this transition has only %d", k, len(picks))
	} else if err != nil {
		return pick, err
	}
	return picks[k-1], nil
}

func (c *call) step() (Reply, error) {
	n, err := c.last(1, 0)
	if err != nil {
		return nil, err
	}
	return c.ran(c.Step(c.ctx, n))
}

func (c *call) tick() (Reply, error) {
	run := c.Tick
	if c.finalKeyword("along") {
		run = c.TickAlong
	}
	n, err := c.last(1, 0)
	if err != nil {
		return nil, err
	}
	return c.ran(run(c.ctx, n))
}

type policy struct {
	Policy string `json:"policy"`
}

func (p policy) String() string { return "policy " + p.Policy }

func (c *call) policy() (_ Reply, err error) {
	if c.rest != "" {
		c.Policy, err = debug.ParsePolicy(strings.ToLower(c.rest))
	}
	return policy{c.Policy.String()}, err
}

func move(verb string) func(*call) (Reply, error) {
	return func(c *call) (Reply, error) {
		step, err := c.Net.ParseMove(verb + " " + c.rest)
		if err == nil {
			_, err = c.Take(step)
		}
		return c.ran(debug.Outcome{}, err)
	}
}

func along(direction int) func(*call) (Reply, error) {
	return func(c *call) (Reply, error) {
		n, err := c.last(1, 0)
		if err != nil {
			return nil, err
		}
		to := min(max(c.Cursor()+direction*n, 0), c.Branch().Len())
		if to == c.Cursor() && n > 0 && direction < 0 {
			return nil, errors.New("this is the start; there is nothing to rewind")
		} else if to == c.Cursor() && n > 0 {
			return nil, errors.New("this is the end of the branch; there is nothing to redo")
		}
		err = c.Goto(c.Branch(), to)
		return c.position(), err
	}
}

func (c *call) jump() (Reply, error) {
	b, n, err := c.place()
	if err != nil {
		return nil, err
	}
	return c.arrive(b, n)
}
