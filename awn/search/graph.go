package search

import (
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// Why a graph may leave out steps, and loses no settled state.
//
// Within one instant the settled states are the terminal ones: no step but a tick is enabled.
// Suppose that a process offers no send or receive, and is not sending. Its transitions read and
// write its own valuation only, and until it moves no other transition involves it. Any run to a
// terminal state must take one of them sooner or later, and that step commutes to the front. So it
// is enough to try those, and nothing need happen to the node meanwhile: its state is transient.
// A graph uses this only where the first policy would move that process too, so that a run
// which follows the graph's first edges has no departure.
//
// A pick that the model ignores changes nothing but its own variable, which the next call
// forgets; one option stands for all. That fails only if the process settles before the
// call. Find watches for this, and then starts again with that guard's options spelled out.
//
// Neither holds if unsettled states are judged. Nor does the first while a packet from the scenario
// is due: that holds up all else once it can be taken, so no steps commute. Then a graph has every step.

// A graph has the steps of one node between its states. It works them out when they are first needed.
type graph struct {
	*catalogue
	*workshop
	node    int
	around  *awn.State
	reduces bool

	known   []*abilities // by state
	results map[cause]label
	visits  int // counts the searches for a closure
}

// The abilities of a state are what the node can do in it.
type abilities struct {
	offers    []offer // the transitions to try, in their order
	casts     []int   // those that are due, by their numbers in the workshop
	receives  int     // the ways in which it can take a packet
	moves     bool    // it has a transition besides casts
	transient bool

	visit  int // the last search for a closure that came here
	onPath bool
}

// An offer is a transition.
type offer struct {
	move  awn.Move
	cast  int    // its number, if it is one
	edges []edge // otherwise one for each option, from the first; nil until they are needed
}

// An edge is a step, and those after it that had no alternative.
type edge struct {
	step   awn.Step
	forced int
	to     label
}

// maxForced is the longest that an edge goes on, so that a run which goes round meets a state again.
const maxForced = 255

const maxOptions = 1 << 14 // tried of one transition

var unable = &abilities{} // stands in after a failure

func (g *graph) enter(state label) { g.solo.Enter(g.around, g.part(state)) }

// abilities returns those of a state.
func (g *graph) abilities(state label) *abilities {
	if int(state) < len(g.known) && g.known[state] != nil {
		return g.known[state]
	}
	g.enter(state)
	return g.learn(state)
}

// here returns the label of the solo's state, and works out its abilities while it is there.
func (g *graph) here() label {
	state := g.label(g.normal(g.solo.Part()))
	if int(state) >= len(g.known) || g.known[state] == nil {
		g.learn(state)
	}
	return state
}

// learn works out the abilities of the state that the solo is in.
func (g *graph) learn(state label) *abilities {
	moves, err := g.solo.Moves(g.moves[:0])
	g.moves = moves
	if !g.proceeds(err) {
		return unable
	}
	a := &abilities{transient: g.isTransient(moves)}
	for _, move := range moves {
		o := offer{move: move}
		if move.Kind == awn.Cast {
			o.cast = g.numberCast(move, g.part(state).Proc(int(move.Proc)).Sending)
			a.casts = append(a.casts, o.cast)
		} else {
			a.moves = true
		}
		if !a.transient || move.Proc == moves[0].Proc {
			a.offers = append(a.offers, o)
		}
	}
	a.receives, err = g.solo.Receives()
	if !g.proceeds(err) {
		return unable
	}
	if a.receives == 0 && !a.moves {
		g.someStuck = true
	}
	if missing := int(state) + 1 - len(g.known); missing > 0 {
		g.known = append(g.known, make([]*abilities, missing)...)
	}
	g.known[state] = a
	g.learned++
	return a
}

// isTransient reports whether, of the solo's moves, only those of the first one's process need be tried.
func (g *graph) isTransient(moves []awn.Move) bool {
	return g.reduces && len(moves) > 0 && moves[0].Kind != awn.Cast && g.solo.Alone(int(moves[0].Proc))
}

// edges returns those for an offer of a state, which is no cast.
func (g *graph) edges(state label, o *offer) []edge {
	if o.edges != nil {
		return o.edges
	}
	g.enter(state)
	for i, step := range g.options(o.move) {
		if i > 0 {
			g.enter(state)
		}
		forced := g.follow(step, nil)
		if g.err != nil {
			return nil
		}
		o.edges = append(o.edges, edge{step, forced, g.here()})
	}
	return o.edges
}

// options returns the steps to try for one of the solo's moves. The first has no pick.
func (g *graph) options(move awn.Move) []awn.Step {
	steps := []awn.Step{{Move: move}}
	for _, pick := range g.otherPicks(move, maxOptions) {
		if len(steps) == maxOptions {
			g.Cut = tooManyOptions(move.Kind)
			break
		}
		steps = append(steps, awn.Step{Move: move, Pick: pick})
	}
	return steps
}

func tooManyOptions(kind awn.Kind) string {
	return fmt.Sprintf("a %s has more options than the limit of %d", kind, maxOptions)
}

// otherPicks returns up to n picks that must be tried after a move's first.
func (g *graph) otherPicks(move awn.Move, n int) []value.Value {
	if move.Kind != awn.Guard || g.ignores(move) {
		return nil
	}
	picks, err := g.solo.Variants(move, n+1)
	if !g.proceeds(err) || len(picks) == 0 {
		return nil
	}
	return picks[1:]
}

// ignores reports whether the first option of a guard stands for all.
func (g *graph) ignores(move awn.Move) bool {
	site := g.Net.Site(move)
	if g.Unsettled || g.spelled[site] {
		return false
	}
	ignored, err := g.solo.Ignored(move)
	if ignored && !slices.Contains(g.skipped, site) {
		g.skipped = append(g.skipped, site)
	}
	return g.proceeds(err) && ignored
}

// follow takes a step on the solo, and then those that have no alternative, which it counts.
// It appends them all to trace, unless that is nil.
func (g *graph) follow(step awn.Step, trace *[]awn.Step) (forced int) {
	for ; ; forced++ {
		err := g.solo.Apply(step)
		if !g.proceeds(err) {
			return forced
		}
		if trace != nil {
			*trace = append(*trace, step)
		}
		move, isForced := g.forcedMove()
		if !isForced || forced == maxForced {
			return forced
		}
		step = awn.Step{Move: move}
	}
}

// forcedMove returns the only step that need be tried in the solo's state, if that is transient and has only one.
func (g *graph) forcedMove() (move awn.Move, ok bool) {
	moves, err := g.solo.Moves(g.moves[:0])
	g.moves = moves
	if !g.proceeds(err) || !g.isTransient(moves) {
		return move, false
	}
	move = moves[0]
	hasRival := len(moves) > 1 && moves[1].Proc == move.Proc
	return move, !hasRival && len(g.otherPicks(move, 1)) == 0
}

// A hop is an edge that a run takes. One without a graph is a single step of the whole network.
type hop struct {
	graph *graph
	from  label
	edge
}

// spell returns the steps of some hops, up to the hop that makes them more than most.
func spell(hops []hop, most int) (steps []awn.Step) {
	for _, h := range hops {
		switch {
		case len(steps) > most:
			return steps
		case h.graph == nil:
			steps = append(steps, h.step)
		default:
			h.graph.enter(h.from)
			h.graph.follow(h.step, &steps)
		}
	}
	return steps
}
