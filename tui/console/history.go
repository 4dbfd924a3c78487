package console

import (
	"cmp"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
)

type pastStep struct {
	Step int    `json:"step"`
	Time int    `json:"time"`
	Text string `json:"text"`

	title string
}

type past struct {
	Steps []pastStep `json:"steps"`
}

func (p past) String() string {
	var rows [][]string
	for _, s := range p.Steps {
		rows = append(rows, []string{strconv.Itoa(s.Step), "t" + strconv.Itoa(s.Time), s.title, strings.TrimPrefix(s.Text, s.title+": ")})
	}
	return cmp.Or(table(rows), "no steps yet")
}

func (c *call) history() (Reply, error) {
	n, err := c.last(10, 1)
	if err != nil {
		return nil, err
	}
	const most = 100_000
	reply, b := past{[]pastStep{}}, c.Branch()
	var legend debug.Legend
	var before *awn.State
	err = c.Replay(b, max(0, c.Cursor()-min(n, most)), c.Cursor(), func(k int, m *awn.Machine) error {
		after := m.Freeze()
		if before != nil {
			step := b.Step(k)
			did := c.did(step, before, after)
			for _, v := range c.moved(step, before, after) {
				did = strings.Replace(did, debug.Gist(v), legend.Gist(v), 1)
			}
			title := c.title(step)
			reply.Steps = append(reply.Steps, pastStep{k, b.Time(k), title + ": " + did, title})
		}
		before = after
		return c.ctx.Err()
	})
	return reply, err
}

// moved returns the values that a step has sent, set, or put into or taken out of a set or a list.
func (c *Console) moved(step awn.Step, from, to *awn.State) (values []value.Value) {
	home := step.Home()
	switch step.Kind {
	case awn.Tick:
		return nil
	case awn.Transmit:
		return []value.Value{to.Proc(home.Node, home.Proc).Sending.Msg}
	case awn.Cast:
		return []value.Value{from.Proc(home.Node, home.Proc).Sending.Msg}
	}
	for _, change := range debug.Changes(c.Net, from, to) {
		old, now := change.Old, change.New
		switch {
		case old.Kind() == value.SetKind && now.Kind() == value.SetKind:
			came, gone := now.Diff(old)
			values = append(values, came.Min(), gone.Min())
		case old.Kind() == value.ListKind && now.Kind() == value.ListKind && len(now.Elems()) == len(old.Elems())+1:
			values = append(values, now.Elems()[len(old.Elems())])
		case old.Kind() == value.ListKind && value.Equal(old.Tail(), now) && now.Defined():
			values = append(values, old.Elems()[0])
		default:
			values = append(values, now)
		}
	}
	return values
}

// around returns the states before and after step n of the current branch.
func (c *Console) around(n int) (from, to *awn.State, err error) {
	err = c.Replay(c.Branch(), n-1, n, func(_ int, m *awn.Machine) error {
		from, to = to, m.Freeze()
		return nil
	})
	return from, to, err
}

// Did says what step n of the current branch did.
func (c *Console) Did(n int) (string, error) {
	from, to, err := c.around(n)
	if err != nil {
		return "", err
	}
	return c.did(c.Branch().Step(n), from, to), nil
}

func (c *Console) did(step awn.Step, from, to *awn.State) string {
	effects, site := debug.Effects(c.Net, step, from, to), c.Net.Site(step.Move)
	switch {
	case effects != nil:
		return strings.Join(effects, "; ")
	case site == nil:
		return "no change"
	case step.Kind == awn.Assign:
		return site.Sets[0].Name + " stays as it is"
	}
	return site.At.Phrase()
}
