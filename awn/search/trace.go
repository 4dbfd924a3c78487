package search

import (
	"errors"
	"math"
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// A spot is a state that the search has reached, and perhaps some steps from there.
type spot struct {
	index int // of the instant
	at    setting
	parts []awn.Part
	tail  []awn.Step
	free  []int // the nodes that the tail frees, if departures count
}

var errLost = errors.New("internal error: the run that was found does not replay")

// withRun returns the result, with a simplified run to its ending.
func (f *finder) withRun() (Result, error) {
	r := f.result()
	if r.Ending == "" {
		return r, nil
	}
	s := newSimplifier(f.ctx, *f.Goal, r, f.end.index)
	if s.firstPolicySuffices() {
		return s.result, nil
	}

	steps, free := f.trace()
	if f.err == nil {
		return s.simplify(steps, free)
	}
	if err := f.outcome(); err != nil {
		return Result{}, err
	}
	r.Ending, r.Cut = "", f.Cut+", while the run to a "+string(r.Ending)+" was being traced"
	return r, nil
}

// trace returns a run to the end that the search has found. If departures count, it also returns the nodes that are free, by time.
func (f *finder) trace() (steps []awn.Step, free map[int][]int) {
	f.tracing = true
	pieces := [][]awn.Step{f.end.tail}
	free = map[int][]int{f.From.Time + f.end.index: f.end.free}
	for goal := f.end; goal.index >= 0; {
		time := f.From.Time + goal.index
		goal = f.instantBack(goal)
		if f.err != nil {
			return nil, nil
		}
		pieces = append(pieces, goal.tail)
		free[time] = append(free[time], goal.free...)
	}
	if f.Departures == nil {
		free = nil
	}
	slices.Reverse(pieces)
	return slices.Concat(pieces...), free
}

// instantBack returns a state of the layer before that leads to a goal, with the steps from there.
func (f *finder) instantBack(goal spot) spot {
	f.layers = f.layers[:goal.index]
	for _, shard := range f.shards(goal.index) {
		f.lastInstant = false
		before, found := f.newInstant(goal.index, shard).back(goal)
		if found || f.err != nil {
			return before
		}
	}
	f.proceeds(errLost)
	return spot{}
}

// back is instantBack, if the goal comes from the instant's shard.
func (in *instant) back(goal spot) (before spot, found bool) {
	if in.Departures == nil {
		in.play()
		return in.stagesBack(goal)
	}
	opened, found := in.walkBack(goal)
	if !found {
		return spot{}, false
	}
	before, found = in.stagesBack(opened)
	before.tail, before.free = append(before.tail, opened.tail...), opened.free
	return before, found
}

func (in *instant) vectorOf(parts []awn.Part) (vector []label) {
	for node, c := range in.catalogues {
		vector = append(vector, c.label(parts[node]))
	}
	return vector
}

// stagesBack is back through the stages. The goal came from the earliest that has it among its results.
func (in *instant) stagesBack(goal spot) (before spot, found bool) {
	at, vector := goal.at, in.vectorOf(goal.parts)
	var steps []awn.Step
	for stages := in.stages; in.err == nil; {
		stands := func(node int, set label) bool { return in.catalogues[node].has(set, vector[node]) }
		if in.index == 0 && in.store.Find(in.start()[at], stands) != nil {
			return spot{index: -1, tail: steps}, true
		}
		i := slices.IndexFunc(stages, func(s stage) bool { return s.to == at && in.store.Find(s.result, stands) != nil })
		if i < 0 {
			break
		}

		s := stages[i]
		source := in.store.Find(s.source, func(node int, l label) bool {
			if s.relation == nil || s.relation[node] == nil {
				return stands(node, l)
			}
			return in.among(node, s.relation[node](l), vector[node])
		})
		if s.back == nil {
			return in.tickBack(s.from, source, steps), true
		}
		earlier, between := s.back(source, vector)
		at, vector, steps, stages = s.from, earlier, slices.Concat(between, steps), stages[:i]
	}
	return spot{}, false
}

// tickBack returns the state from which the nodes took a tick in some ways, with that tick before some steps.
func (in *instant) tickBack(from setting, ways []label, steps []awn.Step) spot {
	tick := awn.Step{Move: awn.Move{Kind: awn.Tick}, Pick: value.Empty}
	var vector []label
	for _, way := range ways {
		vector = append(vector, in.delays[way].from)
		tick.Pick = tick.Pick.Union(in.delays[way].senders)
	}
	return spot{index: in.index - 1, at: from, parts: in.shelved(vector), tail: slices.Insert(steps, 0, tick)}
}

// walkBack returns a state in which the instant's own steps begin, with a walk from there to a goal.
func (in *instant) walkBack(goal spot) (start spot, found bool) {
	opened := in.open()
	vector := in.vectorOf(goal.parts)
	stands := func(node int, state label) bool { return state == vector[node] }
	if in.store.Find(opened[goal.at], stands) != nil {
		return spot{index: goal.index, at: goal.at, parts: goal.parts}, true
	}

	w := in.newWalker()
	w.visit = func(at setting, _ bool) {
		if at.world == goal.at.world && at.atMost(goal.at.tally) && slices.Equal(w.vector, vector) {
			start, found = w.soFar(math.MaxInt), true
			w.stopped = true
		}
	}
	for _, at := range opened.settings() {
		if at.atMost(goal.at.tally) && !found {
			w.stopped = false
			w.walkAll(at, opened[at])
		}
	}
	return start, found
}
