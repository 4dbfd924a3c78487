package search

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"

	"awndb/awn"
	"awndb/awn/internal/eval"
	"awndb/awn/internal/shape"
)

// A Survey asks one question of all connected networks of up to some nodes.
type Survey struct {
	Nodes      int
	Named      int     // so many of the first nodes are in every network, and keep their identity
	Metrics    []int64 // for each direction of each link; at least one
	Labellings Labellings

	// Runs is the number of random runs on each network, or else AllRuns.
	// For one run by the first policy, that goes with a goal that allows no departures.
	Runs   int
	Seed   uint64 // of random runs
	States int    // the budget of Find, on each network

	// Goal returns the question for a network. It is called from any goroutine.
	Goal     func(Layout) (Goal, error)
	Progress func(done, total, found int) // may be nil; called from any goroutine

	definedness *eval.Definedness
}

// AllRuns says that a Survey searches as Find does.
const AllRuns = 0

// A Layout is some nodes with links between them.
type Layout struct {
	Nodes int
	Links []awn.Link
	Named []int // where the named nodes stand among them, in ascending order; nil if they come first
}

// A LayoutError is the failure of a question on one network.
type LayoutError struct {
	Layout Layout
	Err    error
}

func (e *LayoutError) Error() string { return e.Err.Error() }
func (e *LayoutError) Unwrap() error { return e.Err }

// Swept is the outcome of a Survey.
type Swept struct {
	Networks  int
	Found     int    // those on which the formula can hold
	Open      int    // those whose search was cut short, or never began
	Cut       string // why the first of those was
	Assumed   []awn.Assumption
	Undefined []string // see Result
	Labelled  bool     // every labelling was tried

	Smallest *Layout // of those that were found, or nil
	Doubtful bool    // a network that comes before it is open
	Run      Result  // on that one; it has no Ending if the sweep was interrupted

	Wrong      int     // the networks that were not found, and on which a run ends in a deadlock or a livelock
	FirstWrong *Layout // or nil
	Problem    Ending  // on that one
}

// The limits on a sweep.
const (
	maxNetworks = 100_000
	maxRuns     = 10_000_000 // on all networks together
	maxCounted  = 16         // nodes; beyond that, a refusal gives only a lower bound
)

// check returns an error if a survey has no network, or too many with one labelling or with all.
func (s *Survey) check(labelled bool) error {
	kind := s.kind()
	switch {
	case s.Nodes < kind.Fewest() && s.Named > 2:
		return fmt.Errorf("nodes: %d is too few, since the %d nodes that the formula and the scenario name are in every network", s.Nodes, s.Named)
	case s.Nodes < kind.Fewest():
		return fmt.Errorf("nodes: %d is too few; want at least 2", s.Nodes)
	case kind.Metrics > shape.MaxMetrics:
		return fmt.Errorf("metrics: %d values are past the limit of %d", kind.Metrics, shape.MaxMetrics)
	case s.Nodes > maxCounted:
		fewer := shape.Kind{Metrics: kind.Metrics}.Count(maxCounted)
		return fmt.Errorf("this sweep has more than %s networks, and the limit is %d; ask for fewer nodes", inShort(fewer), maxNetworks)
	}
	networks := s.countNetworks(labelled)
	if networks.Cmp(big.NewInt(maxNetworks)) > 0 {
		return fmt.Errorf("this sweep has %s networks, and the limit is %d; ask for fewer nodes or metrics", inShort(networks), maxNetworks)
	}
	runs := new(big.Int).Mul(networks, big.NewInt(int64(s.Runs)))
	if runs.Cmp(big.NewInt(maxRuns)) > 0 {
		return fmt.Errorf("this sweep has %s runs on %d networks, and the limit is %d runs", inShort(runs), networks, maxRuns)
	}
	return nil
}

// A verdict is what a search has made of one network. The zero verdict says that it was not searched.
type verdict struct {
	Result // without its run
	made   bool
	err    error
}

// Sweep searches all networks of a survey, on all cores. The smallest has the fewest
// nodes, then the fewest links, and then the lowest metrics.
func Sweep(ctx context.Context, s Survey) (Swept, error) {
	s.Metrics = slices.Compact(slices.Sorted(slices.Values(s.Metrics)))
	labelled := s.triesAllLabellings()
	if err := s.check(labelled); err != nil {
		return Swept{}, err
	}
	networks := s.networks(labelled, func() bool { return ctx.Err() != nil })
	s.definedness = new(eval.Definedness)
	if ctx.Err() != nil {
		return Swept{}, ctx.Err()
	}

	swept := Swept{Networks: len(networks), Labelled: labelled}
	for i, v := range s.judgeAll(ctx, networks) {
		layout := s.layOut(networks[i])
		if v.outOfMemory { // it has had to share the memory with others
			v = s.judge(ctx, layout)
		}
		if v.err != nil {
			return Swept{}, &LayoutError{layout, v.err}
		}
		swept.count(v, &layout)
	}
	swept.Undefined = s.definedness.Report()
	if swept.Smallest == nil || ctx.Err() != nil {
		return swept, nil
	}
	var err error
	swept.Run, err = s.runOn(ctx, *swept.Smallest)
	return swept, err
}

func (s *Survey) judgeAll(ctx context.Context, networks []sweptNetwork) []verdict {
	verdicts := make([]verdict, len(networks))
	var done, found atomic.Int64
	job := func(i int) bool {
		if s.Progress != nil {
			s.Progress(int(done.Load()), len(networks), int(found.Load()))
		}
		verdicts[i] = s.judge(ctx, s.layOut(networks[i]))
		done.Add(1)
		if verdicts[i].Ending == Witness {
			found.Add(1)
		}
		return verdicts[i].err == nil
	}
	onAllCores(ctx, len(networks), func() func(int) bool { return job })
	return verdicts
}

// judge searches one network, and spares itself the run.
func (s *Survey) judge(ctx context.Context, l Layout) (v verdict) {
	v.err = contained(func() error {
		g, err := s.Goal(l)
		if err != nil {
			return err
		}
		g.Formula = g.Net.Recording(g.Formula, s.definedness)
		r, err := s.search(ctx, g)
		v = verdict{Result: r, made: true}
		return err
	})
	return v
}

func (s *Survey) search(ctx context.Context, g Goal) (Result, error) {
	if s.Runs != AllRuns {
		sampled, err := trySamples(ctx, g, s.Runs, s.Seed, 1)
		return sampled.result, err
	}
	f, err := explore(ctx, g, s.States)
	if err != nil {
		return Result{}, err
	}
	return f.result(), nil
}

// runOn searches a network again, for its run.
func (s *Survey) runOn(ctx context.Context, l Layout) (Result, error) {
	g, err := s.Goal(l)
	switch {
	case err != nil:
		return Result{}, err
	case s.Runs != AllRuns:
		return Sample(ctx, g, s.Runs, s.Seed)
	}
	return Find(ctx, g, s.States)
}

// count adds the verdict on the next network.
func (s *Swept) count(v verdict, layout *Layout) {
	s.Assumed = merged(s.Assumed, v.Assumed)
	if v.Ending == Witness {
		s.Found++
		if s.Smallest == nil {
			s.Smallest, s.Doubtful = layout, s.Open > 0
		}
		return
	}
	if !v.made || v.Cut != "" {
		s.Open++
		s.Cut = cmp.Or(s.Cut, v.Cut, interrupted)
	}
	if v.Ending != "" {
		s.Wrong++
		if s.FirstWrong == nil {
			s.FirstWrong, s.Problem = layout, v.Ending
		}
	}
}
