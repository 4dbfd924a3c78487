package search

import (
	"fmt"
	"slices"

	"awndb/awn"
)

const (
	maxNested = 100_000 // successive choices in one instant

	// afterCut is the number of states that a closure still goes on from, once the search has decided to end with this instant.
	afterCut = 1000
)

// A loop is a run of one node that goes round, or goes on without end.
type loop struct {
	node  int
	set   label // whose closure met it
	from  label // a member of that
	steps []awn.Step
}

// A closer searches depth first for the states that a node's own steps lead to from a set.
type closer struct {
	*graph
	kind    effectKind
	set     label
	path    []hop
	depth   int // the steps of path
	room    int // see afterCut
	reached []label
}

// closure returns the states that a node's own steps lead to, but for transient ones.
// It leaves the first loop that it meets in the workshop.
func (g *graph) closure(set label, kind effectKind) label {
	g.visits++
	c := closer{graph: g, kind: kind, set: set, room: afterCut}
	for _, state := range g.members(set) {
		c.reach(state)
	}
	closed := g.setOf(c.reached)
	if closed != nothing && g.after(closed, effect{kind: ifReady}) == nothing {
		g.someDeaf = true
	}
	return closed
}

func (c *closer) reach(state label) {
	a := c.abilities(state)
	switch {
	case !c.proceeds(nil):
		return
	case a.onPath:
		c.noteLoop()
		return
	case a.visit == c.visits:
		return
	}
	a.visit = c.visits
	if !a.transient {
		c.reached = append(c.reached, state)
	}
	if !a.goesOn(c.kind) || !c.mayGoOn() {
		return
	}

	a.onPath = true
	for i := range a.offers {
		if a.offers[i].move.Kind == awn.Cast {
			continue
		}
		for _, e := range c.edges(state, &a.offers[i]) {
			c.path = append(c.path, hop{c.graph, state, e})
			c.depth += 1 + e.forced
			c.reach(e.to)
			c.depth -= 1 + e.forced
			c.path = c.path[:len(c.path)-1]
		}
	}
	a.onPath = false
}

// goesOn reports whether a closure of some kind takes steps from a state.
func (a *abilities) goesOn(kind effectKind) bool {
	return a.moves && (kind == ownSteps || a.receives == 0)
}

// mayGoOn reports whether the budgets allow steps from one more state.
func (c *closer) mayGoOn() bool {
	if !c.lastInstant && (c.depth > c.Net.Endless() || len(c.path) > maxNested) {
		c.noteLoop()
		c.endWithInstant(endless(c.depth))
		c.room = 0
	}
	if !c.lastInstant && c.learned > c.instantBudget() {
		c.endWithInstant(instantSpent)
		c.room = 0
	}
	if !c.lastInstant {
		return true
	}
	c.room--
	return c.room >= 0
}

func endless(steps int) string { return fmt.Sprintf("a run took %d steps with no tick", steps) }

func (c *closer) noteLoop() {
	if c.loop == nil && c.Ending == "" {
		c.loop = &loop{c.node, c.set, c.path[0].from, spell(c.path, shownEndless)}
	}
}

// pathTo returns a shortest way from a set to a state in its closure, and where that way begins.
func (g *graph) pathTo(goal label, set label, kind effectKind) (from label, path []hop) {
	cameBy := map[label]hop{}
	queue := slices.Clone(g.members(set))
	for _, state := range queue {
		cameBy[state] = hop{}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		state := queue[0]
		if state == goal {
			break
		}
		if !g.abilities(state).goesOn(kind) {
			continue
		}
		for _, o := range g.abilities(state).offers {
			for _, e := range o.edges {
				if _, met := cameBy[e.to]; !met {
					cameBy[e.to] = hop{g, state, e}
					queue = append(queue, e.to)
				}
			}
		}
	}
	for from = goal; cameBy[from].graph != nil; from = cameBy[from].from {
		path = append(path, cameBy[from])
	}
	slices.Reverse(path)
	return from, path
}
