package command

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/session"
)

func markEntries() []Entry {
	return []Entry{{
		Name: "mark", Args: "NAME [NOTE]",
		Summary: "names this state, with the selected node",
		Reply:   position,
		Keys:    []Key{asks("m", "mark this state", "mark ")},
		parse:   parseMark,
	}, {
		Name: "point", Args: "MARK PANE [ROW]",
		Summary: "makes the screen open a pane at a mark, and select the row of that name or with that text",
		Reply:   "as marks",
		parse:   parsePoint,
	}, {
		Name: "unmark", Args: "MARK",
		Summary: "removes a mark",
		Reply:   "as marks",
		parse:   parseUnmark,
	}, {
		Name:    "marks",
		Summary: "lists the marks",
		Reply:   `{"marks": [{"name", "branch", "step", "node", "note", "pane", "row"}]}`,
		parse:   always(Marks{}),
	}, {
		Name: "tour", Args: "[back]",
		Summary: "goes to the next mark in the order in which they were set, or to the one before",
		Reply:   position,
		Keys: []Key{
			runs("} )", "go to the next mark, which is a tour's next stop", Tour{}),
			runs("{ (", "go to the mark before", Tour{Back: true}),
		},
		parse: parseTour,
	}}
}

// Mark names the state at the cursor.
type Mark struct{ Name, Note string }

func parseMark(p *parser) (Command, error) {
	name := p.word()
	if name == "" {
		return nil, errUsage
	}
	if looksNumeric(name) {
		return nil, errors.New("a mark's name cannot be a number, which goto would take for a step")
	}
	return Mark{source.Printable(name), source.Printable(p.all())}, nil
}

func (m Mark) String() string { return line("mark", quoted(m.Name), m.Note) }

func (m Mark) run(c *call) (Outcome, error) {
	node := ""
	if c.env.Selected >= 0 {
		node = c.net.Nodes[c.home().Node]
	}
	c.debugger.SetMark(m.Name, m.Note, node)
	p := positionIn(c.view)
	if c.env.Screen {
		p.announce(fmt.Sprintf("marked step %d as %s", p.Step, m.Name))
	}
	return answer(p)
}

// Panes are the screen's, each by one word.
var Panes = strings.Fields("Transitions Source Bases Valuation Queues Network History Messages Branches Breakpoints")

// Point says what the screen is to show at a mark.
type Point struct{ Mark, Pane, Row string }

func parsePoint(p *parser) (Command, error) {
	mark, pane := p.word(), p.word()
	if pane == "" {
		return nil, errUsage
	}
	i := slices.IndexFunc(Panes, func(name string) bool { return strings.EqualFold(name, pane) })
	if i < 0 {
		return nil, fmt.Errorf("found %q, want a pane: %s", source.Clip(pane), inWords(Panes, "or"))
	}
	return Point{mark, Panes[i], source.Printable(p.all())}, nil
}

func (p Point) String() string { return line("point", quoted(p.Mark), p.Pane, p.Row) }

func (p Point) run(c *call) (Outcome, error) {
	mark, _, err := c.debugger.Mark(p.Mark)
	if err != nil {
		return Outcome{}, err
	}
	marks := slices.Clone(c.view.Marks())
	pointed := &marks[slices.Index(marks, mark)]
	pointed.Pane, pointed.Row = p.Pane, p.Row
	c.debugger.Marks = marks
	return Outcome{Reply: c.markList(), Terse: true}, nil
}

// Unmark removes a mark.
type Unmark struct{ Name string }

func parseUnmark(p *parser) (Command, error) {
	if p.done() {
		return nil, errUsage
	}
	return Unmark{p.word()}, nil
}

func (u Unmark) String() string { return line("unmark", quoted(u.Name)) }

func (u Unmark) run(c *call) (Outcome, error) {
	mark, _, err := c.debugger.Mark(u.Name)
	if err != nil {
		return Outcome{}, err
	}
	c.debugger.Marks = slices.DeleteFunc(slices.Clone(c.view.Marks()), func(m debug.Mark) bool { return m == mark })
	return Outcome{Reply: c.markList(), Terse: true}, nil
}

// Marks lists the marks.
type Marks struct{}

func (Marks) String() string { return "marks" }

func (Marks) run(c *call) (Outcome, error) { return answer(c.markList()) }

type markReply struct {
	Name   string `json:"name"`
	Note   string `json:"note,omitempty"`
	Node   string `json:"node,omitempty"`
	Branch int    `json:"branch"`
	Step   int    `json:"step"`
	Pane   string `json:"pane,omitempty"`
	Row    string `json:"row,omitempty"`
}

type markList struct {
	Marks []markReply `json:"marks"`
}

func (c *call) markList() markList {
	list := markList{[]markReply{}}
	for _, m := range c.view.Marks() {
		list.Marks = append(list.Marks, markReply(m))
	}
	return list
}

func (l markList) String() string {
	var rows [][]string
	for _, m := range l.Marks {
		rows = append(rows, []string{m.Name, fmt.Sprintf("branch %d, step %d", m.Branch, m.Step), m.Note})
	}
	return cmp.Or(describe.Table(rows), "no marks")
}

// Tour goes to the next mark in the order in which they were set, or to the one before.
type Tour struct{ Back bool }

func parseTour(p *parser) (Command, error) { return Tour{p.keyword("back")}, nil }

func (t Tour) String() string { return line("tour", when(t.Back, "back")) }

func (t Tour) run(c *call) (Outcome, error) {
	marks := c.view.Marks()
	before, next := marksAround(c.view)
	if t.Back {
		next = before
	}
	switch {
	case len(marks) == 0:
		return Outcome{}, fmt.Errorf("there are no marks to tour; %s sets one", c.way("m", "mark"))
	case next < 0:
		return Outcome{}, errors.New("no mark comes before this")
	case next == len(marks):
		return Outcome{}, fmt.Errorf("the tour is over; %s returns to the mark before", c.way("{", "tour back"))
	}
	mark := marks[next]
	out, err := c.jumpTo(c.view.Branches()[mark.Branch-1], mark.Step, Toured)
	if p, arrived := out.Reply.(Position); arrived {
		stop, _ := describe.StopHere(c.view)
		p.detail += ", " + stop.String()
		out.Reply = p
	}
	return out, err
}

// marksAround returns the places in the list of the marks before and after the
// cursor. It goes by the nearest marked state on the way to the cursor.
func marksAround(s session.View) (before, after int) {
	nearest := -1
	for _, m := range s.Marks() {
		marked := session.Spot{Branch: s.Branches()[m.Branch-1], Step: m.Step}
		if marked.LeadsTo(s.Spot()) {
			nearest = max(nearest, m.Step)
		}
	}
	there := s.MarksAt(nearest)
	if len(there) == 0 {
		return -1, 0
	}
	first := slices.Index(s.Marks(), there[0])
	last := slices.Index(s.Marks(), there[len(there)-1])
	if nearest < s.Cursor() {
		return last, last + 1
	}
	return first - 1, last + 1
}
