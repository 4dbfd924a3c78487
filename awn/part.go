package awn

import (
	"slices"

	"awndb/awn/value"
)

// A Part is the state of one node. It never changes.
//
// What the parts leave of a state is the time, the links, and how many of the scenario's
// packets have been taken. A parameter called around is a state of which only that counts.
type Part struct {
	node     int
	procs    []*Proc
	invested int64 // see State
}

// Part returns the state of a node.
func (s *State) Part(node int) Part { return Part{node, slices.Clone(s.procsOf(node)), s.invested} }

func (s *State) procsOf(node int) []*Proc { return s.procs[s.place(node, 0):s.place(node+1, 0)] }

// Proc returns a process, counted from the left.
func (p Part) Proc(proc int) *Proc { return p.procs[proc] }

// Hash returns a number that equal parts share.
func (p Part) Hash() (h uint64) {
	for _, proc := range p.procs {
		h = value.Mix(h, proc.hash)
	}
	return h
}

// Equal reports whether two parts of one node are the same.
func (p Part) Equal(q Part) bool { return slices.EqualFunc(p.procs, q.procs, (*Proc).equal) }

// Timeless returns a part with its clocks at 0.
func (p Part) Timeless() Part {
	procs := slices.Clone(p.procs)
	for i, proc := range procs {
		if proc.Vars[clockSlot] != value.Int(0) {
			procs[i] = proc.copy()
			procs[i].Vars[clockSlot] = value.Int(0)
			procs[i].seal()
		}
	}
	return Part{p.node, procs, p.invested}
}

// surround gives the machine what a state has besides its parts.
func (m *Machine) surround(around *State) {
	if m.links != around.links || m.Time != around.Time {
		for i := range m.procs {
			m.forget(i)
		}
	}
	m.Time, m.links, m.injected = around.Time, around.links, around.injected
	m.frozen = nil
}

// put gives a node of the machine another state.
func (m *Machine) put(p Part) {
	first := m.place(p.node, 0)
	for i, proc := range p.procs {
		if m.procs[first+i] != proc {
			m.replace(first+i, proc)
		}
	}
	m.frozen = nil
	m.env.Invested = p.invested
	m.env.Grant(p.invested)
}

// replace puts a sealed process in the place of another. If nothing shares that one, its room is used again.
func (m *Machine) replace(place int, p *Proc) {
	if old := m.procs[place]; !old.sealed() {
		m.spare = append(m.spare, old)
	}
	m.procs[place] = p
	m.forget(place)
}
