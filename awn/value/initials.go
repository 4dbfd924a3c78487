package value

import "cmp"

// Going down a large set costs mostly the wait for memory. So the upper half of a
// tuple's hash holds its initials: 16 bits for each of its first two fields, in
// their order. Tuples with different initials compare as those do, and a search
// need not fetch them.

const (
	initialFields = 2  // how many fields have an initial
	initialBits   = 16 // for each

	// The initial of an integer is that plus one, and that of an address its index plus
	// one, up to aboveRange. Negative integers and all other values have the initial 0.
	aboveRange = 1<<initialBits - 1
)

// initials returns the initials of a tuple with these fields, and how many of the
// fields can be read back from them. They stop at the first field that cannot, since
// the next one does not decide the order then. For example, (4, 7, 9) has the
// initials 5 and 8, of which both are exact; (-3, 7) has 0 and 0, and none is.
func initials(fields []Value) (bits uint32, exact int) {
	for i, v := range fields[:min(len(fields), initialFields)] {
		kind := v.o.kind
		numbered := kind == IntKind || kind == AddrKind
		if !numbered || v.n < 0 {
			break
		}
		initial := min(v.n, aboveRange-1) + 1
		bits |= uint32(initial) << (initialBits - initialBits*i)
		if initial == aboveRange {
			break
		}
		exact++
	}
	return bits, exact
}

func (v Value) initials() uint32 { return uint32(v.Hash() >> 32) }

// compare compares a value with t's item.
func (t *node) compare(x Value) int {
	if t.fields > 0 && x.initials() != t.item.initials() {
		return cmp.Compare(x.initials(), t.item.initials())
	}
	if x == t.item {
		return 0
	}
	return Compare(x, t.item)
}

// A probe looks for the tuples that begin with some fields.
type probe struct {
	key   []Value
	bits  uint32 // the initials of the key
	mask  uint32 // the bits of a tuple's initials that belong to the fields of the key
	exact bool   // every tuple with these initials has the key
}

func newProbe(key []Value) probe {
	bits, exact := initials(key)
	ignored := initialFields - min(len(key), initialFields)
	mask := ^uint32(0) << (initialBits * ignored)
	return probe{key, bits, mask, exact == len(key)}
}

// locate compares the key with the leading fields of t's item.
func (p *probe) locate(t *node) int {
	if bits := t.item.initials() & p.mask; bits != p.bits || p.exact {
		return cmp.Compare(p.bits, bits)
	}
	return compareElems(p.key, t.item.Elems()[:len(p.key)])
}
