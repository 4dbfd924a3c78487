package pane

import (
	"cmp"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// A table is a set, laid out for the Information bases pane.
type table struct {
	scene Scene
	set   keptSet
	size  int
	width int

	charset *canvas.Charset
	hidden  int    // the rows that it leaves out
	toggle  Toggle // what Enter does on its heading
	heading []canvas.Line
	compact bool        // its name stands before the heads of its columns, not on a line of its own
	lead    int         // the cells before the first column
	rows    []debug.Row // Old and New are the same where the last step left it alone

	fields   []debug.Field
	computed []awn.Column // shown after the first field
	columns  columns
	types    []*types.Type // of the columns; nil for a computed one
}

// newTable returns nil for a set that is empty, and was before.
func newTable(s Scene, set keptSet, look list.Look) *table {
	const spacey = 12 // lines, which a pane needs to give titles their own
	old, now := s.values(set.home.Proc, set.variable)
	old = cmp.Or(old, now)
	if now.IsEmpty() && old.IsEmpty() {
		return nil
	}
	t := &table{scene: s, set: set, size: now.Len(), width: look.W, charset: look.Charset, rows: debug.Rows(old, now)}

	t.fold(now.Intersect(old), look)
	t.compact = look.H < spacey
	t.lead = 2
	if t.compact {
		t.lead = canvas.Width(set.variable.Name) + 1
	}
	t.measure()
	t.heading = t.headingLines()
	return t
}

// fold adds the rows that have not changed, unless they are to be hidden. A long table
// hides those until the user opens it; one that has none to hide can be shut.
func (t *table) fold(unchanged value.Value, look list.Look) {
	const long = 12 // rows
	all := len(t.rows) + unchanged.Len()
	open, shut := Toggle{t.set.variable.Name + " open"}, Toggle{t.set.variable.Name + " shut"}
	isLong := t.size > long && !unchanged.IsEmpty()
	t.toggle = shut
	if isLong && !look.Toggled[shut.Part] {
		t.toggle = open
	}

	switch {
	case look.Filter != "":
		t.addUnchanged(unchanged)
	case look.Toggled[shut.Part]:
		t.rows = nil
	case !isLong || look.Toggled[open.Part]:
		t.addUnchanged(unchanged)
	}
	t.hidden = all - len(t.rows)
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
	t.fields = debug.Fields(t.set.variable.Type)
	var names []string
	for _, f := range t.fields {
		names = append(names, f.Head)
		t.types = append(t.types, f.Type)
	}
	if elem.Is(types.Tuple) {
		t.computed = t.scene.Net.Columns(elem)
		names = slices.Insert(names, 1, describe.ComputedHeads(elem, t.computed)...)
		t.types = slices.Insert(t.types, 1, make([]*types.Type, len(t.computed))...)
	}
	widest := make([]int, len(names))
	stride := 1 + len(t.rows)/sampled
	for i := 0; i < len(t.rows); i += stride {
		for k, v := range t.cells(shown(t.rows[i])) {
			widest[k] = max(widest[k], canvas.Width(t.cell(v)))
		}
	}
	t.columns = fitColumns(names, widest, t.width-t.lead)
}

// cells returns the values of a member's columns.
func (t *table) cells(member value.Value) (cells []value.Value) {
	for _, f := range t.fields {
		cells = append(cells, f.Of(member))
	}
	for i, c := range t.computed {
		v, _ := t.scene.Session.Machine().Cell(c, t.set.home, member) // it shows as undefined
		cells = slices.Insert(cells, 1+i, v)
	}
	return cells
}

func (t *table) cell(v value.Value) string { return t.charset.Spell(describe.Cell(v)) }

func (t *table) title() canvas.Line {
	v := t.set.variable
	title := canvas.Line{canvas.Accent.Of(cmp.Or(v.Title, v.Name)), canvas.Dim.F("  %s, %d", v.Name, t.size)}
	switch {
	case t.hidden > 0 && len(t.rows) == 0:
		title = append(title, canvas.Dim.Of(" folded"))
	case t.hidden > 0:
		title = append(title, canvas.Dim.F(", of which %d hidden, as they have not changed", t.hidden))
	}
	return title
}

// headingLines returns the table's title and the heads of its columns: on one line, if room is short and it hides no row.
func (t *table) headingLines() []canvas.Line {
	v := t.set.variable
	switch {
	case len(t.rows) == 0:
		return []canvas.Line{t.title()}
	case !t.compact || t.hidden > 0:
		return []canvas.Line{t.title(), t.columns.line(canvas.Plain.Of(canvas.Fit("", t.lead)))}
	}
	heads := t.columns.line(canvas.Accent.Of(v.Name + " "))
	if heads.Width()+canvas.Width(v.Title) < t.width {
		heads = append(heads, canvas.Accent.Of(" "+v.Title))
	}
	return []canvas.Line{heads}
}

func (t *table) headingRows() list.List {
	v := t.set.variable
	var rows []list.Row
	for _, line := range t.heading {
		rows = append(rows, list.Row{
			Name:    v.Name,
			Line:    line,
			Heading: t.heading,
			Acts:    onVariable(t.scene, t.set.home.Proc, v, t.toggle),
			Full: func() string {
				_, now := t.scene.values(t.set.home.Proc, v)
				columns := "columns: " + strings.Join(t.columns.names, ", ")
				return describe.Lines(t.title().String(), columns, describe.Value(now, v.Type))
			},
		})
	}
	return list.List{}.Of(rows...)
}
