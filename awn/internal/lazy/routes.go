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
	addrs []value.Value
	cost  []value.Value // undefined where no path leads
	first []int         // the addresses that the source links to
	hops  []uint64      // for each address, words bits: those of first that begin a shortest path
	words int
	count int // of destinations

	leading func() value.Value          // the first member, which most callers stop at
	similar atomic.Pointer[value.Value] // that, or the first member of an earlier family
}

type link struct {
	to     int
	metric value.Value
}

var scratch = sync.Pool{New: func() any { return new([]link) }}

// errMetric is the panic for a link whose metric is not positive.
const errMetric value.Error = "shortest routes need positive metrics"

// Routes returns the sets of (destination, next hop, cost) that hold exactly one
// least-cost route for each destination to which a path of links (from, to,
// metric) leads from source. addrs lists all addresses. If earlier is defined, it is a
// result of Routes for similar links, with which the first member shares what it can.
func Routes(addrs []value.Value, source, links, earlier value.Value) value.Value {
	room := scratch.Get().(*[]link)
	all, start := (*room)[:0], make([]int32, len(addrs)+1)
	defer func() { *room = all; scratch.Put(room) }()
	links.Find(nil, func(l value.Value) bool { // in the order of from
		e := l.Elems()
		if e[2].Int() <= 0 {
			panic(errMetric)
		}
		all = append(all, link{e[1].Index(), e[2]})
		start[e[0].Index()+1]++
		return false
	})
	for i := range addrs {
		start[i+1] += start[i]
	}
	from := func(i int) []link { return all[start[i]:start[i+1]] }

	r := &routes{addrs: addrs, cost: make([]value.Value, len(addrs))}
	for _, l := range from(source.Index()) {
		r.first = append(r.first, l.to)
	}
	r.first = slices.Compact(r.first)
	r.words = (len(r.first) + 63) / 64
	r.hops = make([]uint64, r.words*len(addrs))
	r.finite(from(source.Index()), from)
	if slices.ContainsFunc(all, func(l link) bool { return !l.metric.Finite() }) {
		r.infinite(from)
	}
	for _, c := range r.cost {
		if c.Defined() {
			r.count++
		}
	}
	r.leading = sync.OnceValue(r.lead)
	if earlier.Defined() {
		r.similar.Store(earlier.Family().(*routes).similar.Load())
	}
	return value.Lazy(r)
}

func (r *routes) hopsTo(d int) []uint64 { return r.hops[d*r.words : (d+1)*r.words] }

// begins reports whether first[h] begins a shortest path to d.
func (r *routes) begins(h, d int) bool { return r.hopsTo(d)[h/64]>>(h%64)&1 == 1 }

// finite is Dijkstra's algorithm, keeping every first hop that ties.
func (r *routes) finite(direct []link, from func(int) []link) {
	var frontier queue
	reach := func(d int, cost value.Value, hops []uint64) {
		old := r.cost[d]
		if !cost.Finite() || old.Defined() && old.Int() < cost.Int() {
			return
		}
		if old != cost {
			r.cost[d] = cost
			clear(r.hopsTo(d))
			frontier.push(entry{cost.Int(), d})
		}
		for w, word := range hops {
			r.hopsTo(d)[w] |= word
		}
	}
	only := make([]uint64, r.words)
	for _, l := range direct {
		h, _ := slices.BinarySearch(r.first, l.to)
		clear(only)
		only[h/64] = 1 << (h % 64)
		reach(l.to, l.metric, only)
	}
	for len(frontier) > 0 {
		if e := frontier.pop(); e.cost == r.cost[e.node].Int() {
			for _, l := range from(e.node) {
				reach(l.to, value.Add(r.cost[e.node], l.metric), r.hopsTo(e.node))
			}
		}
	}
}

// infinite adds the destinations to which every path costs ∞, so that all tie.
func (r *routes) infinite(from func(int) []link) {
	for h, hop := range r.first {
		seen := make([]bool, len(r.addrs))
		seen[hop] = true
		for todo := []int{hop}; len(todo) > 0; todo = todo[1:] {
			if d := todo[0]; !r.cost[d].Finite() {
				r.cost[d] = value.Inf
				r.hopsTo(d)[h/64] |= 1 << (h % 64)
			}
			for _, l := range from(todo[0]) {
				if !seen[l.to] {
					seen[l.to] = true
					todo = append(todo, l.to)
				}
			}
		}
	}
}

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

// lead returns the set with the first next hop towards each destination.
func (r *routes) lead() value.Value {
	set, has := value.Empty, make([]bool, len(r.addrs))
	if similar := r.similar.Load(); similar != nil {
		set = similar.Filter(nil, func(route value.Value) bool {
			e := route.Elems()
			d := e[0].Index()
			has[d] = value.Equal(e[2], r.cost[d]) && e[1].Index() == r.hop(d, 0)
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

// All counts through the ties like an odometer.
func (r *routes) All(yield func(value.Value) bool) {
	if !yield(r.leading()) {
		return
	}
	set, nth := r.leading(), make([]int, len(r.addrs))
	for d := len(nth) - 1; d >= 0; d-- {
		if r.ties(d) < 2 {
			continue
		}
		set = set.Minus(value.Set(r.route(d, nth[d])))
		nth[d] = (nth[d] + 1) % r.ties(d)
		set = set.Union(value.Set(r.route(d, nth[d])))
		if nth[d] > 0 {
			if !yield(set) {
				return
			}
			d = len(nth)
		}
	}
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
		d := e[0].Index()
		h, direct := slices.BinarySearch(r.first, e[1].Index())
		if d == last || !direct || !value.Equal(e[2], r.cost[d]) || !r.begins(h, d) {
			bad = route
			return true
		}
		last, good = d, good+1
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
