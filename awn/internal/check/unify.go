package check

import (
	"slices"
	"strings"

	"awndb/awn/source"
	"awndb/awn/types"
)

// Types are inferred by unification. Where nothing is known yet, as of the members of {}, a type
// is an unknown. Each use then unifies two types: Pow(?) with Pow(Int) makes that unknown point
// to Int, for all who hold it. An unknown may point to another; Type.Actual follows the chain.

func unknown() *types.Type { return types.Of(types.Unknown) }

// unify makes two types the same, if filling in unknowns can.
func (c *checker) unify(at source.Span, a, b *types.Type) bool {
	defer c.descend(at)()
	a, b = a.Actual(), b.Actual()
	if c.yields(b, a) {
		a, b = b, a
	}
	switch {
	case a == b:
		return true
	case a.Kind == types.Unknown:
		if c.occurs(at, a, b) {
			return false
		}
		a.Same = b
		if b.Kind == types.Unknown {
			c.chain[b] = max(c.chain[b], c.chain[a]+1)
		}
		return true
	case c.abstract(a) && a.Cases == nil && canBe(a, b.Kind):
		a.Kind = b.Kind
		return true
	case a.Kind != b.Kind || a.Kind == types.Data || len(a.Elems) != len(b.Elems):
		return false
	}
	for i := range a.Elems {
		if !c.unify(at, a.Elems[i], b.Elems[i]) {
			return false
		}
	}
	return true
}

// yields reports whether t, rather than other, is the one to change when the two are unified:
// an unknown before all else, and then a type that may be abstract.
func (c *checker) yields(t, other *types.Type) bool {
	switch {
	case t.Kind == types.Unknown && other.Kind == types.Unknown:
		return c.chain[t] < c.chain[other] // so that the longer chain does not grow
	case other.Kind == types.Unknown:
		return false
	}
	return t.Kind == types.Unknown || t.Kind == types.Data
}

// canBe reports whether use may decide that an abstract type is of a kind:
// one that is used as a number is one, and BOOL is Bool.
func canBe(t *types.Type, kind types.Kind) bool {
	if kind == types.Bool {
		return strings.HasPrefix(strings.ToLower(t.Name), "bool")
	}
	return kind == types.Int
}

// occurs reports whether the unknown v is part of t.
func (c *checker) occurs(at source.Span, v, t *types.Type) bool {
	defer c.descend(at)()
	t = t.Actual()
	if t == v {
		return true
	}
	if t.Name != "" { // a declared type has no unknowns
		return false
	}
	return slices.ContainsFunc(t.Elems, func(e *types.Type) bool { return c.occurs(at, v, e) })
}
