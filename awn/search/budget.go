package search

import (
	"math/big"

	"awndb/awn/memory"
)

// This file has what ends Find early, and its reports of progress.

// proceeds counts a piece of work, which may have failed, and reports whether the search goes on.
func (f *finder) proceeds(err error) bool {
	const stride = 256
	if f.err == nil {
		f.err = err
	}
	f.work++
	if f.work%stride == 0 || memory.Tight() {
		return f.lookAround()
	}
	return f.err == nil
}

// lookAround reports whether the search goes on, after a look at its context and at the memory.
func (f *finder) lookAround() bool {
	if f.err == nil && f.ctx.Err() != nil {
		f.stop(interrupted)
	}
	if f.err == nil {
		f.err = f.meter.Look()
	}
	f.looks++
	if f.looks%looksPerReport == 0 {
		f.reportProgress()
	}
	return f.err == nil
}

// halts is for a store of diagrams, which asks it now and then.
func (f *finder) halts() bool { return !f.lookAround() }

const looksPerReport = 16

func (f *finder) reportProgress() {
	if f.tracing {
		f.report("tracing the run back, time %d, %d MiB", f.From.Time+len(f.layers), memory.Live()>>20)
		return
	}
	f.report("%s states, time %d, %d MiB", inShort(f.Count), f.Time, memory.Live()>>20)
}

// inShort writes a number that may be too long for a status line.
func inShort(n *big.Int) string {
	if n.IsInt64() {
		return n.String()
	}
	return new(big.Float).SetInt(n).Text('e', 2)
}

// stop cuts the search short at once.
func (f *finder) stop(why string) {
	if f.err == nil {
		f.Cut, f.err = why, errDone
	}
}

// endWithInstant cuts the search short, once what it has of this instant has been judged.
func (f *finder) endWithInstant(why string) { f.Cut, f.lastInstant = why, true }

const (
	statesSpent  = "the budget of states is spent"
	instantSpent = statesSpent + " on those within one instant"
)

// instantBudget returns the number of nodes' states, and of vertices, that one instant may take.
func (f *finder) instantBudget() int {
	const perSettled, least = 100, 1000
	if f.budget > Unlimited/perSettled {
		return Unlimited
	}
	return max(f.budget, least) * perSettled
}
