package awn

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A census counts the enabled transitions of each node, so that one of them can be
// drawn without listing all. It counts again only for the nodes that have changed.
type census struct {
	counts  []int
	sums    []int // a Fenwick tree over counts, from 1
	total   int
	stale   []int // the nodes to count again
	isStale []bool
	senders [][]int // of each node, those whose count has a cast to it
}

func newCensus(nodes int) *census {
	c := &census{counts: make([]int, nodes), sums: make([]int, nodes+1), isStale: make([]bool, nodes), senders: make([][]int, nodes)}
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
	for i := node + 1; i < len(c.sums); i += i & -i {
		c.sums[i] += more
	}
}

// locate returns the node that has the kth of all transitions, from 0, and which of its own that is.
func (c *census) locate(k int) (node, own int) {
	for stride := 1 << bits.Len(uint(len(c.counts))); stride > 0; stride /= 2 {
		if next := node + stride; next < len(c.sums) && c.sums[next] <= k {
			node, k = next, k-c.sums[next]
		}
	}
	return node, k
}

// recount brings the census up to date.
func (m *Machine) recount() {
	c := m.census
	slices.Sort(c.stale) // so that any error is that of the first node
	for _, node := range c.stale {
		list, count := m.transitions(node), 0
		for i := range list {
			if m.deaf(&list[i]) < 0 {
				count++
			}
			if list[i].Kind == Cast {
				for d := range m.Proc(node, int(list[i].Proc)).Sending.Dests.All() {
					c.senders[d.Index()] = append(c.senders[d.Index()], node)
				}
			}
		}
		c.set(node, count)
		c.isStale[node] = false
	}
	c.stale = c.stale[:0]
}

// Draw returns a random enabled move with a random one of its Variants, or ErrDeadlock.
// It is the move at r.IntN(n) among the n that Enabled lists.
func (m *Machine) Draw(r *rand.Rand) (step Step, err error) {
	defer m.env.Catch(&err)
	if m.census == nil {
		m.census = newCensus(len(m.Nodes))
		m.followers = append(m.followers, m.census)
	}
	moves, k, err := m.drawAmong(r)
	if err != nil || moves == nil {
		return step, cmp.Or(err, ErrDeadlock)
	}
	return m.Random(moves[k], r)
}

// drawAmong returns some of the enabled moves, and which of those is drawn.
func (m *Machine) drawAmong(r *rand.Rand) (moves []Move, k int, err error) {
	if !m.arriving() {
		m.recount()
	}
	if m.arriving() || m.census.total == 0 { // then there is at most a packet or a tick
		moves, err = m.Enabled(nil)
		k = r.IntN(max(len(moves), 1)) // every step uses up one random number, or a seed would give another run
		return moves, k, err
	}
	node, k := m.census.locate(r.IntN(m.census.total))
	moves, err = m.EnabledOn(node, nil)
	return moves, k, err
}
