package console

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
)

// place takes STEP, MARK, "time T", "branch ID", "start" or "end".
func (c *call) place() (b *history.Branch, n int, err error) {
	if c.rest == "" {
		return nil, 0, errUsage
	}
	b, word := c.Branch(), c.word()
	mark, marked, noMark := c.Mark(word)
	switch {
	case noMark == nil && c.rest == "":
		if marked.Owner(mark.Step) != b.Owner(mark.Step) || mark.Step > b.Len() {
			b = marked
		}
		return b, mark.Step, nil
	case word == "start":
	case word == "end":
		n = b.Len()
	case word == "branch":
		if b, err = c.branch(); err == nil {
			n = b.Len()
		}
	case word == "time":
		if n, err = c.number(0); err == nil && n > b.Time(b.Len()) {
			err = fmt.Errorf("this branch ends at time %d", b.Time(b.Len()))
		}
		n = b.Start(n+1) - 1
	case word != "" && strings.Trim(word, "-0123456789") == "":
		if n, err = parseNumber(word, 0); n > b.Len() {
			err = fmt.Errorf("this branch has steps 0 to %d", b.Len())
		}
	default:
		err = noMark
	}
	return b, n, cmp.Or(err, c.end())
}

func (c *call) branch() (*history.Branch, error) {
	id, err := c.number(1)
	if err != nil {
		return nil, err
	} else if id > len(c.Branches()) {
		return nil, fmt.Errorf("there is no branch %d; the last is %d", id, len(c.Branches()))
	}
	return c.Branches()[id-1], nil
}

type branchReply struct {
	ID      int    `json:"id"`
	Current bool   `json:"current"`
	Parent  int    `json:"parent,omitempty"`
	Fork    int    `json:"fork"`
	Steps   int    `json:"steps"`
	Time    int    `json:"time"`
	Note    string `json:"note,omitempty"`

	text string
}

type branchList struct {
	Branches []branchReply `json:"branches"`
}

func (l branchList) String() string {
	var rows [][]string
	for _, b := range l.Branches {
		rows = append(rows, []string{map[bool]string{true: "*"}[b.Current], strconv.Itoa(b.ID), b.text})
	}
	return table(rows)
}

// About says how a branch parts from its parent, and how far it goes.
func (c *Console) About(b *history.Branch) string {
	extent := fmt.Sprintf("to step %d, time %d", b.Len(), b.Time(b.Len()))
	if b.Parent == nil {
		return extent
	}
	parting := b.Note
	if parting == "" && b.Len() > b.Fork {
		step := b.Step(b.Fork + 1)
		parting = c.title(step) + c.option(step)
		if b.Parent.Len() > b.Fork && b.Parent.Move(b.Fork+1) == step.Move {
			parting += ", not" + strings.TrimPrefix(c.option(b.Parent.Step(b.Fork+1)), " with")
		}
	}
	return strings.TrimPrefix(fmt.Sprintf("%s; from step %d of branch %d %s", parting, b.Fork, b.Parent.ID, extent), "; ")
}

func (c *Console) option(step awn.Step) string {
	switch {
	case step.Kind == awn.Tick && step.Pick.IsEmpty():
		return " on time"
	case step.Kind == awn.Tick:
		return " delaying " + debug.Gist(step.Pick)
	case step.Kind < awn.Tick && step.Pick.Defined():
		return " with " + debug.Gist(step.Pick)
	}
	return ""
}

func (c *call) branches() (Reply, error) {
	var reply branchList
	for _, b := range c.Branches() {
		r := branchReply{ID: b.ID, Current: b == c.Branch(), Fork: b.Fork, Steps: b.Len(), Time: b.Time(b.Len()), Note: b.Note, text: c.About(b)}
		if b.Parent != nil {
			r.Parent = b.Parent.ID
		}
		reply.Branches = append(reply.Branches, r)
	}
	return reply, c.end()
}

func (c *call) switchBranch() (Reply, error) {
	c.rest = "branch " + c.rest
	return c.jump()
}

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
		if nearest < m.Step && m.Step <= c.Cursor() && len(c.MarksAt(m.Step)) > 0 {
			nearest = m.Step
		}
	}
	here := c.MarksAt(nearest)
	if here == nil {
		return -1, 0
	}
	last := slices.Index(c.Marks, here[len(here)-1])
	if nearest < c.Cursor() {
		return last, last + 1
	}
	return slices.Index(c.Marks, here[0]) - 1, last + 1
}
