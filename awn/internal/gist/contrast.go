package gist

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"awndb/awn/value"
)

// Contrast writes values of one type that are shown together. Those that differ but
// would read alike are written by the first part in which they do.
func Contrast(write func(value.Value) string, values ...value.Value) []string {
	texts := each(values, write)
	alike := map[string][]int{}
	for i, text := range texts {
		look := norm.NFC.String(text)
		alike[look] = append(alike[look], i)
	}
	for _, group := range alike {
		var members []value.Value
		for _, i := range group {
			members = append(members, values[i])
		}
		if same(members) {
			continue
		}
		for k, text := range apart(members) {
			texts[group[k]] = text
		}
	}
	// Of three or more values, two may agree at the first place where any differ.
	var legend Legend
	for i, v := range values {
		texts[i] = legend.Number(texts[i], v)
	}
	return texts
}

func same(values []value.Value) bool {
	return !slices.ContainsFunc(values, func(v value.Value) bool { return !value.Equal(v, values[0]) })
}

// apart writes values that are not all the same by where they differ.
func apart(values []value.Value) []string {
	if oneForm(values) {
		switch values[0].Kind() {
		case value.TextKind, value.AddrKind:
			return namesApart(values)
		case value.ListKind:
			return listsApart(values)
		case value.SetKind:
			return setsApart(values)
		case value.TupleKind, value.DataKind:
			return fieldsApart(values)
		}
	}
	return each(values, value.Value.String)
}

// oneForm reports whether values are of one kind and, if they have a constructor, of the same.
func oneForm(values []value.Value) bool {
	first := values[0]
	for _, v := range values {
		if v.Kind() != first.Kind() {
			return false
		}
		if v.Kind() == value.DataKind && v.Tag() != first.Tag() {
			return false
		}
	}
	return true
}

// column returns the ith element of each value, or undefined where it has none.
func column(values []value.Value, i int) []value.Value {
	cells := make([]value.Value, len(values))
	for k, v := range values {
		if i < len(v.Elems()) {
			cells[k] = v.Elems()[i]
		}
	}
	return cells
}

// fieldsApart keeps the first field, which says what a row is about, and those that differ.
func fieldsApart(values []value.Value) []string {
	fields := make([][]string, len(values))
	for i := range values[0].Elems() {
		cells := column(values, i)
		if i > 0 && same(cells) {
			for k := range fields {
				fields[k] = elide(fields[k])
			}
			continue
		}
		for k, text := range Contrast(Of, cells...) {
			fields[k] = append(fields[k], text)
		}
	}
	texts := make([]string, len(values))
	for k, v := range values {
		texts[k] = enclose(v, fields[k])
	}
	return texts
}

// listsApart writes lists by the first place where they differ: […20 alike, 7, …3 more].
func listsApart(lists []value.Value) []string {
	shared := 0
	for same(column(lists, shared)) {
		shared++
	}
	cells := column(lists, shared)
	texts := Contrast(Of, cells...)
	for k, list := range lists {
		texts[k] = around(list, shared, cells[k], texts[k])
	}
	return texts
}

// setsApart writes each set by the least of its members that some other set lacks.
func setsApart(sets []value.Value) []string {
	common := sets[0]
	for _, set := range sets {
		common = common.Intersect(set)
	}
	var own []value.Value
	for _, set := range sets {
		own = append(own, set.Minus(common).Min())
	}
	texts := Contrast(Of, own...)
	for k, set := range sets {
		texts[k] = around(set, common.Len(), own[k], texts[k])
	}
	return texts
}

// around writes a list or a set as a count of the parts that it shares with others,
// the text of its own first part if it has one, and a count of the rest.
func around(v value.Value, shared int, own value.Value, text string) string {
	var parts []string
	if shared > 0 {
		parts = append(parts, fmt.Sprintf("…%d alike", shared))
	}
	if own.Defined() {
		parts = append(parts, text)
	}
	if rest := size(v) - shared - 1; rest > 0 {
		parts = append(parts, more(rest))
	}
	return enclose(v, parts)
}

// namesApart writes texts from just before where they differ, with all but ASCII spelled out.
func namesApart(values []value.Value) (texts []string) {
	const before, after = 10, 30 // the bytes shown around that place
	names := each(values, value.Value.Name)

	// All names begin with what the least and the greatest of them both begin with.
	least := slices.Min(names)
	greatest := slices.Max(names)
	shared := 0
	for shared < len(least) && least[shared] == greatest[shared] {
		shared++
	}
	start := max(0, shared-before)
	for start > 0 && !utf8.RuneStart(least[start]) {
		start--
	}
	for _, name := range names {
		end := min(len(name), shared+after)
		quoted := strconv.QuoteToASCII(strings.ToValidUTF8(name[start:end], ""))
		if start > 0 {
			quoted = "…" + quoted
		}
		if end < len(name) {
			quoted += "…"
		}
		texts = append(texts, quoted)
	}
	return texts
}
