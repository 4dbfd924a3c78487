package awn

import "awndb/awn/internal/syntax"

// A transition is a move with the offers that make it.
type transition struct {
	Move
	offer   *offer // nil for a cast, and for a move that is not of a process
	partner *offer // the send that goes with the receive of a handover
}

// local holds a node's transitions, with the casts that wait for a receiver.
type local struct {
	known bool
	list  []transition
	index map[Move]int // of a long list, by all but Proc; made when it is first needed
}

// few is the number of transitions up to which a search through them beats an index.
const few = 16

// position returns where the list has a move, or -1.
func (l *local) position(move Move) int {
	if len(l.list) <= few {
		for i := range l.list {
			t := &l.list[i]
			if t.Kind == move.Kind && t.Site == move.Site && t.Nth == move.Nth {
				return i
			}
		}
		return -1
	}
	if l.index == nil {
		l.index = make(map[Move]int, len(l.list))
		for i, t := range l.list {
			t.Proc = 0
			l.index[t.Move] = i
		}
	}
	move.Proc = 0
	if i, ok := l.index[move]; ok {
		return i
	}
	return -1
}

// number gives each transition its Nth: how many before it have the same kind and site.
func (l *local) number() {
	if len(l.list) > few {
		l.numberMany()
		return
	}
	for i := range l.list {
		t := &l.list[i]
		for _, earlier := range l.list[:i] {
			if earlier.Kind == t.Kind && earlier.Site == t.Site {
				t.Nth++
			}
		}
	}
}

func (l *local) numberMany() {
	seen := make(map[Move]uint16, len(l.list))
	for i := range l.list {
		t := &l.list[i]
		alike := Move{Kind: t.Kind, Site: t.Site}
		t.Nth = seen[alike]
		seen[alike]++
	}
}

// maxTransitions bounds those of one node: every send pairs with every receive.
const maxTransitions = 10_000

// transitions returns those of a node, working them out if it has changed.
// A cast among them may still wait for a receiver; see waits.
func (m *Machine) transitions(node int) []transition {
	l := &m.nodes[node]
	if l.known {
		return l.list
	}
	l.list = l.list[:0]
	l.index = nil
	add := func(kind Kind, proc int, site *Site, o, partner *offer) {
		move := Move{Kind: kind, Proc: uint8(proc), Node: int32(node), Site: int32(site.ID)}
		l.list = append(l.list, transition{move, o, partner})
		if len(l.list) > maxTransitions {
			panic(site.At.Errorf("node %s has more transitions at once than the limit of %d", m.Addr(node), maxTransitions))
		}
	}
	for proc := range m.layout.width(node) {
		p := m.Proc(node, proc)
		if p.Sending != nil && p.Sending.Left == 0 {
			add(Cast, proc, p.At, nil, nil)
		}
		offers := m.offered(node, proc)
		for i := range offers {
			o := &offers[i]
			switch o.site.form {
			case syntax.Send: // it moves only with a receive on its left
			case syntax.Receive:
				if proc == m.rightmost(node) {
					continue // it moves only with a cast, or a packet from outside
				}
				right := m.offered(node, proc+1)
				for j := range right {
					if right[j].site.form == syntax.Send {
						add(Handover, proc, o.site, o, &right[j])
					}
				}
			default:
				add(kinds[o.site.form], proc, o.site, o, nil)
			}
		}
	}
	l.number()
	l.known = true
	return l.list
}
