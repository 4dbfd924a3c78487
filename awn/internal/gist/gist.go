// Package gist writes values in short for people. What is left out is always marked
// with "…", so a shortened value never looks like a whole one.
package gist

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/value"
)

// The bytes that a value may take.
const (
	room        = 120
	messageRoom = 40 // past this, a message does without the sets and lists in it
)

// A style says how much of a value to write.
type style struct {
	terse bool // only the first argument of a constructor
	parts int  // of a set or a list
}

// styles are tried in turn, until a value fits its room.
var styles = [...]style{
	{parts: room / len("1, ")}, // as many as could fit
	{terse: true, parts: 8},
	{terse: true, parts: 3},
}

// Of returns v in short: wide rows by their keys, long messages without the
// sets and lists in them, and of a long set or list only the ends.
func Of(v value.Value) string {
	if !v.Defined() || v.Kind() == value.LazyKind {
		return v.String()
	}
	var text string
	for _, s := range styles {
		text = s.write(v, 0)
		if len(text) <= room {
			return text
		}
	}
	return strings.ToValidUTF8(text[:room], "") + "…"
}

// write writes a value that lies depth levels down in the one being shown.
func (s style) write(v value.Value, depth int) string {
	const (
		deepest   = 3
		mostShown = 8 // parts of a set or list that is cut short
	)
	part := func(x value.Value) string { return s.write(x, depth+1) }
	switch kind := v.Kind(); {
	case kind == value.DataKind && isShort(v):
		return v.String()
	case size(v) == 0:
		return v.Brief(room)
	case depth == deepest:
		return enclose(v, []string{"…"})
	case kind == value.DataKind:
		return enclose(v, s.arguments(v.Elems(), depth))
	case kind == value.TupleKind:
		return enclose(v, each(v.Elems(), part))
	case kind == value.SetKind && s.goesByKeys(v):
		part = byKey
	}
	if size(v) <= s.parts {
		return enclose(v, Contrast(part, v.Parts()...))
	}
	shown := min(s.parts, mostShown)
	first, last := ends(v, shown-1)
	texts := Contrast(part, append(slices.Clip(first), last)...)
	gap := more(size(v) - len(texts))
	return enclose(v, slices.Insert(texts, len(first), gap))
}

// isShort reports whether a message can be written whole. Asking for its weight
// first saves writing out a large one.
func isShort(message value.Value) bool {
	return message.Weight() <= messageRoom && len(message.String()) <= messageRoom
}

// goesByKeys reports whether the members of a set that are shown are wide rows, which their keys tell apart.
func (s style) goesByKeys(set value.Value) bool {
	if set.Len() > s.parts {
		first, last := ends(set, s.parts-1)
		set = value.Set(append(first, last)...)
	}
	return !value.Equal(set.Keys(), set)
}

// arguments writes the arguments of a constructor, with one mark for each run of
// them that is left out. The first is always written.
func (s style) arguments(args []value.Value, depth int) (texts []string) {
	for i, x := range args {
		collection := x.Kind() == value.SetKind || x.Kind() == value.ListKind
		if i > 0 && (s.terse || collection) {
			texts = elide(texts)
			continue
		}
		texts = append(texts, s.write(x, depth+1))
	}
	return texts
}

// elide appends "…", unless that is last already.
func elide(texts []string) []string {
	if len(texts) > 0 && texts[len(texts)-1] == "…" {
		return texts
	}
	return append(texts, "…")
}

func more(n int) string { return fmt.Sprintf("…%d more", n) }

// byKey writes a row as its leading addresses.
func byKey(row value.Value) string {
	key := row.Key()
	switch {
	case value.Equal(key, row):
		return row.Brief(room)
	case key.Kind() == value.TupleKind:
		return "(" + Inside(key.String()) + ", …)"
	}
	return "(" + key.String() + ", …)"
}

func each(values []value.Value, write func(value.Value) string) (texts []string) {
	for _, v := range values {
		texts = append(texts, write(v))
	}
	return texts
}

// size counts the parts of a value.
func size(v value.Value) int {
	if v.Kind() == value.SetKind {
		return v.Len()
	}
	return len(v.Parts())
}

// ends returns the first n parts of a value that has more, and its last.
func ends(v value.Value, n int) (first []value.Value, last value.Value) {
	if v.Kind() != value.SetKind {
		return v.Elems()[:n], v.Elems()[size(v)-1]
	}
	v.Find(nil, func(x value.Value) bool {
		first = append(first, x)
		return len(first) == n
	})
	return first, v.Max()
}

// enclose puts texts in the brackets of v.
func enclose(v value.Value, texts []string) string {
	list := strings.Join(texts, ", ")
	switch v.Kind() {
	case value.SetKind:
		return "{" + list + "}"
	case value.ListKind:
		return "[" + list + "]"
	case value.DataKind:
		return v.Tag().Name + "(" + list + ")"
	}
	return "(" + list + ")"
}

// Inside returns the text of a tuple, list or set without its own brackets.
// One that was cut short has no closing one.
func Inside(text string) string {
	if !slices.Contains([]byte("([{"), text[0]) {
		return text
	}
	if strings.HasSuffix(text, "…") {
		return text[1:]
	}
	return text[1 : len(text)-1]
}
