package pane

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// messages is a sequence chart: a column for each node, and time running down.
// If the nodes do not fit, it shows the selected one with its neighbours.
func messages(s Scene, look list.Look) list.List {
	b := s.Session.Branch()
	chart := newSequence(s, look.W)
	l := list.List{
		Hints: "● sends, ◀ ▶ receive, ✗ missed · enter goes there · v shows it · / filter",
		Head:  []canvas.Line{chart.head()},
	}
	log := b.Messages(b.Len())
	if chart.local {
		l.About = fmt.Sprintf("of %s, %d hidden", s.Net.Nodes[s.Node], len(s.Net.Nodes)-len(chart.nodes))
		log = chart.concerning(s.Node, log)
	}
	if len(log) == 0 {
		return l.Of(list.Note("No message has arrived yet."))
	}
	past := sort.Search(len(log), func(i int) bool { return log[i].N > s.Session.Cursor() })
	latest := past - 1
	l.Len = len(log)
	l.Home = latest
	l.Row = func(i int) list.Row { return chart.row(log[i], i == latest) }
	return l
}

// concerning returns the messages that a node has sent, or that were for it.
func (c sequence) concerning(node int, log []history.Message) (own []history.Message) {
	for _, m := range log {
		if int(m.Node) == node || c.isFor(node, m) {
			own = append(own, m)
		}
	}
	return own
}

// A sequence is the layout of a sequence chart.
type sequence struct {
	scene  Scene
	nodes  []int // one for each column, sorted
	local  bool  // they are only the selected node and its neighbours
	margin int   // the cells before the first column
	pitch  int   // the cells from one column to the next
}

func newSequence(s Scene, width int) sequence {
	const narrowest = 4 // column that is worth having
	b := s.Session.Branch()
	c := sequence{scene: s, margin: digits(b.Time(b.Len())) + 4}
	free := width - c.margin

	// The columns get three fifths of that, or more if it lets each node have two cells.
	forAll := min(2*len(s.Net.Nodes), free-10)
	room := max(narrowest, free*3/5, forAll)

	longest := slices.MaxFunc(s.Net.Nodes, func(x, y string) int { return len(x) - len(y) })
	needed := min(canvas.Width(longest)+1, narrowest)
	c.local = len(s.Net.Nodes)*needed > room
	if c.local {
		near := s.charted().neighbours[s.Node]
		near = near[:min(len(near), room/narrowest)]
		c.nodes = append([]int{s.Node}, near...)
		slices.Sort(c.nodes)
	} else {
		for node := range s.Net.Nodes {
			c.nodes = append(c.nodes, node)
		}
	}

	enough := min(max(6, canvas.Width(longest)+2), 16) // for an arrow and a name; the messages need the rest
	share := min(room/len(c.nodes), enough)
	forNames := min(free/len(c.nodes), canvas.Width(s.Net.Nodes[s.Node])+1, 7)
	c.pitch = max(2, share, forNames)
	return c
}

// head names the columns.
func (c sequence) head() canvas.Line {
	head := canvas.Line{canvas.Plain.Of(strings.Repeat(" ", c.margin))}
	for _, node := range c.nodes {
		name := []rune(c.scene.Net.Nodes[node])
		if len(name) >= c.pitch { // addresses differ at their ends
			kept := max(1, c.pitch-2)
			name = append([]rune{'…'}, name[len(name)-kept:]...)
		}
		style := canvas.Bold
		if node == c.scene.Node {
			style = canvas.Accent
		}
		head = append(head, style.Of(canvas.Fit(string(name), c.pitch)).On(c.scene.selects(node)))
	}
	return head
}

func (c sequence) row(m history.Message, latest bool) list.Row {
	row := stateRow(c.scene, m.N, latest, canvas.Line{
		canvas.Dim.F("t%-*d", c.margin-3, m.Time),
		canvas.Accent.Of(c.arrow(m)),
		canvas.Plain.Of(" " + c.messageText(m)),
	})
	row.Full = func() string {
		where := c.scene.node(int(m.Node)).String()
		if m.Kind == awn.Cast {
			where += " to " + m.Dests.String() + describe.Missing(m.Missed)
		}
		return fmt.Sprintf("step %d, time %d: %s at %s\n%s", m.N, m.Time, m.Kind, where, describe.Message(c.scene.Net, m.Msg))
	}
	return row
}

func (c sequence) messageText(m history.Message) string {
	text := debug.Gist(m.Msg)
	if len(text) > 2 && strings.HasSuffix(text, "]") { // a packet's messages speak for themselves
		text = text[1 : len(text)-1]
	}
	switch {
	case strings.HasPrefix(text, m.Kind.String()+"("): // the message has that name
		return text
	case m.Kind != awn.Cast:
		return m.Kind.String() + " " + text
	case m.Dests.IsEmpty() || len(m.Missed.Parts()) > 0:
		return text + " " + debug.Fate(c.scene.Net.Site(m.Move), m.Dests, m.Missed)
	}
	return text
}

func (c sequence) receives(node int, m history.Message) bool {
	return m.Kind == awn.Cast && m.Dests.Has(c.scene.Net.Addr(node))
}

func (c sequence) misses(node int, m history.Message) bool {
	return m.Missed.Defined() && m.Missed.Has(c.scene.Net.Addr(node))
}

// isFor reports whether a message reaches a node, or was meant to.
func (c sequence) isFor(node int, m history.Message) bool {
	return c.receives(node, m) || c.misses(node, m)
}

// arrow draws a message across the columns.
func (c sequence) arrow(m history.Message) string {
	left, right := c.span(m)
	cells := slices.Repeat([]rune{' '}, (len(c.nodes)-1)*c.pitch+1)
	for x := left * c.pitch; x < right*c.pitch; x++ {
		cells[x] = '─'
	}
	for k, node := range c.nodes {
		crossed := left < k && k < right
		cells[k*c.pitch] = c.glyph(m, node, crossed)
	}
	return string(cells)
}

// span returns the first and the last column that a message touches.
func (c sequence) span(m history.Message) (left, right int) {
	from, _ := slices.BinarySearch(c.nodes, int(m.Node))
	from = min(from, len(c.nodes)-1) // the sender may have no column
	left, right = from, from
	for k, node := range c.nodes {
		if c.isFor(node, m) {
			left = min(left, k)
			right = max(right, k)
		}
	}
	return left, right
}

func (c sequence) glyph(m history.Message, node int, crossed bool) rune {
	sender := int(m.Node)
	switch {
	case node == sender && m.Kind != awn.Cast:
		return '◇'
	case node == sender:
		return '●'
	case c.receives(node, m) && node < sender:
		return '◀'
	case c.receives(node, m):
		return '▶'
	case c.misses(node, m):
		return '✗'
	case crossed:
		return '┼'
	}
	return '│'
}
