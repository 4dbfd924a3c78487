package tui

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/tui/internal/canvas"
)

// messages is a sequence chart: a column for each node, and time running down.
// If the nodes do not fit, it shows the selected one with its neighbours.
func (a *app) messages(_ *pane, w, _ int) list {
	l := list{hints: "● sends, ◀ ▶ receive · enter goes there · v shows the message · / filter"}
	log := a.Branch().Messages(a.Branch().Len())
	margin := digits(a.Branch().Time(a.Branch().Len())) + 4
	room := max(4, (w-margin)*3/5, min(w-margin-10, 2*len(a.Net.Nodes)))
	columns := make([]int, len(a.Net.Nodes))
	for i := range columns {
		columns[i] = i
	}
	longest := slices.MaxFunc(a.Net.Nodes, func(x, y string) int { return len(x) - len(y) })
	if len(columns)*min(canvas.Width(longest)+1, 4) > room {
		near := a.charted().neighbours[a.Selected]
		columns = slices.Sorted(slices.Values(append([]int{a.Selected}, near[:min(len(near), room/4)]...)))
		l.about, log = "of "+a.Net.Nodes[a.Selected], slices.DeleteFunc(slices.Clone(log), func(m history.Message) bool {
			return int(m.Node) != a.Selected && (m.Kind != awn.Cast || !m.Dests.Has(a.Net.Addr(a.Selected)))
		})
	}
	step := max(2, min(room/len(columns), 16), min((w-margin)/len(columns), canvas.Width(a.Net.Nodes[a.Selected])+1, 7))
	head := canvas.Line{canvas.Plain.Of(strings.Repeat(" ", margin))}
	for _, node := range columns {
		name := []rune(a.Net.Nodes[node])
		if len(name) >= step { // addresses differ at their ends
			name = append([]rune{'…'}, name[len(name)-max(1, step-2):]...)
		}
		style := canvas.Bold
		if node == a.Selected {
			style = canvas.Accent
		}
		head = append(head, style.Of(canvas.Fit(string(name), step)).On("node "+a.Net.Addr(node).String()))
	}
	if l.head = []canvas.Line{head}; len(log) == 0 {
		return l.of([]row{note("No message has arrived yet.")})
	}
	past, _ := slices.BinarySearchFunc(log, a.Cursor()+1, func(m history.Message, n int) int { return m.N - n })
	l.n, l.home, l.row = len(log), past-1, func(i int) row {
		m := log[i]
		text := debug.Gist(m.Msg)
		if len(text) > 2 && strings.HasSuffix(text, "]") { // a packet's messages speak for themselves
			text = text[1 : len(text)-1]
		}
		if m.Kind != awn.Cast {
			text = m.Kind.String() + " " + text
		} else if m.Dests.IsEmpty() {
			text += " reaches nobody"
		}
		r := a.placeRow(m.N, i == past-1, canvas.Line{
			canvas.Dim.F("t%-*d", margin-3, m.Time), canvas.Accent.Of(a.arrow(m, columns, step)), canvas.Plain.Of(" " + text),
		})
		r.full = func() string {
			to := ""
			if m.Kind == awn.Cast {
				to = " to " + m.Dests.String()
			}
			return fmt.Sprintf("step %d, time %d: %s at %s%s\n%s", m.N, m.Time, m.Kind, a.Net.Addr(int(m.Node)), to, unfold(m.Msg, ""))
		}
		return r
	}
	return l
}

// arrow draws a message across the columns.
func (a *app) arrow(m history.Message, columns []int, step int) string {
	from, _ := slices.BinarySearch(columns, int(m.Node))
	from = min(from, len(columns)-1)
	cells := slices.Repeat([]rune{' '}, (len(columns)-1)*step+1)
	left, right := from, from
	receives := func(k int) bool { return m.Kind == awn.Cast && m.Dests.Has(a.Net.Addr(columns[k])) }
	for k := range columns {
		if receives(k) {
			left, right = min(left, k), max(right, k)
		}
	}
	for x := left * step; x < right*step; x++ {
		cells[x] = '─'
	}
	for k, node := range columns {
		switch cell := &cells[k*step]; {
		case node == int(m.Node) && m.Kind != awn.Cast:
			*cell = '◇'
		case node == int(m.Node):
			*cell = '●'
		case receives(k) && node < int(m.Node):
			*cell = '◀'
		case receives(k):
			*cell = '▶'
		case left < k && k < right:
			*cell = '┼'
		default:
			*cell = '│'
		}
	}
	return string(cells)
}
