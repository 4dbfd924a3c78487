package tui

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/tui/internal/canvas"
)

// queues shows the node's lists, and what it is sending. Their items unfold.
func (a *app) queues(p *pane, _, _ int) list {
	l := list{about: a.Net.Nodes[a.Selected], hints: "enter unfolds a message · o origin · v view · [ ] node · z zoom"}
	var rows []row
	for proc := range a.Net.Width() {
		at := a.scene.now.Proc(a.Selected, proc)
		if at.Sending != nil {
			rows = append(rows, a.inTheAir(at.Sending))
			rows = append(rows, item(p, canvas.Plain.Of("  "), at.Sending.Msg, debug.Gist(at.Sending.Msg), nil)...)
		}
		for _, v := range a.Net.Vars {
			old, now := a.values(proc, v)
			if now.Kind() != value.ListKind || !slices.Contains(at.At.Process.Params, v) {
				continue
			}
			heading := canvas.Line{canvas.Accent.Of(v.Name), canvas.Dim.F(" of %s", a.Net.Root(proc).Name)}
			if len(now.Elems()) == 0 {
				heading = append(heading, canvas.Dim.Of(", empty"))
			}
			if gone := len(old.Parts()) - len(now.Elems()); gone > 0 {
				heading = append(heading, canvas.Changed.F("  −%d", gone))
			}
			keys := a.onVariable(v, nil)
			rows = append(rows, row{line: heading, full: func() string { return unfold(now, "") }, acts: keys})
			const shown = 2000
			items := now.Elems()[:min(len(now.Elems()), shown)]
			texts := debug.Contrast(items...)
			for i, x := range items {
				sign := canvas.Plain.Of("  ")
				if old.Defined() && i >= len(old.Elems()) {
					sign, l.home = canvas.Good.Of("+ "), len(rows)
				}
				rows = append(rows, item(p, sign, x, texts[i], keys[origin])...)
			}
			if more := len(now.Elems()) - len(items); more > 0 {
				rows = append(rows, note(fmt.Sprintf("  …%d more", more)))
			}
		}
	}
	if rows == nil {
		rows = []row{note("Nothing is queued or being sent.")}
	}
	return l.of(rows)
}

func (a *app) inTheAir(s *awn.Sending) row {
	to, when := s.Dests, "arriving"
	if s.Left > 0 {
		to = to.Intersect(a.scene.now.Range(a.Selected))
		when = fmt.Sprintf("%d to %d ticks left", s.Left, s.Left+s.Extra)
	}
	return row{line: canvas.Line{canvas.Changed.Of("in the air"), canvas.Plain.F(" to %s, %s", to.Brief(200), when)}}
}

// item returns a row for a message, and one for each of its parts if it is unfolded.
func item(p *pane, sign canvas.Span, v value.Value, text string, trace func()) []row {
	id := fmt.Sprint(v.Hash())
	r := row{
		line: canvas.Line{sign, sign.Style.Of(text)},
		full: func() string { return unfold(v, "") },
		acts: acts{choose: p.toggle(id), origin: trace},
	}
	rows := []row{r}
	if p.toggled[id] {
		for _, text := range strings.Split(unfold(v, "  "), "\n")[1:] {
			r.line = canvas.Line{canvas.Plain.Of(text)}
			rows = append(rows, r)
		}
	}
	return rows
}
