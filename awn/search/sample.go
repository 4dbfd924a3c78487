package search

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"

	"awndb/awn"
	"awndb/awn/memory"
	"awndb/awn/value"
)

// Sample makes random runs on all cores. Each run draws from the seed and its own
// number alone, and the answer is the witness with the lowest number, or else the
// first run that went wrong, so it does not depend on how the work was shared.
// A run that goes on without end is the last, since each of those takes long.
func Sample(ctx context.Context, g Goal, runs int, seed uint64) (Result, error) {
	s := &sampler{Goal: g, seed: seed, limit: runs, wrong: runs, active: map[int]context.CancelFunc{}, assumed: map[awn.Assumption]int{}}
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), runs) {
		workers.Go(func() { s.work(ctx) })
	}
	workers.Wait()
	result, found := Result{Runs: min(s.limit+1, runs), Assumed: s.assumptions()}, s.limit
	switch {
	case ctx.Err() != nil:
		return Result{Runs: s.made, Cut: "interrupted", Assumed: result.Assumed}, nil
	case errors.Is(s.err, memory.ErrSpent):
		result.Runs, result.Cut = s.limit, s.err.Error()
		return result, nil
	case s.err != nil:
		return Result{}, s.err
	case found == runs && s.wrong == runs:
		return result, nil
	case found == runs:
		found = s.wrong
	}
	var err error
	if result.Ending, err = s.run(context.WithoutCancel(ctx), g.Net.NewMachine(g.From), found, &result.Steps); err != nil {
		return Result{}, err
	}
	if result.Ending == Livelock {
		result.Cut = fmt.Sprintf("a run took %d steps with no tick", g.Net.Endless())
	}
	return simplified(ctx, g, result)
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
	seed uint64

	mu         sync.Mutex
	next, made int
	limit      int   // the lowest run that is a witness, is endless or has failed; later ones do not matter
	err        error // of that run
	wrong      int   // the lowest run that deadlocks
	active     map[int]context.CancelFunc
	assumed    map[awn.Assumption]int // with the lowest run that made it
}

func (s *sampler) run(ctx context.Context, m *awn.Machine, number int, trace *[]awn.Step) (_ Ending, err error) {
	defer func() {
		if r := recover(); r != nil { // no other goroutine could
			err = fmt.Errorf("internal error: %v", r)
		}
	}()
	r := rand.New(rand.NewPCG(s.seed, value.Mix(s.seed, uint64(number))))
	var meter memory.Meter
	return s.play(ctx, m, trace, func(first awn.Step) (awn.Step, error) {
		if first.Kind == awn.Tick && m.Time%16 == 0 {
			s.mu.Lock()
			s.report("%d runs, time %d, %d MiB", s.made, m.Time, memory.Live()>>20)
			s.mu.Unlock()
		}
		if err := meter.Check(); err != nil {
			return awn.Step{}, err
		}
		return m.Draw(r)
	})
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
		ending, err := s.run(own, m, number, nil)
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
			s.limit, s.err = number, err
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
