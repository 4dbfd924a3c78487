// Package search asks questions about the runs of a network: whether one reaches a state in which
// a formula holds, among all runs (Find) or among random ones (Sample); how likely that is
// (Estimate); and on which small networks it can happen (Sweep).
package search

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"awndb/awn"
	"awndb/awn/internal/eval"
)

// A Goal says what to look for, from where, and in which runs.
type Goal struct {
	Net      *awn.Network
	From     *awn.State
	Formula  *awn.Query
	Within   int          // ticks
	Progress func(string) // may be nil; called from any goroutine

	Changes   int  // links that may come or go besides the scenario's, each right after a tick
	Packets   int  // packets that may be injected likewise
	Unsettled bool // every state is judged, and not only the settled ones

	// These are for Find alone.
	Departures *int // the most that a run may have; nil for any number
	Forever    bool // Within does not count, and states that differ only in their clocks are one

	shardFrom int // in place of leastSharded, so that tests can shard small layers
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
	Changes    []string // the links that it lets come or go, in words
	Packets    []string // the packets that it injects, in words

	Count  *big.Int // distinct states judged, by Find
	States int      // Count, or the largest int if that is less
	Runs   int      // made by Sample
	Time   int      // the latest that Find reached
	Cut    string   // why something was left out, or ""

	Assumed   []awn.Assumption // in the runs that were tried
	Undefined []string         // the parts of the formula that never had a value, in words

	outOfMemory bool // that is what Cut says
}

const interrupted = "interrupted"

func (g *Goal) report(format string, args ...any) {
	if g.Progress != nil {
		g.Progress(fmt.Sprintf(format, args...))
	}
}

// recordDefinedness makes the goal's formula note which of its parts have values.
func (g *Goal) recordDefinedness() *eval.Definedness {
	d := new(eval.Definedness)
	g.Formula = g.Net.Recording(g.Formula, d)
	return d
}

func (g *Goal) holds(m *awn.Machine) (bool, error) {
	v, err := m.Eval(g.Formula, awn.Home{})
	return v.IsTrue(), err
}

// A player decides the steps of a run.
type player interface {
	// choose picks an enabled step, given the first.
	choose(first awn.Step) (awn.Step, error)

	// add returns the next change or packet, if there is one. It is asked after each tick, until there is none.
	add() (awn.Step, bool)
}

// play makes one run, and appends its steps to trace unless that is nil.
func (g *Goal) play(ctx context.Context, m *awn.Machine, trace *[]awn.Step, p player) (Ending, error) {
	m.Reset(g.From)
	mayAdd := false
	for sinceTick := 0; ctx.Err() == nil; sinceTick++ {
		first, err := m.First()
		if err != nil && err != awn.ErrDeadlock {
			return "", err
		}
		stuck, settled := err != nil, first.Kind == awn.Tick
		if settled || g.Unsettled {
			holds, err := g.holds(m)
			if err != nil {
				return "", err
			}
			if holds {
				return Witness, nil
			}
		}

		var step awn.Step
		if mayAdd {
			step, mayAdd = p.add()
		}
		switch {
		case mayAdd:
		case stuck:
			return Deadlock, nil
		case sinceTick > g.Net.Endless():
			return Livelock, nil
		case settled && m.Time-g.From.Time >= g.Within:
			return "", nil
		default:
			if step, err = p.choose(first); err != nil {
				return "", err
			}
		}

		e, err := m.Apply(step)
		if step.Kind == awn.Inject && errors.Is(err, awn.ErrNotEnabled) {
			continue // the node is not ready, so this packet is left out
		}
		if err != nil {
			return "", err
		}
		if trace != nil {
			*trace = append(*trace, e.Step)
		}
		if step.Kind == awn.Tick {
			sinceTick, mayAdd = 0, true
		}
	}
	return "", ctx.Err()
}

// shownEndless is the number of steps that are kept of an instant which goes on without end.
const shownEndless = 1000

// trimmed cuts a run that goes on without end down to a length that a person can look at.
func trimmed(steps []awn.Step) []awn.Step {
	last := len(steps)
	for last > 0 && steps[last-1].Kind != awn.Tick {
		last--
	}
	return steps[:min(len(steps), last+shownEndless)]
}

// failedAt says when a run, or the formula on it, has failed.
func failedAt(time int, err error) error { return fmt.Errorf("in a run, at time %d: %w", time, err) }

// contained runs work on a goroutine of the search, where nobody else could turn a panic into an error.
func contained(work func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v", r)
		}
	}()
	return work()
}
