package lazy

import (
	"math"
	"slices"
	"sync"

	"awndb/awn/value"
)

// The routing sets follow from two facts about each destination: its least cost, and
// which of the source's neighbours begin a path of that cost. Dijkstra's algorithm
// finds both. A node inherits the first hops of the node from which it is reached,
// and where two paths tie it has those of both.

// A table has those facts. Its slices are indexed by address. Once it is made, it never changes.
type table struct {
	costs  []cost
	first  []int    // the addresses that the source links to
	hops   []uint64 // for each address, a bitSet of the indices into first that begin a shortest path
	words  int      // in each of those
	count  int      // of destinations
	modest bool     // all metrics are
}

// A cost is a positive integer, or one of these two.
type cost uint64

const (
	noPath  cost = 0
	endless cost = math.MaxUint64 // ∞
)

func costOf(metric value.Value) cost {
	if metric == value.Inf {
		return endless
	}
	return cost(metric.Int())
}

func (c cost) value() value.Value {
	switch c {
	case noPath:
		return value.Value{}
	case endless:
		return value.Inf
	}
	return value.Int(int64(c))
}

// isModest reports whether a metric is so small that no path of such links can overflow.
func (c cost) isModest() bool { return c < 1<<40 }

// plus is the sum of a finite cost and any.
func (c cost) plus(d cost) cost {
	if d == endless {
		return endless
	}
	if c+d > math.MaxInt64 {
		panic(value.ErrOverflow)
	}
	return c + d
}

type link struct {
	from, to int
	metric   cost
}

// errMetric is the panic for a link whose metric is not positive.
const errMetric value.Error = "shortest routes need positive metrics"

func readLink(l value.Value) link {
	e := l.Elems()
	from, to, metric := e[0], e[1], e[2]
	if metric.Int() <= 0 {
		panic(errMetric)
	}
	return link{from.Index(), to.Index(), costOf(metric)}
}

func (t *table) hopsTo(d int) bitSet { return t.hops[d*t.words : (d+1)*t.words] }

// A survey fills in a table. It has the room that this takes, which is kept from one table to the next.
type survey struct {
	*table
	frontier queue
	links    []link  // in the order of the addresses that they start from
	start    []int32 // for each address, where its links begin; then the end of the last one's
	change   value.Change
}

var surveys = sync.Pool{New: func() any { return new(survey) }}

func (s *survey) from(node int) []link { return s.links[s.start[node]:s.start[node+1]] }

// read takes in a set of (from, to, metric) among some number of addresses.
func (s *survey) read(links value.Value, addrs int) {
	s.links = s.links[:0]
	s.start = append(s.start[:0], make([]int32, addrs+1)...)
	links.Find(nil, func(member value.Value) bool { // in the order of from
		l := readLink(member)
		s.links = append(s.links, l)
		s.start[l.from+1]++
		return false
	})
	for i := 1; i < len(s.start); i++ { // from counts to their running sums
		s.start[i] += s.start[i-1]
	}
}

// afresh returns the table for some links.
func (s *survey) afresh(links value.Value, source, addrs int) *table {
	s.read(links, addrs)
	s.table = &table{costs: make([]cost, addrs)}
	s.frontier = s.frontier[:0]
	s.modest = !slices.ContainsFunc(s.links, func(l link) bool { return !l.metric.isModest() })

	direct := s.from(source)
	for _, l := range direct {
		s.first = append(s.first, l.to)
	}
	s.first = slices.Compact(s.first)
	only := newBitSet(len(s.first))
	s.words = len(only)
	s.hops = make([]uint64, s.words*addrs)
	for _, l := range direct {
		h, _ := slices.BinarySearch(s.first, l.to)
		clear(only)
		only.add(h)
		s.reach(l.to, l.metric, only)
	}
	s.spread(s.from)
	if !s.modest {
		s.addEndless()
	}
	return s.table
}

// improves reports whether paths of some cost to d, which begin with some hops, add to what is known.
func (t *table) improves(d int, c cost, hops bitSet) bool {
	known := t.costs[d]
	if c == known {
		return !t.hopsTo(d).hasAll(hops)
	}
	return c != endless && (known == noPath || c < known)
}

// reach takes in such paths.
func (s *survey) reach(d int, c cost, hops bitSet) {
	if !s.improves(d, c, hops) {
		return
	}
	if s.costs[d] == noPath {
		s.count++
	}
	if s.costs[d] != c { // they are cheaper than the paths found so far
		s.costs[d] = c
		clear(s.hopsTo(d))
	}
	s.hopsTo(d).addAll(hops)
	s.frontier.push(entry{c, d})
}

// spread is Dijkstra's algorithm. It goes on from the frontier, by the links that from gives for each node.
func (s *survey) spread(from func(node int) []link) {
	done := entry{}
	for len(s.frontier) > 0 {
		e := s.frontier.pop()
		if e.cost != s.costs[e.node] || e == done { // a cheaper path has been found since, or an equal one
			continue
		}
		done = e
		for _, l := range from(e.node) {
			s.reach(l.to, e.cost.plus(l.metric), s.hopsTo(e.node))
		}
	}
}

// addEndless adds the destinations to which every path costs ∞, so that all tie.
// It searches breadth first from each first hop.
func (s *survey) addEndless() {
	for h, hop := range s.first {
		seen := newBitSet(len(s.costs))
		seen.add(hop)
		for todo := []int{hop}; len(todo) > 0; todo = todo[1:] {
			d := todo[0]
			if s.costs[d] == noPath {
				s.costs[d] = endless
				s.count++
			}
			if s.costs[d] == endless {
				s.hopsTo(d).add(h)
			}
			for _, l := range s.from(d) {
				if !seen.has(l.to) {
					seen.add(l.to)
					todo = append(todo, l.to)
				}
			}
		}
	}
}
