package value

import (
	"slices"
	"sync"
)

// Models use lists as queues and logs, so adding at an end and dropping the head
// must not cost a copy each time. A long list is therefore a window on a strip of
// elements that its versions share. A slot of a strip is written once: a list grows
// in place if the slots beside it are free, or hold the new elements already.
//
// The hash of a list is a polynomial in the hashes of its elements, so that of a
// longer or shorter version follows from it without a look at the others.

// shortList is the length up to which a list is copied instead.
const shortList = 16

// A strip is the array that the versions of a long list share.
type strip struct {
	mu    sync.Mutex
	slots []Value // undefined where they are free
	grown [2]bool // at which ends its lists have been added to, before they came here
}

// The ends of a list.
const (
	front = iota
	back
)

// The hash of [a, b, c] is term(a)·base² + term(b)·base + term(c).
const base = 0x9e3779b97f4a7c15

func term(element Value) uint64 { return Mix(uint64(ListKind), element.Hash()) }

// shift returns base to the power of n.
func shift(n int) uint64 {
	power := uint64(1)
	for square := uint64(base); n > 0; n /= 2 {
		if n%2 == 1 {
			power *= square
		}
		square *= square
	}
	return power
}

var emptyList = List()

// List returns the list of elems. It is undefined if an element is.
func List(elems ...Value) Value {
	var hash uint64
	var depth uint16
	weight := 1
	for _, e := range elems {
		if e.o == nil {
			return Value{}
		}
		hash = hash*base + term(e)
		depth = max(depth, e.o.depth+1)
		weight += int(e.o.weight)
	}
	h := newHeader(ListKind, depth, weight)
	if len(elems) > shortList {
		s := &strip{slots: slices.Clone(elems)}
		return s.list(h, hash, 0, len(elems))
	}
	return Value{int64(hash), newRecord(h, nil, elems)}
}

// list returns the list of n elements from a slot on.
func (s *strip) list(h header, hash uint64, start, n int) Value {
	end := start + n
	w := newWindow(h, nil, s.slots[start:end:end])
	w.strip = s
	w.start = start
	return Value{int64(hash), w.at()}
}

// listed returns the elements of a list. It panics, in the name of method, if v is none.
func (v Value) listed(method string) []Value {
	if v.Kind() != ListKind {
		panic(misuse{method, v})
	}
	return v.record().elements()
}

// Tail returns a list without its first element, or undefined if it has none.
func (v Value) Tail() Value {
	elems := v.listed("Tail")
	if len(elems) == 0 {
		return Value{}
	}
	head, rest := elems[0], elems[1:]
	if len(rest) == 0 {
		return emptyList
	}
	depth := v.o.depth
	if head.o.depth+1 == depth { // the rest may be flatter
		depth = 0
		for i := 0; i < len(rest) && depth < v.o.depth; i++ {
			depth = max(depth, rest[i].o.depth+1)
		}
	}
	h := newHeader(ListKind, depth, v.Weight()-head.Weight())
	hash := v.Hash() - term(head)*shift(len(rest))
	if len(rest) <= shortList {
		return Value{int64(hash), newWindow(h, nil, rest).at()}
	}
	return v.window().strip.list(h, hash, v.window().start+1, len(rest))
}

// Concat returns the elements of the list v, followed by those of w.
func (v Value) Concat(w Value) Value {
	left := v.listed("Concat")
	right := w.listed("Concat")
	n := len(left) + len(right)
	switch {
	case len(left) == 0:
		return w
	case len(right) == 0:
		return v
	case len(left) <= shortList && len(right) <= shortList:
		var room [2 * shortList]Value
		elems := append(room[:0], left...)
		elems = append(elems, right...)
		return List(elems...)
	}
	h := newHeader(ListKind, max(v.o.depth, w.o.depth), v.Weight()+w.Weight()-1)
	hash := v.Hash()*shift(len(right)) + w.Hash()

	// Write the shorter list beside the longer one, on the strip of that.
	var s *strip
	var start int
	if len(left) >= len(right) {
		s, start = v.window().growBack(right)
	} else {
		s, start = w.window().growFront(left)
	}
	return s.list(h, hash, start, n)
}

// growBack returns a strip that holds w's elements and then more, and the slot where they start.
func (w *window) growBack(more []Value) (s *strip, start int) {
	inPlace := w.strip.put(w.start+len(w.elems), more)
	if inPlace {
		return w.strip, w.start
	}
	return w.strip.outgrown(back, w.elems, more)
}

// growFront returns a strip that holds more and then w's elements, and the slot where they start.
func (w *window) growFront(more []Value) (s *strip, start int) {
	start = w.start - len(more)
	inPlace := w.strip.put(start, more)
	if inPlace {
		return w.strip, start
	}
	return w.strip.outgrown(front, more, w.elems)
}

// put sees to it that the slots from start on hold elems, and reports whether it could.
func (s *strip) put(start int, elems []Value) bool {
	if start < 0 || start+len(elems) > len(s.slots) {
		return false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	slots := s.slots[start:]
	for i, e := range elems {
		if !slots[i].Defined() {
			slots[i] = e
		} else if !Equal(slots[i], e) {
			return false
		}
	}
	return true
}

// outgrown copies left and right to a new strip, for a list that cannot grow at one
// end of s, and returns the slot where they start. If the list grows by small pieces,
// the new strip has free slots at each end where it has grown before.
func (s *strip) outgrown(end int, left, right []Value) (next *strip, start int) {
	n := len(left) + len(right)
	spare := n / 8 // free slots at one end; a piece that fits into them is small
	next = &strip{}
	var room [2]int
	if min(len(left), len(right)) <= spare {
		next.grown = s.grown
		next.grown[end] = true
		for side, grown := range s.grown {
			if grown {
				room[side] = spare
			}
		}
	}
	next.slots = make([]Value, room[front]+n+room[back])
	copy(next.slots[room[front]:], left)
	copy(next.slots[room[front]+len(left):], right)
	return next, room[front]
}
