package value

// A record is what a tuple, a constructor's value or a list points to.
type record struct {
	header
	tag   *Tag // nil but for a constructor's
	elems []Value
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
	r := newRecord(len(elems))
	r.header = newHeader(kind, depth, weight)
	r.tag = tag
	copy(r.elems, elems)
	return Value{int64(hash), &r.header}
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

// withRoom allocates a record and an array as one block. The record's elements
// are the part of the array that slice returns.
func withRoom[Array [2]Value | [3]Value | [4]Value | [6]Value](slice func(*Array) []Value) *record {
	both := new(struct {
		record
		room Array
	})
	both.elems = slice(&both.room)
	return &both.record
}

// asRecord returns what a tuple, list or constructor points to.
func (v Value) asRecord(method string) *record {
	if v.o == nil || !v.o.kind.isRecord() {
		panic(misuse{method, v})
	}
	return v.record()
}

// Elems returns the elements of a tuple, list or constructor. They must not be changed.
func (v Value) Elems() []Value { return v.asRecord("Elems").elems }

// Tag returns the constructor of a data value, and nil for a tuple or list.
func (v Value) Tag() *Tag { return v.asRecord("Tag").tag }
