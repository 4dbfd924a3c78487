package search

import "awndb/awn"

// An effect is something that happens to a node. It leads from a state to a set of states, which is
// empty where it cannot happen. From a set it leads to all that it does from the members.
type effect struct {
	kind effectKind
	arg  int32 // the number of a value in the workshop, or the place of a process
	way  int32 // of receiving
}

type effectKind uint8

const (
	receive      effectKind = iota // another node's cast arrives, and the node takes it in any way
	receiveByWay                   // or in one
	finish                         // its own cast ends
	inject                         // a packet comes from outside
	ownSteps                       // it takes any number of steps that concern no other node
	stepsToReady                   // the same, but only until it is ready to receive

	// These only sort states out.
	ifReady // to receive
	ifDeaf
	ifIdle // it has no transition but casts
)

// A cause is an effect on a state or a set.
type cause struct {
	effect
	on label
}

// after returns where an effect leads.
func (g *graph) after(l label, e effect) label {
	if e.kind >= ifReady && l < firstSet {
		return g.sortOut(l, e.kind)
	}
	if e.kind == receive && l < firstSet && g.abilities(l).receives == 1 {
		e.kind = receiveByWay // the same, and so only one result is kept
	}
	result, known := g.results[cause{e, l}]
	if known {
		return result
	}
	switch {
	case e.kind == ownSteps || e.kind == stepsToReady:
		result = g.closure(l, e.kind)
	case l < firstSet:
		result = g.undergo(l, e)
	default:
		var states []label
		for _, state := range g.members(l) {
			states = append(states, g.members(g.after(state, e))...)
		}
		result = g.setOf(states)
	}
	g.results[cause{e, l}] = result
	return result
}

// relation returns an effect as one level of a diagram's relation.
func (g *graph) relation(e effect) func(label) []label {
	return func(l label) []label { return listed(g.after(l, e)) }
}

func (g *graph) sortOut(state label, kind effectKind) label {
	a := g.abilities(state)
	passes := kind == ifReady && a.receives > 0 || kind == ifDeaf && a.receives == 0 || kind == ifIdle && !a.moves
	if !passes {
		return nothing
	}
	return state
}

// undergo works out an effect on one state.
func (g *graph) undergo(state label, e effect) label {
	ways := g.abilities(state).receives
	if e.kind == receive {
		var states []label
		for way := range int32(ways) {
			states = append(states, g.members(g.after(state, effect{receiveByWay, e.arg, way}))...)
		}
		return g.setOf(states)
	}
	if e.kind != finish && ways == 0 {
		return nothing
	}

	g.enter(state)
	var err error
	switch e.kind {
	case receiveByWay:
		err = g.solo.Receive(int(e.way), g.values.items[e.arg])
	case finish:
		err = g.solo.Cast(int(e.arg))
	case inject:
		err = g.solo.Apply(awn.Step{Move: awn.Move{Kind: awn.Inject, Node: int32(g.node)}, Pick: g.values.items[e.arg]})
	}
	if !g.proceeds(err) {
		return nothing
	}
	return g.here()
}
