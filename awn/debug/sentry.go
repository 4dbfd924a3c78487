package debug

import (
	"fmt"

	"awndb/awn"
	"awndb/awn/value"
)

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

// check returns the first stop that fires in a machine's state, given the next step if there is one, or 0.
// None fires in the first state that it sees.
func (w *sentry) check(m *awn.Machine, next awn.Step) (fired int, err error) {
	fresh := w.watched == nil
	if fresh {
		w.watched = make([]value.Value, len(w.watches))
	}
	first, err := w.changedWatch(m)
	if err == nil && next.Kind != 0 && len(w.breaks) > 0 {
		first, err = w.passedBreak(m, next, first)
	}
	if err != nil || fresh || first == len(w.Stops) {
		return 0, err
	}
	return w.Stops[first].ID, nil
}

// changedWatch returns the place in Stops of the first watch whose value has changed, or else their number.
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

// passedBreak returns the place of the first breakpoint that a step passes, if that comes before some place.
func (w *sentry) passedBreak(m *awn.Machine, next awn.Step, first int) (_ int, err error) {
	if w.passes, err = m.Passes(w.passes[:0], next); err != nil {
		return 0, err
	}
	for _, p := range w.passes {
		for _, i := range w.breaks[Line{p.Site.Process, p.Site.Line}] {
			stop, holds := &w.Stops[i], value.True
			if i >= first || stop.Node >= 0 && stop.Node != p.Node {
				continue
			}
			if stop.Condition != nil {
				if holds, err = m.EvalAt(stop.Condition, p); err != nil {
					return 0, w.blame(i, err)
				}
			}
			if holds.IsTrue() {
				first = i
			}
		}
	}
	return first, nil
}

func (w *sentry) blame(stop int, err error) error {
	return fmt.Errorf("in stop %d: %w", w.Stops[stop].ID, err)
}
