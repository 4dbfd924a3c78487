package diagram

import (
	"encoding/binary"
	"slices"
)

// Union returns the vectors that are in any of some sets.
func (s *Store) Union(sets ...Set) Set {
	sets = slices.DeleteFunc(slices.Clone(sets), func(d Set) bool { return d == Empty })
	if len(sets) == 0 {
		return Empty
	}
	slices.Sort(sets)
	u := uniter{Store: s}
	return u.unite(slices.Compact(sets))
}

// A uniter makes unions, and remembers them.
type uniter struct {
	*Store
	pairs map[[2]Set]Set
	many  map[string]Set
	key   []byte
	sets  []Set // a stack of the operands
}

// unite returns the union of some sets that ascend, and are not empty.
func (u *uniter) unite(sets []Set) Set {
	switch len(sets) {
	case 1:
		return sets[0]
	case 2:
		return u.unitePair(sets[0], sets[1])
	}
	u.key = u.key[:0]
	for _, d := range sets {
		u.key = binary.LittleEndian.AppendUint32(u.key, uint32(d))
	}
	if known, ok := u.many[string(u.key)]; ok {
		return known
	}
	key := string(u.key)
	height := len(u.stack)
	for _, d := range sets {
		u.stack = append(u.stack, u.edges(d)...)
	}
	union := u.popUnsorted(height)
	if u.many == nil {
		u.many = map[string]Set{}
	}
	u.many[key] = union
	return union
}

func (u *uniter) unitePair(a, b Set) Set {
	if a == b {
		return a
	}
	key := [2]Set{min(a, b), max(a, b)}
	if known, ok := u.pairs[key]; ok {
		return known
	}
	left, right := u.edges(a), u.edges(b)
	if !u.spend(len(left) + len(right)) {
		return Empty
	}
	height := len(u.stack)
	for len(left) > 0 && len(right) > 0 {
		switch l, r := left[0], right[0]; {
		case l.label() < r.label():
			u.stack = append(u.stack, l)
			left = left[1:]
		case l.label() > r.label():
			u.stack = append(u.stack, r)
			right = right[1:]
		default:
			u.push(l.label(), u.unitePair(l.tails(), r.tails()))
			left, right = left[1:], right[1:]
		}
	}
	u.stack = append(u.stack, left...)
	u.stack = append(u.stack, right...)
	union := u.pop(height)
	if u.pairs == nil {
		u.pairs = map[[2]Set]Set{}
	}
	u.pairs[key] = union
	return union
}

// popUnsorted is pop for edges in any order. Those that share a label become one.
func (u *uniter) popUnsorted(height int) Set {
	if !u.spend(len(u.stack) - height) {
		u.stack = u.stack[:height]
		return Empty
	}
	slices.Sort(u.stack[height:])
	top := height + len(slices.Compact(u.stack[height:]))
	u.stack = u.stack[:top]

	made := height // the edges below here are done
	for next := height; next < top; made++ {
		label := u.stack[next].label()
		operands := len(u.sets)
		for ; next < top && u.stack[next].label() == label; next++ {
			u.sets = append(u.sets, u.stack[next].tails())
		}
		tails := u.unite(u.sets[operands:]) // it may move the stack
		u.sets = u.sets[:operands]
		u.stack[made] = newEdge(label, tails)
	}
	u.stack = u.stack[:made]
	return u.pop(height)
}

// Minus returns the vectors of a that are not in b.
func (s *Store) Minus(a, b Set) Set { return s.minus(a, b, map[[2]Set]Set{}) }

func (s *Store) minus(a, b Set, known map[[2]Set]Set) Set {
	switch {
	case a == b || a == Empty:
		return Empty
	case b == Empty:
		return a
	}
	if rest, ok := known[[2]Set{a, b}]; ok {
		return rest
	}
	edges, others := s.edges(a), s.edges(b)
	if !s.spend(len(edges)) {
		return Empty
	}
	height := len(s.stack)
	for _, e := range edges {
		skipped, _ := slices.BinarySearch(others, newEdge(e.label(), Empty))
		others = others[skipped:]
		tails := e.tails()
		if len(others) > 0 && others[0].label() == e.label() {
			tails = s.minus(tails, others[0].tails(), known)
		}
		s.push(e.label(), tails)
	}
	rest := s.pop(height)
	known[[2]Set{a, b}] = rest
	return rest
}
