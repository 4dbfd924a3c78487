package tui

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
)

// A table is a set that a process keeps.
type table struct {
	*awn.Var
	home     awn.Home
	rows     []debug.Row // Old and New are the same where the last step left it alone
	size     int
	folded   bool
	heads    []string
	widths   []int
	computed []awn.Column // shown after the first field
}

// bases shows the node's sets as tables.
func (a *app) bases(p *pane, w, h int) list {
	l := list{about: a.Net.Nodes[a.Selected], hints: "o origin · v view · W watch · enter folds · / search · [ ] node · z zoom"}
	var parts []list
	var empty []string
	for _, t := range a.tables(p.filter) {
		old, now := a.values(t.home.Proc, t.Var)
		if old = cmp.Or(old, now); now.IsEmpty() && old.IsEmpty() {
			empty = append(empty, t.Name)
			continue
		}
		const long = 12
		t.size, t.rows = now.Len(), debug.Rows(old, now)
		if t.folded = (t.size > long) != p.toggled[t.Name] && p.filter == ""; !t.folded {
			for _, x := range now.Intersect(old).Members() {
				t.rows = append(t.rows, debug.Row{Old: x, New: x})
			}
			slices.SortStableFunc(t.rows, func(x, y debug.Row) int { return value.Compare(cmp.Or(x.New, x.Old), cmp.Or(y.New, y.Old)) })
		}
		parts = append(parts, a.tableRows(p, t, w, h)...)
	}
	if empty != nil {
		parts = append(parts, list{}.of([]row{note("empty: " + strings.Join(empty, ", "))}))
	} else if parts == nil && p.filter == "" {
		parts = append(parts, list{}.of([]row{note("This node keeps no sets now; see Valuation.")}))
	}
	for _, part := range parts {
		if part.home > 0 && l.home == 0 {
			l.home = l.n + part.home - 1
		}
		l.n += part.n
	}
	l.filtered, l.row = true, func(i int) row {
		k := 0
		for ; i >= parts[k].n; k++ {
			i -= parts[k].n
		}
		return parts[k].row(i)
	}
	return l
}

// tables returns the node's tables, or the one that a filter names.
func (a *app) tables(filter string) (all []*table) {
	for proc := range a.Net.Width() {
		for _, v := range a.Net.Vars {
			if _, now := a.values(proc, v); now.Defined() && a.isTable(v) {
				all = append(all, &table{Var: v, home: awn.Home{Node: a.Selected, Proc: proc}})
			}
		}
	}
	if i := slices.IndexFunc(all, func(t *table) bool { return t.Name == filter }); i >= 0 {
		return all[i : i+1]
	}
	return all
}

// cells returns the values of a row's columns.
func (a *app) cells(t *table, x value.Value) []value.Value {
	if x.Kind() != value.TupleKind {
		return []value.Value{x}
	}
	cells := slices.Clone(x.Elems())
	for i, c := range t.computed {
		v, _ := a.Machine().Cell(c, t.home, x) // it shows as undefined
		cells = slices.Insert(cells, 1+i, v)
	}
	return cells
}

func cell(v value.Value) string {
	switch v.Kind() {
	case value.BoolKind:
		if v.IsTrue() {
			return "✓"
		}
		return "·"
	case value.AddrKind:
		return v.Name()
	}
	return v.Brief(60)
}

// measure finds heads and widths for the columns. Heads shrink if the table is too wide.
func (a *app) measure(t *table, width int) (long []string) {
	if elem := t.Type.Elem(); elem.Is(types.Tuple) {
		t.computed = a.Net.Columns(elem)
		named := *elem
		named.Elems, named.Fields = slices.Clone(elem.Elems), slices.Clone(elem.Fields)
		for i, c := range t.computed {
			if named.Elems = slices.Insert(named.Elems, 1+i, &types.Type{Name: c.Name}); named.Fields != nil {
				named.Fields = slices.Insert(named.Fields, 1+i, c.Name)
			}
		}
		long = debug.Heads(&named)
	} else {
		long = []string{elem.String()}
	}
	const sampled = 300
	least := make([]int, len(long))
	for i := 0; i < len(t.rows); i += 1 + len(t.rows)/sampled {
		for k, v := range a.cells(t, cmp.Or(t.rows[i].New, t.rows[i].Old)) {
			least[k] = max(least[k], canvas.Width(cell(v)))
		}
	}
	for _, try := range []struct{ longest, gap int }{{0, 2}, {12, 2}, {12, 1}, {5, 1}, {3, 1}} {
		t.heads, t.widths = abbreviate(long, try.longest), nil
		total := 0
		for k, head := range t.heads {
			t.widths = append(t.widths, max(least[k], canvas.Width(head))+try.gap)
			total += t.widths[k]
		}
		if total-try.gap <= width {
			break
		}
	}
	return long
}

