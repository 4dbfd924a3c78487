package lazy

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"

	"awndb/awn/value"
)

// The members of a cover are the models of a formula with a clause for each need. They are counted as #SAT
// solvers do: by deciding one element of the ground set after another, splitting the clauses into independent
// components, and caching the count of each. To draw a member is to take each decision by the odds of the two counts.
//
// Counts are kept as the logarithm to base 2 of their share of all subsets, so elements that no clause has need no care.

// A clause has the indices of the elements of which a member needs at least one.
type clause []int

// maxCounting bounds the clauses that a count looks at.
const maxCounting = 1 << 20

// A counter counts the subsets that meet some clauses.
type counter struct {
	cache map[string]*component
	work  int
}

// A component is some clauses that share elements, with the first decision about them.
type component struct {
	element       int
	with, without []*component // what is left to meet after each decision
	odds          float64      // that a member has the element
	share         float64
}

// sampler counts the members only once, since a memo may keep the family for many draws.
func (c *cover) sampler() Sampler {
	if c.counted.Load() == nil {
		c.counted.Store(new(c.newSampler()))
	}
	return *c.counted.Load()
}

func (c *cover) newSampler() Sampler {
	var clauses []clause
	for _, n := range c.needs {
		clauses = append(clauses, n.by)
	}
	k := &counter{cache: map[string]*component{}}
	components := k.split(clauses)
	if k.gaveUp() {
		components = nil
	}
	return Sampler{
		Bits: float64(len(c.ground)) + shareOf(components),
		Draw: func(r *rand.Rand) value.Value {
			in := make([]bool, len(c.ground))
			for i := range in {
				in[i] = r.IntN(2) == 0
			}
			decide(components, in, r)
			return c.subset(func(i int) bool { return in[i] })
		},
	}
}

// decide draws the elements that some components have a say on.
func decide(components []*component, in []bool, r *rand.Rand) {
	for _, c := range components {
		in[c.element] = r.Float64() < c.odds
		if in[c.element] {
			decide(c.with, in, r)
		} else {
			decide(c.without, in, r)
		}
	}
}

func shareOf(components []*component) (share float64) {
	for _, c := range components {
		share += c.share
	}
	return share
}

// gaveUp reports whether counting has taken too much work. Then its results mean nothing.
func (k *counter) gaveUp() bool { return k.work > maxCounting }

// split counts each component of some clauses, none of which is empty.
func (k *counter) split(clauses []clause) (components []*component) {
	k.work += len(clauses)
	for _, group := range connected(clauses) {
		if k.gaveUp() {
			return nil
		}
		key := keyOf(group)
		if k.cache[key] == nil {
			k.cache[key] = k.count(group)
		}
		components = append(components, k.cache[key])
	}
	return components
}

// count decides an element of some connected clauses both ways.
func (k *counter) count(clauses []clause) *component {
	c := &component{element: nextElement(clauses), odds: 1}
	var unmet, shortened []clause // with the element, and without
	isNeeded := false
	for _, old := range clauses {
		i := slices.Index(old, c.element)
		if i < 0 {
			unmet = append(unmet, old)
			shortened = append(shortened, old)
			continue
		}
		isNeeded = isNeeded || len(old) == 1
		shortened = append(shortened, slices.Concat(old[:i], old[i+1:]))
	}

	c.with = k.split(unmet)
	if !isNeeded {
		c.without = k.split(shortened)
		c.odds = 1 / (1 + math.Exp2(shareOf(c.without)-shareOf(c.with)))
	}
	c.share = shareOf(c.with) - 1 - math.Log2(c.odds) // half of all subsets have the element
	return c
}

// nextElement returns one that is a clause by itself, or else the one that most clauses have.
func nextElement(clauses []clause) (best int) {
	occurrences := map[int]int{}
	most := 0
	for _, c := range clauses {
		if len(c) == 1 {
			return c[0]
		}
		for _, element := range c {
			occurrences[element]++
			if occurrences[element] > most {
				best, most = element, occurrences[element]
			}
		}
	}
	return best
}

// connected groups the clauses that share elements, directly or through others. It keeps their order.
func connected(clauses []clause) (groups [][]clause) {
	parent := map[int]int{} // a union-find forest over the elements
	var root func(element int) int
	root = func(element int) int {
		above, hasParent := parent[element]
		if !hasParent {
			return element
		}
		parent[element] = root(above)
		return parent[element]
	}
	for _, c := range clauses {
		for _, element := range c[1:] {
			if a, b := root(c[0]), root(element); a != b {
				parent[b] = a
			}
		}
	}

	places := map[int]int{} // in groups, by root
	for _, c := range clauses {
		r := root(c[0])
		if _, known := places[r]; !known {
			places[r] = len(groups)
			groups = append(groups, nil)
		}
		groups[places[r]] = append(groups[places[r]], c)
	}
	return groups
}

// keyOf spells out some clauses.
func keyOf(clauses []clause) string {
	var key []byte
	for _, c := range clauses {
		key = binary.AppendUvarint(key, uint64(len(c)))
		for _, element := range c {
			key = binary.AppendUvarint(key, uint64(element))
		}
	}
	return string(key)
}
