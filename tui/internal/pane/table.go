package pane

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// A table is a set, laid out for the Information bases pane.
type table struct {
	scene Scene
	set   keptSet
	size  int
	width int

	folded  bool        // it shows only the rows that have changed
	compact bool        // its name stands before the heads of its columns, not on a line of its own
	lead    int         // the cells before the first column
	rows    []debug.Row // Old and New are the same where the last step left it alone

	computed []awn.Column // shown after the first field
	columns  columns
}

// newTable returns nil for a set that is empty, and was before.
func newTable(s Scene, set keptSet, look list.Look) *table {
	const long = 12   // rows, beyond which a table starts folded
	const spacey = 12 // lines, which a pane needs to give titles their own
	old, now := s.values(set.home.Proc, set.variable)
	old = cmp.Or(old, now)
	if now.IsEmpty() && old.IsEmpty() {
		return nil
	}
	t := &table{scene: s, set: set, size: now.Len(), width: look.W, rows: debug.Rows(old, now)}

	t.folded = t.size > long
	if look.Toggled[set.variable.Name] {
		t.folded = !t.folded
	}
	if look.Filter != "" {
		t.folded = false
	}
	if !t.folded {
		t.addUnchanged(now.Intersect(old))
	}

	t.compact = look.H < spacey
	t.lead = 2
	if t.compact {
		t.lead = canvas.Width(set.variable.Name) + 1
	}
	t.measure()
	return t
}

func (t *table) addUnchanged(members value.Value) {
	for _, x := range members.Members() {
		t.rows = append(t.rows, debug.Row{Old: x, New: x})
	}
	slices.SortStableFunc(t.rows, func(x, y debug.Row) int { return value.Compare(shown(x), shown(y)) })
}

// shown returns a row as it is or, if it has been removed, as it was.
func shown(r debug.Row) value.Value { return cmp.Or(r.New, r.Old) }

// firstChange returns the index of the first row that has changed, or -1.
func (t *table) firstChange() int {
	return slices.IndexFunc(t.rows, func(r debug.Row) bool { return r.Old != r.New })
}

// measure finds the columns, from a sample of the rows.
func (t *table) measure() {
	const sampled = 300
	elem := t.set.variable.Type.Elem()
	names := []string{elem.String()}
	if elem.Is(types.Tuple) {
		t.computed = t.scene.Net.Columns(elem)
		names = debug.Heads(withColumns(elem, t.computed))
	}
	widest := make([]int, len(names))
	stride := 1 + len(t.rows)/sampled
	for i := 0; i < len(t.rows); i += stride {
		for k, v := range t.cells(shown(t.rows[i])) {
			widest[k] = max(widest[k], canvas.Width(describe.Cell(v)))
		}
	}
	t.columns = fitColumns(names, widest, t.width-t.lead)
}

// withColumns returns the type of a row with the computed columns after its first field.
func withColumns(row *types.Type, computed []awn.Column) *types.Type {
	wider := *row
	wider.Elems = slices.Clone(row.Elems)
	wider.Fields = slices.Clone(row.Fields)
	for i, c := range computed {
		wider.Elems = slices.Insert(wider.Elems, 1+i, &types.Type{Name: c.Name})
		if wider.Fields != nil {
			wider.Fields = slices.Insert(wider.Fields, 1+i, c.Name)
		}
	}
	return &wider
}

// cells returns the values of a member's columns.
func (t *table) cells(member value.Value) []value.Value {
	if member.Kind() != value.TupleKind {
		return []value.Value{member}
	}
	cells := slices.Clone(member.Elems())
	for i, c := range t.computed {
		v, _ := t.scene.Session.Machine().Cell(c, t.set.home, member) // it shows as undefined
		cells = slices.Insert(cells, 1+i, v)
	}
	return cells
}

// heading returns the rows with the table's title and the heads of its columns.
func (t *table) heading() list.List {
	v := t.set.variable
	name := canvas.Accent.Of(cmp.Or(v.Title, v.Name))
	title := canvas.Line{name, canvas.Dim.F("  %s, %d", v.Name, t.size)}
	if t.folded {
		title = append(title, canvas.Dim.Of(" folded"))
	}
	row := func(line canvas.Line) list.Row {
		return list.Row{
			Line: line,
			Acts: onVariable(t.scene, v, Toggle{v.Name}),
			Full: func() string { return title.String() + "\ncolumns: " + strings.Join(t.columns.names, ", ") },
		}
	}

	if len(t.rows) == 0 {
		return list.List{}.Of(row(title))
	}
	if !t.compact {
		return list.List{}.Of(row(title), row(t.columns.line(canvas.Plain.Of("  "))))
	}
	heads := t.columns.line(canvas.Accent.Of(v.Name + " "))
	if heads.Width()+canvas.Width(name.Text) < t.width {
		heads = append(heads, canvas.Accent.Of(" "+v.Title))
	}
	return list.List{}.Of(row(heads))
}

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
		text := describe.Cell(v)
		width := max(t.columns.widths[k], canvas.Width(text)+1) // it may not have been in the sample
		line = append(line, style.Of(canvas.Fit(text, width)))
	}

	s, v := t.scene, t.set.variable
	acts := onVariable(s, v, ShowAll{})
	if r.New.Defined() {
		acts[list.Origin] = Run{command.OriginOf{Node: s.Selected(), Var: v, Rows: command.Row(s.Net, r.New)}}
	}
	full := func() string { return t.inFull(shown(r), cells, before) }
	return list.Row{Line: line, Full: full, Acts: acts}
}

// inFull writes a member with each column on a line of its own.
func (t *table) inFull(member value.Value, cells, before []value.Value) string {
	text := t.set.variable.Name + " " + member.Brief(2000) + "\n"
	for k, v := range cells {
		text += fmt.Sprintf("\n%-16s %s", t.columns.names[k], v)
		if before != nil && !value.Equal(before[k], v) {
			text += fmt.Sprintf("  (was %s)", before[k])
		}
	}
	return text
}
