package awn

import (
	"maps"
	"slices"

	"awndb/awn/value"
)

// A topology says who hears whom. A change makes a new one.
type topology struct {
	addrs   []value.Value
	ranges  []value.Value    // of each node, the set of those that hear it
	given   map[[2]int]int64 // the metrics at the start
	changed value.Value      // those set since, as a function of (from, to)
	sum     uint64           // of a hash for each range, and for each metric that was given
}

func newTopology(addrs []value.Value, links []Link) *topology {
	t := &topology{
		addrs:   addrs,
		ranges:  slices.Repeat([]value.Value{value.Empty}, len(addrs)),
		given:   map[[2]int]int64{},
		changed: value.Empty,
	}
	for _, l := range links {
		t.addLink(addrs[l.From], addrs[l.To])
		t.given[[2]int{l.From, l.To}] = l.Metric
	}
	for ends, metric := range t.given { // in any order, since it is a sum
		link := value.Mix(uint64(ends[0]), uint64(ends[1]))
		t.sum += value.Mix(link, uint64(metric))
	}
	return t
}

// Range returns the set of nodes that hear a node.
func (t *topology) Range(node int) value.Value { return t.ranges[node] }

// Metric returns the metric of a link: its last one if it has gone, and 1 if it never was.
func (t *topology) Metric(from, to int) int64 {
	if !t.changed.IsEmpty() {
		link := value.Tuple(t.addrs[from], t.addrs[to])
		if m := t.changed.Lookup(link); m.Defined() {
			return m.Int()
		}
	}
	return max(t.given[[2]int{from, to}], 1)
}

// after returns the topology after a connect or a disconnect.
func (t *topology) after(step Step) *topology {
	args := step.Pick.Elems() // see parseLink
	directions := [][2]value.Value{{args[0], args[1]}, {args[1], args[0]}}
	metrics := args[2:]
	if value.Equal(args[len(args)-1], oneway) {
		directions = directions[:1]
		metrics = metrics[:len(metrics)-1]
	}

	next := *t
	next.ranges = slices.Clone(t.ranges)
	for i, ends := range directions {
		from, to := ends[0], ends[1]
		if step.Kind == Disconnect {
			next.removeLink(from, to)
			continue
		}
		next.addLink(from, to)
		if len(metrics) > 0 {
			next.changed = next.changed.Store(value.Tuple(from, to), metrics[i])
		}
	}
	return &next
}

// addLink, removeLink and setRange are for a topology that no state has yet.

func (t *topology) addLink(from, to value.Value) {
	t.setRange(from, t.Range(from.Index()).Union(value.Set(to)))
}

func (t *topology) removeLink(from, to value.Value) {
	t.setRange(from, t.Range(from.Index()).Minus(value.Set(to)))
}

func (t *topology) setRange(node, hearers value.Value) {
	t.sum -= value.Mix(node.Hash(), t.Range(node.Index()).Hash())
	t.sum += value.Mix(node.Hash(), hearers.Hash())
	t.ranges[node.Index()] = hearers
}

func (t *topology) hash() uint64 { return value.Mix(t.sum, t.changed.Hash()) }

func (t *topology) equal(u *topology) bool {
	if t == u {
		return true
	}
	return slices.EqualFunc(t.ranges, u.ranges, value.Equal) &&
		maps.Equal(t.given, u.given) &&
		value.Equal(t.changed, u.changed)
}
