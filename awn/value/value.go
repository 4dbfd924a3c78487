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
	"hash/fnv"
	"unsafe"
)

// A Value is a datum. The zero Value is undefined. Use [Equal] to compare
// values: == only tells whether they are the same in memory.
type Value struct {
	n int64   // the scalar, or the hash
	o *header // the start of a label, record, window, node or family, by its kind
}

// A header begins whatever a Value points to. Its kind says what follows it.
type header struct {
	kind   Kind
	fields uint8  // of a record, its number of elements; of a set of tuples, that of each member
	depth  uint16 // how deep its parts nest
	weight int32  // how many parts the value has, counting shared ones again
}

// A label is what an address or a text points to.
type label struct {
	header
	text string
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
	l := &label{newHeader(AddrKind, 0, 1), name}
	return Value{int64(index), &l.header}
}

// Text returns application data.
func Text(s string) Value {
	const bytesPerPart = 8
	h := fnv.New64a()
	h.Write([]byte(s))
	l := &label{newHeader(TextKind, 0, 1+len(s)/bytesPerPart), s}
	return Value{int64(h.Sum64()), &l.header}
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
	if v.o == nil || (v.o.kind != AddrKind && v.o.kind != TextKind) {
		panic(misuse{"Name", v})
	}
	return v.label().text
}

// Weight counts the parts of a defined value. For a lazy set, see [Family].
func (v Value) Weight() int {
	if v.o == nil {
		panic(misuse{"Weight", v})
	}
	return int(v.o.weight)
}

// Hash returns a number that equal values share, in every process.
// The digests in snapshots are made of it, so it must never change.
func (v Value) Hash() uint64 { return uint64(v.n) }

// Mix folds x into the hash h. Like Hash, it must never change.
func Mix(h, x uint64) uint64 {
	h = (h*0x9e3779b97f4a7c15 + x + 1) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>32) * 0x94d049bb133111eb
	return h ^ h>>29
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
