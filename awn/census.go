package awn

import (
	"math/bits"
	"slices"
)

// A census counts the enabled transitions of each node, so that one of them can be
// drawn without listing all. It counts again only for the nodes that have changed.
//
// The counts are summed in a Fenwick tree: sums[i] is the total of the lowestBit(i) nodes
// that come before node i. So sums[6] is for the nodes 4 and 5, and sums[8] for 0 to 7.
// Changing a count, or finding whose the kth transition is, visits one sum for each bit.
type census struct {
	counts  []int // by node
	sums    []int // from 1
	total   int
	stale   []int // the nodes to count again
	isStale []bool
	senders [][]int // of each node, those whose count has a cast to it
}

func lowestBit(i int) int { return i & -i }

func newCensus(nodes int) *census {
	c := &census{
		counts:  make([]int, nodes),
		sums:    make([]int, nodes+1),
		isStale: make([]bool, nodes),
		senders: make([][]int, nodes),
	}
	for node := range nodes {
		c.outdate(node)
	}
	return c
}

func (c *census) outdate(node int) {
	if !c.isStale[node] {
		c.isStale[node] = true
		c.stale = append(c.stale, node)
	}
}

// Doubt outdates the count of a node, and of those that wait for it to receive.
func (c *census) Doubt(node int) {
	c.outdate(node)
	for _, sender := range c.senders[node] {
		c.outdate(sender)
	}
	c.senders[node] = c.senders[node][:0]
}

func (c *census) set(node, count int) {
	more := count - c.counts[node]
	c.counts[node] = count
	c.total += more
	for i := node + 1; i < len(c.sums); i += lowestBit(i) {
		c.sums[i] += more
	}
}

// locate returns the node that has the kth of all transitions, and which of its own that is,
// both from 0. With the counts 2, 0 and 3, the transition 3 is the transition 1 of node 2.
func (c *census) locate(k int) (node, own int) {
	widest := 1 << bits.Len(uint(len(c.counts)))
	for stride := widest; stride > 0; stride /= 2 {
		next := node + stride
		if next < len(c.sums) && c.sums[next] <= k { // it lies beyond these nodes
			k -= c.sums[next]
			node = next
		}
	}
	return node, k
}

// recount brings the census up to date.
func (m *Machine) recount() {
	c := m.census
	slices.Sort(c.stale) // so that any error is that of the first node
	for _, node := range c.stale {
		c.set(node, m.countEnabled(node))
		c.isStale[node] = false
	}
	c.stale = c.stale[:0]
}

// countEnabled counts the enabled transitions of a node. Whether a cast is
// enabled depends on its receivers, so it lists the node among their senders.
func (m *Machine) countEnabled(node int) (count int) {
	senders := m.census.senders
	list := m.transitions(node)
	for i := range list {
		t := &list[i]
		if !m.waits(t) {
			count++
		}
		if t.Kind != Cast {
			continue
		}
		for dest := range m.destsOf(t).All() {
			senders[dest.Index()] = append(senders[dest.Index()], node)
		}
	}
	return count
}
