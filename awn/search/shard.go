package search

import (
	"cmp"
	"maps"
	"slices"
)

// Most of an instant's work goes into the node that has the most states. So a large layer is cut into shards,
// each with a stretch of that node's states, and the instant is played from each shard by itself. States that
// were found one after another are alike, so few are worked out twice. That gives work to all cores, and only
// some of the instant need be in memory at a time. The shards depend on the layer alone, and so does every answer.

// leastSharded is the number of one node's states from which a layer is cut in two. Eight times as many double the shards.
const leastSharded = 128

// shards returns the parts of the layer from which an instant is played.
func (f *finder) shards(index int) []sheet {
	if index == 0 {
		return []sheet{nil}
	}
	layer := f.layers[index-1]
	if f.Forever { // its instants share one workshop
		return []sheet{layer}
	}
	node, states := f.widestIn(layer)
	count := 1
	for least := cmp.Or(f.shardFrom, leastSharded); least <= len(states); least *= 8 {
		count *= 2
	}
	if count == 1 {
		return []sheet{layer}
	}

	shards := make([]sheet, count)
	for i := range shards {
		shards[i] = sheet{}
	}
	shardOf := func(state label) []int {
		place, _ := slices.BinarySearch(states, state)
		return []int{place * count / len(states)}
	}
	for _, at := range layer.settings() {
		for _, share := range f.kept.Split(layer[at], node, shardOf) {
			shards[share.Key][at] = share.Set
		}
	}
	return shards
}

// widestIn returns the node that has the most states in a layer, and those in ascending order.
func (f *finder) widestIn(layer sheet) (widest int, states []label) {
	for node, own := range f.kept.Labels(slices.Collect(maps.Values(layer))...) {
		if len(own) > len(states) {
			widest, states = node, own
		}
	}
	slices.Sort(states)
	return widest, states
}

// reach plays an instant, and returns its states on the shelves. It has the passed ones only if those are judged.
func (f *finder) reach(index int) (settled, passed sheet) {
	settled, passed = sheet{}, sheet{}
	for _, h := range f.playAll(index, f.shards(index)) {
		f.shelve(h, h.settled, settled)
		f.shelve(h, h.passed, passed)
	}
	return settled, passed
}

// playAll plays an instant from each shard. If the search has to end, it may leave some out.
func (f *finder) playAll(index int, shards []sheet) (harvests []*harvest) {
	if len(shards) == 1 {
		return []*harvest{f.newInstant(index, shards[0]).harvest()}
	}
	results := make([]*harvest, len(shards))
	job := func(i int) bool {
		helper := f.fork()
		results[i] = &harvest{by: helper}
		helper.proceeds(contained(func() error {
			results[i] = helper.newInstant(index, shards[i]).harvest()
			return nil
		}))
		helper.assumed, helper.solo = helper.assumptions(), nil
		return helper.err == nil
	}
	onAllCores(f.ctx, len(shards), func() func(int) bool { return job })

	for _, h := range results {
		if h != nil && f.err == nil {
			f.join(h.by)
			harvests = append(harvests, h)
		}
	}
	if !f.lookAround() {
		return nil
	}
	return harvests
}

// fork returns a finder that can play an instant on another goroutine, while f waits.
func (f *finder) fork() *finder {
	helper := *f
	helper.solo = f.Net.NewSolo()
	helper.assumed = nil
	helper.worlds = f.worlds.clone()
	helper.skipped = slices.Clone(f.skipped)
	return &helper
}

// join takes over what a fork has noticed.
func (f *finder) join(helper *finder) {
	if helper.Ending != "" {
		end := helper.end
		end.at = f.own(helper, end.at)
		f.note(helper.Ending, end)
	}
	f.err = helper.err
	f.Cut = cmp.Or(helper.Cut, f.Cut)
	f.lastInstant = f.lastInstant || helper.lastInstant
	f.assumed = merged(f.assumed, helper.assumed)
	f.skipped = merged(f.skipped, helper.skipped)
}

// own returns a setting of a fork, or of f itself, with the number that f has for its world.
func (f *finder) own(of *finder, at setting) setting {
	at.world = f.worlds.number(of.world(at.world))
	return at
}
