package session

import "awndb/awn/history"

// A Spot is a state of the history.
type Spot struct {
	Branch *history.Branch
	Step   int
}

// LeadsTo reports whether the steps to another state pass through this one.
func (p Spot) LeadsTo(other Spot) bool {
	return p.Step <= other.Step && other.Branch.Owner(p.Step) == p.Branch.Owner(p.Step)
}

// EndOf returns the last state of a branch.
func EndOf(b *history.Branch) Spot { return Spot{b, b.Len()} }

// Spot returns the state at the cursor.
func (v View) Spot() Spot { return Spot{v.Branch(), v.Cursor()} }
