package debug

import (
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
		for proc := range net.Runs(node).Roots {
			before := from.Proc(node, proc)
			after := to.Proc(node, proc)
			if before == after { // states share the processes that have not moved
				continue
			}
			home := awn.Home{Node: node, Proc: proc}
			for slot, old := range before.Vars {
				if now := after.Vars[slot]; !value.Equal(old, now) {
					changes = append(changes, Change{Home: home, Var: net.Vars[slot], Old: old, New: now})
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
	gone := removed.Members()
	came := added.Members()
	shared := sharedKeys(gone).Union(sharedKeys(came))
	sameRow := func(a, b value.Value) bool { return value.Equal(a.Key(), b.Key()) && !shared.Has(a.Key()) }

	// Both lists are sorted, so merging them brings the two versions of a row together.
	for len(gone) > 0 && len(came) > 0 {
		switch {
		case sameRow(gone[0], came[0]):
			rows = append(rows, Row{Old: gone[0], New: came[0]})
			gone = gone[1:]
			came = came[1:]
		case value.Compare(gone[0], came[0]) < 0:
			rows = append(rows, Row{Old: gone[0]})
			gone = gone[1:]
		default:
			rows = append(rows, Row{New: came[0]})
			came = came[1:]
		}
	}
	for _, row := range gone {
		rows = append(rows, Row{Old: row})
	}
	for _, row := range came {
		rows = append(rows, Row{New: row})
	}
	return rows
}

// sharedKeys returns the set of the keys that several of some sorted rows have.
func sharedKeys(rows []value.Value) value.Value {
	var keys []value.Value
	for i := 1; i < len(rows); i++ {
		if key := rows[i].Key(); value.Equal(key, rows[i-1].Key()) {
			keys = append(keys, key)
		}
	}
	return value.Set(keys...)
}
