package search

import (
	"awndb/awn"
	"awndb/awn/internal/diagram"
)

// A harvest is what an instant has reached, without all that it has worked out on the way.
type harvest struct {
	by              *finder
	store           *diagram.Store
	settled, passed sheet
	parts           []map[label]awn.Part // what the labels of each node stand for
}

// harvest plays the instant.
func (in *instant) harvest() *harvest {
	in.play()
	h := &harvest{by: in.finder, settled: sheet{}, passed: sheet{}}
	h.store = diagram.NewStore(len(in.catalogues), in.finder.halts)
	r := make(diagram.Relation, len(in.catalogues))
	for node, c := range in.catalogues {
		h.parts = append(h.parts, map[label]awn.Part{})
		r[node] = func(state label) []label {
			h.parts[node][state] = c.part(state)
			return c.members(state)
		}
	}
	for at, d := range in.settled {
		h.settled[at] = h.store.Import(in.store, d, r)
	}
	for at, d := range in.passed {
		h.passed[at] = h.store.Import(in.store, d, r)
	}
	return h
}

// shelve adds a sheet of a harvest to one that outlasts the instant, and has the labels of the shelves.
func (f *finder) shelve(h *harvest, from, into sheet) {
	r := make(diagram.Relation, len(h.parts))
	for node, parts := range h.parts {
		r[node] = func(state label) []label {
			f.checkSkipped(node, parts[state])
			return listed(label(f.shelves[node].number(parts[state])))
		}
	}
	for _, at := range from.settings() {
		into.add(f.kept, f.own(h.by, at), f.kept.Import(h.store, from[at], r))
	}
}

// checkSkipped starts the search again if a node has settled with a pick of which only one option was tried.
func (f *finder) checkSkipped(node int, p awn.Part) {
	for _, guard := range f.skipped {
		for proc := range f.Net.Runs(node).Roots {
			if p.Proc(proc).At.After(guard) {
				f.spelled[guard] = true
				f.proceeds(errAgain)
			}
		}
	}
}
