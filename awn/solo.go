package awn

import (
	"slices"

	"awndb/awn/value"
)

// A Solo is a machine for one node at a time, with which a search works out what a node can do whatever
// the others are doing. Of a step that concerns several nodes, it takes this node's share.
// It serves one goroutine. After an error, its state is unknown until the next Enter.
type Solo struct {
	m    *Machine
	node int

	memoir
	choosesByRange bool
}

// NewSolo returns a solo, which must enter a part before all else.
func (n *Network) NewSolo() *Solo {
	s := &Solo{m: n.NewMachine(n.Start), choosesByRange: n.ChoosesByRange()}
	s.forgetAcquaintances()
	return s
}

// Enter turns to a node in some state.
func (s *Solo) Enter(around *State, p Part) {
	offersChange := s.m.Time != around.Time || s.choosesByRange && s.m.links != around.links
	if offersChange {
		s.forgetAcquaintances()
	}
	s.node = p.node
	s.m.surround(around)
	s.m.injected = len(s.m.packets) // so that none holds up the node's own steps
	s.m.put(p)
	s.recall()
}

// Part returns the node's current state.
func (s *Solo) Part() Part {
	m := s.m
	for proc := range m.layout.width(s.node) {
		s.remember(m.place(s.node, proc))
	}
	return Part{s.node, slices.Clone(m.procsOf(s.node)), m.env.Invested}
}

// Moves appends the node's transitions, in their order. A cast is among them whether or not it has to wait.
func (s *Solo) Moves(moves []Move) (_ []Move, err error) {
	defer s.m.env.Catch(&err)
	s.recall()
	list := s.m.transitions(s.node)
	for proc, p := range s.m.procsOf(s.node) {
		if p.sealed() {
			s.remember(s.m.place(s.node, proc))
		}
	}
	for i := range list {
		moves = append(moves, list[i].Move)
	}
	return moves, nil
}

// Alone is [Machine.Alone], for a process of the node after Moves.
func (s *Solo) Alone(proc int) bool { return s.m.Alone(Home{s.node, proc}) }

// Variants is [Machine.Variants], for a guard of the node.
func (s *Solo) Variants(move Move, n int) ([]value.Value, error) { return s.m.Variants(move, n) }

// Ignored is [Machine.Ignored], for a guard of the node.
func (s *Solo) Ignored(move Move) (bool, error) { return s.m.Ignored(move) }

// Assumed is [Machine.Assumed].
func (s *Solo) Assumed() []Assumption { return s.m.Assumed() }

// Apply takes a step that concerns only the node: one of its moves but a cast, or an inject.
func (s *Solo) Apply(step Step) error {
	_, err := s.m.Apply(step)
	return err
}

// Receives returns in how many ways the node can take a packet from outside.
func (s *Solo) Receives() (ways int, err error) {
	defer s.m.env.Catch(&err)
	return s.m.countReceives(s.node), nil
}

// Receive takes the packet of another node's cast, in one of those ways, from 0.
func (s *Solo) Receive(way int, msg value.Value) (err error) {
	m := s.m
	defer m.env.Catch(&err)
	m.assign(s.node, m.rightmost(s.node), m.receiver(s.node, way), msg)
	return nil
}

// Cast ends the transmission of a process.
func (s *Solo) Cast(proc int) (err error) {
	defer s.m.env.Catch(&err)
	s.m.endSending(s.node, proc)
	return nil
}

// Delays returns the sets of the node's senders that a tick may delay, the empty one first.
func (s *Solo) Delays() []value.Value {
	return slices.Collect(s.m.delaysAmong(s.m.layout.homesOn(s.node)).All())
}

// Tick advances the node's clocks, and its transmissions but those of the senders in delay.
func (s *Solo) Tick(delay value.Value) (err error) {
	defer s.m.env.Catch(&err)
	for proc := range s.m.layout.width(s.node) {
		s.m.advance(s.node, proc, delay)
	}
	return nil
}
