package lazy

import (
	"slices"

	"awndb/awn/value"
)

// The routing sets follow from two facts about each destination: its least cost, and
// which of the source's neighbours begin a path of that cost. Dijkstra's algorithm
// finds both. A node inherits the first hops of the node from which it is reached,
// and where two paths tie it has those of both.

// A graph holds links, in the order of the addresses that they start from.
type graph struct {
	links []link
	start []int32 // for each address, where its links begin; then the end of the last one's
}

func (g graph) from(i int) []link { return g.links[g.start[i]:g.start[i+1]] }

// readLinks appends a set of (from, to, metric) to the empty slice all, and fills in
// start, which is all zero. Together they make a graph.
func readLinks(all []link, start []int32, links value.Value) []link {
	links.Find(nil, func(l value.Value) bool { // in the order of from
		e := l.Elems()
		from, to, metric := e[0], e[1], e[2]
		if metric.Int() <= 0 {
			panic(errMetric)
		}
		all = append(all, link{to.Index(), metric})
		start[from.Index()+1]++
		return false
	})
	for i := 1; i < len(start); i++ { // from counts to their running sums
		start[i] += start[i-1]
	}
	return all
}

// A hopSet has a bit for each index into routes.first.
type hopSet []uint64

const wordBits = 64

func (s hopSet) add(h int)      { s[h/wordBits] |= 1 << (h % wordBits) }
func (s hopSet) has(h int) bool { return s[h/wordBits]>>(h%wordBits)&1 == 1 }

// findPaths works out the cost of each destination, and the first hops towards it.
func (r *routes) findPaths(g graph, source int) {
	direct := g.from(source)
	for _, l := range direct {
		r.first = append(r.first, l.to)
	}
	r.first = slices.Compact(r.first)
	r.words = (len(r.first) + wordBits - 1) / wordBits
	r.hops = make([]uint64, r.words*len(r.addrs))

	r.finite(g, direct)
	if slices.ContainsFunc(g.links, func(l link) bool { return !l.metric.Finite() }) {
		r.infinite(g)
	}
	for _, c := range r.cost {
		if c.Defined() {
			r.count++
		}
	}
}

// finite is Dijkstra's algorithm, keeping every first hop that ties. It starts from
// the source's own links.
func (r *routes) finite(g graph, direct []link) {
	var frontier queue
	reach := func(d int, cost value.Value, hops hopSet) {
		if !cost.Finite() {
			return
		}
		old := r.cost[d]
		if old.Defined() && old.Int() < cost.Int() {
			return
		}
		if old != cost { // it is cheaper than the paths found so far
			r.cost[d] = cost
			clear(r.hopsTo(d))
			frontier.push(entry{cost.Int(), d})
		}
		for w, word := range hops {
			r.hopsTo(d)[w] |= word
		}
	}
	only := make(hopSet, r.words)
	for _, l := range direct {
		h, _ := slices.BinarySearch(r.first, l.to)
		clear(only)
		only.add(h)
		reach(l.to, l.metric, only)
	}
	for len(frontier) > 0 {
		e := frontier.pop()
		if e.cost != r.cost[e.node].Int() { // a cheaper path has been found since
			continue
		}
		for _, l := range g.from(e.node) {
			reach(l.to, value.Add(r.cost[e.node], l.metric), r.hopsTo(e.node))
		}
	}
}

// infinite adds the destinations to which every path costs ∞, so that all tie.
// It searches breadth first from each first hop.
func (r *routes) infinite(g graph) {
	for h, hop := range r.first {
		seen := make([]bool, len(r.addrs))
		seen[hop] = true
		for todo := []int{hop}; len(todo) > 0; todo = todo[1:] {
			d := todo[0]
			if !r.cost[d].Finite() {
				r.cost[d] = value.Inf
				r.hopsTo(d).add(h)
			}
			for _, l := range g.from(d) {
				if !seen[l.to] {
					seen[l.to] = true
					todo = append(todo, l.to)
				}
			}
		}
	}
}
