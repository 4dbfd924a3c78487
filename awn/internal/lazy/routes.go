package lazy

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"awndb/awn/value"
)

// routes is the family of routing sets with one shortest route to each
// destination. Its slices are indexed by address.
type routes struct {
	source, links value.Value // as Routes got them

	addrs []value.Value
	cost  []value.Value // undefined where no path leads
	first []int         // the addresses that the source links to
	hops  []uint64      // a hopSet for each address: those of first that begin a shortest path
	words int           // in each hopSet
	count int           // of destinations

	leading func() value.Value          // the first member, which most callers stop at
	similar atomic.Pointer[value.Value] // that, or the first member of an earlier family
}

type link struct {
	to     int
	metric value.Value
}

// scratch keeps the room for a graph's links from one call of Routes to the next.
var scratch = sync.Pool{New: func() any { return new([]link) }}

// errMetric is the panic for a link whose metric is not positive.
const errMetric value.Error = "shortest routes need positive metrics"

// Routes returns the sets of (destination, next hop, cost) that hold exactly one
// least-cost route for each destination to which a path of links (from, to,
// metric) leads from source. addrs lists all addresses. If earlier is defined, it is a
// result of Routes for similar links, with which the first member shares what it can.
func Routes(addrs []value.Value, source, links, earlier value.Value) value.Value {
	room := scratch.Get().(*[]link)
	defer scratch.Put(room)
	start := make([]int32, len(addrs)+1)
	*room = readLinks((*room)[:0], start, links)

	r := &routes{source: source, links: links, addrs: addrs, cost: make([]value.Value, len(addrs))}
	r.findPaths(graph{*room, start}, source.Index())
	r.leading = sync.OnceValue(r.lead)
	if earlier.Defined() {
		r.similar.Store(earlier.Family().(*routes).similar.Load())
	}
	return value.Lazy(r)
}

func (r *routes) hopsTo(d int) hopSet { return r.hops[d*r.words : (d+1)*r.words] }

// begins reports whether first[h] begins a shortest path to d.
func (r *routes) begins(h, d int) bool { return r.hopsTo(d).has(h) }

// ties counts the next hops towards d.
func (r *routes) ties(d int) (n int) {
	for _, word := range r.hopsTo(d) {
		n += bits.OnesCount64(word)
	}
	return n
}

// route returns the route to d by the nth of its next hops.
func (r *routes) route(d, nth int) value.Value {
	return value.Tuple(r.addrs[d], r.addrs[r.hop(d, nth)], r.cost[d])
}

// hop returns the nth of the next hops towards d, counting from 0, or -1 if there are too few.
func (r *routes) hop(d, nth int) int {
	for h, hop := range r.first {
		if r.begins(h, d) {
			nth--
			if nth < 0 {
				return hop
			}
		}
	}
	return -1
}

// lead returns the set with the first next hop towards each destination. It makes
// that out of the similar set, if there is one, so that the two share most nodes.
func (r *routes) lead() value.Value {
	set := value.Empty
	has := make([]bool, len(r.addrs))
	if similar := r.similar.Load(); similar != nil {
		set = similar.Filter(nil, func(route value.Value) bool {
			e := route.Elems()
			d, next, cost := e[0].Index(), e[1], e[2]
			has[d] = value.Equal(cost, r.cost[d]) && next.Index() == r.hop(d, 0)
			return has[d]
		})
	}
	var missing []value.Value
	for d, c := range r.cost {
		if c.Defined() && !has[d] {
			missing = append(missing, r.route(d, 0))
		}
	}
	set = set.Union(value.Set(missing...))
	r.similar.Store(&set)
	return set
}

// All counts through the ties like an odometer, with a wheel for each destination.
func (r *routes) All(yield func(value.Value) bool) {
	set := r.leading()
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

func (r *routes) Random(rng *rand.Rand) value.Value {
	var set []value.Value
	for d, c := range r.cost {
		if c.Defined() {
			set = append(set, r.route(d, rng.IntN(r.ties(d))))
		}
	}
	return value.Set(set...)
}

// fault returns the first route of a set that is not a shortest one or repeats
// a destination, and the number of routes before it.
func (r *routes) fault(set value.Value) (bad value.Value, good int) {
	last := -1
	set.Find(nil, func(route value.Value) bool {
		e := route.Elems()
		d, next, cost := e[0].Index(), e[1], e[2]
		h, direct := slices.BinarySearch(r.first, next.Index())
		shortest := direct && value.Equal(cost, r.cost[d]) && r.begins(h, d)
		if d == last || !shortest {
			bad = route
			return true
		}
		last = d
		good++
		return false
	})
	return bad, good
}

func (r *routes) Weight() int { return len(r.addrs) }

func (r *routes) Has(set value.Value) bool {
	bad, good := r.fault(set)
	return !bad.Defined() && good == r.count
}

func (r *routes) Lacks(set value.Value) string {
	if bad, _ := r.fault(set); bad.Defined() {
		d := bad.Elems()[0]
		switch {
		case !r.cost[d.Index()].Defined():
			return fmt.Sprintf("it has %s, but no path leads to %s", bad, d)
		case !value.Equal(set.Lookup(d), bad.Elems()[1]):
			return fmt.Sprintf("it has two routes to %s", d)
		}
		return fmt.Sprintf("it has %s, where a shortest route is %s", bad, r.route(d.Index(), 0))
	}
	for d, c := range r.cost {
		if c.Defined() && !set.Lookup(r.addrs[d]).Defined() {
			return fmt.Sprintf("it has no route to %s, such as %s", r.addrs[d], r.route(d, 0))
		}
	}
	return ""
}
