package awn

import (
	"awndb/awn/internal/syntax"
	"awndb/awn/value"
)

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
			if t := &l.list[i]; t.Kind == move.Kind && t.Site == move.Site && t.Nth == move.Nth {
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

// number gives each transition its Nth.
func (l *local) number() {
	if len(l.list) > few {
		seen := make(map[Move]uint16, len(l.list))
		for i := range l.list {
			t := &l.list[i]
			alike := Move{Kind: t.Kind, Site: t.Site}
			t.Nth = seen[alike]
			seen[alike]++
		}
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

type transition struct {
	Move
	offer, partner *offer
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
	l.list, l.index = l.list[:0], nil
	add := func(kind Kind, proc int, site *Site, o, partner *offer) {
		t := transition{Move{Kind: kind, Proc: uint8(proc), Node: int32(node), Site: int32(site.ID)}, o, partner}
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
	l.number()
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
