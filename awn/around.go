package awn

import (
	"errors"
	"slices"

	"awndb/awn/types"
	"awndb/awn/value"
)

// A search keeps the nodes' states apart from what is around them; see [Part]. Here is how that changes.

// Later returns what is around the nodes after a tick, before its events.
func (s *State) Later() *State {
	later := *s
	later.Time++
	return &later
}

// Relinked returns what is around the nodes after a connect or a disconnect.
func (s *State) Relinked(step Step) *State {
	relinked := *s
	relinked.links = s.links.after(step)
	return &relinked
}

// Eventful reports whether the scenario has an event after some time.
func (n *Network) Eventful(after int) bool { return after < n.lastEvent() }

// DuePacket returns the scenario's next packet if its time has come, and
// what is around the nodes once that has been taken. Otherwise taken is nil.
func (n *Network) DuePacket(around *State) (packet Step, taken *State) {
	if !n.dueIn(around) {
		return Step{}, nil
	}
	taken = new(*around)
	taken.injected++
	return n.packets[around.injected].Step, taken
}

// A Happening is an event that is part of a tick.
type Happening struct {
	Step        // a set has no pick
	Reads []int // the other nodes on whose states it depends

	event event
}

// Happenings returns the events of the tick that reaches a time, in their order.
func (n *Network) Happenings(time int) (list []Happening) {
	for _, e := range n.eventsAt(time) {
		h := Happening{Step: e.Step, event: e}
		if e.expr != nil {
			h.Reads = slices.DeleteFunc(n.NewReader(e.expr).nodes(), func(node int) bool { return node == int(e.Node) })
		}
		list = append(list, h)
	}
	return list
}

// Undergo takes a set or a restart of the node, given the states of the nodes that it reads.
func (s *Solo) Undergo(h Happening, others []Part) (err error) {
	defer s.m.env.Catch(&err)
	for _, p := range others {
		s.m.put(p)
	}
	return s.m.happen([]event{h.event})
}

// SomeData returns data for packets that nobody has spelled out: that of the scenario's first packet,
// or else the text "data" or, if DATA has no texts, its first constructor without arguments.
func (n *Network) SomeData() (value.Value, error) {
	if n.checked.Newpkt == nil {
		return value.Value{}, errors.New(takesNoPackets)
	}
	if len(n.packets) > 0 {
		return n.packets[0].Pick.Elems()[0], nil
	}
	data, err := n.parseData(&types.Scanner{Rest: "data", Addr: n.named})
	if err == nil {
		return data, nil
	}
	for _, c := range n.checked.Data.Cases {
		if len(c.Args) == 0 {
			return value.Data(c.Tag), nil
		}
	}
	return value.Value{}, errors.New("each constructor of DATA needs arguments; let the scenario inject one packet, to show what the others carry")
}
