package value

import "cmp"

// Going down a large set costs mostly the wait for memory. So the upper half of a
// tuple's hash holds its initials: 16 bits for each of its first two fields, in
// their order. Tuples with different initials compare as those do, and a search
// need not fetch them.

// initials also returns for how many of the fields they say all.
func initials(fields []Value) (bits uint32, exact int) {
	const beyond = 1<<16 - 1
	for i, v := range fields[:min(len(fields), 2)] {
		var digit int64
		if kind := v.o.kind; kind == IntKind || kind == AddrKind {
			digit = min(max(v.n, -1), beyond-1) + 1
		}
		bits |= uint32(digit) << (16 - 16*i)
		if digit == 0 || digit == beyond {
			break
		}
		exact++
	}
	return bits, exact
}

func (v Value) initials() uint32 { return uint32(v.Hash() >> 32) }

// compare compares a value with t's item.
func (t *node) compare(x Value) int {
	if t.tuples && x.initials() != t.item.initials() {
		return cmp.Compare(x.initials(), t.item.initials())
	}
	if x == t.item {
		return 0
	}
	return Compare(x, t.item)
}

// A probe looks for the tuples that begin with some fields.
type probe struct {
	key        []Value
	bits, mask uint32
	exact      bool // the initials say all
}

func newProbe(key []Value) probe {
	bits, exact := initials(key)
	return probe{key, bits, ^uint32(0) << (32 - 16*min(len(key), 2)), exact == len(key)}
}

// locate compares the key with the leading fields of t's item.
func (p *probe) locate(t *node) int {
	if bits := t.item.initials() & p.mask; bits != p.bits || p.exact {
		return cmp.Compare(p.bits, bits)
	}
	return compareElems(p.key, t.item.Elems()[:len(p.key)])
}
