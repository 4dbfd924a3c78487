package history

import (
	"awndb/awn"
	"awndb/awn/memory"
)

// A machine gets to a state by replaying steps from an earlier state that is kept. There are three
// kinds. A branch has a checkpoint every History.spacing steps, for good. Between those, a replay leaves
// fine states, and just before its goal near ones; the oldest of both are forgotten. So a jump
// may replay all from a checkpoint on, but a step back from there starts from a state nearby.

// The numbers of recent states that are kept.
const (
	maxFine = 128
	maxNear = 64
)

// elsewhere tells seek that a machine is not known to be in a state of the branch.
const elsewhere = -1

// Goto moves the cursor to state n of a branch, which must have it.
func (h *History) Goto(b *Branch, n int) error {
	h.noteEnd()
	now := elsewhere
	sharesCursor := b.Owner(h.cursor) == h.branch.Owner(h.cursor)
	if sharesCursor {
		now = h.cursor
	}
	h.branch = b
	h.cursor = n
	if err := h.seek(h.machine, b, n, now); err != nil {
		return err
	}
	return h.lookBehind(b, n)
}

// lookBehind replays some of the steps before a checkpoint that is close behind state n: the closer, the more.
// That spreads their work over many steps back, so that the one which crosses the checkpoint is quick too.
// With 6,400 steps between checkpoints, it replays the first 100 at a distance of 63, and all at 0.
func (h *History) lookBehind(b *Branch, n int) error {
	const shares = 64
	checkpoint := b.checkpoint(n).step
	distance := n - checkpoint
	if checkpoint == 0 || distance >= shares {
		return nil
	}
	goal := checkpoint - 1
	due := goal - distance*h.spacing/shares
	lastKept := due - due%h.fine.apart // the steps after that would be replayed in vain
	return h.approach(h.scratch, b, lastKept, elsewhere, goal)
}

// State returns state n of a branch.
func (h *History) State(b *Branch, n int) (*awn.State, error) {
	if b == h.branch && n == h.cursor {
		return h.machine.Freeze(), nil
	}
	err := h.seek(h.scratch, b, n, elsewhere)
	return h.scratch.Freeze(), err
}

// Replay shows visit the states from one to another of a branch, in a machine
// that it must not move. It stops at an error. visit must not call State.
func (h *History) Replay(b *Branch, from, to int, visit func(n int, m *awn.Machine) error) error {
	if err := h.seek(h.scratch, b, from, elsewhere); err != nil {
		return err
	}
	for n := from; ; n++ {
		if err := visit(n, h.scratch); err != nil {
			return err
		}
		if n == to {
			return nil
		}
		if _, err := h.scratch.Redo(b.Step(n + 1)); err != nil {
			return err
		}
		h.passed(h.scratch, b, n+1, to)
	}
}

// Stretch returns a state before n from which replaying up to n is quick.
func (h *History) Stretch(n int) int { return h.branch.checkpoint(n - 1).step }

// Preview returns the state to which a step would lead.
func (h *History) Preview(step awn.Step) (*awn.State, awn.Effect, error) {
	h.scratch.Reset(h.machine.Freeze())
	e, err := h.scratch.Apply(step)
	return h.scratch.Freeze(), e, err
}

// seek puts a machine in state n of b. now is the state of b that the machine is in, or elsewhere.
func (h *History) seek(m *awn.Machine, b *Branch, n, now int) error {
	return h.approach(m, b, n, now, n)
}

// approach is seek on the way to a later state, near which it is worth keeping more.
func (h *History) approach(m *awn.Machine, b *Branch, n, now, goal int) error {
	kept := h.keptBefore(b, n)
	onTheWay := kept.step <= now && now <= n
	if !onTheWay {
		m.Reset(kept.value)
		now = kept.step
	}
	for now < n {
		now++
		if _, err := m.Redo(b.Step(now)); err != nil {
			return err
		}
		h.passed(m, b, now, goal)
	}
	m.Invest(b.Owner(n).invested)
	return nil
}

// keptBefore returns the latest state that is kept, up to state n of b.
func (h *History) keptBefore(b *Branch, n int) at[*awn.State] {
	kept := h.fine.after(b.checkpoint(n), b, n)
	return h.near.after(kept, b, n)
}

// passed may keep the machine's state, which is state n of b, on the way to a goal.
func (h *History) passed(m *awn.Machine, b *Branch, n, goal int) {
	if n%h.near.apart != 0 {
		return
	}
	if memory.Tight() {
		h.forgetRecent()
	}
	h.fine.pass(m, b, n, maxFine)
	if goal-n < h.fine.apart {
		h.near.pass(m, b, n, maxNear)
	}
}

// ranPast is passed for a new step. It keeps fewer states, since most runs are never rewound.
func (h *History) ranPast(n int) {
	const sparser = 4
	apart := sparser * h.fine.apart
	if n%apart != 0 {
		return
	}
	if memory.Tight() {
		h.forgetRecent()
	}
	h.fine.pass(h.machine, h.branch, n, h.spacing/apart+1)
}

func (h *History) forgetRecent() {
	h.fine.forget()
	h.near.forget()
}
