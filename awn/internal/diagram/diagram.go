// Package diagram keeps large sets of vectors folded, as decision diagrams.
//
// All vectors of a [Store] have one length, and a place in them is called a level. A set is a
// graph with a layer of vertices for each level, and its vectors are the labels along its paths.
// Vectors that end alike share their tails, so a product of sets takes the room of their sum:
//
//	{0, 1} × {5, 6, 7} is  ● ═0,1═▶ ● ═5,6,7═▶ end
//
// No two vertices of a store are alike. Equal sets are therefore the same number.
package diagram

import (
	"slices"

	"awndb/awn/value"
)

// A Label is an entry of a vector.
type Label uint32

// A Set is a set of vectors, or of their tails, in some store.
type Set uint32

const (
	// Empty has no vector.
	Empty Set = iota
	// end has only the tail that is left after the last level.
	end
)

// An edge is a label, and the tails that follow it. As numbers, edges sort by their labels.
type edge uint64

func newEdge(l Label, tails Set) edge { return edge(l)<<32 | edge(tails) }

func (e edge) label() Label { return Label(e >> 32) }
func (e edge) tails() Set   { return Set(e) }

// A Store holds sets. It only grows, and serves one goroutine.
type Store struct {
	levels int
	halt   func() bool
	halted bool
	work   int // edges gone through since halt was asked

	pages [][][]edge // each vertex's edges, by their labels; in pages, so that growing copies nothing
	size  int        // vertices
	block []edge     // the free room for edges
	index []Set      // a hash table of the vertices, with Empty for a free slot
	stack []edge     // the edges of the vertices that are being made
}

const (
	pageSize     = 1 << 12
	largestBlock = 1 << 16
	workPerHalt  = 1 << 12
)

// NewStore returns a store for vectors of some length. Long operations call halt now and then.
// Once that has returned true they all end at once, and their results mean nothing.
func NewStore(levels int, halt func() bool) *Store {
	s := &Store{levels: levels, halt: halt, index: make([]Set, 64)}
	s.add(nil) // Empty
	s.add(nil) // end
	return s
}

// Size returns the number of vertices that the store has made.
func (s *Store) Size() int { return s.size }

func (s *Store) edges(d Set) []edge { return s.pages[d/pageSize][d%pageSize] }

// spend counts work, and reports whether the store may go on.
func (s *Store) spend(work int) bool {
	s.work += work
	if s.work >= workPerHalt && !s.halted {
		s.work = 0
		s.halted = s.halt()
	}
	return !s.halted
}

// A vertex is made on the stack: note its height, push the edges, and pop them as a set.

func (s *Store) push(l Label, tails Set) {
	if tails != Empty {
		s.stack = append(s.stack, newEdge(l, tails))
	}
}

// pop returns the vertex with the edges above a height, whose labels must ascend.
func (s *Store) pop(height int) Set {
	edges := s.stack[height:]
	s.stack = s.stack[:height]
	if len(edges) == 0 {
		return Empty
	}
	slot := s.slot(edges)
	if s.index[slot] != Empty {
		return s.index[slot]
	}
	d := s.add(s.keep(edges))
	s.index[slot] = d
	if 2*s.size > len(s.index) {
		s.reindex()
	}
	return d
}

// slot returns where the index has the vertex with some edges, or would have it.
func (s *Store) slot(edges []edge) int {
	var hash uint64
	for _, e := range edges {
		hash = value.Mix(hash, uint64(e))
	}
	mask := len(s.index) - 1
	slot := int(hash>>1) & mask
	for s.index[slot] != Empty && !slices.Equal(s.edges(s.index[slot]), edges) {
		slot = (slot + 1) & mask
	}
	return slot
}

func (s *Store) reindex() {
	s.index = make([]Set, 4*len(s.index))
	for d := end + 1; int(d) < s.size; d++ {
		s.index[s.slot(s.edges(d))] = d
	}
}

// keep copies edges to where they stay.
func (s *Store) keep(edges []edge) []edge {
	if len(edges) > len(s.block) {
		s.block = make([]edge, max(len(edges), min(8*s.size, largestBlock)))
	}
	kept := s.block[:len(edges):len(edges)]
	s.block = s.block[len(edges):]
	copy(kept, edges)
	return kept
}

func (s *Store) add(edges []edge) Set {
	if s.size%pageSize == 0 {
		s.pages = append(s.pages, nil)
	}
	last := &s.pages[len(s.pages)-1]
	*last = append(*last, edges)
	s.size++
	return Set(s.size - 1)
}

// Of returns the set of some vectors, which stand one after another.
func (s *Store) Of(labels []Label) Set {
	vectors := slices.Collect(slices.Chunk(labels, s.levels))
	slices.SortFunc(vectors, slices.Compare)
	return s.ofSorted(vectors, 0)
}

func (s *Store) ofSorted(vectors [][]Label, level int) Set {
	if level == s.levels {
		return end
	}
	height := len(s.stack)
	for len(vectors) > 0 && s.spend(1) {
		label := vectors[0][level]
		alike := 1
		for alike < len(vectors) && vectors[alike][level] == label {
			alike++
		}
		s.push(label, s.ofSorted(vectors[:alike], level+1))
		vectors = vectors[alike:]
	}
	return s.pop(height)
}
