package awn

import (
	"math/rand/v2"

	"awndb/awn/internal/lazy"
)

// There are two kinds of random step. Those of Draw and Random are for a policy, so snapshots pin
// them, though they favour some options. Those of DrawEvenly are for estimates, and may change.

// Draw returns a random enabled move with a random one of its Variants, or ErrDeadlock.
// It is the move at r.IntN(n) among the n that Enabled lists.
func (m *Machine) Draw(r *rand.Rand) (Step, error) {
	move, err := m.drawMove(r)
	if err != nil {
		return Step{}, err
	}
	return m.Random(move, r)
}

// DrawEvenly is Draw with the same chance for each of the move's Variants. Where that cannot be had, [Machine.Assumed] says so.
func (m *Machine) DrawEvenly(r *rand.Rand) (step Step, err error) {
	defer m.env.Catch(&err)
	move, err := m.drawMove(r)
	if err != nil {
		return step, err
	}
	t, err := m.find(move)
	switch {
	case err != nil:
		return step, err
	case t.Kind == Tick:
		delays, _ := lazy.Uniform(m.delays()) // they are finitely many
		return Step{move, delays.Draw(r)}, nil
	case t.Kind == Cast:
		return Step{move, m.randomReceives(&t, r)}, nil
	case !t.chooses():
		return Step{move, m.firstPick(&t)}, nil
	}

	site := t.offer.site
	guard := m.attendGuard(&t)
	drawn := m.code.Draw(&m.env.Env, guard, r)
	m.kept(site, drawn.Kept)
	if drawn.Uneven {
		m.assume(Assumption{Site: site, Var: site.Sets[0], Uneven: true})
	}
	return Step{move, drawn.Pick}, nil
}

// drawMove returns a random enabled move, or ErrDeadlock.
func (m *Machine) drawMove(r *rand.Rand) (move Move, err error) {
	defer m.env.Catch(&err)
	if m.census == nil {
		m.census = newCensus(len(m.Nodes))
		m.followers = append(m.followers, m.census)
	}
	moves, k, err := m.drawAmong(r)
	if err != nil {
		return move, err
	}
	if moves == nil {
		return move, ErrDeadlock
	}
	return moves[k], nil
}

// drawAmong returns some of the enabled moves, and which of those is drawn.
func (m *Machine) drawAmong(r *rand.Rand) (moves []Move, k int, err error) {
	if !m.arriving() {
		m.recount()
	}
	if m.arriving() || m.census.total == 0 { // then there is at most a packet or a tick
		moves, err = m.Enabled(nil)
		k = r.IntN(max(len(moves), 1)) // every step uses up one random number, or a seed would give another run
		return moves, k, err
	}
	drawn := r.IntN(m.census.total)
	node, k := m.census.locate(drawn)
	moves, err = m.EnabledOn(node, nil)
	return moves, k, err
}

// Random returns an enabled move with a random one of its Variants.
func (m *Machine) Random(move Move, r *rand.Rand) (step Step, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(move)
	if err != nil {
		return step, err
	}
	step = Step{move, m.firstPick(&t)}
	m.unsure = false
	switch {
	case t.Kind == Tick:
		step.Pick = m.delays().Random(r)
	case t.Kind == Guard && step.Pick.Defined():
		guard := m.attendGuard(&t)
		pick, open := guard.Random(&m.env.Env, r)
		m.kept(t.offer.site, open)
		m.unsure = guard.TookPatience(&m.env.Env)
		step.Pick = pick
	case t.Kind == Cast:
		step.Pick = m.randomReceives(&t, r)
	}
	return step, nil
}

// Repeatable reports whether the last step of Random or Draw follows from the state and the random
// numbers alone. It does not if values of an open variable were tried for as long as some work allowed.
func (m *Machine) Repeatable() bool { return !m.unsure }
