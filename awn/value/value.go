// Package value holds the immutable data of T-AWN models.
//
// A Value is two words. Scalars need no allocation. A compound value carries
// its hash beside its pointer, so unequal values are told apart without
// touching memory, and values that share structure are compared only where
// they differ.
//
// A method that is meant for some kinds of value panics on the others, and names
// the kind. The methods of sets take an undefined value for the empty set.
package value

import (
	"cmp"
	"hash/fnv"
	"strings"
	"unsafe"
)

// A Value is a datum. The zero Value is undefined. Use [Equal] to compare
// values: == only tells whether they are the same in memory.
type Value struct {
	n int64   // the scalar, or the hash
	o *header // the start of a label, record, window, node or family, by its kind
}

type header struct {
	kind   Kind
	tuples bool   // it is a set of them
	depth  uint16 // how deep its parts nest
	weight int32  // how many parts the value has, counting shared ones again
}

type label struct {
	header
	text string
}

type record struct {
	header
	tag   *Tag
	elems []Value
}

// These trust the caller to have checked the kind.
func (v Value) label() *label   { return (*label)(unsafe.Pointer(v.o)) }
func (v Value) record() *record { return (*record)(unsafe.Pointer(v.o)) }
func (v Value) window() *window { return (*window)(unsafe.Pointer(v.o)) }
func (v Value) node() *node     { return (*node)(unsafe.Pointer(v.o)) }
func (v Value) family() *family { return (*family)(unsafe.Pointer(v.o)) }

// A Tag is a constructor of a data type.
type Tag struct {
	Name   string
	Rank   int      // its place among the constructors of the type
	Fields []string // the names of its arguments, if they have any
}

// An Error is the panic with which an operation refuses a result that is too large.
type Error string

func (e Error) Error() string { return string(e) }

// MaxWeight bounds the parts of one value, and so the cost of walking it.
const MaxWeight = 1 << 23

// errTooLarge is the panic for a value of more than MaxWeight parts.
const errTooLarge Error = "a value grew past the limit of 8,388,608 parts"

// MaxDepth bounds the nesting of one value, and so the stack that walking it takes.
const MaxDepth = 2000

// ErrTooDeep is the panic for a value that nests deeper than MaxDepth.
const ErrTooDeep Error = "a value is nested deeper than the limit of 2,000"

func newHeader(kind Kind, depth uint16, weight int) header {
	if weight > MaxWeight {
		panic(errTooLarge)
	}
	if depth > MaxDepth {
		panic(ErrTooDeep)
	}
	return header{kind: kind, depth: depth, weight: int32(weight)}
}

var boolean = newHeader(BoolKind, 0, 1)

// The truth values.
var (
	False = Value{0, &boolean}
	True  = Value{1, &boolean}
)

// Bool returns True or False.
func Bool(b bool) Value {
	if b {
		return Value{1, &boolean}
	}
	return Value{0, &boolean}
}

// Addr returns the address of the node with that index and name.
// Addresses are ordered by index.
func Addr(index int, name string) Value {
	return Value{int64(index), &(&label{newHeader(AddrKind, 0, 1), name}).header}
}

// Text returns application data.
func Text(s string) Value {
	h := fnv.New64a()
	h.Write([]byte(s))
	return Value{int64(h.Sum64()), &(&label{newHeader(TextKind, 0, 1+len(s)/8), s}).header}
}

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
	h, depth, w := uint64(kind), uint16(0), 1
	if tag != nil {
		h += uint64(tag.Rank) << 8
	}
	for _, e := range elems {
		if e.o == nil {
			return Value{}
		}
		h = Mix(h, e.Hash())
		depth = max(depth, e.o.depth+1)
		w += int(e.o.weight)
	}
	if kind == TupleKind {
		bits, _ := initials(elems)
		h = uint64(bits)<<32 | h>>32
	}
	r := newRecord(len(elems))
	r.header, r.tag = newHeader(kind, depth, w), tag
	copy(r.elems, elems)
	return Value{int64(h), &r.header}
}

// newRecord makes room for the elements right behind the record, if they are few.
func newRecord(n int) *record {
	switch {
	case n == 0 || n > 6:
		return &record{elems: make([]Value, n)}
	case n <= 2:
		return withRoom(func(room *[2]Value) []Value { return room[:n] })
	case n == 3:
		return withRoom(func(room *[3]Value) []Value { return room[:] })
	case n == 4:
		return withRoom(func(room *[4]Value) []Value { return room[:] })
	}
	return withRoom(func(room *[6]Value) []Value { return room[:n] })
}

func withRoom[Array [2]Value | [3]Value | [4]Value | [6]Value](slice func(*Array) []Value) *record {
	both := new(struct {
		record
		room Array
	})
	both.elems = slice(&both.room)
	return &both.record
}

// Defined reports whether v is a value at all.
func (v Value) Defined() bool { return v.o != nil }

// IsTrue reports whether v, a Boolean or undefined, is true.
func (v Value) IsTrue() bool {
	if v.o != &boolean && v.o != nil {
		panic(misuse{"IsTrue", v})
	}
	return v.n != 0
}

// Index returns the index of an address.
func (v Value) Index() int {
	if v.o == nil || v.o.kind != AddrKind {
		panic(misuse{"Index", v})
	}
	return int(v.n)
}

// Name returns the name of an address, or the text of application data.
func (v Value) Name() string {
	if v.o == nil || v.o.kind != AddrKind && v.o.kind != TextKind {
		panic(misuse{"Name", v})
	}
	return v.label().text
}

// asRecord returns what a tuple, list or constructor points to.
func (v Value) asRecord(method string) *record {
	if v.o == nil || v.o.kind < TupleKind || v.o.kind > DataKind {
		panic(misuse{method, v})
	}
	return v.record()
}

// Elems returns the elements of a tuple, list or constructor. They must not be changed.
func (v Value) Elems() []Value { return v.asRecord("Elems").elems }

// Tag returns the constructor of a data value, and nil for a tuple or list.
func (v Value) Tag() *Tag { return v.asRecord("Tag").tag }

// Weight counts the parts of a defined value. For a lazy set, see [Family].
func (v Value) Weight() int {
	if v.o == nil {
		panic(misuse{"Weight", v})
	}
	return int(v.o.weight)
}

// Hash returns a number that equal values share, in every process.
func (v Value) Hash() uint64 { return uint64(v.n) }

// Mix folds x into the hash h.
func Mix(h, x uint64) uint64 {
	h = (h*0x9e3779b97f4a7c15 + x + 1) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>32) * 0x94d049bb133111eb
	return h ^ h>>29
}

// Equal reports whether a and b are the same datum, or both undefined.
func Equal(a, b Value) bool { return a.n == b.n && (a.o == b.o || equal(a, b)) }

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

func compareElems(as, bs []Value) int {
	if len(as) > shortList && len(bs) > shortList && &as[0] == &bs[0] { // windows on one strip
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

// Contains reports whether part, which must be defined, is v or occurs anywhere inside it.
func (v Value) Contains(part Value) bool {
	if Equal(v, part) {
		return true
	}
	if v.o == nil || v.Weight() <= part.Weight() {
		return false
	}
	for _, e := range v.Parts() {
		if e.Contains(part) {
			return true
		}
	}
	return false
}

// Parts returns the members of a set, the elements of another compound value, and otherwise nil.
func (v Value) Parts() []Value {
	switch v.Kind() {
	case TupleKind, ListKind, DataKind:
		return v.Elems()
	case SetKind:
		return v.Members()
	}
	return nil
}
