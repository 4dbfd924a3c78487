// Package lazy holds the sets that are too large to build.
package lazy

import (
	"cmp"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"awndb/awn/value"
)

// A cover is the family of the subsets of ground that meet every need.
type cover struct {
	set    value.Value
	ground []value.Value // the members of set, in order
	needs  []need

	targets, via, free value.Value // as Covers got them; undefined for all subsets

	counted atomic.Pointer[Sampler] // see sampler
}

// A need is met by any one of some members of the ground set.
type need struct {
	target value.Value
	by     []int // indices into ground
}

// Subsets returns all subsets of a set, the empty one first.
func Subsets(set value.Value) value.Value {
	return value.Lazy(&cover{set: set, ground: set.Members()})
}

// Covers returns {M ⊆ ground | ∀ t ∈ targets. d(t, M) = d(t, ground)}, where
// d(t, M) is the least of ∞, of each c with (t, c) in free, and of each c with
// (t, c, x) in via for some x in M. Its first member is minimal.
//
// In words: M reaches every target as cheaply as all of ground does.
func Covers(ground, targets, via, free value.Value) value.Value {
	c := &cover{set: ground, ground: ground.Members(), targets: targets, via: via, free: free}
	for t := range targets.All() {
		if by := c.cheapest(t); by != nil {
			c.needs = append(c.needs, need{t, by})
		}
	}
	return value.Lazy(c)
}

// cheapest returns the members by which a target is reached at the least cost.
// It returns nil if none does better than the way that needs no member.
func (c *cover) cheapest(target value.Value) (by []int) {
	limit := cmp.Or(c.freeCost(target), value.Inf)
	var least value.Value
	c.via.Find([]value.Value{target}, func(way value.Value) bool { // by rising cost
		cost := way.Elems()[1]
		dearer := by != nil && !value.Equal(cost, least)
		if dearer || value.Compare(cost, limit) >= 0 {
			return true
		}
		if i, ok := c.index(way.Elems()[2]); ok {
			by = append(by, i)
			least = cost
		}
		return false
	})
	return by
}

// freeCost returns the least cost of reaching a target without a member, or no value.
func (c *cover) freeCost(target value.Value) value.Value {
	var cost value.Value
	c.free.Find([]value.Value{target}, func(way value.Value) bool { // the first is the cheapest
		cost = way.Elems()[1]
		return true
	})
	return cost
}

func (c *cover) index(x value.Value) (int, bool) {
	return slices.BinarySearchFunc(c.ground, x, value.Compare)
}

// unmet returns a need that the members for which in is true do not meet, or nil.
func (c *cover) unmet(in func(i int) bool) *need {
	for i, n := range c.needs {
		if !slices.ContainsFunc(n.by, in) {
			return &c.needs[i]
		}
	}
	return nil
}

// subset returns the set of the members for whose index in is true.
func (c *cover) subset(in func(i int) bool) value.Value {
	return c.set.Filter(nil, func(x value.Value) bool {
		i, _ := c.index(x)
		return in(i)
	})
}

func (c *cover) Weight() int {
	weight := 1 + c.set.Weight()
	for _, n := range c.needs {
		weight += len(n.by)
	}
	return weight
}

func (c *cover) Has(m value.Value) bool {
	return m.Minus(c.set).IsEmpty() && c.unmet(func(i int) bool { return m.Has(c.ground[i]) }) == nil
}

func (c *cover) Lacks(m value.Value) string {
	if stranger := m.Minus(c.set).Min(); stranger.Defined() {
		return fmt.Sprintf("%s is not among the candidates", stranger.Key())
	}
	n := c.unmet(func(i int) bool { return m.Has(c.ground[i]) })
	if n == nil {
		return ""
	}
	var by []value.Value
	for _, i := range n.by {
		by = append(by, c.ground[i].Key())
	}
	const room = 200
	return fmt.Sprintf("to reach %s at the least cost it needs one of %s", n.target, value.Set(by...).Brief(room))
}

// All goes from small sets to large where the ground set is small enough to try
// them all. Otherwise it decides member by member, leaving each out first if the
// rest still meet every need, so that no decision leads to a dead end.
func (c *cover) All(yield func(value.Value) bool) {
	const few = 12
	if len(c.ground) <= few {
		c.bySize(yield)
	} else {
		c.byDecisions(yield)
	}
}

// bySize tries every subset, as a mask with a bit for each member of the ground set.
func (c *cover) bySize(yield func(value.Value) bool) {
	n := len(c.ground)
	for size := range n + 1 {
		lowest := uint(1)<<size - 1     // for 2 of 5 members, 00011
		highest := lowest << (n - size) // and 11000
		for mask := lowest; mask <= highest; mask++ {
			in := func(i int) bool { return mask&(1<<i) != 0 }
			if bits.OnesCount(mask) != size || c.unmet(in) != nil {
				continue
			}
			if !yield(c.subset(in)) {
				return
			}
		}
	}
}

// byDecisions searches depth first. It leaves out every undecided member that it can,
// and yields the rest. Then it puts back the last one that it left out, and decides
// anew about those after that.
func (c *cover) byDecisions(yield func(value.Value) bool) {
	s := c.whole()
	order := make([]int, len(c.ground)) // the least useful first, and of equals the greatest
	for i := range order {
		order[i] = len(order) - 1 - i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(s.meets[a]), len(s.meets[b])) })

	undecided := order
	for {
		for _, i := range undecided {
			s.drop(i)
		}
		if !yield(c.subset(s.has)) {
			return
		}
		lastOut := len(order) - 1
		for lastOut >= 0 && s.has(order[lastOut]) {
			lastOut--
		}
		if lastOut < 0 {
			return
		}
		s.set(order[lastOut], true)
		undecided = order[lastOut+1:]
	}
}

// Random drops members in a random order: half of the time all that it can,
// which leaves a minimal set, and otherwise each on the toss of a coin.
func (c *cover) Random(r *rand.Rand) value.Value {
	s := c.whole()
	minimal := r.IntN(2) == 0
	for _, i := range r.Perm(len(c.ground)) {
		if minimal || r.IntN(2) == 0 {
			s.drop(i)
		}
	}
	return c.subset(s.has)
}

// A selection is a member of a cover that is being changed.
type selection struct {
	in    []bool
	meets [][]int // the needs that each member of the ground set meets
	met   []int   // by how many chosen members each need is met
}

// whole returns the selection of the whole ground set.
func (c *cover) whole() *selection {
	s := &selection{
		in:    slices.Repeat([]bool{true}, len(c.ground)),
		meets: make([][]int, len(c.ground)),
		met:   make([]int, len(c.needs)),
	}
	for k, n := range c.needs {
		s.met[k] = len(n.by)
		for _, i := range n.by {
			s.meets[i] = append(s.meets[i], k)
		}
	}
	return s
}

func (s *selection) has(i int) bool { return s.in[i] }

// drop leaves member i out, unless some need depends on it.
func (s *selection) drop(i int) {
	if !slices.ContainsFunc(s.meets[i], func(k int) bool { return s.met[k] == 1 }) {
		s.set(i, false)
	}
}

func (s *selection) set(i int, in bool) {
	s.in[i] = in
	for _, k := range s.meets[i] {
		if in {
			s.met[k]++
		} else {
			s.met[k]--
		}
	}
}
