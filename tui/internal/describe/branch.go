package describe

import (
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
)

// Branch says how a branch parts from its parent, and how far it goes.
func Branch(net *awn.Network, b *history.Branch) string {
	extent := fmt.Sprintf("to step %d, time %d", b.Len(), b.Time(b.Len()))
	if b.Parent == nil {
		return extent
	}
	extent = fmt.Sprintf("from step %d of branch %d %s", b.Fork, b.Parent.ID, extent)
	switch {
	case b.Note != "":
		return b.Note + "; " + extent
	case b.Len() > b.Fork:
		return Departure(net, b, b.Parent, b.Fork+1) + "; " + extent
	}
	return extent
}

// Departure names step n of a branch. If another branch makes the same move
// there, it names both picks, as in "B guard PROCESS_HELLO:1 with 7, not 1".
func Departure(net *awn.Network, b, other *history.Branch, n int) string {
	step := b.Step(n)
	sameMove := n <= other.Len() && other.Move(n) == step.Move
	if !sameMove || step.Kind.FromOutside() {
		return Step(net, step) + picking(step, debug.Gist(step.Pick))
	}
	rival := other.Step(n)
	picks := debug.Contrast(step.Pick, rival.Pick)
	return Step(net, step) + picking(step, picks[0]) + ", not" + strings.TrimPrefix(picking(rival, picks[1]), " with")
}

// picking says what a step picks, given the text of that.
func picking(step awn.Step, pick string) string {
	switch {
	case step.Kind == awn.Tick && step.Pick.IsEmpty():
		return " on time"
	case step.Kind == awn.Tick:
		return " delaying " + pick
	case step.Kind.OfProcess() && step.Pick.Defined():
		return " with " + pick
	}
	return ""
}
