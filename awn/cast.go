package awn

import (
	"math/rand/v2"

	"awndb/awn/internal/syntax"
	"awndb/awn/value"
)

// A cast ends a transmission. It is enabled once the rightmost process of every node that it
// reaches offers a receive. Where such a node offers several, the cast's pick says which.

// rightmost returns the place of the process that takes a node's packets from outside.
func (s *State) rightmost(node int) int { return s.layout.width(node) - 1 }

// receiver returns the nth way, from 0, in which a node can take a packet from outside, or nil.
func (m *Machine) receiver(node, nth int) *offer {
	offers := m.offered(node, m.rightmost(node))
	for i := range offers {
		if offers[i].site.form != syntax.Receive {
			continue
		}
		if nth <= 0 {
			return &offers[i]
		}
		nth--
	}
	return nil
}

// destsOf returns the set of nodes that a cast reaches.
func (m *Machine) destsOf(t *transition) value.Value {
	return m.Proc(int(t.Node), int(t.Proc)).Sending.Dests
}

// waits reports whether t is a cast that is not enabled yet. Every other transition of a node is enabled.
func (m *Machine) waits(t *transition) bool { return m.deaf(t) != noNode }

// deaf returns the first node that t is a cast to and that offers no receive, or noNode.
func (m *Machine) deaf(t *transition) int {
	if t.Kind != Cast {
		return noNode
	}
	node := noNode
	m.destsOf(t).Find(nil, func(dest value.Value) bool {
		if m.receiver(dest.Index(), 0) != nil {
			return false
		}
		node = dest.Index()
		return true
	})
	return node
}

// chosen returns the receive by which a cast's pick lets a node take the packet.
func (m *Machine) chosen(dest, pick value.Value) *offer {
	nth := 0
	if pick.Defined() {
		if number := pick.Lookup(dest); number.Defined() {
			nth = int(number.Int() - 1) // a pick counts from 1
		}
	}
	return m.receiver(dest.Index(), nth)
}

// undecided returns the receivers of a cast that offer several receives.
func (m *Machine) undecided(t *transition) (nodes []value.Value) {
	m.destsOf(t).Find(nil, func(dest value.Value) bool {
		hasSecond := m.receiver(dest.Index(), 1) != nil
		if hasSecond {
			nodes = append(nodes, dest)
		}
		return false // on to the next
	})
	return nodes
}

// countReceives returns in how many ways a node can take a packet.
func (m *Machine) countReceives(node int) (ways int) {
	for m.receiver(node, ways) != nil {
		ways++
	}
	return ways
}

// receives returns the first n picks of a cast. If B and C offer two receives
// each, those are {(B, 1), (C, 1)}, {(B, 1), (C, 2)}, {(B, 2), (C, 1)} and so on.
func (m *Machine) receives(t *transition, n int) []value.Value {
	nodes := m.undecided(t)
	if nodes == nil {
		return noPick()
	}
	picks := []value.Value{value.Empty}
	for _, dest := range nodes {
		var longer []value.Value
		for _, pick := range picks {
			for k := 0; len(longer) < n && m.receiver(dest.Index(), k) != nil; k++ {
				number := value.Int(int64(k + 1))
				longer = append(longer, pick.Store(dest, number))
			}
		}
		picks = longer
	}
	return picks
}

// acceptsReceives reports whether a cast's pick names a receive of each undecided node, and nothing else.
func (m *Machine) acceptsReceives(t *transition, pick value.Value) bool {
	nodes := m.undecided(t)
	if pick.Len() != len(nodes) {
		return false
	}
	for _, dest := range nodes {
		number := pick.Lookup(dest)
		if !number.Defined() || number.Int() < 1 || m.chosen(dest, pick) == nil {
			return false
		}
	}
	return true
}

// randomReceives draws a pick of a cast: from the list of all or, if that is long, for each receiver in turn.
func (m *Machine) randomReceives(t *transition, r *rand.Rand) value.Value {
	const listed = 256
	if picks := m.receives(t, listed+1); len(picks) <= listed {
		return picks[r.IntN(len(picks))]
	}
	pick := value.Empty
	for _, dest := range m.undecided(t) {
		number := 1 + r.IntN(m.countReceives(dest.Index()))
		pick = pick.Store(dest, value.Int(int64(number)))
	}
	return pick
}
