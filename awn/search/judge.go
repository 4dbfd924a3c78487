package search

import (
	"math/big"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/diagram"
	"awndb/awn/value"
)

// A judge counts states, and evaluates the formula on them. It does so once for each, however a run has come there.
type judge struct {
	*finder
	judged map[int]pile // by world
	room   int          // the evaluations that the budget has left
}

func (f *finder) newJudge() *judge { return &judge{finder: f, judged: map[int]pile{}} }

// afterCutEvaluations bounds the judging of an instant that has proved endless.
const afterCutEvaluations = 1_000_000

// judge deals with the states of an instant, on the shelves.
func (j *judge) judge(index int, states sheet) {
	news := sheet{}
	count := new(big.Int).Set(j.Count)
	for _, at := range states.settings() {
		news[at] = j.judged[at.world].lacks(j.kept, states[at])
		j.judged[at.world] = j.judged[at.world].with(j.kept, news[at])
		count.Add(count, j.kept.Count(news[at]))
	}

	// An evaluation deals with one state at the least.
	j.room = Unlimited
	pastBudget := j.budget != Unlimited && count.Cmp(big.NewInt(int64(j.budget))) > 0
	if pastBudget {
		j.room = j.budget - int(j.Count.Int64())
		count.SetInt64(int64(j.budget))
	}
	if j.lastInstant {
		j.room = min(j.room, afterCutEvaluations)
	}

	for _, at := range news.settings() {
		if parts := j.findWitness(j.world(at.world).around, news[at]); parts != nil {
			j.Ending, j.end = Witness, spot{index: index, at: at, parts: parts}
			break
		}
	}
	if j.err != nil {
		return
	}
	j.Count = count
	if pastBudget && j.Ending != Witness {
		j.stop(statesSpent)
	}
}

// A sorter puts the states of one node into classes that the formula cannot tell apart.
type sorter struct {
	views    numbering[[]value.Value] // what the formula sees; the number is the class
	examples []awn.Part               // one for each class
	classes  map[label]label
}

func hashValues(values []value.Value) (h uint64) {
	for _, v := range values {
		h = value.Mix(h, v.Hash())
	}
	return h
}

func equalValues(a, b []value.Value) bool { return slices.EqualFunc(a, b, value.Equal) }

// classOf returns the class of a state on a node's shelf.
func (j *judge) classOf(s *sorter, around *awn.State, node int, state label) label {
	part := j.shelves[node].items[state]
	view, ok := j.reader.Sees(around, part)
	if !ok { // it is a class of its own
		view = []value.Value{value.Int(int64(state))}
	}
	view = append(view, value.Bool(ok)) // so that no such number passes for what was seen
	class := label(s.views.number(view))
	if int(class) == len(s.examples) {
		s.examples = append(s.examples, part)
	}
	s.classes[state] = class
	j.proceeds(nil)
	return class
}

// findWitness returns a state in which the formula holds, or nil.
func (j *judge) findWitness(around *awn.State, states diagram.Set) []awn.Part {
	nodes := len(j.shelves)
	sorters := make([]*sorter, nodes)
	classify := make(diagram.Relation, nodes)
	for node := range nodes {
		sorters[node] = &sorter{views: newNumbering(hashValues, equalValues), classes: map[label]label{}}
		classify[node] = func(state label) []label { return listed(j.classOf(sorters[node], around, node, state)) }
	}
	store := diagram.NewStore(nodes, j.halts)

	var fitting []label
	parts := make([]awn.Part, nodes)
	store.Walk(store.Import(j.kept, states, classify), func(classes []label) (dealtWith int) {
		if j.room == 0 || j.err != nil {
			return 0
		}
		j.room--
		for node, class := range classes {
			parts[node] = sorters[node].examples[class]
		}
		holds, nodesRead, err := j.reader.Holds(around, parts)
		if !j.proceeds(err) {
			return 0
		}
		if holds {
			fitting = slices.Clone(classes)
			return 0
		}
		return nodesRead
	})
	if fitting == nil {
		return nil
	}

	witness := j.kept.Find(states, func(node int, state label) bool { return sorters[node].classes[state] == fitting[node] })
	return j.shelved(witness)
}

// shelved returns the nodes' states for a vector of the shelves.
func (f *finder) shelved(vector []label) (parts []awn.Part) {
	for node, state := range vector {
		parts = append(parts, f.shelves[node].items[state])
	}
	return parts
}
