package debug

import (
	"context"
	"errors"
	"fmt"
	"math"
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

// short ends a run before its goal, with a note that says why.
func short(format string, args ...any) (Outcome, error) {
	return Outcome{Short: true, Note: fmt.Sprintf(format, args...)}, nil
}

// Forever is a number of ticks or steps that no run reaches.
const Forever = math.MaxInt>>3 + 1

// savedStep is about the bytes of a step that a snapshot has to write out. A run leaves room
// for that text, so that what it has made can be opened again within the same budget.
const savedStep = 28

// reportEvery is the number of steps between two reports of progress.
const reportEvery = 1024

// A chooser returns the step for a run to take next, or the zero Step if there is none.
type chooser func() (choice, error)

// A goal reports whether a run should end in the current state, given the step that it would take next.
type goal func(next awn.Step) (bool, error)

// isNone reports whether a step is the zero Step.
func isNone(step awn.Step) bool { return step.Kind == 0 }

// run takes the steps that next chooses until done says so, for at most some ticks.
// done is asked first in every state, so a run may reach its goal where no step can follow.
func (s *Session) run(ctx context.Context, ticks int, next chooser, done goal) (Outcome, error) {
	m := s.Machine()
	start := s.Cursor()
	startTime := m.Time
	lastTick := start // the state before the latest tick, or the start
	var meter memory.Meter
	for {
		chosen, failure := next()
		step := chosen.Step
		node := m.Attended() // to blame for a failure; done may attend to another
		reached, err := done(step)
		if err != nil {
			return failed(err)
		}
		if reached {
			return Outcome{}, nil
		}

		taken := s.Cursor() - start
		switch {
		case failure != nil && failure != awn.ErrDeadlock:
			return failed(fmt.Errorf("on node %s after step %d, at time %d: %w", node, s.Cursor(), m.Time, failure))
		case isNone(step):
			if taken == 0 {
				return Outcome{}, s.Deadlock()
			}
			return short("%v", s.Deadlock())
		case step.Kind == awn.Tick:
			if m.Time-startTime >= ticks {
				return short("gave up after %s", source.Count(ticks, "tick"))
			}
			lastTick = s.Cursor()
		case s.Cursor()-lastTick > s.Net.Endless():
			return short("gave up after %d steps with no tick; the model may go round without end", s.Net.Endless())
		}
		if ctx.Err() != nil {
			return short("interrupted")
		}
		if s.Cursor() == s.Branch().Len() { // steps that the branch has already take no more room
			if chosen.by == "" {
				meter.Spare += savedStep
			}
			if err := meter.Check(); err != nil {
				return short("%v", err)
			}
		}

		if (taken+1)%reportEvery == 0 {
			s.report("time %d, step %d", m.Time, s.Cursor())
		}
		if _, err := s.TakeBy(chosen.by, step); err != nil {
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

func (s *Session) byPolicy() (choice, error) { return s.choice(s.Policy) }

// onward follows the branch as far as it goes, and then the policy.
func (s *Session) onward() (choice, error) {
	if s.Cursor() < s.Branch().Len() {
		return choice{Step: s.Branch().Step(s.Cursor() + 1)}, nil
	}
	return s.byPolicy()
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

func (s *Session) tick(ctx context.Context, n int, next chooser) (Outcome, error) {
	m := s.Machine()
	start := m.Time
	return s.run(ctx, Forever, next, func(next awn.Step) (bool, error) {
		settled := next.Kind == awn.Tick
		return settled && m.Time-start == n, nil
	})
}

// Until runs on until a formula holds.
func (s *Session) Until(ctx context.Context, q *awn.Query, ticks int) (Outcome, error) {
	return s.run(ctx, ticks, s.onward, func(awn.Step) (bool, error) {
		v, err := s.Machine().Eval(q, awn.Home{})
		return v.IsTrue(), err
	})
}
