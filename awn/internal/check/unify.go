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

// inference is what unification keeps beside the types themselves.
type inference struct {
	chain  map[*types.Type]int     // the longest row of unknowns that leads to one, which unify keeps short
	shaped map[*types.Type]shaping // the abstract types that their use has made numbers or truth values
	loose  map[*types.Type]bool    // see unify
	trial  *[]change               // while a fit is tried, what is to be undone
}

// A shaping is the use that has decided what an abstract type is.
type shaping struct {
	at source.Span
	as *types.Type
}

// A change is a type as it was before unify filled it in.
type change struct {
	t   *types.Type
	was types.Type
}

func unknown() *types.Type { return types.Of(types.Unknown) }

// unify makes two types the same, if filling in unknowns can.
//
// Where kinds of number have operators of their own, an unknown that meets a plain number first must
// not miss its kind for that. It becomes a loose number, which takes that name if it meets it later.
func (c *checker) unify(at source.Span, a, b *types.Type) bool {
	defer c.descend(at)()
	a, b = a.Actual(), b.Actual()
	if c.yields(b, a) {
		a, b = b, a
	}
	namesCount := len(c.namedNumbers) > 0 && b.Kind == types.Int
	isPlainNumber := namesCount && b.Name == "" && !c.isLoose(b)
	takesName := namesCount && c.isLoose(a) && (c.isLoose(b) || c.namedNumbers[b.Name])
	switch {
	case a == b:
		return true
	case a.Kind == types.Unknown && isPlainNumber:
		c.aboutToChange(a)
		a.Kind = types.Int
		c.loose[a] = true
		return true
	case a.Kind == types.Unknown, takesName:
		if c.occurs(at, a, b) {
			return false
		}
		c.aboutToChange(a)
		a.Same = b
		if b.Kind == a.Kind && c.trial == nil {
			c.chain[b] = max(c.chain[b], c.chain[a]+1)
		}
		return true
	case c.abstract(a) && a.Cases == nil && canBe(a, b.Kind):
		c.aboutToChange(a)
		a.Kind = b.Kind
		if c.trial == nil {
			c.shaped[a] = shaping{at, b}
		}
		return c.unify(at, a, b) // which may give a loose number its name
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

// isLoose reports whether t is a number that may yet turn out to be of some kind.
func (c *checker) isLoose(t *types.Type) bool { return t.Is(types.Int) && c.loose[t.Actual()] }

func (c *checker) aboutToChange(t *types.Type) {
	if c.trial != nil {
		*c.trial = append(*c.trial, change{t, *t})
	}
}

// A fit says how well two types go together.
type fit uint8

const (
	noFit     fit = iota
	ifShaped      // they do if an abstract type is taken for a number or a truth value
	asTheyAre     // or with unknowns filled in
)

// fit tells whether unify would succeed, and changes nothing.
func (c *checker) fit(at source.Span, a, b *types.Type) fit {
	var changes []change
	c.trial = &changes
	unified := c.unify(at, a, b)
	c.trial = nil

	result := asTheyAre
	for _, change := range slices.Backward(changes) {
		*change.t = change.was
		if change.was.Kind == types.Data {
			result = ifShaped
		}
	}
	if !unified {
		return noFit
	}
	return result
}

// sameShapes reports whether two lists of arguments have types that fit as they are.
func (c *checker) sameShapes(at source.Span, a, b []*types.Type) bool {
	return c.fit(at, asOne(a), asOne(b)) == asTheyAre
}

// isOpen reports whether t has an unknown in it.
func (c *checker) isOpen(at source.Span, t *types.Type) bool {
	defer c.descend(at)()
	t = t.Actual()
	if t.Name != "" { // a declared type has none
		return false
	}
	return t.Kind == types.Unknown || c.isLoose(t) || slices.ContainsFunc(t.Elems, func(e *types.Type) bool { return c.isOpen(at, e) })
}

// yields reports whether t, rather than other, is the one to change when the two are unified:
// an unknown before all else, and then a type that may be abstract or a loose number.
func (c *checker) yields(t, other *types.Type) bool {
	switch {
	case t.Kind == types.Unknown && other.Kind == types.Unknown, c.isLoose(t) && c.isLoose(other):
		return c.chain[t] < c.chain[other] // so that the longer chain does not grow
	case other.Kind == types.Unknown:
		return false
	}
	return t.Kind == types.Unknown || t.Kind == types.Data || c.isLoose(t) && other.Kind == types.Int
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
