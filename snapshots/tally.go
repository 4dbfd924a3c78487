package snapshots

import (
	"cmp"
	"errors"
	"fmt"

	"awndb/awn"
	"awndb/awn/history"
	"awndb/awn/memory"
)

// A mismatch says why the steps of a tally are not those that were saved.
type mismatch string

func (m mismatch) Error() string { return string(m) }

// tally takes the steps that a line counts: all of them, or none if they do not come out as they were saved.
func (r *replay) tally(line string) error {
	t, err := parseTally(line)
	if err != nil {
		return r.breakOff(err.Error())
	}
	undo := r.Savepoint()
	if r.original == nil {
		err = r.unfoldHere(t)
	} else {
		err = r.unfoldOnOriginal(t)
	}
	if cause, ok := errors.AsType[mismatch](err); ok {
		undo()
		steps := someSteps(r.branch.Len()+1, r.branch.Len()+t.steps)
		return r.breakOff(fmt.Sprintf("among %s, %s", steps, cause))
	}
	return err
}

func (r *replay) unfoldHere(t tally) error {
	name := t.policy.String()
	return r.unfold(t, r.Machine(), func(step awn.Step) (awn.Effect, error) { return r.TakeBy(name, step) })
}

// unfoldOnOriginal has the original take each step, and then the edited model. Once that has broken off,
// the original goes on alone, since only the digest of all the steps shows that they were the saved ones.
func (r *replay) unfoldOnOriginal(t tally) error {
	var brokenOff error
	err := r.unfold(t, r.original.Machine, func(step awn.Step) (awn.Effect, error) {
		e, err := r.original.Redo(step)
		if err == nil && brokenOff == nil {
			brokenOff = r.passOn(e, t.policy)
		}
		return e, err
	})
	return cmp.Or(err, brokenOff)
}

// unfold lets a tally's policy choose its steps on a machine, and has take take them there.
func (r *replay) unfold(t tally, m *awn.Machine, take func(awn.Step) (awn.Effect, error)) error {
	start := r.branch.Len()
	next := func(taken int) (awn.Effect, error) {
		step, err := t.policy.Choose(m, taken)
		if err != nil {
			return awn.Effect{}, err
		}
		return take(step)
	}
	var trail history.Trail
	for taken := start; taken < start+t.steps; taken++ {
		if err := r.mayGoOn(); err != nil {
			return err
		}
		e, err := next(taken)
		if mayLackWork(err) {
			m.Invest(m.Invested()) // which grants that work again, as a jump does
			e, err = next(taken)
		}
		if errors.Is(err, memory.ErrSpent) {
			return err
		}
		if err != nil {
			return mismatch(fmt.Sprintf("the policy fails in step %d: %s", taken+1, reason(err)))
		}
		trail = trail.After(e.Step)
	}
	if digestOf(uint64(trail)) != t.trail {
		return mismatch("the policy takes other steps than those that were saved; the file has been changed")
	}
	return nil
}

// breakOff ends the branch before the current line.
func (r *replay) breakOff(cause string) error {
	r.warn("%sbranch %d stops before step %d: %s", r.place(), r.id, r.branch.Len()+1, cause)
	return errBroken
}
