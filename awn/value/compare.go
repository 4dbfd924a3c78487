package value

import (
	"cmp"
	"strings"
)

// Equal reports whether a and b are the same datum, or both undefined.
func Equal(a, b Value) bool { return a.n == b.n && (a.o == b.o || equal(a, b)) }

// equal is the slow part of Equal, for values that have one hash but are not the same in memory.
func equal(a, b Value) bool {
	if a.Kind() != b.Kind() {
		return false
	}
	switch a.o.kind {
	case SetKind:
		return sameTree(a.root("Equal"), b.root("Equal"))
	case LazyKind:
		return false
	}
	return compare(a, b) == 0
}

// Compare orders the values of one type: numbers by size, addresses as the
// scenario lists them, constructors as the model does, the rest by their
// elements from the left.
func Compare(a, b Value) int {
	if a.o == b.o {
		return cmp.Compare(a.n, b.n)
	}
	return compare(a, b)
}

// compare is the slow part of Compare, for values that do not share a header.
func compare(a, b Value) int {
	if c := cmp.Compare(a.Kind(), b.Kind()); c != 0 {
		return c
	}
	switch a.o.kind {
	case IntKind:
		return cmp.Or(cmp.Compare(a.sign(), b.sign()), cmp.Compare(a.n, b.n))
	case TextKind:
		return strings.Compare(a.Name(), b.Name())
	case DataKind:
		if c := cmp.Compare(a.Tag().Rank, b.Tag().Rank); c != 0 {
			return c
		}
		fallthrough
	case TupleKind, ListKind:
		return compareElems(a.Elems(), b.Elems())
	case SetKind:
		return compareElems(a.Members(), b.Members())
	}
	return cmp.Compare(a.n, b.n)
}

// compareElems orders two sequences as a dictionary does words.
func compareElems(as, bs []Value) int {
	long := len(as) > shortList && len(bs) > shortList
	if long && &as[0] == &bs[0] { // windows from one slot of a strip, so one begins with the other
		return cmp.Compare(len(as), len(bs))
	}
	for i := range min(len(as), len(bs)) {
		a, b := as[i], bs[i]
		if a == b {
			continue
		}
		if a.o.kind == AddrKind && a.n != b.n {
			return cmp.Compare(a.n, b.n)
		}
		if c := Compare(a, b); c != 0 {
			return c
		}
	}
	return cmp.Compare(len(as), len(bs))
}
