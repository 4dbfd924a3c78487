package gist

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"awndb/awn/types"
	"awndb/awn/value"
)

// A tuple does not know the names of its fields; its type does. So the functions here go
// down a value and its type together. Where the type is not known, it is nil.

// PartType returns the type of the ith part of a value of type t, or nil.
func PartType(v value.Value, t *types.Type, i int) *types.Type {
	if t == nil {
		return nil
	}
	t = t.Actual()
	switch t.Kind {
	case types.Tuple:
		return t.Elems[i]
	case types.List, types.Set:
		return t.Elems[0]
	case types.Data, types.Text:
		if k := slices.IndexFunc(t.Cases, func(c types.Case) bool { return c.Tag == v.Tag() }); k >= 0 {
			return t.Cases[k].Args[i]
		}
	}
	return nil
}

// Heads returns short names for the fields of a tuple type: without the prefix that all share.
func Heads(t *types.Type) []string {
	t = t.Actual()
	if t.Fields == nil {
		return typeHeads(t.Elems)
	}
	heads := slices.Clone(t.Fields)
	word, _, _ := strings.Cut(heads[0], "_")
	prefix := word + "_"
	for _, head := range heads {
		if !strings.HasPrefix(head, prefix) {
			return heads
		}
	}
	for i, head := range heads {
		heads[i] = strings.TrimPrefix(head, prefix)
	}
	return heads
}

// typeHeads calls fields by their places and their types, as in "1:IP", so that none passes for a name.
func typeHeads(fields []*types.Type) (heads []string) {
	for i, t := range fields {
		heads = append(heads, fmt.Sprintf("%d:%s", i+1, t))
	}
	return heads
}

// labels returns what to write before each part of a value, such as "oip: ", or nil if they have no names.
func labels(v value.Value, t *types.Type) (texts []string) {
	var names []string
	switch {
	case v.Kind() == value.DataKind:
		names = v.Tag().Fields
	case t != nil && t.Is(types.Tuple) && t.Actual().Fields != nil:
		names = Heads(t)
	}
	for _, name := range names {
		if name != "" {
			name += ": "
		}
		texts = append(texts, name)
	}
	return texts
}

func labelAt(labels []string, i int) string {
	if i < len(labels) {
		return labels[i]
	}
	return ""
}

// Named writes all of a value on one line, with the names of its fields.
func Named(v value.Value, t *types.Type) string {
	parts := v.Parts()
	if len(parts) == 0 {
		return v.String()
	}
	names := labels(v, t)
	var texts []string
	for i, part := range parts {
		texts = append(texts, labelAt(names, i)+Named(part, PartType(v, t, i)))
	}
	return enclose(v, texts)
}

// Unfold is Named, but what is longer than a width has its parts on lines of their own:
//
//	HELLO
//	  oip: B
//	  statuses: {(A, SYMMETRIC), (C, HEARD)}
//
// A row of a set or a list stays on one line if it has only simple fields.
func Unfold(v value.Value, t *types.Type, width int) string {
	u := unfolder{width: width}
	u.write(v, t, "")
	return u.text.String()
}

type unfolder struct {
	text  strings.Builder
	width int
}

func (u *unfolder) write(v value.Value, t *types.Type, indent string) {
	parts := v.Parts()
	if len(parts) == 0 || u.fits(v, t, indent) {
		u.text.WriteString(Named(v, t))
		return
	}
	u.text.WriteString(heading(v))
	indent += "  "
	names := labels(v, t)
	for i, part := range parts {
		u.text.WriteString("\n" + indent + labelAt(names, i))
		u.write(part, PartType(v, t, i), indent)
	}
}

// fits reports whether a value is to be written on one line.
func (u *unfolder) fits(v value.Value, t *types.Type, indent string) bool {
	isCompound := func(part value.Value) bool { return len(part.Parts()) > 0 }
	isInnerRow := v.Kind() == value.TupleKind && indent != ""
	if isInnerRow && !slices.ContainsFunc(v.Elems(), isCompound) {
		return true
	}
	room := u.width - len(indent)
	return v.Weight() <= room && utf8.RuneCountInString(Named(v, t)) <= room // the weight spares writing out a large one
}

// heading says what a value is whose parts follow.
func heading(v value.Value) string {
	switch v.Kind() {
	case value.DataKind:
		return v.Tag().Name
	case value.SetKind:
		return fmt.Sprint("a set of ", v.Len())
	case value.ListKind:
		return fmt.Sprint("a list of ", len(v.Elems()))
	}
	return "a tuple"
}
