package debug

import (
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// A Change is a variable that has different values in two states.
type Change struct {
	awn.Home
	Var      *awn.Var
	Old, New value.Value // undefined where it has none
}

// Changes compares two states of a network.
func Changes(net *awn.Network, from, to *awn.State) (changes []Change) {
	for node := range net.Nodes {
		for proc := range net.Width() {
			a, b := from.Proc(node, proc), to.Proc(node, proc)
			for slot := 0; a != b && slot < len(a.Vars); slot++ {
				if !value.Equal(a.Vars[slot], b.Vars[slot]) {
					changes = append(changes, Change{awn.Home{Node: node, Proc: proc}, net.Vars[slot], a.Vars[slot], b.Vars[slot]})
				}
			}
		}
	}
	return changes
}

// A Row is a member of a set that was added (Old is undefined), removed (New is), or changed.
type Row struct{ Old, New value.Value }

// Rows compares two sets. A member that went and one that came are the same
// row if they alone have their key.
func Rows(old, now value.Value) (rows []Row) {
	added, removed := now.Diff(old)
	gone, came := removed.Members(), added.Members()
	count := map[uint64]int{}
	for _, row := range slices.Concat(gone, came) {
		count[row.Key().Hash()]++
	}
	for len(gone) > 0 || len(came) > 0 {
		switch {
		case len(gone) > 0 && len(came) > 0 && value.Equal(gone[0].Key(), came[0].Key()) && count[gone[0].Key().Hash()] == 2:
			rows = append(rows, Row{gone[0], came[0]})
			gone = gone[1:]
			came = came[1:]
		case len(came) == 0 || len(gone) > 0 && value.Compare(gone[0], came[0]) < 0:
			rows = append(rows, Row{Old: gone[0]})
			gone = gone[1:]
		default:
			rows = append(rows, Row{New: came[0]})
			came = came[1:]
		}
	}
	return rows
}
