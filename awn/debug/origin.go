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
	Role string // processed, sent, forwarded, generated or injected
	Msg  value.Value
}

// Origin finds the last step up to n that changed a variable of a node or, if test
// is not nil, that added a row to pass it where none did. The step is 0 for an initial value.
//
// The message behind a step is the one that its process had in hand. If it had
// none, it is the one behind the last change, in the same instant, to anything
// that the step read, and so on backwards. A message is followed to the cast that
// brought it and the step that made it; if that step had another in hand, as one
// that forwards or answers has, the chain goes on with that one, and otherwise
// with the application data that it wrapped.
func (s *Session) Origin(ctx context.Context, n, node int, v *awn.Var, test func(row value.Value) bool) (o Origin, err error) {
	t := tracer{s, ctx}
	state, err := s.State(s.Branch(), n)
	if err != nil {
		return o, err
	}
	current := state.Var(node, v.Slot)
	if n, o.Row, err = t.lastChange(n, node, v, test); err != nil || n == 0 {
		return o, err
	}
	o.Link = t.link(n, "", value.Value{})
	msg, elem := current, v.Type
	if parts := current.Parts(); len(parts) > 0 && (v.Type.Is(types.List) || v.Type.Is(types.Set)) {
		msg, elem = o.Row, v.Type.Elem()
		if !msg.Defined() {
			msg = parts[len(parts)-1]
		}
	}
	received := o.Kind == awn.Cast && int(o.Node) != node
	if received {
		// The call after a receive may have changed or dropped a variable that holds no part of the packet.
		log := s.Branch().Messages(n)
		if packet := log[len(log)-1].Msg; !msg.Defined() || !packet.Contains(msg) {
			msg = packet
		}
	}
	if received || s.Net.IsMessage(elem) && msg.Defined() {
		err = t.follow(&o, node, n, msg)
		return o, err
	}
	if n, msg, err = t.cause(node, n); err != nil || !msg.Defined() {
		return o, err
	}
	o.Chain = []Link{t.link(n, "processed", msg)}
	err = t.follow(&o, node, n-1, msg)
	return o, err
}

// A tracer walks back along the current branch, until its context ends.
type tracer struct {
	*Session
	ctx context.Context
}

func (t tracer) link(n int, role string, msg value.Value) Link {
	return Link{n, t.Branch().Time(n), t.Branch().Move(n), role, msg}
}

// lastChange returns the last step up to last that changed v, or 0. With a test, it
// is the last that brought a row to pass it where there was none, and that row.
func (t tracer) lastChange(last, node int, v *awn.Var, test func(value.Value) bool) (found int, row value.Value, err error) {
	for to := last; to > 0 && found == 0 && err == nil; to = t.Stretch(to) {
		t.report("back at step %d", to)
		from, old := t.Stretch(to), value.Value{}
		err = t.Replay(t.Branch(), from, to, func(n int, m *awn.Machine) error {
			now := m.State.Var(node, v.Slot)
			switch {
			case n == from || value.Equal(old, now):
			case test == nil:
				found = n
			default:
				if first := firstToPass(old, now, test); first.Defined() {
					found, row = n, first
				}
			}
			old = now
			return t.ctx.Err()
		})
	}
	return found, row, err
}

// firstToPass returns a part of now that passes a test, if no part of old does.
func firstToPass(old, now value.Value, test func(value.Value) bool) value.Value {
	if old.Kind() == value.SetKind && now.Kind() == value.SetKind {
		now, _ = now.Diff(old)
	}
	candidates := now.Parts()
	if i := slices.IndexFunc(candidates, test); i >= 0 && !slices.ContainsFunc(old.Parts(), test) {
		return candidates[i]
	}
	return value.Value{}
}

// inHand returns the value of a variable of the message type that a process has, or undefined.
func (t tracer) inHand(s *awn.State, h awn.Home) value.Value {
	for slot, v := range s.Proc(h.Node, h.Proc).Vars {
		if v.Defined() && t.Net.IsMessage(t.Net.Vars[slot].Type) {
			return v
		}
	}
	return value.Value{}
}

