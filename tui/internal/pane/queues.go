package pane

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// queues shows the node's lists, and what it is sending. Their items unfold.
func queues(s Scene, look list.Look) list.List {
	q := queueRows{scene: s, unfolded: look.Toggled}
	for proc := range s.roots() {
		state := s.Now.Proc(s.Node, proc)
		if state.Sending != nil {
			q.addSending(state.Sending)
		}
		for _, v := range s.Net.Vars {
			if state.Vars[v.Slot].Kind() == value.ListKind && slices.Contains(state.At.Process.Params, v) {
				q.addQueue(proc, v)
			}
		}
	}
	l := list.List{
		About: s.Net.Nodes[s.Node],
		Hints: "enter unfolds a message · o origin · v view · J K node · z zoom",
		Home:  q.newest,
	}
	if q.rows == nil {
		return l.Of(list.Note("Nothing is queued or being sent."))
	}
	return l.Of(q.rows...)
}

// queueRows collects the rows of the Queues pane.
type queueRows struct {
	scene    Scene
	unfolded map[string]bool
	rows     []list.Row
	heading  []canvas.Line // of the queue that is being added
	newest   int           // the row of the last item that has been added to a queue
}

func (q *queueRows) addSending(sending *awn.Sending) {
	to, when := sending.Dests, "arriving"
	if sending.Left > 0 {
		to = to.Intersect(q.scene.Now.Range(q.scene.Node))
		when = source.Count(int(sending.Left), "tick") + " left"
		if sending.Extra > 0 {
			when = fmt.Sprintf("%d to %d ticks left", sending.Left, sending.Left+sending.Extra)
		}
	}
	missing := ""
	if sending.Meant.Defined() {
		missing = describe.Missing(sending.Meant.Minus(to))
	}
	line := canvas.Line{canvas.Changed.Of("in the air"), canvas.Plain.F(" to %s%s, %s", to.Brief(200), missing, when)}
	q.heading = []canvas.Line{line}
	q.rows = append(q.rows, list.Row{Line: line, Heading: q.heading})
	packet := awn.Shown{Value: sending.Msg, Type: describe.TypeOf(q.scene.Net, sending.Msg)}
	q.addItem(canvas.Plain.Of("  "), packet, debug.Gist(sending.Msg), nil)
}

func (q *queueRows) addQueue(proc int, v *awn.Var) {
	const most = 2000 // items that are listed
	old, now := q.scene.values(proc, v)
	length := len(now.Elems())

	heading := canvas.Line{canvas.Accent.Of(v.Name), canvas.Dim.F(" of %s", q.scene.Net.Root(proc).Name)}
	if length == 0 {
		heading = append(heading, canvas.Dim.Of(", empty"))
	}
	if gone := len(old.Parts()) - length; gone > 0 {
		heading = append(heading, canvas.Changed.F("  −%d", gone))
	}
	acts := onVariable(q.scene, proc, v, ShowAll{})
	q.heading = []canvas.Line{heading}
	full := func() string { return describe.Value(now, v.Type) }
	q.rows = append(q.rows, list.Row{Name: v.Name, Line: heading, Heading: q.heading, Acts: acts, Full: full})

	items := now.Elems()[:min(length, most)]
	texts := debug.Contrast(items...)
	for i, item := range items {
		sign := canvas.Plain.Of("  ")
		if old.Defined() && i >= len(old.Elems()) {
			sign = canvas.Good.Of("+ ")
			q.newest = len(q.rows)
		}
		q.addItem(sign, awn.Shown{Value: item, Type: v.Type.Elem()}, texts[i], acts[list.Origin])
	}
	if length > most {
		q.rows = append(q.rows, list.Row{Line: canvas.Line{canvas.Dim.F("  …%d more", length-most)}, Full: full, Acts: acts})
	}
}

// addItem adds a row for a message, and one for each of its parts if it is unfolded.
func (q *queueRows) addItem(sign canvas.Span, item awn.Shown, text string, origin canvas.Action) {
	id := item.Value.String()
	row := list.Row{
		Line:    canvas.Line{sign, sign.Style.Of(text)},
		Heading: q.heading,
		Full:    func() string { return describe.Value(item.Value, item.Type) },
		Acts:    list.Acts{list.Choose: Toggle{id}, list.Origin: origin},
	}
	q.rows = append(q.rows, row)
	if !q.unfolded[id] {
		return
	}
	const width = 40
	lines := strings.Split(debug.Unfold(item.Value, item.Type, width), "\n")
	indent := "    "
	if len(lines) > 1 { // the first only names it
		lines, indent = lines[1:], "  "
	}
	for _, line := range lines {
		row.Line = canvas.Line{canvas.Plain.Of(indent + line)}
		q.rows = append(q.rows, row)
	}
}