// abbreviate cuts heads of several words down to their first, and that to three letters
// if it has more than longest; 0 cuts nothing. If the first word is a head already, its
// initial and the start of the second stand for it.
func abbreviate(heads []string, longest int) []string {
	cut := func(word string, n int) string { return string([]rune(word)[:min(n, len([]rune(word)))]) }
	short := slices.Clone(heads)
	for i, head := range heads {
		switch first, second, several := strings.Cut(head, "_"); {
		case longest == 0 || !several:
		case slices.Contains(heads, first):
			short[i] = cut(first, 1) + cut(second, 3)
		case len(first) > longest:
			short[i] = cut(first, 3)
		default:
			short[i] = first
		}
	}
	return short
}

// tableRows returns a table's heading, and its rows. The home of those is 1 more than the first changed row.
func (a *app) tableRows(p *pane, t *table, w, h int) []list {
	compact, lead := h < 12, 2
	if compact {
		lead = canvas.Width(t.Name) + 1
	}
	long := a.measure(t, w-lead)
	title := canvas.Line{canvas.Accent.Of(cmp.Or(t.Title, t.Name)), canvas.Dim.F("  %s, %d", t.Name, t.size)}
	if t.folded {
		title = append(title, canvas.Dim.Of(" folded"))
	}
	heads := canvas.Line{canvas.Plain.Of("  ")}
	for k, head := range t.heads {
		heads = append(heads, canvas.Dim.Of(canvas.Fit(head, t.widths[k])))
	}
	heading := row{line: title, acts: a.onVariable(t.Var, p.toggle(t.Name))}
	heading.full = func() string { return title.String() + "\ncolumns: " + strings.Join(long, ", ") }
	top := []row{heading, heading}
	if top[1].line = heads; len(t.rows) == 0 {
		top = top[:1]
	} else if compact {
		if heads[0], top = canvas.Accent.Of(t.Name+" "), top[1:]; heads.Width()+title[:1].Width() < w {
			top[0].line = append(heads, canvas.Accent.Of(" "+t.Title))
		}
	}
	body := list{n: len(t.rows), row: func(i int) row { return a.tableRow(t, t.rows[i], lead, long) }}
	if p.filter != "" && !p.matches(t.Name+" "+t.Title) {
		if body = body.where(func(i int) bool { return p.matches(a.tableRow(t, t.rows[i], lead, long).line.String()) }); body.n == 0 {
			return nil
		}
	} else {
		body.home = 1 + slices.IndexFunc(t.rows, func(r debug.Row) bool { return r.Old != r.New })
	}
	return []list{list{}.of(top), body}
}

func (a *app) tableRow(t *table, r debug.Row, lead int, heads []string) row {
	x, sign := cmp.Or(r.New, r.Old), canvas.Plain.Of("")
	cells, before := a.cells(t, x), []value.Value(nil)
	switch {
	case !r.Old.Defined():
		sign = canvas.Good.Of("+")
	case !r.New.Defined():
		sign = canvas.Bad.Of("−")
	case r.Old != r.New:
		sign, before = canvas.Changed.Of("~"), a.cells(t, r.Old)
	}
	line := canvas.Line{sign.Style.Of(canvas.Fit(sign.Text, lead))}
	for k, v := range cells {
		style, text := sign.Style, cell(v)
		if before != nil && value.Equal(before[k], v) {
			style = canvas.Plain
		}
		line = append(line, style.Of(canvas.Fit(text, max(t.widths[k], canvas.Width(text)+1))))
	}
	full := func() string {
		text := t.Name + " " + x.Brief(2000) + "\n"
		for k, v := range cells {
			if text += fmt.Sprintf("\n%-16s %s", heads[k], v); before != nil && !value.Equal(before[k], v) {
				text += fmt.Sprintf("  (was %s)", before[k])
			}
		}
		return text
	}
	keys := a.onVariable(t.Var, a.openRow)
	if r.New.Defined() {
		keys[origin] = a.originOf(t.Name, x)
	}
	return row{line, full, keys}
}

// originOf returns the action that traces a row of one of the selected node's tables.
func (a *app) originOf(table string, row value.Value) func() {
	return func() { a.run(fmt.Sprintf("origin %s.%s where it = %s", a.node(), table, a.literal(row))) }
}

// literal writes a value so that no node's name can be taken for another name.
func (a *app) literal(v value.Value) string {
	if v.Kind() == value.AddrKind && slices.Contains(a.Net.Names(), v.Name()) {
		return fmt.Sprintf("%q", v.Name())
	} else if v.Kind() != value.TupleKind {
		return v.String()
	}
	var parts []string
	for _, part := range v.Elems() {
		parts = append(parts, a.literal(part))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
