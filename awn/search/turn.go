package search

import (
	"slices"

	"awndb/awn"
)

// A turn is a way in which a walk can go on.
type turn struct {
	hop
	to      setting
	changes []nodeChange // those of a step of the whole network
}

type nodeChange struct {
	node int
	to   label
}

func (w *walker) turn(t turn) {
	if t.graph != nil {
		w.vector[t.graph.node] = t.edge.to
	}
	for _, c := range t.changes {
		w.vector[c.node] = c.to
	}
	w.path = append(w.path, t.hop)
}

// A candidate is an enabled transition of a node.
type candidate struct {
	graph *graph
	offer *offer
}

// turns appends the ways to go on from the walker's vector. It also tells whether some cast has to wait.
func (w *walker) turns(turns []turn, at setting) (_ []turn, waits bool) {
	graphs := w.graphsIn(at.world)
	if world := w.world(at.world); world.packetDue() {
		node := int(world.packet.Node)
		if to := graphs[node].after(w.vector[node], w.injection(world.packet)); to != nothing {
			at.world = w.worldOf(world.taken)
			return append(turns, turn{hop{edge: edge{step: world.packet}}, at, []nodeChange{{node, to}}}), false
		}
	}

	candidates, waits := w.candidates(graphs)
	for _, c := range candidates {
		if c.offer.move.Kind == awn.Cast {
			turns = w.castTurns(turns, at, graphs, w.casts.items[c.offer.cast])
			continue
		}
		from := w.vector[c.graph.node]
		for i, e := range c.graph.edges(from, c.offer) {
			to := at
			to.departures += min(i, 1)
			if to.departures > *w.Departures {
				break
			}
			turns = append(turns, turn{hop: hop{c.graph, from, e}, to: to})
		}
	}
	return turns, waits
}

// candidates returns the transitions to try: those that involve a free node, and the first of the others.
func (w *walker) candidates(graphs []*graph) (list []candidate, waits bool) {
	list = w.buffer[:0]
	defer func() { w.buffer = list }()
	first := -1 // in list
	for node, g := range graphs {
		a := g.abilities(w.vector[node])
		if w.isFree[node] && a.transient {
			list = list[:0]
		}
		for i := range a.offers {
			o := &a.offers[i]
			switch {
			case o.move.Kind == awn.Cast && !w.allReady(graphs, o.cast):
				waits = true
			case w.involvesFree(o):
				list = append(list, candidate{g, o})
			case first < 0:
				first = len(list)
				list = append(list, candidate{g, o})
			}
		}
		noneFree := len(w.start.free) == 0
		if w.isFree[node] && a.transient || noneFree && first >= 0 {
			return list, waits
		}
	}
	if first >= 0 && len(list) > 1 && graphs[0].reduces && w.isAloof(graphs, list[first].offer) {
		list[0] = list[first]
		return list[:1], waits
	}
	return list, waits
}

func (w *walker) allReady(graphs []*graph, cast int) bool {
	return !slices.ContainsFunc(w.casts.items[cast].nodes, func(node int) bool {
		return graphs[node].abilities(w.vector[node]).receives == 0
	})
}

// receivers returns the other nodes that a transition involves.
func (w *walker) receivers(o *offer) []int {
	if o.move.Kind != awn.Cast {
		return nil
	}
	return w.casts.items[o.cast].nodes
}

func (w *walker) involvesFree(o *offer) bool {
	return w.isFree[o.move.Node] || slices.ContainsFunc(w.receivers(o), func(node int) bool { return w.isFree[node] })
}

// isAloof reports whether the first of the moves without a free node commutes with all that may come before it,
// so that it need not be tried after those. That is so if no cast waits, and none that involves a free node involves one of its own.
func (w *walker) isAloof(graphs []*graph, o *offer) bool {
	own := func(node int) bool { return node == int(o.move.Node) || slices.Contains(w.receivers(o), node) }
	for node, g := range graphs {
		for _, number := range g.abilities(w.vector[node]).casts {
			c := &offer{move: w.casts.items[number].move, cast: number}
			meets := own(node) || slices.ContainsFunc(w.receivers(c), own)
			if meets && w.involvesFree(c) || !w.allReady(graphs, number) {
				return false
			}
		}
	}
	return true
}

// castTurns appends a turn for each way in which the receivers can take a cast. All but the first are departures.
func (w *walker) castTurns(turns []turn, at setting, graphs []*graph, c cast) []turn {
	sender := int(c.move.Node)
	sent := nodeChange{sender, graphs[sender].after(w.vector[sender], effect{kind: finish, arg: int32(c.move.Proc)})}
	waysOf := func(node int) int { return graphs[node].abilities(w.vector[node]).receives }
	ways := make([]int, len(c.nodes)) // a counter, with a digit for each receiver
	to := at
	for made := 0; to.departures <= *w.Departures && w.proceeds(nil); made++ {
		if made == maxOptions {
			w.Cut = tooManyOptions(awn.Cast)
			break
		}
		changes := append(make([]nodeChange, 0, 1+len(c.nodes)), sent)
		for i, node := range c.nodes {
			changes = append(changes, nodeChange{node, graphs[node].after(w.vector[node], effect{receiveByWay, c.msg, int32(ways[i])})})
		}
		if w.err != nil {
			break
		}
		step := w.castStep(c, func(node int) (int, int) { return ways[slices.Index(c.nodes, node)], waysOf(node) })
		turns = append(turns, turn{hop{edge: edge{step: step}}, to, changes})

		digit := len(ways) - 1
		for ; digit >= 0 && ways[digit]+1 == waysOf(c.nodes[digit]); digit-- {
			ways[digit] = 0
		}
		if digit < 0 {
			break
		}
		ways[digit]++
		to.departures = at.departures + 1
	}
	return turns
}
