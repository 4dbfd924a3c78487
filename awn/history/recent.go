package history

import "awndb/awn"

// recents are states that replays have passed lately, a fixed number of steps apart.
type recents struct {
	apart  int
	states map[position]*awn.State
	order  []position // oldest first
}

// pass keeps a machine's state, which is state n of b, if n is on the spacing.
// Of more than most states, it forgets the oldest.
func (r *recents) pass(m *awn.Machine, b *Branch, n, most int) {
	if n%r.apart != 0 {
		return
	}
	here := position{b.Owner(n), n}
	if r.states[here] != nil {
		return
	}
	if r.states == nil {
		r.states = map[position]*awn.State{}
	}
	r.states[here] = m.Freeze()
	r.order = append(r.order, here)
	for len(r.order) > most {
		delete(r.states, r.order[0])
		r.order = r.order[1:]
	}
}

// after returns the latest state of b up to n that is later than another one, or else that.
func (r *recents) after(other at[*awn.State], b *Branch, n int) at[*awn.State] {
	for step := n - n%r.apart; step > other.step; step -= r.apart {
		if state := r.states[position{b.Owner(step), step}]; state != nil {
			return at[*awn.State]{step, state}
		}
	}
	return other
}

func (r *recents) forget() {
	r.states = nil
	r.order = nil
}
