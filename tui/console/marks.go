package console

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
)

func (c *call) mark() (Reply, error) {
	name := c.word()
	if name == "" {
		return nil, errUsage
	} else if strings.Trim(name, "-0123456789") == "" {
		return nil, errors.New("a mark's name cannot be a number, which goto would take for a step")
	}
	node := ""
	if c.Selected >= 0 {
		node = c.Net.Nodes[c.Selected]
	}
	c.SetMark(source.Printable(name), source.Printable(c.rest), node)
	return c.position(), nil
}

func (c *call) unmark() (Reply, error) {
	if c.rest == "" {
		return nil, errUsage
	}
	mark, _, err := c.Mark(c.word())
	if err != nil {
		return nil, err
	}
	c.Marks = slices.DeleteFunc(slices.Clone(c.Marks), func(m debug.Mark) bool { return m == mark })
	return c.marks()
}

type markReply struct {
	Name   string `json:"name"`
	Note   string `json:"note,omitempty"`
	Node   string `json:"node,omitempty"`
	Branch int    `json:"branch"`
	Step   int    `json:"step"`
}

type markList struct {
	Marks []markReply `json:"marks"`
}

func (l markList) String() string {
	var rows [][]string
	for _, m := range l.Marks {
		rows = append(rows, []string{m.Name, fmt.Sprintf("branch %d, step %d", m.Branch, m.Step), m.Note})
	}
	return cmp.Or(table(rows), "no marks")
}

func (c *call) marks() (Reply, error) {
	reply := markList{[]markReply{}}
	for _, m := range c.Marks {
		reply.Marks = append(reply.Marks, markReply(m))
	}
	return reply, c.end()
}

func (c *call) tour() (Reply, error) {
	back := c.keyword("back")
	if err := c.end(); err != nil {
		return nil, err
	}
	before, next := c.marksAround()
	switch {
	case len(c.Marks) == 0:
		return nil, errors.New("there are no marks to tour")
	case back && before < 0:
		return nil, errors.New("no mark comes before this")
	case back:
		next = before
	case next == len(c.Marks):
		return nil, errors.New("the tour is over; tour back returns to the mark before")
	}
	return c.arrive(c.Branches()[c.Marks[next].Branch-1], c.Marks[next].Step)
}

// arrive goes to a state, and selects the node of a mark on it.
func (c *call) arrive(b *history.Branch, n int) (Reply, error) {
	if err := c.Goto(b, n); err != nil {
		return nil, err
	}
	for _, m := range c.MarksAt(n) {
		if node, err := c.Net.Node(m.Node); err == nil {
			c.Selected = node
		}
	}
	return c.position(), nil
}

// marksAround returns the places in the list of the marks before and after the
// cursor. It goes by the nearest marked state on the way to the cursor.
func (c *Console) marksAround() (before, after int) {
	nearest := -1
	for _, m := range c.Marks {
		onTheWay := m.Step <= c.Cursor() && c.Branches()[m.Branch-1].Owner(m.Step) == c.Branch().Owner(m.Step)
		if onTheWay {
			nearest = max(nearest, m.Step)
		}
	}
	here := c.MarksAt(nearest)
	if len(here) == 0 {
		return -1, 0
	}
	last := slices.Index(c.Marks, here[len(here)-1])
	if nearest < c.Cursor() {
		return last, last + 1
	}
	return slices.Index(c.Marks, here[0]) - 1, last + 1
}
