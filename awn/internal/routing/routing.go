// Package routing holds the routes that nodes keep against the network as it really is.
// It knows no protocol: a node's routes are a set of (destination, next hop, cost).
package routing

import (
	"cmp"
	"slices"

	"awndb/awn/value"
)

// Links are the real ones. Two Links that are == are the same.
type Links interface {
	Range(node int) value.Value // the set of nodes that hear it
	Metric(from, to int) int64
}

// Routers are the nodes of a network in its current state. An undefined set counts as empty.
type Routers interface {
	Links() Links
	Routes(node int) (value.Value, error)

	// KnownLinks returns a set of (from, to, cost), or no value if the model does not say.
	KnownLinks(node int) (value.Value, error)
}

type route struct {
	dest, next int
	cost       value.Value
}

// A table is a node's routes, sorted by destination and then by cost.
type table []route

func readRoute(row value.Value) route {
	fields := row.Elems()
	return route{dest: fields[0].Index(), next: fields[1].Index(), cost: fields[2]}
}

func readTable(set value.Value) (t table) {
	for _, row := range set.Parts() {
		t = append(t, readRoute(row))
	}
	slices.SortStableFunc(t, func(a, b route) int { return cmp.Or(a.dest-b.dest, value.Compare(a.cost, b.cost)) })
	return t
}

// to returns the routes to a destination, the cheapest first.
func (t table) to(dest int) table {
	first, _ := slices.BinarySearchFunc(t, dest, func(r route, dest int) int { return r.dest - dest })
	end := first
	for end < len(t) && t[end].dest == dest {
		end++
	}
	return t[first:end]
}
