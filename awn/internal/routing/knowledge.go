package routing

import (
	"fmt"
	"slices"

	"awndb/awn/value"
)

// knowledge is what one node knows of the links.
type knowledge struct {
	node   int
	routes table
	real   Links
	costs  map[[2]int][]value.Value // by from and to; nil if the model does not say
	err    error                    // why it cannot say
}

func newKnowledge(network Routers, node int, routes table) *knowledge {
	set, err := network.KnownLinks(node)
	k := &knowledge{node: node, routes: routes, real: network.Links(), err: err}
	if !set.Defined() {
		return k
	}
	k.costs = map[[2]int][]value.Value{}
	for _, link := range set.Parts() {
		fields := link.Elems()
		ends := [2]int{fields[0].Index(), fields[1].Index()}
		k.costs[ends] = append(k.costs[ends], fields[2])
	}
	return k
}

// lacks reports whether the node does not know a link at its real cost. It knows
// the link to any of its next hops, even if the model lists only other nodes' links.
func (k *knowledge) lacks(from, to int) bool {
	if k.costs == nil {
		return false
	}
	costs := k.costs[[2]int{from, to}]
	if costs == nil && from == k.node {
		return !slices.ContainsFunc(k.routes, func(r route) bool { return r.next == to })
	}
	return !slices.Contains(costs, value.Int(k.real.Metric(from, to)))
}

// A Gap is a link that a node does not know, or knows at a wrong cost.
type Gap struct {
	From, To value.Value
	Cost     int64
	Believed value.Value // the cost that the node has for it, if any
}

// String completes a sentence about the node, as in "lacks B → D".
func (g Gap) String() string {
	if g.Believed.Defined() {
		return fmt.Sprintf("has %s → %s at cost %s, not %d", g.From.Name(), g.To.Name(), g.Believed, g.Cost)
	}
	return fmt.Sprintf("lacks %s → %s", g.From.Name(), g.To.Name())
}

// firstGap returns the first link of a path that the node lacks, or nil.
func (k *knowledge) firstGap(addrs []value.Value, path []int) *Gap {
	for i := 1; i < len(path); i++ {
		from, to := path[i-1], path[i]
		if !k.lacks(from, to) {
			continue
		}
		gap := &Gap{From: addrs[from], To: addrs[to], Cost: k.real.Metric(from, to)}
		if costs := k.costs[[2]int{from, to}]; costs != nil {
			gap.Believed = costs[0]
		}
		return gap
	}
	return nil
}
