package command

import (
	"cmp"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
)

func historyEntries() []Entry {
	return []Entry{{
		Name: "history", Args: "[N]",
		Summary: "shows what the last N steps did",
		Reply:   `{"steps": [{"step", "time", "text"}]}`,
		parse:   parseHistory,
	}}
}

// History shows what the last steps did.
type History struct{ N int }

const (
	usualHistory   = 10
	longestHistory = 100_000
)

func parseHistory(p *parser) (Command, error) {
	n, err := p.numberOr(usualHistory, 1)
	return History{n}, err
}

func (h History) String() string { return line("history", unless(usualHistory, h.N)) }

func (h History) run(c *call) (Outcome, error) {
	b, last := c.view.Branch(), c.view.Cursor()
	count := min(h.N, longestHistory, last)
	reply := past{[]pastStep{}}
	var legend debug.Legend
	var before *awn.State
	err := c.debugger.Replay(b, last-count, last, func(n int, m *awn.Machine) error {
		after := m.Freeze()
		if before != nil {
			step := b.Step(n)
			title := describe.Step(c.net, step)
			did := describe.Effect(c.net, step, before, after)
			for _, v := range moved(c.net, step, before, after) { // values that differ must not read alike
				did = strings.Replace(did, debug.Gist(v), legend.Gist(v), 1)
			}
			reply.Steps = append(reply.Steps, pastStep{n, b.Time(n), title + ": " + did, title, did})
		}
		before = after
		return c.ctx.Err()
	})
	return Outcome{Reply: reply}, err
}

// moved returns the values that a step has sent, set, or put into or taken out of a set or a list.
func moved(net *awn.Network, step awn.Step, from, to *awn.State) (values []value.Value) {
	home := step.Home()
	switch step.Kind {
	case awn.Tick:
		return nil
	case awn.Transmit:
		return []value.Value{to.Proc(home.Node, home.Proc).Sending.Msg}
	case awn.Cast:
		return []value.Value{from.Proc(home.Node, home.Proc).Sending.Msg}
	}
	for _, change := range debug.Changes(net, from, to) {
		values = append(values, movedBy(change.Old, change.New)...)
	}
	return values
}

// movedBy is moved for the change of one variable.
func movedBy(old, now value.Value) []value.Value {
	both := func(kind value.Kind) bool { return old.Kind() == kind && now.Kind() == kind }
	switch {
	case both(value.SetKind):
		came, gone := now.Diff(old)
		return []value.Value{came.Min(), gone.Min()}
	case both(value.ListKind) && len(now.Elems()) == len(old.Elems())+1:
		return []value.Value{now.Elems()[len(old.Elems())]}
	case both(value.ListKind) && value.Equal(old.Tail(), now):
		return []value.Value{old.Elems()[0]}
	}
	return []value.Value{now}
}

type pastStep struct {
	Step int    `json:"step"`
	Time int    `json:"time"`
	Text string `json:"text"`

	title, did string // the two parts of Text
}

type past struct {
	Steps []pastStep `json:"steps"`
}

func (p past) String() string {
	var rows [][]string
	for _, s := range p.Steps {
		rows = append(rows, []string{strconv.Itoa(s.Step), "t" + strconv.Itoa(s.Time), s.title, s.did})
	}
	return cmp.Or(describe.Table(rows), "no steps yet")
}
