package search

import (
	"context"
	"slices"

	"awndb/awn"
)

// A run is simplified by restating it as deviations from the first policy, each
// tied to a time and a node so that it keeps its meaning when others are dropped,
// and then dropping as many as leave the ending as it is.

// A deviation is a departure from the first policy, or an addition.
type deviation struct {
	kind deviationKind
	time int
	awn.Step
	nth int // see occurrence
}

type deviationKind uint8

const (
	delay     deviationKind = iota // of the sender that is its pick
	otherPick                      // of its move
	freeNode                       // the node of its move; see guide
	added                          // its step
)

// A simplifier has the simplest run that it has found so far.
type simplifier struct {
	ctx    context.Context
	goal   Goal
	m      *awn.Machine
	script map[int][]awn.Move
	kept   []*deviation
	result Result
}

// newSimplifier returns one for a run of some ticks.
func newSimplifier(ctx context.Context, g Goal, r Result, ticks int) *simplifier {
	g.Within = ticks
	return &simplifier{ctx: ctx, goal: g, m: g.Net.NewMachine(g.From), script: map[int][]awn.Move{}, result: r}
}

// firstPolicySuffices reports whether no deviation is needed. Then that run is the result.
func (s *simplifier) firstPolicySuffices() bool {
	return s.result.Ending != Livelock && s.try(s.ctx, nil)
}

// try reports whether a run with some deviations ends as it should. Then that run is the result.
func (s *simplifier) try(ctx context.Context, list []*deviation) bool {
	var steps []awn.Step
	g := newGuide(s.m, s.script, list)
	ending, _ := s.goal.play(ctx, s.m, &steps, g) // a run that fails has no ending, and so is no simpler
	if ending != s.result.Ending {
		return false
	}
	s.kept = slices.DeleteFunc(slices.Clone(list), func(d *deviation) bool {
		_, used := g.words[d]
		return !used
	})
	s.result.Departures = g.departures()
	s.setSteps(steps)
	return true
}

func (s *simplifier) setSteps(steps []awn.Step) {
	s.result.Steps = steps
	s.result.Changes, s.result.Packets = additionsIn(&s.goal, steps)
}

// simplify returns the result with a run from which no deviation can be dropped, or the simplest that it has
// when the context ends. free has the nodes that the run frees, by time; if it is nil, it may free any.
func (s *simplifier) simplify(steps []awn.Step, free map[int][]int) (Result, error) {
	if s.result.Ending == Livelock {
		s.setSteps(trimmed(steps))
		return s.result, nil
	}
	all, err := s.restate(steps, free)
	if err != nil {
		return Result{}, err
	}
	if !s.try(context.WithoutCancel(s.ctx), all) {
		return Result{}, errLost
	}
	// Departures are tied to the moment, so once they are gone more additions can go.
	if additions := s.additions(); len(additions) > 0 {
		s.try(s.ctx, additions)
	}
	s.dropInRuns()
	for s.dropTwoAdditions() {
		s.dropInRuns()
	}
	return s.result, nil
}

// restate returns the deviations of a run, and makes it the script.
func (s *simplifier) restate(steps []awn.Step, free map[int][]int) (all []*deviation, err error) {
	m := s.m
	m.Reset(s.goal.From)
	freed, taken := map[int]bool{}, map[awn.Move]int{}
	for _, step := range steps {
		switch {
		case step.Kind == awn.Tick:
			for sender := range step.Pick.All() {
				all = append(all, &deviation{kind: delay, time: m.Time, Step: awn.Step{Pick: sender}})
			}
			clear(freed)
			clear(taken)
		case isAddition(step):
			all = append(all, &deviation{kind: added, time: m.Time, Step: step})
		case step.Kind != awn.Newpkt:
			s.script[m.Time] = append(s.script[m.Time], step.Move)
			toFree := free[m.Time] // of which some may never move, and only be passed over
			if free == nil {
				toFree = involved(m, step.Move)
			}
			for _, node := range toFree {
				if !freed[node] {
					freed[node] = true
					all = append(all, &deviation{kind: freeNode, time: m.Time, Step: awn.Step{Move: awn.Move{Node: int32(node)}}})
				}
			}
			if step.Pick.Defined() {
				all = append(all, &deviation{kind: otherPick, time: m.Time, Step: step, nth: taken[step.Move]})
			}
			taken[step.Move]++
		}
		if _, err := m.Apply(step); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (s *simplifier) additions() []*deviation {
	return slices.DeleteFunc(slices.Clone(s.kept), func(d *deviation) bool { return d.kind != added })
}

// dropInRuns drops successive deviations: half of them at a time, then a quarter, and so on until no single one can go.
func (s *simplifier) dropInRuns() {
	for size := (len(s.kept) + 1) / 2; size > 0 && s.ctx.Err() == nil; {
		before := len(s.kept)
		for i := 0; i < len(s.kept) && s.ctx.Err() == nil; {
			s.goal.report("simplifying: %d departures", len(s.kept))
			end := min(i+size, len(s.kept))
			dropped := s.try(s.ctx, slices.Concat(s.kept[:i], s.kept[end:]))
			if !dropped {
				i += size
			}
		}
		if size > 1 || len(s.kept) == before {
			size /= 2
		}
	}
}

// dropTwoAdditions reports whether it could drop two at once, such as a link that goes and comes back.
func (s *simplifier) dropTwoAdditions() bool {
	const most = 32 // beyond that there are too many pairs
	additions := s.additions()
	if len(additions) > most {
		return false
	}
	for i, a := range additions {
		for _, b := range additions[:i] {
			rest := slices.DeleteFunc(slices.Clone(s.kept), func(d *deviation) bool { return d == a || d == b })
			if s.try(s.ctx, rest) {
				return true
			}
		}
	}
	return false
}
