package search

import (
	"iter"
	"math"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/diagram"
)

// A spreader takes all steps of an instant, in one setting, on vectors of sets.
type spreader struct {
	*instant
	at     setting
	graphs []*graph
	world  world

	afterPacket []diagram.Set // the vectors in which the scenario's packet has just been taken
}

// spread notes all that some states lead to in this instant.
func (in *instant) spread(at setting, states diagram.Set) {
	for states != diagram.Empty && in.err == nil {
		s := &spreader{instant: in, at: at, graphs: in.graphsIn(at.world), world: in.world(at.world)}
		all := s.castInAllOrders(s.runOn(states))
		s.pass(all)
		s.settle(all)
		if !s.world.packetDue() {
			return
		}
		at, states = s.next(), in.store.Union(s.afterPacket...)
	}
}

// next returns the setting after the scenario's packet.
func (s *spreader) next() setting { return setting{world: s.worldOf(s.world.taken), tally: s.at.tally} }

// pass notes states that are judged only if the unsettled ones are.
func (s *spreader) pass(d diagram.Set) {
	if s.Unsettled {
		s.passed.add(s.store, s.at, s.spelledOut(d))
	}
}

// runOn lets all nodes take their own steps. A packet that is due goes in as soon as its node is ready,
// so that node stops there. Those states are for the next setting, and only the others are returned.
func (s *spreader) runOn(d diagram.Set) diagram.Set {
	if !s.world.packetDue() {
		return s.takeOwnSteps(d)
	}
	return s.offerPacket(s.takeOwnSteps(s.offerPacket(d)))
}

// offerPacket takes the packet where its node is ready, and returns the other states.
func (s *spreader) offerPacket(d diagram.Set) diagram.Set {
	s.pass(d)
	packet, node := s.world.packet, int(s.world.packet.Node)
	s.afterPacket = append(s.afterPacket, s.take(s.at, s.next(), d, only(s.graphs, s.injection(packet), node), packet))
	s.someDeaf = true
	return s.store.Image(d, only(s.graphs, effect{kind: ifDeaf}, node))
}

// ownStepsOf returns how far a node goes on by itself.
func (s *spreader) ownStepsOf(node int) effectKind {
	if s.world.packetDue() && node == int(s.world.packet.Node) {
		return stepsToReady
	}
	return ownSteps
}

func (s *spreader) takeOwnSteps(d diagram.Set) diagram.Set {
	r := make(diagram.Relation, len(s.graphs))
	for node, g := range s.graphs {
		r[node] = g.relation(effect{kind: s.ownStepsOf(node)})
	}
	result := s.run(stage{from: s.at, to: s.at, source: d, relation: r, back: s.ownStepsBack})
	if l := s.loop; l != nil && s.err == nil {
		s.loop = nil
		vector := s.store.Find(d, func(node int, set label) bool { return node != l.node || set == l.set })
		vector[l.node] = l.from
		s.note(Livelock, spot{index: s.index, at: s.at, parts: s.parts(vector), tail: l.steps})
	}
	return result
}

// ownStepsBack is the back of takeOwnSteps. A node that may end ready for a packet moves last.
func (s *spreader) ownStepsBack(source, after []label) (before []label, steps []awn.Step) {
	var early, late []hop
	for node, g := range s.graphs {
		from, path := g.pathTo(after[node], source[node], s.ownStepsOf(node))
		before = append(before, from)
		if s.ownStepsOf(node) == stepsToReady {
			late = path
		} else {
			early = append(early, path...)
		}
	}
	return before, spell(append(early, late...), math.MaxInt)
}

// castInAllOrders returns some vectors with all that any casts make of them. It goes through the senders
// forwards and backwards in turn, each with the vectors that it has not seen, until there are none.
func (s *spreader) castInAllOrders(all diagram.Set) diagram.Set {
	senders := s.senders(all)
	seen := map[int]diagram.Set{}
	for grown := true; grown && s.err == nil; slices.Reverse(senders) {
		before := all
		for _, sender := range senders {
			news := s.store.Minus(all, seen[sender])
			seen[sender] = all
			var results []diagram.Set
			for c, enabled := range s.castsOf(sender, news) {
				results = append(results, s.cast(c, enabled))
			}
			all = s.store.Union(all, s.runOn(s.store.Union(results...)))
		}
		grown = all != before
	}
	return all
}

// dueCasts returns those of a node. They are the same in all members of a set, since none falls due within an instant.
func (g *graph) dueCasts(set label) []int { return g.abilities(g.members(set)[0]).casts }

// senders returns the nodes that have a cast due in some vector.
func (s *spreader) senders(d diagram.Set) (nodes []int) {
	for node, sets := range s.store.Labels(d) {
		if slices.ContainsFunc(sets, func(set label) bool { return s.graphs[node].dueCasts(set) != nil }) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// castsOf yields each cast of a node, with vectors among which are all that enable it.
func (s *spreader) castsOf(sender int, d diagram.Set) iter.Seq2[cast, diagram.Set] {
	return func(yield func(cast, diagram.Set) bool) {
		for _, share := range s.store.Split(d, sender, s.graphs[sender].dueCasts) {
			c := s.casts.items[share.Key]
			if s.someDeaf { // or a node would work out a step that another does not let happen
				share.Set = s.ifAllReady(c, share.Set)
			}
			if !yield(c, share.Set) {
				return
			}
		}
	}
}

func (s *spreader) ifAllReady(c cast, d diagram.Set) diagram.Set {
	return s.store.Image(d, only(s.graphs, effect{kind: ifReady}, c.nodes...))
}

func (s *spreader) cast(c cast, d diagram.Set) diagram.Set {
	r := only(s.graphs, effect{kind: receive, arg: c.msg}, c.nodes...)
	r[c.move.Node] = s.graphs[c.move.Node].relation(effect{kind: finish, arg: int32(c.move.Proc)})
	back := s.byStep(r, func(before, after []label) []awn.Step {
		return []awn.Step{s.castStep(c, func(node int) (way, ways int) {
			g := s.graphs[node]
			for g.after(before[node], effect{receiveByWay, c.msg, int32(way)}) != after[node] {
				way++
			}
			return way, g.abilities(before[node]).receives
		})}
	})
	return s.run(stage{from: s.at, to: s.at, source: d, relation: r, back: back})
}

// settle notes the states among some vectors in which nothing is enabled but a tick, or nothing at all.
func (s *spreader) settle(all diagram.Set) {
	r := make(diagram.Relation, len(s.graphs))
	for node, g := range s.graphs {
		r[node] = func(set label) []label {
			if g.dueCasts(set) != nil {
				return nil
			}
			return g.members(g.after(set, effect{kind: ifIdle}))
		}
	}
	settled := s.store.Image(all, r)
	s.settled.add(s.store, s.at, settled)
	if s.someStuck && s.Ending == "" {
		idle := s.spelledOut(s.store.Image(all, everywhere(s.graphs, effect{kind: ifIdle})))
		s.findDeadlock(s.store.Minus(idle, settled))
	}
}

// findDeadlock looks among states that have only casts for one in which all of those wait.
func (s *spreader) findDeadlock(d diagram.Set) {
	for _, sender := range s.senders(d) {
		var enabling []diagram.Set
		for c, due := range s.castsOf(sender, d) {
			enabling = append(enabling, s.ifAllReady(c, due))
		}
		d = s.store.Minus(d, s.store.Union(enabling...))
	}
	if vector := s.store.Find(d, func(int, label) bool { return true }); vector != nil {
		s.note(Deadlock, spot{index: s.index, at: s.at, parts: s.parts(vector)})
	}
}
