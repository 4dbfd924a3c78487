package lazy

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"awndb/awn/value"
)

// routes is the family of routing sets with one shortest route to each destination.
type routes struct {
	source, links value.Value // as Routes got them
	addrs         []value.Value
	*table

	// Each family hands these on to the next, so that a small change takes little work. Either may be nil.
	leader   atomic.Pointer[precedent] // the first member
	accepted atomic.Pointer[precedent] // the last set that Has has found to be a member
}

// Routes returns the sets of (destination, next hop, cost) that hold exactly one
// least-cost route for each destination to which a path of links (from, to,
// metric) leads from source. addrs lists all addresses. If earlier is defined, it is a
// result of Routes for similar links, which only makes this one quicker.
func Routes(addrs []value.Value, source, links, earlier value.Value) value.Value {
	s := surveys.Get().(*survey)
	defer surveys.Put(s)

	r := &routes{source: source, links: links, addrs: addrs}
	var before *routes
	if earlier.Defined() {
		before = earlier.Family().(*routes)
	}
	if before != nil && value.Equal(before.source, source) {
		r.table = s.revised(before, links)
	}
	if r.table == nil {
		r.table = s.afresh(links, source.Index(), len(addrs))
	}
	if before != nil {
		r.inherit(before)
	}
	return value.Lazy(r)
}

// inherit takes over the precedents of an earlier family.
func (r *routes) inherit(earlier *routes) {
	var changed bitSet
	if r.table != earlier.table {
		changed = r.differences(earlier.table)
	}
	r.leader.Store(earlier.leader.Load().doubting(changed))
	r.accepted.Store(earlier.accepted.Load().doubting(changed))
}

// cost returns that of a shortest path to d, or undefined if there is none.
func (r *routes) cost(d int) value.Value { return r.costs[d].value() }

// ties counts the next hops towards d.
func (r *routes) ties(d int) int { return r.hopsTo(d).count() }

// route returns the route to d by the nth of its next hops.
func (r *routes) route(d, nth int) value.Value {
	return value.Tuple(r.addrs[d], r.addrs[r.hop(d, nth)], r.cost(d))
}

// hop returns the nth of the next hops towards d, counting from 0, or -1 if there are too few.
func (r *routes) hop(d, nth int) int {
	for h := range r.hopsTo(d).all {
		if nth == 0 {
			return r.first[h]
		}
		nth--
	}
	return -1
}

// routeIn returns the first route that a set has to d, or undefined.
func (r *routes) routeIn(set value.Value, d int) (found value.Value) {
	set.Find(r.addrs[d:d+1], func(route value.Value) bool {
		found = route
		return true
	})
	return found
}

// lead returns the set with the first next hop towards each destination. It makes
// that out of the leader of an earlier family, if there is one, so that the two share most nodes.
func (r *routes) lead() value.Value {
	old := r.leader.Load()
	if old == nil {
		old = &precedent{value.Empty, newBitSet(len(r.addrs))}
		for d := range r.addrs {
			old.doubted.add(d)
		}
	}
	if old.doubted == nil {
		return old.set
	}
	var wrong, missing []value.Value
	for d := range old.doubted.all {
		had := r.routeIn(old.set, d)
		if had.Defined() && r.isShortest(had) && had.Elems()[1].Index() == r.hop(d, 0) {
			continue
		}
		if had.Defined() {
			wrong = append(wrong, had)
		}
		if r.costs[d] != noPath {
			missing = append(missing, r.route(d, 0))
		}
	}
	set := old.set.Minus(value.Set(wrong...)).Union(value.Set(missing...))
	r.leader.Store(&precedent{set: set})
	return set
}

// All counts through the ties like an odometer, with a wheel for each destination.
func (r *routes) All(yield func(value.Value) bool) {
	set := r.lead()
	if !yield(set) {
		return
	}
	nth := make([]int, len(r.addrs))
	for {
		set = r.advance(set, nth)
		if !set.Defined() || !yield(set) {
			return
		}
	}
}

// advance returns the member after set, or undefined if that is the last. nth says
// which next hop set has for each destination, and is brought up to date.
func (r *routes) advance(set value.Value, nth []int) value.Value {
	for d := len(nth) - 1; d >= 0; d-- {
		ties := r.ties(d)
		if ties < 2 {
			continue
		}
		set = set.Minus(value.Set(r.route(d, nth[d])))
		nth[d] = (nth[d] + 1) % ties
		set = set.Union(value.Set(r.route(d, nth[d])))
		if nth[d] > 0 { // otherwise this wheel has come round, and turns the next
			return set
		}
	}
	return value.Value{}
}

// Random draws a number for each destination in turn, even where there is no tie.
func (r *routes) Random(rng *rand.Rand) value.Value {
	var others []value.Value
	replaced := newBitSet(len(r.addrs))
	for d, c := range r.costs {
		if c == noPath {
			continue
		}
		if nth := rng.IntN(r.ties(d)); nth > 0 {
			others = append(others, r.route(d, nth))
			replaced.add(d)
		}
	}
	set := r.lead()
	if others != nil {
		kept := set.Filter(nil, func(route value.Value) bool { return !replaced.has(route.Elems()[0].Index()) })
		set = kept.Union(value.Set(others...))
	}
	r.accepted.Store(&precedent{set: set})
	return set
}

func (r *routes) isShortest(route value.Value) bool {
	e := route.Elems()
	d, next, cost := e[0].Index(), e[1], e[2]
	h, direct := slices.BinarySearch(r.first, next.Index())
	return direct && r.hopsTo(d).has(h) && value.Equal(cost, r.cost(d))
}

// fault returns the first route of a set that is not a shortest one or repeats a destination, or undefined.
func (r *routes) fault(set value.Value) (bad value.Value) {
	last := -1
	set.Find(nil, func(route value.Value) bool {
		d := route.Elems()[0].Index()
		if d == last || !r.isShortest(route) {
			bad = route
			return true
		}
		last = d
		return false
	})
	return bad
}

func (r *routes) Weight() int { return len(r.addrs) }

func (r *routes) Has(set value.Value) bool {
	isMember := r.isMember(set)
	if isMember {
		r.accepted.Store(&precedent{set: set})
	}
	return isMember
}

func (r *routes) isMember(set value.Value) bool {
	if set.Len() != r.count {
		return false
	}
	for _, p := range [...]*precedent{r.accepted.Load(), r.leader.Load()} {
		if p != nil && p.set == set {
			return r.clears(p)
		}
	}
	return !r.fault(set).Defined()
}

// clears reports whether a precedent has no wrong route to a destination that is in doubt.
func (r *routes) clears(p *precedent) bool {
	for d := range p.doubted.all {
		if route := r.routeIn(p.set, d); route.Defined() && !r.isShortest(route) {
			return false
		}
	}
	return true
}

func (r *routes) Lacks(set value.Value) string {
	if bad := r.fault(set); bad.Defined() {
		d := bad.Elems()[0]
		switch {
		case r.costs[d.Index()] == noPath:
			return fmt.Sprintf("it has %s, but no path leads to %s", bad, d)
		case !value.Equal(set.Lookup(d), bad.Elems()[1]):
			return fmt.Sprintf("it has two routes to %s", d)
		}
		return fmt.Sprintf("it has %s, where a shortest route is %s", bad, r.route(d.Index(), 0))
	}
	for d, c := range r.costs {
		if c != noPath && !set.Lookup(r.addrs[d]).Defined() {
			return fmt.Sprintf("it has no route to %s, such as %s", r.addrs[d], r.route(d, 0))
		}
	}
	return ""
}
