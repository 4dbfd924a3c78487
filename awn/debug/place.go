package debug

import (
	"cmp"
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/flow"
	"awndb/awn/internal/gist"
	"awndb/awn/types"
	"awndb/awn/value"
)

// Provenance follows values by their places, step by step, and never by what they equal; see package flow.

// A location is a place in one of a node's processes.
type location struct {
	proc int
	flow.Place
}

func (l location) equal(k location) bool { return l.proc == k.proc && l.Equal(k.Place) }

// A traced value is one that a process has in some step, in terms of what it had before that.
type traced struct {
	*moment
	proc int
	*flow.Flow
}

// effect returns what a step does to one process. After an error, which ends the tracer's work, that is nothing.
func (t *tracer) effect(m *moment, proc int) flow.Effect {
	if known, ok := m.effects[proc]; ok {
		return known
	}
	before := m.before[proc].Vars
	if m.move.Kind == awn.Tick { // a call is entered once the clock has moved
		before = slices.Clone(before)
		before[clockSlot] = value.Add(before[clockSlot], value.Int(1))
	}
	effect, err := t.Machine().Flow(awn.Home{Node: m.node, Proc: proc}, before, m.passesOf(proc))
	if err != nil {
		t.err = fmt.Errorf("cannot follow the values through step %d: %w", m.n, err)
		return flow.Effect{}
	}
	if m.effects == nil {
		m.effects = map[int]flow.Effect{}
	}
	m.effects[proc] = effect
	return effect
}

// clockSlot is the slot of the variable now.
const clockSlot = 0

// flowTo returns the flow of what is at a location after a step, or nil if the step leaves that alone.
func (t *tracer) flowTo(m *moment, l location) *flow.Flow {
	sets := func(p awn.Pass) bool {
		if l.Slot == flow.Sending {
			return p.Proc == l.proc && m.move.Kind == awn.Transmit
		}
		_, sets := t.Net.Sources(p.Site, t.Net.Vars[l.Slot])
		return p.Proc == l.proc && sets
	}
	if kept, ok := m.keptMember(l); ok {
		return kept
	}
	if m.meddles || !slices.ContainsFunc(m.passes, sets) {
		return nil
	}
	return t.effect(m, l.proc).To(l.Place)
}

func (t *tracer) isSetFromOutside(m *moment, l location) bool {
	if !m.meddles || l.Slot < 0 {
		return false
	}
	v := t.Net.Vars[l.Slot]
	_, isKept := m.keptMember(l)
	return !isKept && (m.restarts || m.changes(l.proc, v) || m.assigns == v.Name)
}

// keptMember returns the flow to a location in a member of a set, if a set from outside has changed other members only.
func (m *moment) keptMember(l location) (_ *flow.Flow, ok bool) {
	if !m.meddles || m.restarts || l.Slot < 0 || len(l.Path) == 0 {
		return nil, false
	}
	before, after := m.before[l.proc].Vars[l.Slot], m.after[l.proc].Vars[l.Slot]
	if before.Kind() != value.SetKind || after.Kind() != value.SetKind || value.Equal(before, after) {
		return nil, false
	}
	member := flow.Copy(before, flow.Place{Slot: l.Slot}).Member(after.Parts()[l.Path[0]])
	return member.At(l.Path[1:]), member.Kind == flow.Copied
}

// valueAfter returns a variable of a process after a step, in terms of what the process had before.
func (t *tracer) valueAfter(m *moment, proc int, v *awn.Var) traced {
	place := flow.Place{Slot: v.Slot}
	x := m.after[proc].Vars[v.Slot]
	if !x.Defined() {
		return traced{m, proc, flow.New(x)}
	}
	return traced{m, proc, cmp.Or(t.flowTo(m, location{proc, place}), flow.Copy(x, place))}
}

// received returns the packet that a process takes at a moment, with the variable that gets it. That is nil if there is none.
func (m *moment) received(proc int) (value.Value, *awn.Var) {
	for _, p := range m.passesOf(proc) {
		if p.Site.IsReceive() {
			return p.Binds(p.Site.Sets[0]), p.Site.Sets[0]
		}
	}
	return value.Value{}, nil
}

// A messagePart is a part of a message that a step reads.
type messagePart struct {
	message traced
	packet  value.Value // the message or, if the step reads that from a packet, the packet
	path    []int       // from the message to the part
}

// partOfMessage returns the message in which a copied value lies, if there is one.
func (t *tracer) partOfMessage(copied traced) (_ messagePart, ok bool) {
	place := copied.From
	whole, v := copied.received(copied.proc)
	if place.Slot != flow.Received {
		v = t.Net.Vars[place.Slot]
		whole = copied.before[copied.proc].Vars[v.Slot]
	}
	depth, ok := t.messageDepth(whole, v.Type, place.Path)
	if !ok && place.Slot != flow.Received {
		return messagePart{}, false
	}

	path := place.Path[:depth]
	msg := whole
	for _, i := range path {
		msg = msg.Parts()[i]
	}
	part := messagePart{packet: msg, path: place.Path[depth:]}
	part.message = traced{copied.moment, copied.proc, flow.Copy(msg, flow.Place{Slot: place.Slot, Path: path})}
	if v.Type.Actual().Name == "MSG" {
		part.packet = whole
	}
	return part, true
}

// messageDepth returns how far along a path into a value the first message lies, if one does.
func (t *tracer) messageDepth(v value.Value, typ *types.Type, path []int) (depth int, ok bool) {
	for ; typ != nil; depth++ {
		if t.Net.IsMessage(typ) {
			return depth, true
		}
		if depth == len(path) {
			break
		}
		v, typ = v.Parts()[path[depth]], gist.PartType(v, typ, path[depth])
	}
	return 0, false
}
