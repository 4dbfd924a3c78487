package diagram

import "math/big"

// Count returns the number of vectors in a set.
func (s *Store) Count(d Set) *big.Int {
	known := map[Set]*big.Int{end: big.NewInt(1)}
	var count func(d Set) *big.Int
	count = func(d Set) *big.Int {
		if known[d] == nil {
			sum := new(big.Int)
			for _, e := range s.edges(d) {
				sum.Add(sum, count(e.tails()))
			}
			known[d] = sum
		}
		return known[d]
	}
	return count(d)
}

// Find returns the first vector of a set in which every label passes a test, or nil.
func (s *Store) Find(d Set, test func(level int, l Label) bool) []Label {
	vector := make([]Label, s.levels)
	barren := map[Set]bool{}
	var find func(d Set, level int) bool
	find = func(d Set, level int) bool {
		if d == end || barren[d] {
			return d == end
		}
		for _, e := range s.edges(d) {
			vector[level] = e.label()
			if !barren[e.tails()] && test(level, e.label()) && find(e.tails(), level+1) {
				return true
			}
		}
		barren[d] = true
		return false
	}
	if !find(d, 0) {
		return nil
	}
	return vector
}

// Walk visits the vectors of a set in ascending order; visit must not keep its argument. It returns
// how many of the first labels it has dealt with, and all further vectors that begin with those are
// skipped. So 0 ends the walk, and the length of the vector skips nothing.
func (s *Store) Walk(d Set, visit func(vector []Label) (dealtWith int)) {
	vector := make([]Label, s.levels)
	var walk func(d Set, level int) int
	walk = func(d Set, level int) int {
		if d == end {
			return visit(vector)
		}
		for _, e := range s.edges(d) {
			vector[level] = e.label()
			dealtWith := walk(e.tails(), level+1)
			if dealtWith <= level {
				return dealtWith
			}
		}
		return level
	}
	walk(d, 0)
}

// Labels returns, for each level, the labels that occur there in some sets.
func (s *Store) Labels(vertices ...Set) [][]Label {
	labels := make([][]Label, s.levels)
	for level := range labels {
		var below []Set
		hasLabel, hasVertex := map[Label]bool{}, map[Set]bool{}
		for _, vertex := range vertices {
			for _, e := range s.edges(vertex) {
				if !hasLabel[e.label()] {
					hasLabel[e.label()] = true
					labels[level] = append(labels[level], e.label())
				}
				if !hasVertex[e.tails()] {
					hasVertex[e.tails()] = true
					below = append(below, e.tails())
				}
			}
		}
		vertices = below
	}
	return labels
}
