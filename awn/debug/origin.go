package debug

import (
	"context"
	"slices"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
)

// An Origin is the step that gave a variable its value, and the messages behind it.
type Origin struct {
	Link
	Row   value.Value // the one that it added, if a test asked for one
	Chain []Link      // from the latest back
}

// A Link is a step that had to do with a message.
type Link struct {
	Step, Time int
	awn.Move
	Role string // processed, sent, forwarded, generated, injected, set or failed
	Msg  value.Value

	Missed value.Value // the set of the one node that a failed unicast was for
}

// Origin finds the last step up to n that changed a variable of a node. If test is not nil,
// it finds the last that added a row which passes the test, when no row passed it before.
// The step is 0 for an initial value.
//
// The message behind a step is the one that its process was handling. If there was
// none, it is the one behind the last change, in the same instant, to anything that
// the step read, and so on backwards. From there chain.go follows it.
func (s *Session) Origin(ctx context.Context, n, node int, v *awn.Var, test func(row value.Value) bool) (o Origin, err error) {
	t := &tracer{Session: s, ctx: ctx}
	state, err := s.State(s.Branch(), n)
	if err != nil {
		return o, err
	}
	current := state.Var(node, v.Slot)
	changed, row, err := t.lastChange(n, node, v, test)
	o.Row = row
	if err != nil || changed == 0 {
		return o, err
	}
	o.Link = t.link(changed, "", value.Value{})
	o.Chain = t.chainBehind(changed, node, v, t.messageIn(v, current, row))
	return o, t.err
}

// messageIn returns the message in a variable's current value, or undefined if it holds none.
// Of a list or a set of messages it returns row, if that is defined, and otherwise the last.
func (t *tracer) messageIn(v *awn.Var, current, row value.Value) value.Value {
	msg, msgType := current, v.Type
	isCollection := v.Type.Is(types.List) || v.Type.Is(types.Set)
	parts := current.Parts()
	if isCollection && len(parts) > 0 {
		msg, msgType = row, v.Type.Elem()
		if !msg.Defined() {
			msg = parts[len(parts)-1]
		}
	}
	if !t.Net.IsMessage(msgType) {
		return value.Value{}
	}
	return msg
}

// chainBehind returns the messages behind step n, which changed a variable of a node.
// msg is the message that the variable holds, or undefined.
func (t *tracer) chainBehind(n, node int, v *awn.Var, msg value.Value) []Link {
	move := t.Branch().Move(n)
	if meddlesWith(t.Net, move, t.Branch().Time(n), node) {
		return nil
	}
	received := move.Kind == awn.Cast && int(move.Node) != node
	if received {
		// The call after a receive may have changed or dropped a variable that holds no message of the packet.
		log := t.Branch().Messages(n)
		packet := log[len(log)-1].Msg
		if !msg.Defined() || !packet.Contains(msg) {
			msg = packet
		}
	}
	if received || msg.Defined() {
		return t.follow(nil, node, taken{msg: msg, step: n, proc: t.changer(node, n, v)})
	}
	first, held := t.occasion(node, n, v)
	if first.Step == 0 {
		return nil
	}
	return t.follow([]Link{first}, node, held)
}

// occasion returns the failed unicast or the message that has made a node change v in step n, or the zero Link.
func (t *tracer) occasion(node, n int, v *awn.Var) (Link, taken) {
	if failed := t.failure(node, n, t.changer(node, n, v)); failed != nil {
		return failed.failedLink()
	}
	at, handled := t.cause(node, n, v)
	if at == nil {
		return Link{}, taken{}
	}
	return at.link("processed", handled.msg), handled
}

// Occasions returns, for each of some steps that changed a variable of a node, the failed unicast or the
// message that its process was dealing with: the first link of its Origin. That is the zero Link if there was none.
func (s *Session) Occasions(ctx context.Context, steps []int, node int, v *awn.Var) ([]Link, error) {
	t := &tracer{Session: s, ctx: ctx}
	links := make([]Link, len(steps))
	for i, n := range slices.Backward(steps) { // as a tracer goes
		move := s.Branch().Move(n)
		if move.Kind.OfProcess() && int(move.Node) == node {
			links[i], _ = t.occasion(node, n, v)
		}
	}
	return links, t.err
}

// link describes step n, as seen on the node that took it.
func (t *tracer) link(n int, role string, msg value.Value) Link {
	b := t.Branch()
	return Link{Step: n, Time: b.Time(n), Move: b.Move(n), Role: role, Msg: msg}
}

// changer returns the process of a node in which step n changed a variable.
func (t *tracer) changer(node, n int, v *awn.Var) int {
	for m := range t.moments(node, n) {
		return m.changer(v)
	}
	return 0
}

// cause looks for the message behind step n, which changed v, and for a moment at which
// the process was handling it. The moment is nil if there is none.
//
// It goes back within the instant, over the steps that set something which step n read,
// or which those steps read, and so on. The first of them that was handling a message gives
// the answer. If the message had been taken apart by then, it goes on to one at which it was whole.
func (t *tracer) cause(node, n int, v *awn.Var) (at *moment, handled taken) {
	var proc int
	var read []*awn.Var // by the steps so far
	for m := range t.moments(node, n) {
		if m.time != t.Branch().Time(n) || m.n < handled.step {
			break
		}
		sets := func(v *awn.Var) bool { return m.changes(proc, v) && m.after[proc].Vars[v.Slot].Defined() }
		if m.n == n {
			proc = m.changer(v)
		} else if !slices.ContainsFunc(read, sets) {
			continue
		}
		if m.meddles() { // so no message is behind what was read
			break
		}
		if at == nil {
			handled = t.handling(m, proc)
			if handled.msg.Defined() {
				at = m
			}
		}
		isHandled := func(x value.Value) bool { return value.Equal(x, handled.msg) }
		if at != nil && slices.ContainsFunc(m.before[proc].Vars, isHandled) {
			return m, handled
		}
		for _, p := range m.passesOf(proc) {
			read = append(read, p.Site.Reads...)
		}
	}
	return at, handled
}
