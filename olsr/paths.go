package olsr

import (
	"container/heap"
	"math"
	"slices"

	"awndb/awn"
)

const unreachable = math.MaxInt64

// truth is the real network's two-way links, with their shortest paths.
type truth struct {
	state      awn.State
	neighbours [][]int
	component  []int     // the least node that each is connected to
	size       []int     // of each component
	costs      [][]int64 // from each node, worked out when needed
}

func newTruth(net *awn.Network, s awn.State) *truth {
	n := len(net.Nodes)
	t := &truth{
		state:      s,
		neighbours: make([][]int, n),
		component:  slices.Repeat([]int{-1}, n),
		size:       make([]int, n),
		costs:      make([][]int64, n),
	}
	for a := range n {
		for b := range s.Range(a).All() {
			if s.Range(b.Index()).Has(net.Addr(a)) {
				t.neighbours[a] = append(t.neighbours[a], b.Index())
			}
		}
	}
	for root := range n {
		for todo := []int{root}; len(todo) > 0; todo = todo[1:] {
			if a := todo[0]; t.component[a] < 0 {
				t.component[a] = root
				todo = append(todo, t.neighbours[a]...)
				t.size[root]++
			}
		}
	}
	return t
}

func (t *truth) connected(a, b int) bool { return t.component[a] == t.component[b] }

// cost returns the least cost of a path.
func (t *truth) cost(from, to int) int64 {
	if t.costs[from] == nil {
		costs := slices.Repeat([]int64{unreachable}, len(t.costs))
		for todo := (frontier{{from, 0}}); len(todo) > 0; {
			if a := heap.Pop(&todo).(reached); a.cost < costs[a.node] {
				costs[a.node] = a.cost
				for _, b := range t.neighbours[a.node] {
					heap.Push(&todo, reached{b, add(a.cost, t.state.Metric(a.node, b))})
				}
			}
		}
		t.costs[from] = costs
	}
	return t.costs[from][to]
}

// add is a sum that stops at unreachable.
func add(a, b int64) int64 { return a + min(b, unreachable-a) }

// leads reports whether a shortest path from a node to dest begins with next.
func (t *truth) leads(from, next, dest int) bool {
	return add(t.state.Metric(from, next), t.cost(next, dest)) == t.cost(from, dest)
}

// path returns a shortest path, or nil.
func (t *truth) path(from, to int) []int {
	if t.cost(from, to) == unreachable {
		return nil
	}
	path := []int{to}
	for at := to; at != from; path = append(path, at) {
		at = t.neighbours[at][slices.IndexFunc(t.neighbours[at], func(before int) bool {
			return add(t.cost(from, before), t.state.Metric(before, at)) == t.cost(from, at)
		})]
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
