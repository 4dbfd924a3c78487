package search

import (
	"slices"

	"awndb/awn"
	"awndb/awn/internal/diagram"
)

// An instant works out the states at one time, from the layer before.
type instant struct {
	*workshop
	index int   // the ticks since the start
	from  sheet // the layer before, or a shard of it
	store *diagram.Store

	// What it has reached. These vectors have a state for each node, and no sets.
	settled sheet
	passed  sheet // all states, if the goal judges the unsettled ones too

	delays []delayed // the labels of the tick; see opening.go
	stages []stage   // in their order, but only while a run is traced
}

func (f *finder) newInstant(index int, from sheet) *instant {
	in := &instant{index: index, from: from, settled: sheet{}, passed: sheet{}}
	if !f.timeStands(index) {
		in.workshop = f.newWorkshop()
	} else {
		if f.lasting == nil {
			f.lasting = f.newWorkshop()
		}
		in.workshop = f.lasting
		in.learned = 0
	}
	in.store = diagram.NewStore(len(f.Net.Nodes), func() bool {
		if in.store.Size() > f.instantBudget() && !f.lastInstant {
			f.stop(instantSpent)
		}
		return f.halts()
	})
	return in
}

// timeStands reports whether an instant is like the one before it, but for the clocks, which do not count.
func (f *finder) timeStands(index int) bool {
	return f.Forever && index > 0 && !f.Net.Eventful(f.From.Time+index-1)
}

// play fills in what the instant reaches.
func (in *instant) play() {
	opened := in.open()
	for _, at := range opened.settings() {
		if in.Departures == nil {
			in.spread(at, opened[at])
		} else {
			in.walkFrom(at, opened[at])
		}
	}
}

// A stage is something that an instant has done to a set of vectors.
type stage struct {
	from, to       setting
	source, result diagram.Set
	relation       diagram.Relation

	// back takes a vector of the source, and states that the stage has made of it.
	// It returns the states of that vector from which they came, and the steps between. A tick has none.
	back func(source, after []label) (before []label, steps []awn.Step)
}

// run works out the result of a stage.
func (in *instant) run(s stage) diagram.Set {
	s.result = in.store.Image(s.source, s.relation)
	if in.tracing && s.result != diagram.Empty {
		in.stages = append(in.stages, s)
	}
	return s.result
}

// everywhere returns the relation that has an effect on every node.
func everywhere(graphs []*graph, e effect) diagram.Relation {
	r := make(diagram.Relation, len(graphs))
	for node, g := range graphs {
		r[node] = g.relation(e)
	}
	return r
}

// only returns the relation that has an effect on some nodes.
func only(graphs []*graph, e effect, nodes ...int) diagram.Relation {
	r := make(diagram.Relation, len(graphs))
	for _, node := range nodes {
		r[node] = graphs[node].relation(e)
	}
	return r
}

// byStep returns a stage's back, if it is one step.
func (in *instant) byStep(r diagram.Relation, step func(before, after []label) []awn.Step) func(source, after []label) ([]label, []awn.Step) {
	return func(source, after []label) ([]label, []awn.Step) {
		before := slices.Clone(after)
		for node, relate := range r {
			if relate == nil {
				continue
			}
			states := in.catalogues[node].members(source[node])
			leads := func(state label) bool { return in.among(node, relate(state), after[node]) }
			before[node] = states[slices.IndexFunc(states, leads)]
		}
		return before, step(before, after)
	}
}

// among reports whether one of some labels stands for a state.
func (in *instant) among(node int, labels []label, state label) bool {
	return slices.ContainsFunc(labels, func(l label) bool { return in.catalogues[node].has(l, state) })
}

// take applies a relation that amounts to some steps, which are the same for all states.
func (in *instant) take(from, to setting, d diagram.Set, r diagram.Relation, steps ...awn.Step) diagram.Set {
	back := in.byStep(r, func(_, _ []label) []awn.Step { return steps })
	return in.run(stage{from: from, to: to, source: d, relation: r, back: back})
}

// spelledOut returns the vectors of states that some vectors of sets stand for.
func (in *instant) spelledOut(d diagram.Set) diagram.Set {
	r := make(diagram.Relation, len(in.catalogues))
	for node, c := range in.catalogues {
		r[node] = c.members
	}
	return in.store.Image(d, r)
}

// parts returns the nodes' states for a vector. Of a set it takes the first member.
func (in *instant) parts(vector []label) (parts []awn.Part) {
	for node, c := range in.catalogues {
		parts = append(parts, c.part(c.members(vector[node])[0]))
	}
	return parts
}
