package awn

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/value"
)

// A process comes to one state by many ways, and beside many states of the other processes on its node.
// So a solo keeps one copy of each state that has been in a Part, and works out its offers only once.

// An acquaintance is a state of a process that a solo has met.
type acquaintance struct {
	node   int
	proc   *Proc
	offers offers
}

// A memoir has the acquaintances of a solo.
type memoir struct {
	byKey  map[uint64]*acquaintance
	latest []*acquaintance // for each of the machine's processes, the last that it has been; or nil
}

func (s *Solo) forgetAcquaintances() {
	s.memoir = memoir{map[uint64]*acquaintance{}, make([]*acquaintance, len(s.m.procs))}
}

// recall spares the node's processes the work of finding their offers, where that has been done before.
func (s *Solo) recall() {
	m := s.m
	for place := m.place(s.node, 0); place < m.place(s.node+1, 0); place++ {
		p := m.procs[place]
		onItsWay := !p.sealed() && p.At.form != syntax.Choice // and so not worth a look
		if !m.offers[place].known && !onItsWay {
			s.recognise(place)
		}
	}
}

// remember keeps the state of a process, with its offers if those are known. From then on it is sealed.
func (s *Solo) remember(place int) {
	m := s.m
	a := s.recognise(place)
	if a == nil {
		p := m.procs[place]
		if !p.sealed() {
			p.seal()
		}
		a = &acquaintance{node: s.node, proc: p}
		s.byKey[s.key(p)], s.latest[place] = a, a
	}
	if m.offers[place].known && !a.offers.known {
		a.offers = offers{true, slices.Clone(m.offers[place].list)}
	}
}

// recognise returns what is kept for the state of a process, or nil. The machine gets the kept copy, and any offers.
func (s *Solo) recognise(place int) *acquaintance {
	m := s.m
	p, a := m.procs[place], s.latest[place]
	if a == nil || a.proc != p {
		a = s.byKey[s.key(p)]
	}
	if a == nil || a.node != s.node || !a.proc.equal(p) {
		return nil
	}
	s.latest[place] = a
	if a.proc != p {
		m.replace(place, a.proc)
	}
	if own := &m.offers[place]; !own.known {
		own.known, own.list = a.offers.known, append(own.list[:0], a.offers.list...)
	}
	return a
}

func (s *Solo) key(p *Proc) uint64 {
	hash := p.hash
	if !p.sealed() {
		hash = p.workOutHash()
	}
	return value.Mix(hash, uint64(s.node))
}
