package debug

import (
	"context"
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// Continue runs on to the next stop, for at most some ticks and steps.
func (s *Session) Continue(ctx context.Context, ticks, steps int) (Outcome, error) {
	w := s.newSentry()
	start := s.Cursor()
	fired := 0
	out, err := s.run(ctx, ticks, s.onward, func(next awn.Step) (_ bool, err error) {
		fired, err = w.check(s.Machine(), next)
		return fired != 0 || s.Cursor()-start == steps, err
	})
	out.Stopped = fired
	return out, err
}

// Reverse goes back to the last stop, or else to the start.
func (s *Session) Reverse(ctx context.Context) (out Outcome, err error) {
	b := s.Branch()
	found := 0
	armed := slices.ContainsFunc(s.Stops, func(stop Stop) bool { return !stop.Disabled })
	// A machine only runs forwards, so replay one stretch after another, the latest first.
	for to := s.Cursor() - 1; armed && to > 0 && found == 0; to = s.Stretch(to) {
		if ctx.Err() != nil {
			return short("interrupted")
		}
		s.report("back at step %d", to)
		found, out.Stopped, err = s.lastStop(s.Stretch(to), to)
		if err != nil {
			return out, err
		}
	}
	if found == 0 {
		out.Note = "no stop before this; back at the start"
	}
	return out, s.Goto(b, found)
}

// lastStop returns the last state after from and up to to in which a stop fires, and
// the ID of that stop. Both are 0 if there is none.
func (s *Session) lastStop(from, to int) (found, id int, err error) {
	b := s.Branch()
	w := s.newSentry()
	err = s.Replay(b, from, to, func(n int, m *awn.Machine) error {
		fired, err := w.check(m, b.Step(n+1))
		if fired != 0 {
			found = n
			id = fired
		}
		return err
	})
	return found, id, err
}

// A sentry follows a run from state to state, and says where it should stop.
type sentry struct {
	*Session
	watches []int          // the enabled ones, by their places in Stops
	breaks  map[Line][]int // likewise
	watched []value.Value  // the values of the watches in the state before; nil in the first
}

func (s *Session) newSentry() *sentry {
	w := &sentry{Session: s, breaks: map[Line][]int{}}
	for i, stop := range s.Stops {
		switch {
		case stop.Disabled:
		case stop.Watch != nil:
			w.watches = append(w.watches, i)
		default:
			w.breaks[stop.Line] = append(w.breaks[stop.Line], i)
		}
	}
	return w
}

// check returns the ID of the stop that fires in a machine's state, or 0. Of several it is
// the first in Stops. next is the step about to be taken, or the zero Step.
// No stop fires in the first state that a sentry sees, so that a run can leave a stop.
func (w *sentry) check(m *awn.Machine, next awn.Step) (fired int, err error) {
	fresh := w.watched == nil
	if fresh {
		w.watched = make([]value.Value, len(w.watches))
	}
	first, err := w.changedWatch(m)
	if err != nil {
		return 0, err
	}
	if !isNone(next) && len(w.breaks) > 0 {
		first, err = w.passedBreak(m, next, first)
		if err != nil {
			return 0, err
		}
	}
	if fresh || first == len(w.Stops) {
		return 0, nil
	}
	return w.Stops[first].ID, nil
}

// changedWatch returns the place in Stops of the first watch whose value has changed, or else len(Stops).
func (w *sentry) changedWatch(m *awn.Machine) (first int, err error) {
	first = len(w.Stops)
	for k, i := range w.watches {
		now, err := m.Eval(w.Stops[i].Watch, awn.Home{})
		if err != nil {
			return 0, w.blame(i, err)
		}
		if !value.Equal(now, w.watched[k]) {
			first = min(first, i)
		}
		w.watched[k] = now
	}
	return first, nil
}

// passedBreak returns the place in Stops of the first breakpoint that a step passes.
// It looks only at those before the place first, and returns that if it passes none of them.
func (w *sentry) passedBreak(m *awn.Machine, next awn.Step, first int) (_ int, err error) {
	w.passes, err = m.Passes(w.passes[:0], next)
	if err != nil {
		return 0, err
	}
	for _, p := range w.passes {
		for _, i := range w.breaks[Line{p.Site.Process, p.Site.Line}] {
			if i >= first {
				continue
			}
			fires, err := w.Stops[i].firesAt(m, p)
			if err != nil {
				return 0, w.blame(i, err)
			}
			if fires {
				first = i
			}
		}
	}
	return first, nil
}

// firesAt reports whether a pass through a breakpoint's line is on its node and meets its condition.
func (stop *Stop) firesAt(m *awn.Machine, p awn.Pass) (bool, error) {
	if stop.Node >= 0 && stop.Node != p.Node {
		return false, nil
	}
	if stop.Condition == nil {
		return true, nil
	}
	holds, err := m.EvalAt(stop.Condition, p)
	if err != nil {
		return false, err
	}
	return holds.IsTrue(), nil
}

func (w *sentry) blame(stop int, err error) error {
	return fmt.Errorf("in stop %d: %w", w.Stops[stop].ID, err)
}
