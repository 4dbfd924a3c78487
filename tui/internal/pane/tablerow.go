package pane

import (
	"fmt"
	"strings"

	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

func (t *table) body() list.List {
	return list.List{Len: len(t.rows), Row: func(i int) list.Row { return t.row(t.rows[i]) }}
}

func (t *table) row(r debug.Row) list.Row {
	cells := t.cells(shown(r))
	var before []value.Value // nil unless the row has changed
	sign := canvas.Plain.Of("")
	switch {
	case !r.Old.Defined():
		sign = canvas.Good.Of("+")
	case !r.New.Defined():
		sign = canvas.Bad.Of("−")
	case r.Old != r.New:
		sign = canvas.Changed.Of("~")
		before = t.cells(r.Old)
	}

	line := canvas.Line{sign.Style.Of(canvas.Fit(sign.Text, t.lead))}
	for k, v := range cells {
		style := sign.Style
		if before != nil && value.Equal(before[k], v) {
			style = canvas.Plain
		}
		text := t.cell(v)
		width := max(t.columns.widths[k], canvas.Width(text)+1) // it may not have been in the sample
		line = append(line, style.Of(canvas.Fit(text, width)))
	}

	if breaks := t.breaks(r); breaks != nil {
		line = append(line, canvas.Changed.Of("✗ not "+strings.Join(breaks, ", not ")))
	}
	full := func() string { return t.inFull(shown(r), cells, before) }
	name := t.set.variable.Name + " " + shown(r).Key().Brief(200)
	return list.Row{Name: name, Line: line, Heading: t.heading, Full: full, Acts: t.acts(r)}
}

// breaks returns the properties that a row breaks, if it is a route.
func (t *table) breaks(r debug.Row) []string {
	s := t.scene
	if !r.New.Defined() {
		return nil
	}
	route, isRoute := command.RouteIn(s.Session, s.Node, t.set.variable, r.New)
	if !isRoute {
		return nil
	}
	return s.Session.Machine().Breaks(s.Node, route.To.Index())
}

func (t *table) acts(r debug.Row) list.Acts {
	s, v := t.scene, t.set.variable
	acts := onVariable(s, t.set.home.Proc, v, ShowAll{})
	if s.shadowed(t.set.home.Proc, v) != nil {
		return acts
	}
	if r.New.Defined() {
		acts[list.Origin] = Run{command.OriginOf{Node: s.Selected(), Var: v, Rows: command.Row(s.Net, r.New)}}
	}
	changes := command.TraceRow(s.Net, s.Selected(), v, shown(r))
	acts[list.Trace] = Run{changes}
	acts[list.Why] = Prepare(func() (command.Command, error) {
		if route, isRoute := command.RouteIn(s.Session, s.Node, v, shown(r)); isRoute {
			return route, nil
		}
		return changes, nil
	})
	return acts
}

// inFull writes a member with each column on a line of its own.
func (t *table) inFull(member value.Value, cells, before []value.Value) string {
	text := t.set.variable.Name + " " + member.Brief(2000) + "\n"
	for k, v := range cells {
		text += fmt.Sprintf("\n%-16s %s", t.columns.names[k], describe.Value(v, t.types[k]))
		if before != nil && !value.Equal(before[k], v) {
			text += fmt.Sprintf("  (was %s)", before[k])
		}
	}
	return text
}
