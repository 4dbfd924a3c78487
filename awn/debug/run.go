package debug

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/memory"
	"awndb/awn/source"
)

// An Outcome says why a run ended.
type Outcome struct {
	Stopped int    // the stop that fired, or 0
	Short   bool   // it did not get as far as it was asked to
	Note    string // for the user
}

func short(format string, args ...any) (Outcome, error) {
	return Outcome{Short: true, Note: fmt.Sprintf(format, args...)}, nil
}

// Forever is a number of ticks or steps that no run reaches.
const Forever = math.MaxInt>>3 + 1

// savedStep is about the bytes of a step in a snapshot. A run leaves room for that text,
// so that what it has made can be opened again within the same budget.
const savedStep = 28

// run takes steps until done says so, for at most some ticks. done sees each state
// with the step that next has chosen, or the zero Step if there is none.
func (s *Session) run(ctx context.Context, ticks int, next func() (awn.Step, error), done func(awn.Step) (bool, error)) (Outcome, error) {
	m, start := s.Machine(), s.Cursor()
	began, instant := m.Time, start
	var meter memory.Meter
	for {
		step, failure := next()
		node := m.Attended()
		if stop, err := done(step); stop || err != nil {
			return failed(err)
		}
		taken := s.Cursor() - start
		switch {
		case failure != nil && failure != awn.ErrDeadlock:
			return failed(fmt.Errorf("on node %s after step %d, at time %d: %w", node, s.Cursor(), m.Time, failure))
		case step.Kind == 0:
			if taken == 0 {
				return Outcome{}, s.Deadlock()
			}
			return short("%v", s.Deadlock())
		case step.Kind == awn.Tick && m.Time-began >= ticks:
			return short("gave up after %s", source.Count(ticks, "tick"))
		case step.Kind == awn.Tick:
			instant = s.Cursor()
		case s.Cursor()-instant > s.Net.Endless():
			return short("gave up after %d steps with no tick; the model may go round without end", s.Net.Endless())
		}
		if ctx.Err() != nil {
			return short("interrupted")
		}
		if s.Cursor() == s.Branch().Len() { // steps that the branch has already take no more room
			meter.Spare = savedStep * uint64(s.Size())
			if err := meter.Check(); err != nil {
				return short("%v", err)
			}
		}
		if taken%1024 == 1023 {
			s.report("time %d, step %d", m.Time, s.Cursor())
		}
		if _, err := s.Take(step); err != nil {
			return failed(fmt.Errorf("in step %d, at time %d: %w", s.Cursor()+1, m.Time, err))
		}
	}
}

// failed ends a run with an error. A lack of memory is no fault of the run, which keeps its steps.
func failed(err error) (Outcome, error) {
	if errors.Is(err, memory.ErrSpent) {
		return short("%v", err)
	}
	return Outcome{}, err
}

func (s *Session) report(format string, args ...any) {
	if s.Progress != nil {
		s.Progress(fmt.Sprintf(format, args...))
	}
}

// Deadlock returns the error that says why nothing is enabled.
func (s *Session) Deadlock() error {
	const shown = 3
	causes, err := s.Machine().Obstacles()
	if len(causes) > shown {
		causes = append(causes[:shown], fmt.Sprintf("and %d more", len(causes)-shown))
	}
	return errors.Join(fmt.Errorf("%w: %s", awn.ErrDeadlock, strings.Join(causes, "; ")), err)
}

func (s *Session) byPolicy() (awn.Step, error) { return s.Choose(nil) }

// onward follows the branch as far as it goes, and then the policy.
func (s *Session) onward() (awn.Step, error) {
	if s.Cursor() < s.Branch().Len() {
		return s.Branch().Step(s.Cursor() + 1), nil
	}
	return s.Choose(nil)
}

// Step takes n steps by the policy.
func (s *Session) Step(ctx context.Context, n int) (Outcome, error) {
	start := s.Cursor()
	return s.run(ctx, Forever, s.byPolicy, func(awn.Step) (bool, error) { return s.Cursor()-start == n, nil })
}

// Tick runs by the policy until n more ticks have passed and the state is settled.
func (s *Session) Tick(ctx context.Context, n int) (Outcome, error) {
	return s.tick(ctx, n, s.byPolicy)
}

// TickAlong is Tick, but follows the branch as far as that goes.
func (s *Session) TickAlong(ctx context.Context, n int) (Outcome, error) {
	return s.tick(ctx, n, s.onward)
}

func (s *Session) tick(ctx context.Context, n int, next func() (awn.Step, error)) (Outcome, error) {
	m := s.Machine()
	start := m.Time
	return s.run(ctx, Forever, next, func(next awn.Step) (bool, error) { return next.Kind == awn.Tick && m.Time-start == n, nil })
}

// Until runs on until a formula holds.
func (s *Session) Until(ctx context.Context, q *awn.Query, ticks int) (Outcome, error) {
	return s.run(ctx, ticks, s.onward, func(awn.Step) (bool, error) {
		v, err := s.Machine().Eval(q, awn.Home{})
		return v.IsTrue(), err
	})
}

// Continue runs on to the next stop, for at most some ticks and steps.
func (s *Session) Continue(ctx context.Context, ticks, steps int) (Outcome, error) {
	w, fired, start := s.newSentry(), 0, s.Cursor()
	out, err := s.run(ctx, ticks, s.onward, func(next awn.Step) (_ bool, err error) {
		fired, err = w.check(s.Machine(), next)
		return fired != 0 || s.Cursor()-start == steps, err
	})
	out.Stopped = fired
	return out, err
}

// Reverse goes back to the last stop, or else to the start.
func (s *Session) Reverse(ctx context.Context) (out Outcome, err error) {
	b, found := s.Branch(), 0
	armed := slices.ContainsFunc(s.Stops, func(stop Stop) bool { return !stop.Disabled })
	for to := s.Cursor() - 1; armed && to > 0 && found == 0; to = s.Stretch(to) {
		if ctx.Err() != nil {
			return short("interrupted")
		}
		s.report("back at step %d", to)
		w := s.newSentry()
		if err := s.Replay(b, s.Stretch(to), to, func(n int, m *awn.Machine) error {
			fired, err := w.check(m, b.Step(n+1))
			if fired != 0 {
				found, out.Stopped = n, fired
			}
			return err
		}); err != nil {
			return out, err
		}
	}
	if found == 0 {
		out.Note = "no stop before this; back at the start"
	}
	return out, s.Goto(b, found)
}
