package history

import (
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// A snapshot does not list the steps that a policy has chosen: it counts them, and has digests
// to show that they come out the same again. A branch works those out as it grows, so that
// saving takes no look at such steps.

// A Passage is some steps in a row that were chosen in the same way.
type Passage struct {
	From, To int    // the states before and after it
	By       string // the policy that chose its steps, or "" if none did
	Trail    Trail
	State    uint64 // the hash of state To, or 0; it is known at a milestone and at the end of the branch
}

// A Trail is a hash of some steps. Snapshots record it, so it must never change.
type Trail uint64

// After returns the trail with one more step.
func (t Trail) After(step awn.Step) Trail {
	place := uint64(step.Node)<<32 | uint64(step.Site)
	kind := uint64(step.Kind)<<16 | uint64(step.Nth)
	h := value.Mix(uint64(t)+kind, place)
	return Trail(value.Mix(h, step.Pick.Hash()))
}

// isMilestone reports whether a passage has to end in state n. The milestones thin out
// as a run goes on: a short one is checked closely, and a long one stays small.
func isMilestone(n int) bool {
	switch {
	case n <= 10_000:
		return n%100 == 0
	case n <= 1_000_000:
		return n%1000 == 0
	}
	return n%10_000 == 0
}

// Passages returns the steps that a branch of a [Tree] has of its own, as passages.
func (b *Branch) Passages() []Passage {
	if b.passage.To == b.passage.From {
		return b.passages
	}
	return append(slices.Clip(b.passages), b.passage)
}

// addToPassage adds the branch's last step to its passages. The machine is in the state after that.
func (b *Branch) addToPassage(step awn.Step, by string, after *awn.Machine) {
	b.passage.State = 0 // that was for the end of the branch, which has moved
	if by != b.passage.By {
		b.endPassage()
	}
	p := &b.passage
	p.To++
	p.By = by
	p.Trail = p.Trail.After(step)
	if isMilestone(p.To) {
		p.State = after.Freeze().Hash()
		b.endPassage()
	}
}

// endPassage begins a new passage, and keeps the one before unless it has no steps.
func (b *Branch) endPassage() {
	last := b.passage
	if last.To > last.From {
		b.passages = append(b.passages, last)
	}
	b.passage = Passage{From: last.To, To: last.To}
}

// noteEnd records the hash of the branch's last state, if the cursor is there.
// It comes before whatever takes the machine away, or copies the branch.
func (h *History) noteEnd() {
	p := &h.branch.passage
	if p.To == h.cursor && p.State == 0 {
		p.State = h.machine.Freeze().Hash()
	}
}
