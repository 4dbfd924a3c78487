package search

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"awndb/awn"
	"awndb/awn/memory"
)

// Odds say in how many random runs a formula has come to hold, and when.
type Odds struct {
	Runs, Hits int
	Times      map[int]int // the hits, by the time at which the formula first held
	Deadlocks  int         // the runs that ended so before it did
	Cut        string      // why there are fewer runs than were asked for, or ""
	Assumed    []awn.Assumption
	Undefined  []string // see Result
}

// Interval returns Wilson's 95% interval for the chance of a hit. Unlike the mean
// with its standard error, that stays right where all runs hit, or none does.
func (o Odds) Interval() (low, high float64) {
	const z = 1.959964 // 95% of a normal distribution lie within so many deviations
	runs, hits := float64(o.Runs), float64(o.Hits)
	low, high = 0, 1
	centre := (hits + z*z/2) / (runs + z*z)
	radius := z * math.Sqrt(hits*(runs-hits)/runs+z*z/4) / (runs + z*z)
	if o.Hits > 0 {
		low = centre - radius
	}
	if o.Hits < o.Runs {
		high = centre + radius
	}
	return low, high
}

// A trial is how one random run has ended.
type trial struct {
	made    bool
	ending  Ending
	time    int
	assumed []awn.Assumption
	err     error
}

// Estimate makes the runs that Sample would, but all of them. If it is cut short,
// it counts only those up to the first that has not ended, since hits end sooner. An endless run is the last.
func Estimate(ctx context.Context, g Goal, runs int, seed uint64) (Odds, error) {
	if err := g.checkRandom(); err != nil {
		return Odds{}, err
	}
	definedness := g.recordDefinedness()
	odds, err := g.estimate(ctx, runs, seed)
	odds.Undefined = definedness.Report()
	return odds, err
}

func (g *Goal) estimate(ctx context.Context, runs int, seed uint64) (Odds, error) {
	const batch = 1 << 12
	odds := Odds{Times: map[int]int{}}
	for odds.Runs < runs {
		for _, t := range g.makeTrials(ctx, seed, odds.Runs, min(batch, runs-odds.Runs), runs) {
			switch {
			case !t.made:
				odds.Cut = interrupted
			case errors.Is(t.err, memory.ErrSpent):
				odds.Cut = t.err.Error()
			case t.err != nil:
				return Odds{}, t.err
			case t.ending == Livelock:
				odds.count(t)
				odds.Cut = endless(g.Net.Endless())
			default:
				odds.count(t)
			}
			if odds.Cut != "" {
				return odds, nil
			}
		}
	}
	return odds, nil
}

// makeTrials makes n runs, from the one with some number on.
func (g *Goal) makeTrials(ctx context.Context, seed uint64, first, n, total int) []trial {
	trials := make([]trial, n)
	var made atomic.Int64
	pulse := func(time int) {
		g.report("%d of %d runs, time %d, %d MiB", first+int(made.Load()), total, time, memory.Live()>>20)
	}
	onAllCores(ctx, n, func() func(int) bool {
		m := g.Net.NewMachine(g.From)
		return func(i int) bool {
			ending, err := g.playRandomly(ctx, m, seed, first+i, nil, pulse)
			trials[i] = trial{ctx.Err() == nil, ending, m.Time, m.Assumed(), err}
			made.Add(1)
			return err == nil && ending != Livelock
		}
	})
	return trials
}

func (o *Odds) count(t trial) {
	o.Runs++
	o.Assumed = merged(o.Assumed, t.assumed)
	switch t.ending {
	case Witness:
		o.Hits++
		o.Times[t.time]++
	case Deadlock:
		o.Deadlocks++
	}
}

// merged appends the items that are not in a list yet.
func merged[T comparable](list, more []T) []T {
	for _, a := range more {
		if !slices.Contains(list, a) {
			list = append(list, a)
		}
	}
	return list
}
