package search

import (
	"slices"

	"awndb/awn"
)

// Why the reduction loses no settled state.
//
// Within one instant the settled states are the terminal ones: no step but a tick
// is enabled. A set of enabled transitions is persistent if no run of other
// transitions can enable one that conflicts with it, or conflict with it itself.
// Any run to a terminal state must then take a member of the set sooner or later,
// and that step commutes to the front. So it is enough to try that set alone; cycles
// do no harm to this. Two kinds of set are persistent:
//
//   - The transitions of a process that offers no send or receive and is not
//     sending. They read and write its own valuation only, and until it moves no
//     other transition involves it.
//   - All transitions of a group of nodes that no pending cast joins to another
//     node. Only casts cross nodes, and no new one falls due in this instant, since
//     a transmission takes at least one tick.
//
// A packet from the scenario holds up all else once it can be taken, and the next
// waits for it, so while one is due no steps commute, and all are tried.
//
// A pick that the model ignores changes nothing but its own variable, which the
// next call forgets; one option stands for all. That fails only if the process
// settles before the call. Find watches for this, and then starts again with that
// guard's options spelled out.

// persistent returns a persistent subset of the enabled moves, in their place.
func persistent(m *awn.Machine, moves []awn.Move) []awn.Move {
	if len(moves) == 1 || m.Due() {
		return moves
	}
	for _, move := range moves {
		if move.Kind != awn.Cast && m.Alone(move.Home()) {
			return slices.DeleteFunc(moves, func(other awn.Move) bool { return other.Home() != move.Home() })
		}
	}
	group := make([]int, len(m.Nodes)) // a union-find forest, with 1 added to each parent
	root := func(node int) int {
		for group[node] > 0 {
			node = group[node] - 1
		}
		return node
	}
	for node := range m.Nodes {
		for proc := range m.Runs(node).Roots {
			if s := m.Proc(node, proc).Sending; s != nil && s.Left == 0 {
				for d := range s.Dests.All() {
					if a, b := root(node), root(d.Index()); a != b {
						group[b] = a + 1
					}
				}
			}
		}
	}
	size := make([]int, len(m.Nodes))
	for _, move := range moves {
		size[root(int(move.Node))]++
	}
	bySize := func(a, b awn.Move) int { return size[root(int(a.Node))] - size[root(int(b.Node))] }
	smallest := root(int(slices.MinFunc(moves, bySize).Node))
	return slices.DeleteFunc(moves, func(move awn.Move) bool { return root(int(move.Node)) != smallest })
}
