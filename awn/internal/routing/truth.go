package routing

import (
	"container/heap"
	"math"
	"slices"

	"awndb/awn/value"
)

const unreachable = math.MaxInt64

// truth is the real network's two-way links, with their shortest paths.
type truth struct {
	links      Links
	neighbours [][]int
	component  []int     // the least node that each is connected to
	size       []int     // of each component
	costs      [][]int64 // from each node, worked out when needed
}

func newTruth(addrs []value.Value, links Links) *truth {
	n := len(addrs)
	t := &truth{
		links:      links,
		neighbours: make([][]int, n),
		component:  slices.Repeat([]int{-1}, n),
		size:       make([]int, n),
		costs:      make([][]int64, n),
	}
	for a := range n {
		for b := range links.Range(a).All() {
			if links.Range(b.Index()).Has(addrs[a]) {
				t.neighbours[a] = append(t.neighbours[a], b.Index())
			}
		}
	}
	for root := range n {
		t.spread(root)
	}
	return t
}

// spread puts the nodes that a root can reach into its component, unless they have one.
func (t *truth) spread(root int) {
	for todo := []int{root}; len(todo) > 0; todo = todo[1:] {
		if a := todo[0]; t.component[a] < 0 {
			t.component[a] = root
			t.size[root]++
			todo = append(todo, t.neighbours[a]...)
		}
	}
}

func (t *truth) connected(a, b int) bool { return t.component[a] == t.component[b] }

// reach returns the number of other nodes that a node can reach.
func (t *truth) reach(node int) int { return t.size[t.component[node]] - 1 }

func (t *truth) adjacent(a, b int) bool {
	_, found := slices.BinarySearch(t.neighbours[a], b)
	return found
}

// twoWay reports whether all links of a path work both ways.
func (t *truth) twoWay(path []int) bool {
	for i := 1; i < len(path); i++ {
		if !t.adjacent(path[i-1], path[i]) {
			return false
		}
	}
	return true
}

// cost returns the least cost of a path.
func (t *truth) cost(from, to int) int64 {
	if t.costs[from] == nil {
		t.costs[from] = t.costsFrom(from)
	}
	return t.costs[from][to]
}

// costsFrom is Dijkstra's algorithm.
func (t *truth) costsFrom(from int) []int64 {
	costs := slices.Repeat([]int64{unreachable}, len(t.costs))
	todo := frontier{{from, 0}}
	for len(todo) > 0 {
		a := heap.Pop(&todo).(reached)
		if a.cost >= costs[a.node] {
			continue
		}
		costs[a.node] = a.cost
		for _, b := range t.neighbours[a.node] {
			heap.Push(&todo, reached{b, add(a.cost, t.links.Metric(a.node, b))})
		}
	}
	return costs
}

// add is a sum that stops at unreachable.
func add(a, b int64) int64 { return a + min(b, unreachable-a) }

// leads reports whether a shortest path from a node to dest begins with next.
func (t *truth) leads(from, next, dest int) bool {
	return add(t.links.Metric(from, next), t.cost(next, dest)) == t.cost(from, dest)
}

// path returns a shortest path, or nil. Of several, it takes one with the fewest links that are unwanted.
func (t *truth) path(from, to int, unwanted func(a, b int) bool) []int {
	if t.cost(from, to) == unreachable {
		return nil
	}
	type way struct{ before, unwanted int }
	best := map[int]way{from: {}}
	var wayTo func(node int) way
	wayTo = func(node int) way {
		w, known := best[node]
		if known {
			return w
		}
		w.unwanted = math.MaxInt
		for _, before := range t.neighbours[node] {
			if add(t.cost(from, before), t.links.Metric(before, node)) != t.cost(from, node) {
				continue
			}
			count := wayTo(before).unwanted
			if unwanted(before, node) {
				count++
			}
			if count < w.unwanted {
				w = way{before, count}
			}
		}
		best[node] = w
		return w
	}
	path := []int{to}
	for at := to; at != from; path = append(path, at) {
		at = wayTo(at).before
	}
	slices.Reverse(path)
	return path
}

type reached struct {
	node int
	cost int64
}

type frontier []reached

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].cost < f[j].cost }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(reached)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
