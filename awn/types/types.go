// Package types describes the types of the model language, and reads values
// back from their text by their type.
package types

import (
	"strings"

	"awndb/awn/value"
)

// Kind says what a type is.
type Kind uint8

// The kinds of type.
const (
	Unknown Kind = iota // not inferred yet
	Bool
	Int
	Addr
	Text
	Tuple
	List
	Set
	Data // made by constructors; abstract if it has none
)

// A Type is a type. A name is only a label: types of the same shape are the
// same, except that each Data type is its own.
type Type struct {
	Kind   Kind
	Name   string
	Elems  []*Type  // of a tuple; the one of a list or set
	Fields []string // the names of a tuple's Elems, if they have any
	Cases  []Case
	Time   bool  // an Int that was declared as TIME
	Func   bool  // a Set of pairs that was declared as a function
	Same   *Type // what an Unknown has turned out to be
}

// A Case is a constructor with the types of its arguments.
type Case struct {
	Tag  *value.Tag
	Args []*Type
}

// Of returns a new type of that kind.
func Of(kind Kind, elems ...*Type) *Type { return &Type{Kind: kind, Elems: elems} }

// Actual returns what t has been inferred to be.
func (t *Type) Actual() *Type {
	for t.Same != nil {
		t = t.Same
	}
	return t
}

// Is reports whether t is of that kind.
func (t *Type) Is(kind Kind) bool { return t.Actual().Kind == kind }

// Elem returns the type of the members of a set or list.
func (t *Type) Elem() *Type { return t.Actual().Elems[0].Actual() }

// How much of a type's shape is written.
const (
	shownDepth = 4
	shownElems = 12 // of a tuple
)

// String returns the type's name, or else its shape.
func (t *Type) String() string { return t.format(shownDepth) }

// format writes t, with "…" for the shapes that are nested depth levels down.
func (t *Type) format(depth int) string {
	t = t.Actual()
	switch {
	case t.Name != "":
		return t.Name
	case depth == 0:
		return "…"
	case t.Func:
		pair := t.Elem().Elems
		return pair[0].format(depth-1) + " +-> " + pair[1].format(depth-1)
	case t.Kind == List:
		return "[" + t.Elem().enclosed(depth-1) + "]"
	case t.Kind == Set:
		return "Pow(" + t.Elem().enclosed(depth-1) + ")"
	case t.Kind == Tuple:
		return "(" + t.product(depth) + ")"
	}
	return scalarNames[t.Kind]
}

// enclosed is format for a type that stands in brackets already, where a tuple needs none of its own.
func (t *Type) enclosed(depth int) string {
	if t.Kind == Tuple && t.Name == "" && depth > 0 {
		return t.product(depth)
	}
	return t.format(depth)
}

// product writes the types of a tuple's parts.
func (t *Type) product(depth int) string {
	var parts []string
	for _, e := range t.Elems[:min(len(t.Elems), shownElems)] {
		parts = append(parts, e.format(depth-1))
	}
	if len(t.Elems) > shownElems {
		parts = append(parts, "…")
	}
	return strings.Join(parts, " x ")
}

var scalarNames = [...]string{Unknown: "?", Bool: "Bool", Int: "Int", Addr: "IP", Text: "DATA"}
