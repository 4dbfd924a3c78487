package debug

import (
	"cmp"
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
		// The call after a receive may have changed or dropped a variable that holds no message of the packet.
		log := s.Branch().Messages(n)
		if packet := log[len(log)-1].Msg; !s.Net.IsMessage(elem) || !msg.Defined() || !packet.Contains(msg) {
			msg = packet
		}
	}
	if received || s.Net.IsMessage(elem) && msg.Defined() {
		o.Chain = t.follow(node, taken{msg, n, t.changer(node, n, v)})
	} else if at, handled := t.cause(node, n, v); at != nil {
		o.Chain = append([]Link{at.link("processed", handled.msg)}, t.follow(node, handled)...)
	}
	return o, t.err
}

func (t *tracer) link(n int, role string, msg value.Value) Link {
	return Link{n, t.Branch().Time(n), t.Branch().Move(n), role, msg}
}

// changer returns the process of a node in which step n changed a variable.
func (t *tracer) changer(node, n int, v *awn.Var) int {
	for m := range t.moments(node, n) {
		return m.changer(v)
	}
	return 0
}

// lastChange returns the last step up to last that changed v, or 0. With a test, it
// is the last that brought a row to pass it where there was none, and that row.
func (t *tracer) lastChange(last, node int, v *awn.Var, test func(value.Value) bool) (found int, row value.Value, err error) {
	lasting := t.lasts(v)
	for from, to := 0, last; to > 0 && found == 0; to = from {
		t.report("back at step %d", to)
		from = t.Stretch(to)
		for lasting && from > 0 && !t.hasValue(from, node, v) {
			from = t.Stretch(from)
		}
		var old value.Value
		err = t.Replay(t.Branch(), from, to, func(n int, m *awn.Machine) error {
			now := m.State.Var(node, v.Slot)
			if lasting {
				now = cmp.Or(now, old)
			}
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
		if err != nil {
			return 0, row, err
		}
	}
	return found, row, nil
}

// lasts reports whether a process keeps a variable at its main choice. Its value may go
// by another name in a process that is called meanwhile, which is no change to it.
func (t *tracer) lasts(v *awn.Var) bool {
	for _, p := range t.Net.Processes {
		for proc := range t.Net.Width() {
			if slices.Contains(p.Params, v) && atMainChoice(t.Net.Model, proc, p.Body) {
				return true
			}
		}
	}
	return false
}

func (t *tracer) hasValue(n, node int, v *awn.Var) bool {
	state, err := t.State(t.Branch(), n)
	return err != nil || state.Var(node, v.Slot).Defined() // the replay will meet that error too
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

// cause slices backwards from step n, which changed v, to a moment at which a message was being
// handled. If the message had been taken apart by then, it goes on to one at which it was whole.
func (t *tracer) cause(node, n int, v *awn.Var) (at *moment, handled taken) {
	var proc int
	var slice []*awn.Var
	for m := range t.moments(node, n) {
		if m.time != t.Branch().Time(n) || m.n < handled.step {
			break
		}
		sets := func(v *awn.Var) bool { return m.changes(proc, v) && m.after[proc].Vars[v.Slot].Defined() }
		if m.n == n {
			proc = m.changer(v)
		} else if !slices.ContainsFunc(slice, sets) {
			continue
		}
		if at == nil {
			if handled = t.handling(m, proc); handled.msg.Defined() {
				at = m
			}
		}
		isHandled := func(x value.Value) bool { return value.Equal(x, handled.msg) }
		if at != nil && slices.ContainsFunc(m.before[proc].Vars, isHandled) {
			return m, handled
		}
		for _, p := range m.passesOf(proc) {
			slice = append(slice, p.Site.Reads...)
		}
	}
	return at, handled
}
