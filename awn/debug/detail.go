package debug

import (
	"cmp"
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/internal/gist"
	"awndb/awn/types"
	"awndb/awn/value"
)

// Details is Phrases with nothing left out: a reason for each row that has changed, with the names of
// its fields, and with the values before and after. m is in the state after the change, and gives
// the computed columns; it may be nil.
func (c Change) Details(m *awn.Machine) (reasons []awn.Reason) {
	if c.Old.Kind() != value.SetKind || c.New.Kind() != value.SetKind {
		return []awn.Reason{detail(c.Phrases(1)[0], c.Old, c.New, c.Var.Type)}
	}
	rowType := c.Var.Type.Elem()
	for _, row := range Rows(c.Old, c.New) {
		text := row.phrase(c.Var, named(cmp.Or(row.New, row.Old), rowType)) + c.columns(m, row)
		reasons = append(reasons, detail(text, row.Old, row.New, rowType))
	}
	return reasons
}

func detail(text string, old, now value.Value, t *types.Type) awn.Reason {
	r := remark(text)
	if old.Defined() {
		r.Values = append(r.Values, awn.Shown{Name: "before", Value: old, Type: t})
	}
	if now.Defined() {
		r.Values = append(r.Values, awn.Shown{Name: "after", Value: now, Type: t})
	}
	return r
}

// named writes a row with the names of its fields, unless it is long.
func named(row value.Value, t *types.Type) string {
	const heaviest = 40
	if row.Weight() > heaviest {
		return Gist(row)
	}
	return gist.Named(row, t)
}

// columns says what the change of a row does to its computed columns, as in ", so status HEARD → SYMMETRIC".
func (c Change) columns(m *awn.Machine, row Row) string {
	if m == nil || !row.New.Defined() {
		return ""
	}
	var changed []string
	for _, column := range m.Columns(c.Var.Type.Elem()) {
		now, _ := m.Cell(column, c.Home, row.New) // one that fails has nothing to say
		var old value.Value
		if row.Old.Defined() {
			old, _ = m.Cell(column, c.Home, row.Old)
		}
		switch {
		case !now.Defined() || value.Equal(old, now):
		case old.Defined():
			changed = append(changed, fmt.Sprint(column.Name, " ", arrow(old, now)))
		default:
			changed = append(changed, fmt.Sprint(column.Name, " is ", Gist(now)))
		}
	}
	if changed == nil {
		return ""
	}
	return ", so " + strings.Join(changed, ", ")
}
