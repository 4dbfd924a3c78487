package snapshots

import (
	"errors"
	"fmt"

	"awndb/awn"
	"awndb/awn/history"
	"awndb/awn/memory"
)

// errOtherSteps says that the steps of a tally do not have its digest.
var errOtherSteps = errors.New("the policy takes other steps than those that were saved")

// tally takes the steps that a line counts: all of them, or none if they do not come out as they were saved.
func (r *replay) tally(line string) error {
	t, err := parseTally(line)
	if err != nil {
		return r.breakOff(err.Error())
	}
	name := t.policy.String()
	take := func(step awn.Step) (awn.Effect, error) { return r.TakeBy(name, step) }
	if r.original != nil {
		take = func(step awn.Step) (awn.Effect, error) { return r.passOn(step, t.policy) }
	}
	undo := r.Savepoint()
	failure, err := r.unfold(t, r.asItRan(), take)
	if err != nil {
		return err
	}
	if failure != nil {
		undo()
		return r.refuse(t, failure)
	}
	return r.halt
}

// unfold lets a tally's policy choose its steps on a machine, and has take take them there.
// A failure says why they are not the saved ones. An error ends the whole replay.
func (r *replay) unfold(t tally, m *awn.Machine, take func(awn.Step) (awn.Effect, error)) (failure, err error) {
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
		if err := r.pause(); err != nil {
			return nil, err
		}
		e, failure := next(taken)
		if mayLackWork(failure) {
			jump(m)
			e, failure = next(taken)
		}
		if errors.Is(failure, memory.ErrSpent) {
			return nil, failure
		}
		if failure != nil {
			return fmt.Errorf("the policy fails in step %d: %s", taken+1, reason(failure)), nil
		}
		trail = trail.After(e.Step)
	}
	if digestOf(uint64(trail)) != t.trail {
		return errOtherSteps, nil
	}
	return nil, nil
}

// jump takes a machine away from its state and back, which grants it the work that has gone into memos.
func jump(m *awn.Machine) {
	here := m.Freeze()
	m.Reset(m.Start)
	m.Reset(here)
}

// refuse ends the branch before the steps of a tally.
func (r *replay) refuse(t tally, failure error) error {
	steps := someSteps(r.branch.Len()+1, r.branch.Len()+t.steps)
	return r.breakOff(fmt.Sprintf("among %s, %v; the file has been changed", steps, failure))
}

// breakOff ends the branch before the current line.
func (r *replay) breakOff(cause string) error {
	r.warn("%sbranch %d stops before step %d: %s", r.place(), r.id, r.branch.Len()+1, cause)
	return errBroken
}
