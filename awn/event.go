package awn

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"awndb/awn/source"
	"awndb/awn/types"
)

// An event is an Event that has been read.
type event struct {
	time int
	at   source.Span
	Step

	// A set has no pick until its time has come, but a variable and an expression.
	variable *Var
	expr     *Query
}

// setEvents reads the events of the scenario, and makes the changes of links for time 0.
func (n *Network) setEvents(m *Machine, setup Setup) error {
	events := slices.Clone(setup.Events)
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
	for _, given := range events {
		e, err := n.readEvent(given)
		if err != nil {
			return given.At.Errorf("%s", source.Cause(err))
		}
		if e.Kind == Inject {
			e.Kind = Newpkt
			e.Pick = n.packetOf(e, setup)
			n.packets = append(n.packets, e)
		} else {
			n.moves = append(n.moves, e)
		}
	}
	for _, e := range n.eventsAt(0) {
		if e.Kind.relinks() {
			m.relink(e.Step)
		}
	}
	return nil
}

func (n *Network) readEvent(given Event) (e event, err error) {
	e = event{time: given.Time, at: given.At}
	s := &types.Scanner{Rest: strings.ReplaceAll(given.Text, "\t", " "), Addr: n.named}
	if !strings.EqualFold(s.Word(), Set.String()) {
		e.Step, err = n.ParseMove(given.Text)
		return e, err
	}
	node, v, err := n.parseTarget(s)
	if err != nil {
		return e, err
	}
	e.Move = Move{Kind: Set, Node: int32(node)}
	e.variable = v
	e.expr, err = n.Query(s.Rest, v.Type)
	if err != nil {
		return e, err
	}
	n.noteRemarks(e.expr, given.At)
	n.noteOtherProcesses(e)
	return e, nil
}

// noteOtherProcesses notes the variables that a set may read from another process than the one it changes.
// By the earlier rules those have no value.
func (n *Network) noteOtherProcesses(e event) {
	calls := n.Runs(int(e.Node)).calls
	for _, v := range n.globals(e.expr.expr.Free) {
		if v.Slot == clockSlot || v == e.variable {
			continue
		}
		for _, holder := range calls {
			hasIt := func(other *Site) bool { return other != holder && other.leadsToValue(v.Slot) }
			mayHold := e.variable.Slot == clockSlot && holder == calls[0] || holder.leadsToValue(e.variable.Slot)
			if mayHold && slices.ContainsFunc(calls, hasIt) {
				n.corrections.Addf(e.at, "%s is read only in the process that has %s", v.Name, e.variable.Name)
			}
		}
	}
}

// meddleAtStart makes the sets and restarts for time 0 part of the first state.
func (n *Network) meddleAtStart(*Machine, Setup) (err error) {
	events := slices.DeleteFunc(slices.Clone(n.eventsAt(0)), func(e event) bool { return !e.Kind.meddles() })
	if len(events) == 0 {
		return nil
	}
	m := n.NewMachine(n.Start)
	defer m.env.Catch(&err)
	if err := m.happen(events); err != nil {
		return err
	}
	n.Start = m.Freeze()
	return nil
}

// eventsAt returns the events that are part of the tick which reaches a time.
func (n *Network) eventsAt(time int) []event {
	firstFrom := func(time int) int {
		i, _ := slices.BinarySearchFunc(n.moves, time, func(e event, time int) int { return cmp.Compare(e.time, time) })
		return i
	}
	return n.moves[firstFrom(time):firstFrom(time+1)]
}

// lastEvent returns the time of the scenario's last event, or 0.
func (n *Network) lastEvent() (time int) {
	for _, events := range [][]event{n.moves, n.packets} {
		if len(events) > 0 {
			time = max(time, events[len(events)-1].time)
		}
	}
	return time
}

// MeddlingAt returns the moves by which the scenario sets variables or restarts nodes, in the tick that reaches a time.
func (n *Network) MeddlingAt(time int) (moves []Move) {
	for _, e := range n.eventsAt(time) {
		if e.Kind.meddles() {
			moves = append(moves, e.Move)
		}
	}
	return moves
}

// RelinkingAt reports whether the scenario connects or disconnects nodes in the tick that reaches a time.
func (n *Network) RelinkingAt(time int) bool {
	return slices.ContainsFunc(n.eventsAt(time), func(e event) bool { return e.Kind.relinks() })
}

// happen makes some events happen, in their order.
func (m *Machine) happen(events []event) error {
	for _, e := range events {
		switch e.Kind {
		case Restart:
			m.restart(int(e.Node))
		case Set:
			if err := m.setBy(e); err != nil {
				return e.at.Errorf("at time %d, %s", e.time, source.Cause(err))
			}
		default:
			m.relink(e.Step)
		}
	}
	return nil
}

// setBy works out the value of a set event, and takes it as a step.
func (m *Machine) setBy(e event) error {
	holder, err := m.Holder(int(e.Node), e.variable)
	if err != nil {
		return err
	}
	vars := slices.Clone(m.Proc(holder.Node, holder.Proc).Vars)
	if !m.earlier {
		m.fillIn(vars, holder.Node)
	}
	m.env.attend(holder.Node, vars)
	x, err := m.env.value(e.expr.expr)
	if err != nil {
		return err
	}
	if !x.Defined() {
		return errors.New(m.code.Undefined(&m.env.Env, e.expr.expr))
	}
	return m.set(SetStep(holder.Node, e.variable, x))
}
