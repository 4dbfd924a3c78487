package pane

import (
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/history"
	"awndb/tui/internal/session"
)

// An onward is a step that has been taken from the state at the cursor.
type onward struct {
	awn.Step
	branch  *history.Branch // that stores it
	current bool            // the current branch goes on with it
}

// onwards returns each such step once, the current branch's first.
func onwards(s Scene) (steps []onward) {
	current, n := s.Session.Branch(), s.Session.Cursor()
	for _, b := range s.Session.Branches() {
		goesOn := b.Len() > n && s.Session.Spot().LeadsTo(session.EndOf(b))
		if !goesOn || b.Owner(n+1) != b {
			continue
		}
		step := onward{b.Step(n + 1), b, !s.Session.AtEnd() && current.Owner(n+1) == b}
		if step.current {
			steps = slices.Insert(steps, 0, step)
		} else {
			steps = append(steps, step)
		}
	}
	return steps
}

// branchesBy names the other branches that go on with a move, as History does: "├2 ├3 ".
func branchesBy(steps []onward, move awn.Move) (text string) {
	for _, step := range steps {
		if step.Move == move && !step.current {
			text += fmt.Sprintf("├%d ", step.branch.ID)
		}
	}
	return text
}

// where says on which branch the step has been taken.
func (o onward) where() string {
	if o.current {
		return "on this branch"
	}
	return fmt.Sprint("on branch ", o.branch.ID)
}