// cause slices backwards from step n to a step that had a message in hand.
func (t tracer) cause(node, n int) (int, value.Value, error) {
	var slice []*awn.Var
	for last := n; n > 0 && t.Branch().Move(n).Kind != awn.Tick; n-- {
		step := t.Branch().Step(n)
		if int(step.Node) != node || step.Kind > awn.Tick {
			continue
		}
		var before *awn.State
		var passes []awn.Pass
		relevant := n == last
		if err := t.Replay(t.Branch(), n-1, n, func(k int, m *awn.Machine) (err error) {
			if k < n {
				before = m.Freeze()
				passes, err = m.Passes(nil, step)
				return err
			}
			relevant = relevant || slices.ContainsFunc(Changes(t.Net, before, m.Freeze()), func(c Change) bool {
				return c.Node == node && c.New.Defined() && slices.Contains(slice, c.Var)
			})
			return t.ctx.Err()
		}); err != nil {
			return 0, value.Value{}, err
		}
		if !relevant {
			continue
		}
		if msg := t.inHand(before, step.Home()); msg.Defined() {
			return n, msg, nil
		}
		for _, p := range passes {
			slice = append(slice, p.Site.Reads...)
		}
	}
	return 0, value.Value{}, nil
}

// holds reports whether a message is anywhere on a node.
func (t tracer) holds(s *awn.State, node int, msg value.Value) bool {
	contains := func(v value.Value) bool { return v.Contains(msg) }
	for proc := range t.Net.Width() {
		p := s.Proc(node, proc)
		if p.Sending != nil && contains(p.Sending.Msg) || slices.ContainsFunc(p.Vars, contains) {
			return true
		}
	}
	return false
}

// payload returns the application data in a message, or undefined.
func payload(msg value.Value) value.Value {
	for _, part := range msg.Parts() {
		if part.Kind() == value.TextKind {
			return part
		}
	}
	return value.Value{}
}

// alike reports whether a message passes another on, rather than answering it with one of a different kind.
func alike(a, b value.Value) bool {
	return a.Kind() != value.DataKind || b.Kind() != value.DataKind || a.Tag() == b.Tag()
}

// follow extends the chain with the history of a message that a node holds in state n.
func (t tracer) follow(o *Origin, node, n int, msg value.Value) error {
	log := t.Branch().Messages(n)
	for ; n > 0 && t.ctx.Err() == nil; n-- {
		move, arrives := t.Branch().Move(n), false
		if move.Kind == awn.Cast {
			for log[len(log)-1].N > n {
				log = log[:len(log)-1]
			}
			cast := log[len(log)-1]
			arrives = cast.Dests.Has(t.Net.Addr(node)) && cast.Msg.Contains(msg)
		}
		if !arrives && (int(move.Node) != node || move.Kind == awn.Tick) {
			continue
		}
		before, err := t.State(t.Branch(), n-1)
		if err != nil {
			return err
		}
		switch inHand := t.inHand(before, move.Home()); {
		case t.holds(before, node, msg):
		case arrives:
			if msg.Kind() == value.TextKind {
				msg = log[len(log)-1].Msg
			}
			o.Chain = append(o.Chain, t.link(n, "sent", msg))
			node = int(move.Node)
		case move.Kind > awn.Tick:
			o.Chain = append(o.Chain, t.link(n, "injected", msg))
			return nil
		case inHand.Defined() && alike(inHand, msg):
			o.Chain = append(o.Chain, t.link(n, "forwarded", msg))
			msg = inHand
		case inHand.Defined():
			o.Chain = append(o.Chain, t.link(n, "generated", msg), t.link(n, "processed", inHand))
			msg = inHand
		case payload(msg).Defined() && t.holds(before, node, payload(msg)):
			o.Chain = append(o.Chain, t.link(n, "forwarded", msg))
			msg = payload(msg)
		default:
			o.Chain = append(o.Chain, t.link(n, "generated", msg))
			return nil
		}
	}
	return t.ctx.Err()
}
