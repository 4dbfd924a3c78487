package tui

import (
	"fmt"
	"slices"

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
			texts := debug.Contrast(now, old)
			line[2].Text = texts[0]
			line = append(line, canvas.Dim.Of("  was "+texts[1]))
		}
	}
	full := func() string { return fmt.Sprintf("%s.%s: %s = %s", a.node(), v.Name, v.Type, unfold(now, "")) }
	return row{line, full, a.onVariable(v, a.openRow)}
}

// onVariable returns what the keys do on a row about a variable of the selected node.
func (a *app) onVariable(v *awn.Var, enter func()) acts {
	name := a.node() + "." + v.Name
	return acts{choose: enter, origin: a.runs("origin %s", name), watch: a.runs("watch %s", name)}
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
