package awn

import (
	"errors"
	"slices"

	"awndb/awn/value"
)

// A Machine takes steps from a state, for one goroutine.
//
// Taking a step is a pure function of the state. The machine only makes it quick:
// it changes in place the processes that it has copied since it last handed out
// a state, and works out transitions again only for the nodes that have changed.
// After an error, its state is unknown until the next Reset.
type Machine struct {
	*Network
	State // the current one, which the next step changes; see Freeze

	frozen   *State        // equal to State, or nil
	env      evaluator     // for steps
	asking   evaluator     // for queries, which so leave the memos of the steps alone
	viewing  *viewer       // for views; nil until one is seen
	offers   []offers      // for each process
	nodes    []local       // for each node
	low      int           // no node before this one has a transition
	census   *census       // nil until a move is drawn
	scratch  []value.Value // for the arguments of a call
	spare    []*Proc       // room for copies of processes
	auditor  Auditor
	assumed  []Assumption
	presumed offer // that of the step that is being redone
	unsure   bool  // see Repeatable

	followers []follower
	nodesRead int // no query has looked at a node from this one on, since a Reader set it to 0
}

// A follower keeps something about each node, and hears when that may go out of date.
type follower interface{ Doubt(node int) }

// NewMachine returns a machine in that state.
func (n *Network) NewMachine(s *State) *Machine {
	m := &Machine{Network: n, nodes: make([]local, len(n.Nodes))}
	m.layout = s.layout // Reset reads it before it copies the state
	m.offers = make([]offers, len(m.layout.homes))
	m.env = m.newEvaluator()
	m.asking = m.newEvaluator()
	m.Reset(s)
	return m
}

// Reset puts the machine in another state.
func (m *Machine) Reset(s *State) {
	if m.frozen == s {
		return
	}
	allChange := m.links != s.links || m.Time != s.Time
	for i, p := range s.procs {
		if allChange || m.procs[i] != p {
			m.forget(i)
		}
	}
	ownProcs := append(m.procs[:0], s.procs...)
	m.State = *s
	m.procs = ownProcs
	m.frozen = s
	m.env.Invested = s.invested
	m.env.Grant(s.invested)
}

// Freeze returns the current state as one that never changes.
func (m *Machine) Freeze() *State {
	if m.frozen != nil {
		return m.frozen
	}
	for _, p := range m.procs {
		if !p.sealed() {
			p.seal()
		}
	}
	m.invested = m.env.Invested
	s := m.State
	s.procs = slices.Clone(m.procs)
	m.frozen = &s
	return m.frozen
}

// forget drops what is known about the offers of a process, by its index in procs.
func (m *Machine) forget(proc int) {
	node := m.layout.homes[proc].Node
	m.offers[proc].known = false
	m.nodes[node].known = false
	m.low = min(m.low, node)
	for _, f := range m.followers {
		f.Doubt(node)
	}
}

// Due reports whether the time has come for a packet that the scenario injects.
func (m *Machine) Due() bool { return m.dueIn(&m.State) }

func (n *Network) dueIn(s *State) bool {
	return s.injected < len(n.packets) && n.packets[s.injected].time <= s.Time
}

// arriving reports whether such a packet can be taken. Nothing else happens before it is.
func (m *Machine) arriving() bool {
	return m.Due() && m.receiver(int(m.nextPacket().Node), 0) != nil
}

// nextPacket returns the first of the scenario's packets that has not been taken. There must be one.
func (m *Machine) nextPacket() *event { return &m.packets[m.injected] }

// each visits the enabled transitions in order, until visit returns false.
func (m *Machine) each(visit func(*transition) bool) {
	if m.arriving() {
		visit(&transition{Move: m.nextPacket().Move})
		return
	}
	for m.low < len(m.nodes) && len(m.transitions(m.low)) == 0 {
		m.low++
	}
	if m.low == len(m.nodes) { // time passes only when no node has a transition, not even a cast that waits
		visit(&transition{Move: Move{Kind: Tick}})
	}
	for node := m.low; node < len(m.nodes); node++ {
		list := m.transitions(node)
		for i := range list {
			if m.waits(&list[i]) {
				continue
			}
			if !visit(&list[i]) {
				return
			}
		}
	}
}

// Enabled appends the enabled transitions to moves: by node, then by process from
// the left, then in the order of the text. There are none in a deadlock.
func (m *Machine) Enabled(moves []Move) (_ []Move, err error) {
	defer m.env.Catch(&err)
	m.each(func(t *transition) bool {
		moves = append(moves, t.Move)
		return true
	})
	return moves, nil
}

// EnabledOn is Enabled for the transitions of one node's processes.
func (m *Machine) EnabledOn(node int, moves []Move) (_ []Move, err error) {
	defer m.env.Catch(&err)
	list := m.transitions(node)
	if len(list) == 0 || m.arriving() {
		return moves, nil
	}
	for i := range list {
		if !m.waits(&list[i]) {
			moves = append(moves, list[i].Move)
		}
	}
	return moves, nil
}

// ErrDeadlock says that nothing is enabled, not even a tick. See [Machine.Obstacles].
var ErrDeadlock = errors.New("deadlock")

// First returns the first enabled transition with its first option.
func (m *Machine) First() (step Step, err error) {
	defer m.env.Catch(&err)
	m.each(func(t *transition) bool {
		step = Step{t.Move, m.firstPick(t)}
		return false
	})
	if step.Kind == noKind {
		return step, ErrDeadlock
	}
	return step, nil
}

// ErrNotEnabled says that a step cannot be taken in the current state.
var ErrNotEnabled = errors.New("this step is not enabled")

// find returns the enabled transition that a move names.
func (m *Machine) find(move Move) (found transition, err error) {
	switch {
	case move.Kind.byUser():
		return transition{Move: move}, nil
	case move.Kind == Tick || move.Kind == Newpkt || m.arriving():
		// A tick or a packet is enabled only alone, so the move has to be the first.
		m.each(func(t *transition) bool {
			found = *t
			return false
		})
		if found.Move == move {
			return found, nil
		}
	default:
		list := m.transitions(int(move.Node))
		i := m.nodes[move.Node].position(move)
		if i >= 0 && !m.waits(&list[i]) {
			return list[i], nil
		}
	}
	return found, ErrNotEnabled
}
