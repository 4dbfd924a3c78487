package search

import (
	"slices"

	"awndb/awn"
	"awndb/awn/internal/diagram"
	"awndb/awn/value"
)

// open returns the states in which an instant's own steps begin: after the tick, its events, and any additions.
func (in *instant) open() sheet {
	if in.index == 0 {
		return in.start()
	}
	events := in.Net.Happenings(in.From.Time + in.index)
	states := in.tick(in.from, len(events))
	for _, h := range events {
		states = in.happen(states, h)
	}
	if in.Changes > 0 {
		states = in.repeat(states, in.change)
	}
	if in.Packets > 0 {
		states = in.repeat(states, in.addPacket)
	}
	return states
}

func (in *instant) start() sheet {
	var vector []label
	for node, c := range in.catalogues {
		vector = append(vector, c.label(in.normal(in.From.Part(node))))
	}
	return sheet{setting{world: in.worldOf(in.From)}: in.store.Of(vector)}
}

// delayed is a way in which a node can take a tick.
type delayed struct {
	from    label       // on the shelf
	senders value.Value // those that the tick delays
	to      label
}

// A tickCause is all that a node's share of a tick depends on.
type tickCause struct {
	node, hearers int
	from          label
}

// tick returns the states after the ticks from a layer, before some events. It first labels each node
// with a way to take the tick, so that the delays of a vector can be counted.
func (in *instant) tick(layer sheet, events int) sheet {
	ticked := sheet{}
	known := map[tickCause][]label{}
	taken := slices.Repeat(diagram.Relation{func(way label) []label { return listed(in.delays[way].to) }}, len(in.catalogues))
	for _, from := range layer.settings() {
		around := in.world(from.world).around
		ways := make(diagram.Relation, len(in.catalogues))
		for node := range ways {
			hearers := in.values.number(around.Range(node))
			ways[node] = func(state label) []label {
				c := tickCause{node, hearers, state}
				if known[c] == nil {
					known[c] = in.waysToTick(around, node, state)
				}
				return known[c]
			}
		}

		to := from
		to.eventsLeft = events
		if !in.timeStands(in.index) {
			to.world = in.worldOf(around.Later())
		}
		for _, share := range in.byDelays(from, in.store.Import(in.kept, layer[from], ways)) {
			to.departures = from.departures + share.Key
			ticked.add(in.store, to, in.run(stage{from: from, to: to, source: share.Set, relation: taken}))
		}
	}
	return ticked
}

func (in *instant) waysToTick(around *awn.State, node int, from label) (ways []label) {
	before := in.shelves[node].items[from]
	in.solo.Enter(around, before)
	for _, senders := range in.solo.Delays() {
		in.solo.Enter(around, before)
		err := in.solo.Tick(senders)
		if !in.proceeds(err) {
			return nil
		}
		ways = append(ways, label(len(in.delays)))
		in.delays = append(in.delays, delayed{from, senders, in.catalogues[node].label(in.normal(in.solo.Part()))})
	}
	return ways
}

// byDelays shares out ways to take a tick by their departures, if those count.
func (in *instant) byDelays(from setting, ways diagram.Set) []diagram.Share {
	if in.Departures == nil {
		return []diagram.Share{{Set: ways}}
	}
	return in.store.Weigh(ways, *in.Departures-from.departures, func(way label) int { return in.delays[way].senders.Len() })
}

// happen returns the states after one of the scenario's events. It is part of the tick, and no step.
func (in *instant) happen(states sheet, h awn.Happening) sheet {
	after := sheet{}
	for _, at := range states.settings() {
		to := at
		to.eventsLeft--
		if isChange(h.Step) {
			to = in.relinked(to, h.Step)
			after.add(in.store, to, in.take(at, to, states[at], nil))
			continue
		}
		// Each combination of the states that it reads is a stage of its own.
		read := slices.Repeat(diagram.Relation{func(label) []label { return []label{0} }}, len(in.catalogues))
		for _, node := range h.Reads {
			read[node] = nil
		}
		var results []diagram.Set
		in.store.Walk(in.store.Image(states[at], read), func(vector []label) int {
			results = append(results, in.meddle(at, to, states[at], h, slices.Clone(vector)))
			return in.onward()
		})
		after.add(in.store, to, in.store.Union(results...))
	}
	return after
}

// onward is what the visit of a Walk returns to go on with the next vector, unless the search has ended.
func (f *finder) onward() int {
	if !f.proceeds(nil) {
		return 0
	}
	return len(f.Net.Nodes)
}

// meddle applies a set or a restart to the states that agree with a vector in the nodes that it reads.
func (in *instant) meddle(at, to setting, states diagram.Set, h awn.Happening, vector []label) diagram.Set {
	agree := make(diagram.Relation, len(vector))
	var others []awn.Part
	for _, node := range h.Reads {
		others = append(others, in.catalogues[node].part(vector[node]))
		agree[node] = func(state label) []label {
			if state != vector[node] {
				return nil
			}
			return listed(state)
		}
	}

	r := make(diagram.Relation, len(vector))
	c := in.catalogues[h.Node]
	r[h.Node] = func(state label) []label {
		in.solo.Enter(in.world(at.world).around, c.part(state))
		err := in.solo.Undergo(h, others)
		if !in.proceeds(err) {
			return nil
		}
		return listed(c.label(in.normal(in.solo.Part())))
	}
	return in.take(at, to, in.store.Image(states, agree), r)
}

func (in *instant) relinked(at setting, step awn.Step) setting {
	at.world = in.worldOf(in.world(at.world).around.Relinked(step))
	return at
}

// repeat returns some states with all that additions make of them. add puts the results of one more into a sheet.
func (in *instant) repeat(states sheet, add func(at setting, d diagram.Set, into sheet)) sheet {
	all := sheet{}
	met := newRecord(in.store)
	for news := met.admit(states); len(news) > 0 && in.err == nil; {
		more := sheet{}
		for _, at := range news.settings() {
			all.add(in.store, at, news[at])
			add(at, news[at], more)
		}
		news = met.admit(more)
	}
	return newRecord(in.store).admit(all)
}

func (in *instant) change(at setting, d diagram.Set, into sheet) {
	for a, b := range orderedPairs(len(in.catalogues)) {
		if at.changes == in.Changes || !in.proceeds(nil) {
			return
		}
		if a > b {
			continue
		}
		for _, step := range changesBetween(in.Net, in.world(at.world).around, a, b) {
			to := in.relinked(at, step)
			to.changes++
			into.add(in.store, to, in.take(at, to, d, nil, step))
		}
	}
}

func (in *instant) addPacket(at setting, d diagram.Set, into sheet) {
	to := at
	to.packets++
	for node, dest := range orderedPairs(len(in.catalogues)) {
		if at.packets == in.Packets || !in.proceeds(nil) {
			return
		}
		step := packetFor(in.Net, node, dest)
		into.add(in.store, to, in.take(at, to, d, only(in.graphsIn(at.world), in.injection(step), node), step))
	}
}
