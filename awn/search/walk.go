package search

import (
	"encoding/binary"
	"math"
	"slices"

	"awndb/awn/internal/diagram"
)

// A walker takes the steps of an instant from one state, with a limit on departures.
//
// It spends some of those on freeing nodes; see [guide]. A move that involves a free node may come at any
// moment. Of the other moves, only the first may be taken. Any option but the first is one more departure.
type walker struct {
	*instant
	start   spot // with the nodes that are free
	isFree  []bool
	first   []label // the state that it began in
	vector  []label
	path    []hop
	nested  int             // calls of walk
	met     map[string]bool // the states at which runs may meet; true for those on the path
	stopped bool
	buffer  []candidate

	// visit hears of each state that is judged or settled.
	visit func(at setting, settled bool)
}

// walkFrom notes all that some states lead to in this instant.
func (in *instant) walkFrom(at setting, states diagram.Set) {
	settled, passed := newCollector(in.store, in.settled), newCollector(in.store, in.passed)
	w := in.newWalker()
	w.visit = func(at setting, isSettled bool) {
		if isSettled {
			settled.add(at, w.vector)
		}
		if in.Unsettled {
			passed.add(at, w.vector)
		}
	}
	w.walkAll(at, states)
	settled.flush()
	passed.flush()
}

func (in *instant) newWalker() *walker {
	return &walker{instant: in, isFree: make([]bool, len(in.catalogues)), met: map[string]bool{}}
}

// walkAll walks from each of some states, with each set of free nodes that there are departures left for.
func (w *walker) walkAll(at setting, states diagram.Set) {
	w.store.Walk(states, func(vector []label) int {
		w.first = vector
		w.start = spot{index: w.index, at: at}
		var busy []int
		if at.departures < *w.Departures {
			busy = w.busyNodes(at, vector)
		}
		w.walkFreeing(at, busy)
		if w.stopped {
			return 0
		}
		return w.onward()
	})
}

// walkFreeing walks with the nodes that are free, and then with any of some others as well.
func (w *walker) walkFreeing(at setting, others []int) {
	clear(w.met)
	w.vector = append(w.vector[:0], w.first...)
	w.walk(at, 0)
	at.departures++
	for i, node := range others {
		if at.departures > *w.Departures || !w.goesOn() {
			return
		}
		w.isFree[node] = true
		w.start.free = append(w.start.free, node)
		w.walkFreeing(at, others[i+1:])
		w.start.free = w.start.free[:len(w.start.free)-1]
		w.isFree[node] = false
	}
}

// busyNodes returns those that may be involved in a move in this instant.
func (w *walker) busyNodes(at setting, vector []label) (nodes []int) {
	busy := make([]bool, len(vector))
	for node, g := range w.graphsIn(at.world) {
		a := g.abilities(vector[node])
		busy[node] = busy[node] || a.offers != nil || w.world(at.world).packetDue()
		for _, number := range a.casts {
			for _, dest := range w.casts.items[number].nodes {
				busy[dest] = true
			}
		}
	}
	for node := range busy {
		if busy[node] {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

func (w *walker) goesOn() bool { return w.proceeds(nil) && !w.stopped }

// walk goes on from the walker's vector, which it changes. depth counts the steps since the tick.
func (w *walker) walk(at setting, depth int) {
	height := len(w.path)
	var opened []string
	defer func() {
		w.path = w.path[:height]
		for _, key := range opened {
			w.met[key] = false
		}
	}()

	const stride = 256 // turns without an alternative between two looks for a cycle
	var turns []turn
	for taken := 1; w.goesOn(); taken++ {
		var waits bool
		turns, waits = w.turns(turns[:0], at)
		if len(turns) > 1 || taken%stride == 0 {
			key := w.key(at)
			if onPath, met := w.met[key]; met {
				if onPath {
					w.noteHere(Livelock, shownEndless)
				}
				return
			}
			w.met[key] = true
			opened = append(opened, key)
		}

		settled := len(turns) == 0 && !waits
		if settled || w.Unsettled {
			w.visit(at, settled)
		}
		switch {
		case len(turns) == 0 && waits:
			w.noteHere(Deadlock, math.MaxInt)
			return
		case settled || !w.withinBudgets(depth):
			return
		case len(turns) > 1:
			w.branch(turns, depth)
			return
		}
		w.turn(turns[0])
		at, depth = turns[0].to, depth+1+turns[0].forced
	}
}

func (w *walker) branch(turns []turn, depth int) {
	w.nested++
	here := slices.Clone(w.vector)
	for _, t := range turns {
		w.turn(t)
		w.walk(t.to, depth+1+t.forced)
		w.path = w.path[:len(w.path)-1]
		copy(w.vector, here)
	}
	w.nested--
}

func (w *walker) withinBudgets(depth int) bool {
	switch {
	case depth > w.Net.Endless() || w.nested > maxNested:
		w.noteHere(Livelock, shownEndless)
		w.endWithInstant(endless(depth))
	case len(w.met) > w.instantBudget():
		w.endWithInstant(instantSpent)
	default:
		return true
	}
	w.stopped = true
	return false
}

// noteHere notes that the walk has gone wrong, with some of its steps.
func (w *walker) noteHere(ending Ending, steps int) {
	if w.Ending == "" {
		w.note(ending, w.soFar(steps))
	}
}

// soFar returns where the walk began, with some of its steps.
func (w *walker) soFar(steps int) spot {
	s := w.start
	s.parts, s.free, s.tail = w.parts(w.first), slices.Clone(s.free), spell(w.path, steps)
	return s
}

func (w *walker) key(at setting) string {
	key := binary.AppendUvarint(nil, uint64(at.world))
	key = binary.AppendUvarint(key, uint64(at.departures))
	for _, state := range w.vector {
		key = binary.AppendUvarint(key, uint64(state))
	}
	return string(key)
}

// A collector gathers vectors for a sheet, and folds them in batches.
type collector struct {
	store  *diagram.Store
	into   sheet
	labels map[setting][]label
}

func newCollector(store *diagram.Store, into sheet) *collector {
	return &collector{store, into, map[setting][]label{}}
}

func (c *collector) add(at setting, vector []label) {
	const batch = 1 << 20
	c.labels[at] = append(c.labels[at], vector...)
	if len(c.labels[at]) > batch {
		c.flush()
	}
}

func (c *collector) flush() {
	for at, labels := range c.labels {
		c.into.add(c.store, at, c.store.Of(labels))
	}
	clear(c.labels)
}
