package history

import (
	"awndb/awn"
	"awndb/awn/memory"
)

// A machine gets to a state by replaying steps from an earlier state that is kept. There are two
// kinds. A branch has a checkpoint every History.spacing steps, for good. Between those, a replay
// leaves a recent state every History.fine steps, of which the oldest are forgotten. So the first
// step back may replay all from a checkpoint on, but the next ones start from a recent state nearby.

// maxRecent is the number of recent states that are kept.
const maxRecent = 128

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
func (h *History) lookBehind(b *Branch, n int) error {
	const shares = 32
	checkpoint := b.checkpoint(n).step
	distance := n - checkpoint
	if checkpoint == 0 || distance >= shares {
		return nil
	}
	upTo := checkpoint - 1 - distance*h.spacing/shares
	return h.seek(h.scratch, b, upTo-upTo%h.fine, elsewhere)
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
		h.passed(h.scratch, b, n+1)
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
		h.passed(m, b, now)
	}
	return nil
}

// keptBefore returns the state from which to replay up to state n of b: the latest
// recent state up to n or, if there is none since the last checkpoint, that.
func (h *History) keptBefore(b *Branch, n int) at[*awn.State] {
	checkpoint := b.checkpoint(n)
	lastFine := n - n%h.fine
	for step := lastFine; step > checkpoint.step; step -= h.fine {
		if state := h.recent[position{b.Owner(step), step}]; state != nil {
			return at[*awn.State]{step, state}
		}
	}
	return checkpoint
}

// passed keeps the machine's state, which is state n of b, among the recent ones if n is on the fine spacing.
func (h *History) passed(m *awn.Machine, b *Branch, n int) {
	if n%h.fine == 0 {
		h.keep(m, b, n, maxRecent)
	}
}

// keep adds a machine's state to the recent ones, and forgets the oldest of those if they are more than most.
func (h *History) keep(m *awn.Machine, b *Branch, n, most int) {
	if memory.Tight() {
		h.forgetRecent()
	}
	here := position{b.Owner(n), n}
	if h.recent[here] != nil {
		return
	}
	h.recent[here] = m.Freeze()
	h.order = append(h.order, here)
	for len(h.order) > most {
		oldest := h.order[0]
		delete(h.recent, oldest)
		h.order = h.order[1:]
	}
}

func (h *History) forgetRecent() {
	clear(h.recent)
	h.order = nil
}
