package awn

import (
	"errors"
	"slices"

	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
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

	frozen  *State // equal to State, or nil
	env     eval.Env
	memos   [][]eval.Memo // for each node, and last for none
	offers  []offers      // for each process
	nodes   []local
	low     int // no node before this one has a transition
	scratch []value.Value
	auditor Auditor
}

// offers is what a process is ready to do.
type offers struct {
	known bool
	list  []offer
}

// An offer is a guard that holds, or another prefix whose arguments are defined.
type offer struct {
	site *Site
	via  []*Site       // the calls on the way to it
	vars []value.Value // the valuation after them
	args [2]value.Value
}

// local holds a node's transitions, with the casts that wait for a receiver.
type local struct {
	known bool
	list  []transition
}

type transition struct {
	Move
	offer, partner *offer
}

// NewMachine returns a machine in that state.
func (n *Network) NewMachine(s *State) *Machine {
	m := &Machine{Network: n, memos: make([][]eval.Memo, len(n.Nodes)+1), nodes: make([]local, len(n.Nodes))}
	m.offers = make([]offers, len(n.Nodes)*n.Width())
	m.env.World, m.env.Observer = n.world, observer{m}
	m.Reset(s)
	return m
}

// Reset puts the machine in another state.
func (m *Machine) Reset(s *State) {
	if m.frozen == s {
		return
	}
	for i, p := range s.procs {
		if m.links != s.links || m.Time != s.Time || m.procs[i] != p {
			m.forget(i)
		}
	}
	procs := append(m.procs[:0], s.procs...)
	m.State, m.frozen = *s, s
	m.procs = procs
}

// Freeze returns the current state as one that never changes.
func (m *Machine) Freeze() *State {
	if m.frozen == nil {
		for _, p := range m.procs {
			if p.hash == 0 {
				p.seal()
			}
		}
		s := m.State
		s.procs, m.frozen = slices.Clone(m.procs), &s
	}
	return m.frozen
}

// forget drops what is known about the offers of a process, by its index in procs.
func (m *Machine) forget(proc int) {
	node := proc / m.Width()
	m.offers[proc].known = false
	m.nodes[node].known = false
	m.low = min(m.low, node)
}

// Attended returns the node that the machine last evaluated something for.
func (m *Machine) Attended() value.Value { return m.env.Self }

// attend points evaluation at a valuation on a node, or on none if node is -1,
// with a fresh budget of work.
func (m *Machine) attend(node int, vars []value.Value) {
	m.env.Refuel()
	if node < 0 {
		node, m.env.Self = len(m.Nodes), value.Value{}
	} else {
		m.env.Self = m.Addr(node)
	}
	if m.memos[node] == nil {
		m.memos[node] = make([]eval.Memo, m.code.Memos)
	}
	m.env.Memos, m.env.Vars = m.memos[node], vars
}

// offered returns the offers of a process, working them out if it has changed.
func (m *Machine) offered(node, proc int) []offer {
	o := &m.offers[node*m.width+proc]
	if !o.known {
		p := m.Proc(node, proc)
		o.list = o.list[:0]
		if p.Sending == nil {
			m.attend(node, p.Vars)
			o.list = m.gather(o.list, p.At, nil)
		}
		o.known = true
	}
	return o.list
}

// gather appends what a site offers in the valuation attended to.
func (m *Machine) gather(list []offer, s *Site, via []*Site) []offer {
	var args [2]value.Value
	switch s.form {
	case syntax.Choice:
		for _, alternative := range s.next {
			list = m.gather(list, alternative, via)
		}
		return list
	case syntax.Invoke:
		vars := m.env.Vars
		m.env.Vars = slices.Clone(vars)
		if m.call(s) {
			list = m.gather(list, s.callee.Body, append(slices.Clip(via), s))
		}
		m.env.Vars = vars
		return list
	case syntax.Guard:
		args[0] = s.guard.First(&m.env)
		if !args[0].Defined() {
			return list
		}
	default:
		for i := range s.exprs {
			args[i] = s.exprs[i].Eval(&m.env)
			if !args[i].Defined() {
				return list
			}
		}
	}
	return append(list, offer{s, via, m.env.Vars, args})
}

// call turns the valuation attended to into the callee's, unless an argument is undefined.
func (m *Machine) call(s *Site) bool {
	m.scratch = m.scratch[:0]
	for i := range s.passing {
		v := s.passing[i].value.Eval(&m.env)
		if !v.Defined() {
			return false
		}
		m.scratch = append(m.scratch, v)
	}
	for _, slot := range s.drops {
		m.env.Vars[slot] = value.Value{}
	}
	for i, v := range m.scratch {
		m.env.Vars[s.passing[i].slot] = v
	}
	return true
}

