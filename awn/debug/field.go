package debug

import (
	"slices"

	"awndb/awn/types"
	"awndb/awn/value"
)

// A Field is a column of a table: a part of each row that is no tuple itself.
type Field struct {
	Head string
	Name string // as the model has it, or ""
	Type *types.Type

	// GoesWithoutSaying is set in a pair without names: "x[A] 1 → 2" needs no head to say which part has changed.
	GoesWithoutSaying bool

	path []int // the positions that lead to it, from the row inwards
}

// Of returns the field of a row.
func (f Field) Of(row value.Value) value.Value {
	for _, position := range f.path {
		row = row.Elems()[position]
	}
	return row
}

// With returns a row that has x in the field, and is otherwise the same.
func (f Field) With(row, x value.Value) value.Value {
	if len(f.path) == 0 {
		return x
	}
	elems := slices.Clone(row.Elems())
	inner := Field{path: f.path[1:]}
	elems[f.path[0]] = inner.With(elems[f.path[0]], x)
	return row.With(elems)
}

// Fields returns the columns for the members of a set of some type. A tuple within a
// row is spread out, so a map to (cost: Int, via: IP) has the columns key, cost and via.
func Fields(set *types.Type) []Field {
	row := set.Elem()
	if !row.Is(types.Tuple) {
		return []Field{{Head: "member", Type: row}}
	}
	heads := Heads(row)
	isPair := len(heads) == 2 && row.Fields == nil
	if isPair && set.Actual().Func {
		heads = []string{"key", "value"}
	}

	var fields []Field
	var outer []string // for each field, the head of the part of the row that it is in
	count := map[string]int{}
	for i, head := range heads {
		whole := Field{Head: head, Type: row.Elems[i], GoesWithoutSaying: isPair, path: []int{i}}
		if row.Fields != nil {
			whole.Name = row.Fields[i]
		}
		for _, f := range whole.spread() {
			fields = append(fields, f)
			outer = append(outer, head)
			count[f.Head]++
		}
	}
	for i, f := range fields {
		if count[f.Head] > 1 && len(f.path) > 1 {
			fields[i].Head = outer[i] + "." + f.Head
		}
	}
	return fields
}

// spread returns the parts of f if it is a tuple whose fields have names, and otherwise f alone.
func (f Field) spread() (parts []Field) {
	t := f.Type.Actual()
	if t.Kind != types.Tuple || t.Fields == nil {
		return []Field{f}
	}
	for i, head := range Heads(t) {
		parts = append(parts, Field{Head: head, Name: t.Fields[i], Type: t.Elems[i], path: []int{f.path[0], i}})
	}
	return parts
}
