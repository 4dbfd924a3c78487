package awn

import (
	"maps"
	"slices"

	"awndb/awn/value"
)

// A topology says who hears whom. A change makes a new one.
type topology struct {
	addrs   []value.Value
	ranges  []value.Value
	given   map[[2]int]int64 // the metrics at the start
	changed value.Value      // those set since, as a function of (from, to)
}

func newTopology(addrs []value.Value, links []Link) *topology {
	t := &topology{addrs, slices.Repeat([]value.Value{value.Empty}, len(addrs)), map[[2]int]int64{}, value.Empty}
	for _, l := range links {
		t.ranges[l.From] = t.ranges[l.From].Union(value.Set(addrs[l.To]))
		t.given[[2]int{l.From, l.To}] = l.Metric
	}
	return t
}

// Range returns the set of nodes that hear a node.
func (t *topology) Range(node int) value.Value { return t.ranges[node] }

// Metric returns the metric of a link: its last one if it has gone, and 1 if it never was.
func (t *topology) Metric(from, to int) int64 {
	if !t.changed.IsEmpty() {
		if m := t.changed.Lookup(value.Tuple(t.addrs[from], t.addrs[to])); m.Defined() {
			return m.Int()
		}
	}
	return max(t.given[[2]int{from, to}], 1)
}

// after returns the topology after a connect or a disconnect.
func (t *topology) after(step Step) *topology {
	next := *t
	next.ranges = slices.Clone(t.ranges)
	args := step.Pick.Elems() // two nodes, then perhaps the metrics there and back
	for i, from := range args[:2] {
		to, heard := args[1-i], &next.ranges[from.Index()]
		if step.Kind == Disconnect {
			*heard = heard.Minus(value.Set(to))
			continue
		}
		*heard = heard.Union(value.Set(to))
		if len(args) > 2 {
			next.changed = next.changed.Store(value.Tuple(from, to), args[2+i])
		}
	}
	return &next
}

func (t *topology) equal(u *topology) bool {
	return t == u || slices.EqualFunc(t.ranges, u.ranges, value.Equal) && maps.Equal(t.given, u.given) && value.Equal(t.changed, u.changed)
}