// enter takes the process attended to through the calls at which it stands.
func (m *Machine) enter(p *Proc) {
	for p.At.form == syntax.Invoke && m.call(p.At) {
		p.At = p.At.callee.Body
	}
}

// maxTransitions bounds those of one node: every send pairs with every receive.
const maxTransitions = 10_000

// transitions returns those of a node, working them out if it has changed.
// A cast among them may still wait for a receiver; see deaf.
func (m *Machine) transitions(node int) []transition {
	l := &m.nodes[node]
	if l.known {
		return l.list
	}
	l.list = l.list[:0]
	add := func(kind Kind, proc int, site *Site, o, partner *offer) {
		t := transition{Move{Kind: kind, Proc: uint8(proc), Node: int32(node), Site: int32(site.ID)}, o, partner}
		for _, earlier := range l.list {
			if earlier.Kind == kind && earlier.Site == t.Site {
				t.Nth = earlier.Nth + 1
			}
		}
		l.list = append(l.list, t)
		if len(l.list) > maxTransitions {
			panic(site.At.Errorf("node %s has more transitions at once than the limit of %d", m.Addr(node), maxTransitions))
		}
	}
	for proc := range m.width {
		if p := m.Proc(node, proc); p.Sending != nil && p.Sending.Left == 0 {
			add(Cast, proc, p.At, nil, nil)
		}
		offers := m.offered(node, proc)
		for i := range offers {
			switch o := &offers[i]; {
			case o.site.form == syntax.Send:
			case o.site.form != syntax.Receive:
				add(kinds[o.site.form], proc, o.site, o, nil)
			case proc+1 < m.width:
				right := m.offered(node, proc+1)
				for j := range right {
					if right[j].site.form == syntax.Send {
						add(Handover, proc, o.site, o, &right[j])
					}
				}
			}
		}
	}
	l.known = true
	return l.list
}

// receiver returns the nth way in which a node can take a packet from outside, or nil.
func (m *Machine) receiver(node, nth int) *offer {
	offers := m.offered(node, m.width-1)
	for i := range offers {
		if offers[i].site.form == syntax.Receive {
			nth--
			if nth < 0 {
				return &offers[i]
			}
		}
	}
	return nil
}

// deaf returns a node that keeps a transition from being enabled, or -1.
func (m *Machine) deaf(t *transition) int {
	node := -1
	if t.Kind == Cast {
		m.Proc(int(t.Node), int(t.Proc)).Sending.Dests.Find(nil, func(d value.Value) bool {
			if m.receiver(d.Index(), 0) == nil {
				node = d.Index()
			}
			return node >= 0
		})
	}
	return node
}

// Due reports whether the time has come for a packet that the scenario injects.
func (m *Machine) Due() bool {
	return m.injected < len(m.packets) && m.packets[m.injected].time <= m.Time
}

// arriving reports whether such a packet can be taken. Nothing else happens before it is.
func (m *Machine) arriving() bool {
	return m.Due() && m.receiver(int(m.packets[m.injected].Node), 0) != nil
}

// each visits the enabled transitions in order, until visit returns false.
func (m *Machine) each(visit func(*transition) bool) {
	if m.arriving() {
		visit(&transition{Move: m.packets[m.injected].Move})
		return
	}
	for m.low < len(m.nodes) && len(m.transitions(m.low)) == 0 {
		m.low++
	}
	if m.low == len(m.nodes) {
		visit(&transition{Move: Move{Kind: Tick}})
	}
	for node := m.low; node < len(m.nodes); node++ {
		list := m.transitions(node)
		for i := range list {
			if m.deaf(&list[i]) < 0 && !visit(&list[i]) {
				return
			}
		}
	}
}

// Enabled appends the enabled transitions to moves: by node, then by process from
// the left, then in the order of the text. There are none in a deadlock.
func (m *Machine) Enabled(moves []Move) (_ []Move, err error) {
	defer m.env.Catch(&err)
	m.each(func(t *transition) bool { moves = append(moves, t.Move); return true })
	return moves, nil
}

// EnabledOn is Enabled for the transitions of one node's processes.
func (m *Machine) EnabledOn(node int, moves []Move) (_ []Move, err error) {
	defer m.env.Catch(&err)
	list := m.transitions(node)
	for i := 0; i < len(list) && !m.arriving(); i++ {
		if m.deaf(&list[i]) < 0 {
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
	m.each(func(t *transition) bool { step = Step{t.Move, m.firstPick(t)}; return false })
	if step.Kind == 0 {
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
		m.each(func(t *transition) bool { found = *t; return false })
		if found.Move == move {
			return found, nil
		}
	default:
		list := m.transitions(int(move.Node))
		for i := range list {
			if t := &list[i]; t.Kind == move.Kind && t.Site == move.Site && t.Nth == move.Nth && m.deaf(t) < 0 {
				return *t, nil
			}
		}
	}
	return found, ErrNotEnabled
}
