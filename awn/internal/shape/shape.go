// Package shape lists and counts the connected networks of a few nodes.
//
// Links work both ways, and each way has one of some metrics. The first nodes may be named, and keep
// their identity. Networks that differ only by exchanging the others have one shape.
package shape

import (
	"bytes"
	"cmp"
	"slices"
)

// A Kind says which shapes are meant.
type Kind struct {
	Named   int // nodes
	Metrics int // how many there are, up to MaxMetrics
}

// MaxMetrics is the most that a Kind may have.
const MaxMetrics = 255

// A Shape is a network. For each node it has the ways to and from each earlier one:
// 0→1 1→0, then 0→2 2→0 1→2 2→1, and so on. A way is 0 if there is no link.
type Shape struct {
	Nodes int
	ways  string
}

// Metric returns which metric the way from one node to another has, from 1, or 0 if they have no link.
func (s Shape) Metric(from, to int) int {
	switch {
	case from < to:
		return int(s.ways[to*(to-1)+2*from])
	case from > to:
		return int(s.ways[from*(from-1)+2*to+1])
	}
	return 0
}

// Links returns the number of linked pairs.
func (s Shape) Links() int { return (len(s.ways) - bytes.Count([]byte(s.ways), []byte{0})) / 2 }

func (s Shape) weight() (sum int) {
	for _, way := range []byte(s.ways) {
		sum += int(way)
	}
	return sum
}

func (s Shape) connected() bool {
	reached := []int{0}
	for i := 0; i < len(reached); i++ {
		for node := range s.Nodes {
			if s.Metric(reached[i], node) != 0 && !slices.Contains(reached, node) {
				reached = append(reached, node)
			}
		}
	}
	return len(reached) == s.Nodes
}

// Fewest returns the nodes of the smallest networks of a kind.
func (k Kind) Fewest() int { return max(2, k.Named) }

// UpTo returns the connected shapes of up to some nodes: those with the fewest nodes first, then
// those with the fewest links, and then with the lowest metrics. It ends early once stop returns true.
func (k Kind) UpTo(nodes int, stop func() bool) (list []Shape) {
	all := []Shape{{Nodes: 1}} // connected or not
	for size := 2; size <= nodes; size++ {
		all = k.grow(all, stop)
		for _, s := range all {
			if size >= k.Fewest() && s.connected() {
				list = append(list, s)
			}
		}
	}
	slices.SortFunc(list, func(a, b Shape) int {
		return cmp.Or(a.Nodes-b.Nodes, a.Links()-b.Links(), a.weight()-b.weight(), cmp.Compare(b.ways, a.ways))
	})
	return list
}

// grow returns all shapes that one more node makes of some.
func (k Kind) grow(shapes []Shape, stop func() bool) (grown []Shape) {
	met := map[Shape]bool{}
	for _, s := range shapes {
		if stop() {
			return nil
		}
		k.extend([]byte(s.ways), s.Nodes, func(ways []byte) {
			larger := k.normal(Shape{s.Nodes + 1, string(ways)})
			if !met[larger] {
				met[larger] = true
				grown = append(grown, larger)
			}
		})
	}
	return grown
}

// extend visits some ways with those of more pairs after them, linked or not, with any metrics.
func (k Kind) extend(ways []byte, pairs int, visit func([]byte)) {
	if pairs == 0 {
		visit(ways)
		return
	}
	k.extend(append(ways, 0, 0), pairs-1, visit)
	for there := range k.Metrics {
		for back := range k.Metrics {
			k.extend(append(ways, byte(there+1), byte(back+1)), pairs-1, visit)
		}
	}
}

// normal returns the labelling that stands for a shape: the one whose ways come last in
// the alphabet. It places one node after another, and keeps all orders that are ahead so far.
func (k Kind) normal(s Shape) Shape {
	if s.Nodes <= k.Named {
		return s
	}
	named := make([]int, k.Named)
	for node := range named {
		named[node] = node
	}
	ways := []byte(s.ways[:k.Named*max(k.Named-1, 0)])
	leading := [][]int{named}
	var row []byte
	for range s.Nodes - k.Named {
		var best []byte
		var longer [][]int
		for _, order := range leading {
			for node := k.Named; node < s.Nodes; node++ {
				if slices.Contains(order, node) {
					continue
				}
				row = s.appendRow(row[:0], order, node)
				lead := bytes.Compare(row, best)
				if lead > 0 {
					best, longer = append(best[:0], row...), longer[:0]
				}
				if lead >= 0 {
					longer = append(longer, append(slices.Clip(order), node))
				}
			}
		}
		ways, leading = append(ways, best...), longer
	}
	return Shape{s.Nodes, string(ways)}
}

// appendRow appends the ways between a node and some earlier ones.
func (s Shape) appendRow(row []byte, earlier []int, node int) []byte {
	for _, other := range earlier {
		row = append(row, byte(s.Metric(other, node)), byte(s.Metric(node, other)))
	}
	return row
}
