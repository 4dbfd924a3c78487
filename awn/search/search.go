// Package search looks for a run that reaches a settled state in which a formula
// holds: among all runs (Find) or among random ones (Sample).
package search

import (
	"context"
	"fmt"

	"awndb/awn"
)

// A Goal says what to look for, and from where.
type Goal struct {
	Net      *awn.Network
	From     *awn.State
	Formula  *awn.Query
	Within   int          // ticks
	Progress func(string) // may be nil; called from any goroutine
}

// An Ending says how a run ends.
type Ending string

// The endings that are worth reporting.
const (
	Witness  Ending = "witness"  // the formula holds
	Deadlock Ending = "deadlock" // nothing is enabled, not even a tick
	Livelock Ending = "livelock" // steps go on without a tick
)

// A Result is a run if Ending is set, and says how much was searched.
type Result struct {
	Ending     Ending
	Steps      []awn.Step
	Departures []string // where the run leaves the first policy, in words

	States int    // distinct settled states visited, by Find
	Runs   int    // made by Sample
	Time   int    // the latest that Find reached
	Cut    string // why something was left out, or ""

	Assumed []awn.Assumption // in the runs that were tried
}

func (g *Goal) report(format string, args ...any) {
	if g.Progress != nil {
		g.Progress(fmt.Sprintf(format, args...))
	}
}

func (g *Goal) holds(m *awn.Machine) (bool, error) {
	v, err := m.Eval(g.Formula, awn.Home{})
	return v.IsTrue(), err
}

// A chooser picks an enabled step, given the first.
type chooser func(first awn.Step) (awn.Step, error)

// play makes one run, and appends its steps to trace unless that is nil.
func (g *Goal) play(ctx context.Context, m *awn.Machine, trace *[]awn.Step, choose chooser) (Ending, error) {
	m.Reset(g.From)
	for sinceTick := 0; ctx.Err() == nil; sinceTick++ {
		first, err := m.First()
		switch {
		case err == awn.ErrDeadlock:
			return Deadlock, nil
		case err != nil:
			return "", err
		case sinceTick > g.Net.Endless():
			return Livelock, nil
		case first.Kind == awn.Tick:
			ok, err := g.holds(m)
			if ok {
				return Witness, nil
			}
			if err != nil || m.Time-g.From.Time >= g.Within {
				return "", err
			}
			sinceTick = 0
		}
		step, err := choose(first)
		if err != nil {
			return "", err
		}
		e, err := m.Apply(step)
		if err != nil {
			return "", err
		}
		if trace != nil {
			*trace = append(*trace, e.Step)
		}
	}
	return "", ctx.Err()
}

// trimmed cuts a run that goes on without end down to a length that a person can look at.
func trimmed(steps []awn.Step) []awn.Step {
	const shown = 1000
	last := len(steps)
	for last > 0 && steps[last-1].Kind != awn.Tick {
		last--
	}
	return steps[:min(len(steps), last+shown)]
}
