package value

import (
	"slices"
	"unsafe"
)

// A record is what a tuple, a constructor's value or a list points to. Its elements
// follow it in memory, unless it is the start of a window.
type record struct {
	header
	tag *Tag // nil but for a constructor's
}

// A window is a record whose elements are elsewhere: they are many, or shared with another list.
type window struct {
	record
	elems []Value
	strip *strip // only for a list that is longer than shortList
	start int    // the slot of its first element there
}

// inWindow stands in a header for the number of elements of a window.
const inWindow = 255

// Tuple returns the tuple of elems.
func Tuple(elems ...Value) Value { return compound(TupleKind, nil, elems) }

// Data applies a constructor to args.
func Data(tag *Tag, args ...Value) Value { return compound(DataKind, tag, args) }

// With returns a value of v's kind and constructor that has other elements.
func (v Value) With(elems []Value) Value {
	r := v.asRecord("With")
	if r.kind == ListKind {
		return List(elems...)
	}
	return compound(r.kind, r.tag, elems)
}

// compound makes a tuple or a constructor. It returns undefined if an element is.
func compound(kind Kind, tag *Tag, elems []Value) Value {
	hash := uint64(kind)
	if tag != nil {
		hash += uint64(tag.Rank) << 8 // clear of the kind's byte
	}
	var depth uint16
	weight := 1
	for _, e := range elems {
		if e.o == nil {
			return Value{}
		}
		hash = Mix(hash, e.Hash())
		depth = max(depth, e.o.depth+1)
		weight += int(e.o.weight)
	}
	if kind == TupleKind { // the upper half of its hash is for its initials
		bits, _ := initials(elems)
		hash = uint64(bits)<<32 | hash>>32
	}
	return Value{int64(hash), newRecord(newHeader(kind, depth, weight), tag, elems)}
}

// newRecord returns the header of a record with a copy of elems.
//
// A record is laid out as a Value is: a word without pointers, and a pointer. So one array
// of Values holds it and its elements, and the collector finds every pointer in that.
func newRecord(h header, tag *Tag, elems []Value) *header {
	if len(elems) >= inWindow {
		return newWindow(h, tag, slices.Clone(elems)).at()
	}
	block := make([]Value, 1+len(elems))
	for i, e := range elems { // for so few, this is quicker than copy
		block[1+i] = e
	}
	r := (*record)(unsafe.Pointer(&block[0]))
	h.fields = uint8(len(elems))
	r.header = h
	r.tag = tag
	return &r.header
}

func newWindow(h header, tag *Tag, elems []Value) *window {
	h.fields = inWindow
	return &window{record: record{h, tag}, elems: elems}
}

func (w *window) at() *header { return &w.header }

func (r *record) elements() []Value {
	if r.fields == inWindow {
		return (*window)(unsafe.Pointer(r)).elems
	}
	block := unsafe.Slice((*Value)(unsafe.Pointer(r)), 1+int(r.fields))
	return block[1:]
}

// asRecord returns what a tuple, list or constructor points to.
func (v Value) asRecord(method string) *record {
	if v.o == nil || !v.o.kind.isRecord() {
		panic(misuse{method, v})
	}
	return v.record()
}

// Elems returns the elements of a tuple, list or constructor. They must not be changed.
func (v Value) Elems() []Value { return v.asRecord("Elems").elements() }

// Tag returns the constructor of a data value, and nil for a tuple or list.
func (v Value) Tag() *Tag { return v.asRecord("Tag").tag }
