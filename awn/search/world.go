package search

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/diagram"
	"awndb/awn/value"
)

// A world is what a state has besides its nodes: the time, the links, and how far the scenario's packets have come.
type world struct {
	around *awn.State
	packet awn.Step   // the scenario's next, if its time has come
	taken  *awn.State // what is around the nodes after that packet, or nil
}

func (w world) packetDue() bool { return w.taken != nil }

func numberWorlds(net *awn.Network) numbering[world] {
	hash := func(w world) uint64 {
		h := uint64(w.around.Time)
		for node := range net.Nodes {
			h = value.Mix(h, w.around.Range(node).Hash())
		}
		return h
	}
	// All have the parts of the state that the search began in.
	return newNumbering(hash, func(a, b world) bool { return a.around.Equal(b.around) })
}

func (f *finder) world(id int) world { return f.worlds.items[id] }

func (f *finder) worldOf(around *awn.State) int {
	packet, taken := f.Net.DuePacket(around)
	return f.worlds.number(world{around, packet, taken})
}

// A tally is how much a run has used of what a goal allows.
type tally struct{ changes, packets, departures int }

func (t tally) atMost(u tally) bool {
	return t.changes <= u.changes && t.packets <= u.packets && t.departures <= u.departures
}

// A setting is what runs must have in common for their states to be kept in one diagram.
type setting struct {
	world int
	tally
	eventsLeft int // of the tick; a state before those must not pass for a like one after them
}

// A sheet is a set of the network's states: for each setting, a set of vectors with a label for each node.
type sheet map[setting]diagram.Set

func (s sheet) add(store *diagram.Store, at setting, d diagram.Set) {
	if d != diagram.Empty {
		s[at] = store.Union(s[at], d)
	}
}

// settings returns those of a sheet, the thriftiest first.
func (s sheet) settings() []setting {
	return slices.SortedFunc(maps.Keys(s), func(a, b setting) int {
		return cmp.Or(a.changes+a.packets-b.changes-b.packets, a.changes-b.changes, a.departures-b.departures, a.world-b.world)
	})
}

// A pile is a set that grows. A store keeps all that it has ever made, so one set would be copied for
// each addition. A pile has a few in its place, of which each has had twice as many additions as the next.
type pile struct {
	sets      []diagram.Set
	additions int
}

// with returns the pile with one more set. It uses up p.
func (p pile) with(store *diagram.Store, d diagram.Set) pile {
	p.additions++
	carries := bits.TrailingZeros(uint(p.additions)) // the sets merge as the digits of a binary counter do
	kept := len(p.sets) - carries
	union := store.Union(append(p.sets[kept:], d)...)
	p.sets = append(p.sets[:kept], union)
	return p
}

// lacks returns the vectors of a set that are not in the pile.
func (p pile) lacks(store *diagram.Store, d diagram.Set) diagram.Set {
	for _, set := range p.sets {
		d = store.Minus(d, set)
	}
	return d
}

// A record has the states that have been met, with what it took to reach them.
type record struct {
	store *diagram.Store
	met   map[int]map[tally]pile // by world
}

func newRecord(store *diagram.Store) *record {
	return &record{store, map[int]map[tally]pile{}}
}

// admit records a sheet. It returns the part that is news: a run that has used
// more to reach a state than another can do nothing from there that the other cannot.
func (r *record) admit(s sheet) sheet {
	news := sheet{}
	for _, at := range s.settings() {
		if r.met[at.world] == nil {
			r.met[at.world] = map[tally]pile{}
		}
		met, d := r.met[at.world], s[at]
		for used, earlier := range met {
			if used.atMost(at.tally) {
				d = earlier.lacks(r.store, d)
			}
		}
		if d != diagram.Empty {
			news[at] = d
			met[at.tally] = met[at.tally].with(r.store, d)
		}
	}
	return news
}
