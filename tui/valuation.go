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

// valuation lists the variables of each process on the node, those of an alias such as σ together.
func (a *app) valuation(*pane, int, int) list {
	l := list{about: a.Net.Nodes[a.Selected], hints: "enter shows all of it · o origin · W watch · / filter · [ ] node · z zoom"}
	var rows []row
	for proc := range a.Net.Width() {
		at := a.scene.now.Proc(a.Selected, proc)
		rows = append(rows, row{line: canvas.Line{canvas.Accent.Of(a.Net.Root(proc).Name), canvas.Dim.F(" at %s", at.At)}})
		groups, width := []string{""}, 0
		group := func(v *awn.Var) string {
			if slices.Contains(at.At.Process.Params, v) {
				return v.Group
			}
			return ""
		}
		for _, v := range a.Net.Vars {
			if at.Vars[v.Slot].Defined() {
				if width = max(width, canvas.Width(v.Name)); !slices.Contains(groups, group(v)) {
					groups = append(groups, group(v))
				}
			}
		}
		for _, g := range groups {
			if g != "" {
				rows = append(rows, note(g))
			}
			for _, v := range a.Net.Vars {
				if old, now := a.values(proc, v); now.Defined() && group(v) == g {
					if !value.Equal(old, now) && l.home == 0 {
						l.home = len(rows)
					}
					rows = append(rows, a.variable(v, old, now, at.Vars[0], width))
				}
			}
		}
	}
	return l.of(rows)
}

func (a *app) variable(v *awn.Var, old, now, clock value.Value, width int) row {
	text := debug.Gist(now)
	if now.Kind() == value.SetKind && now.Weight() > 200 {
		text = fmt.Sprintf("%d rows", now.Len())
	}
	line := canvas.Line{canvas.Plain.Of("  "), canvas.Plain.Of(canvas.Fit(v.Name, width+1)), canvas.Plain.Of(text)}
	assigned := func(s *awn.Site) bool { return slices.Contains(s.Sets, v) } // a duration never is
	if v.Type.Actual().Time && v.Slot != 0 && now.Finite() && clock.Finite() && slices.ContainsFunc(a.Net.Sites, assigned) {
		line = append(line, canvas.Dim.Of("  "+relative(now.Int()-clock.Int())))
	}
	if !old.Defined() {
		line[0], line[2].Style = canvas.Good.Of("+ "), canvas.Good
	} else if !value.Equal(old, now) {
		if line[0], line[2].Style = canvas.Changed.Of("~ "), canvas.Changed; now.Kind() != value.SetKind {
			line = append(line, canvas.Dim.Of("  was "+debug.Gist(old)))
		}
	}
	name := a.node() + "." + v.Name
	full := func() string { return fmt.Sprintf("%s: %s = %s", name, v.Type, unfold(now, "")) }
	return row{line, full, acts{choose: a.openRow, origin: a.runs("origin %s", name), watch: a.runs("watch %s", name)}}
}

func relative(ticks int64) string {
	switch {
	case ticks > 0:
		return fmt.Sprint("in ", ticks)
	case ticks < 0:
		return fmt.Sprint(-ticks, " ago")
	}
	return "now"
}

// queues shows the node's lists, and what it is sending. Their items unfold.
func (a *app) queues(p *pane, _, _ int) list {
	l := list{about: a.Net.Nodes[a.Selected], hints: "enter unfolds a message · o origin · v view · [ ] node · z zoom"}
	var rows []row
	items := func(owner string, values []value.Value, fresh func(i int) bool, trace func()) {
		for i, v := range values[:min(len(values), 2000)] {
			id, sign := fmt.Sprint(owner, v.Hash()), canvas.Plain.Of("  ")
			if fresh(i) {
				sign, l.home = canvas.Good.Of("+ "), len(rows)
			}
			r := row{canvas.Line{sign, sign.Style.Of(debug.Gist(v))}, func() string { return unfold(v, "") }, acts{choose: p.toggle(id), origin: trace}}
			if rows = append(rows, r); p.toggled[id] {
				for _, text := range strings.Split(unfold(v, "  "), "\n")[1:] {
					r.line = canvas.Line{canvas.Plain.Of(text)}
					rows = append(rows, r)
				}
			}
		}
	}
	for proc := range a.Net.Width() {
		at := a.scene.now.Proc(a.Selected, proc)
		if s := at.Sending; s != nil {
			when := fmt.Sprintf("%d to %d ticks left", s.Left, s.Left+s.Extra)
			if s.Left == 0 {
				when = "arriving"
			}
			to := s.Dests.Intersect(a.scene.now.Range(a.Selected))
			if s.Left == 0 {
				to = s.Dests
			}
			rows = append(rows, row{line: canvas.Line{canvas.Changed.Of("in the air"), canvas.Plain.F(" to %s, %s", to.Brief(200), when)}})
			items("air", []value.Value{s.Msg}, func(int) bool { return false }, nil)
		}
		for _, v := range a.Net.Vars {
			old, now := a.values(proc, v)
			if now.Kind() != value.ListKind || !slices.Contains(at.At.Process.Params, v) {
				continue
			}
			name := a.node() + "." + v.Name
			heading := row{line: canvas.Line{canvas.Accent.Of(v.Name), canvas.Dim.F(" of %s", a.Net.Root(proc).Name)}}
			if heading.acts = (acts{origin: a.runs("origin %s", name), watch: a.runs("watch %s", name)}); len(now.Elems()) == 0 {
				heading.line = append(heading.line, canvas.Dim.Of(", empty"))
			}
			if gone := len(old.Parts()) - len(now.Elems()); gone > 0 {
				heading.line = append(heading.line, canvas.Changed.F("  −%d", gone))
			}
			rows = append(rows, heading)
			items(v.Name, now.Elems(), func(i int) bool { return old.Defined() && i >= len(old.Elems()) }, heading.acts[origin])
		}
	}
	if rows == nil {
		rows = []row{note("Nothing is queued or being sent.")}
	}
	return l.of(rows)
}
