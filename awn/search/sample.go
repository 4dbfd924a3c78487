package search

import (
	"context"
	"errors"
	"runtime"
	"sync"

	"awndb/awn"
	"awndb/awn/memory"
)

// Sample makes random runs on all cores. Each run draws from the seed and its own
// number alone, and the answer is the witness with the lowest number, or else the
// first run that went wrong, so it does not depend on how the work was shared.
// A run that goes on without end is the last, since each of those takes long.
func Sample(ctx context.Context, g Goal, runs int, seed uint64) (Result, error) {
	definedness := g.recordDefinedness()
	s, err := trySamples(ctx, g, runs, seed, runtime.GOMAXPROCS(0))
	if s.result.Ending != Witness { // else it would depend on how far the later runs have come
		s.result.Undefined = definedness.Report()
	}
	if err != nil || s.result.Ending == "" {
		return s.result, err
	}
	var steps []awn.Step
	m := g.Net.NewMachine(g.From)
	if _, err := g.playRandomly(context.WithoutCancel(ctx), m, seed, s.found, &steps, s.pulse); err != nil {
		return Result{}, err
	}
	simplifier := newSimplifier(ctx, g, s.result, m.Time-g.From.Time)
	if simplifier.firstPolicySuffices() {
		return simplifier.result, nil
	}
	return simplifier.simplify(steps, nil)
}

// trySamples is Sample on some cores, without the run.
func trySamples(ctx context.Context, g Goal, runs int, seed uint64, cores int) (*sampler, error) {
	s := &sampler{Goal: g, seed: seed, limit: runs, wrong: runs, active: map[int]context.CancelFunc{}, assumed: map[awn.Assumption]int{}}
	if err := g.checkRandom(); err != nil {
		return s, err
	}
	var workers sync.WaitGroup
	for range min(cores, runs) {
		workers.Go(func() { s.work(ctx) })
	}
	workers.Wait()

	r := &s.result
	r.Runs, r.Assumed = min(s.limit+1, runs), s.assumptions()
	switch {
	case ctx.Err() != nil:
		r.Runs, r.Cut = s.made, interrupted
	case errors.Is(s.err, memory.ErrSpent):
		r.Runs, r.Cut, r.outOfMemory = s.limit, s.err.Error(), true
	case s.err != nil:
		return s, s.err
	case s.limit < runs:
		r.Ending, s.found = s.ending, s.limit
	case s.wrong < runs:
		r.Ending, s.found = Deadlock, s.wrong
	}
	if r.Ending == Livelock {
		r.Cut = endless(g.Net.Endless())
	}
	return s, nil
}

// assumptions returns those of the runs that count.
func (s *sampler) assumptions() (all []awn.Assumption) {
	for a, run := range s.assumed {
		if run <= s.limit {
			all = append(all, a)
		}
	}
	return all
}

type sampler struct {
	Goal
	seed   uint64
	result Result
	found  int // the run that the result's Ending is about

	mu         sync.Mutex
	next, made int
	limit      int    // the lowest run that is a witness, is endless or has failed; later ones do not matter
	ending     Ending // of that run
	err        error  // likewise
	wrong      int    // the lowest run that deadlocks
	active     map[int]context.CancelFunc
	assumed    map[awn.Assumption]int // with the lowest run that made it
}

func (s *sampler) pulse(time int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.report("%d runs, time %d, %d MiB", s.made, time, memory.Live()>>20)
}

func (s *sampler) work(ctx context.Context) {
	m := s.Net.NewMachine(s.From)
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.next < s.limit && ctx.Err() == nil {
		number := s.next
		own, cancel := context.WithCancel(ctx)
		s.next, s.active[number] = number+1, cancel
		s.mu.Unlock()
		ending, err := s.playRandomly(own, m, s.seed, number, nil, s.pulse)
		s.mu.Lock()
		delete(s.active, number)
		for _, a := range m.Assumed() {
			if lowest, made := s.assumed[a]; !made || number < lowest {
				s.assumed[a] = number
			}
		}
		switch {
		case own.Err() != nil:
		case ending == Witness || ending == Livelock || err != nil:
			s.limit, s.ending, s.err = number, ending, err
			for later, cancel := range s.active {
				if later > number {
					cancel()
				}
			}
		case ending == Deadlock:
			s.wrong = min(s.wrong, number)
			fallthrough
		default:
			s.made++
		}
		cancel()
	}
}
