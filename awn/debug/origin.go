package debug

import (
	"context"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/flow"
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

	// Role is processed, sent, forwarded, generated, injected, set or failed. Where the message may be one of several, the chain
	// ends with a link whose role is doubt, and then one for each of those: maybe sent, maybe generated and so on.
	// If only the latest of them were looked for, the oldest one is repeated without its message, as maybe earlier.
	Role string
	Msg  value.Value

	Missed value.Value // the set of the one node that a failed unicast was for
}

// Origin finds the last step up to n that changed a variable of a node. If test is not nil,
// it finds the last that added a row which passes the test, when no row passed it before.
// The step is 0 for an initial value.
//
// The message behind a step is the one from which the new value has come or, if there is
// none, the one that its process was handling. From there chain.go follows it.
func (s *Session) Origin(ctx context.Context, n, node int, v *awn.Var, test func(row value.Value) bool) (o Origin, err error) {
	t := &tracer{Session: s, ctx: ctx}
	changed, row, err := t.lastChange(n, node, v, test)
	o.Row = row
	if err != nil || changed == 0 {
		return o, err
	}
	o.Link = t.link(changed, "", value.Value{})
	o.Chain = t.chainBehind(changed, node, v, row)
	return o, t.err
}

// chainBehind returns the messages behind step n, which changed a variable of a node. row is the one that it added, or undefined for all changes.
func (t *tracer) chainBehind(n, node int, v *awn.Var, row value.Value) []Link {
	m := t.momentAt(node, n)
	if m == nil || m.meddles {
		return nil
	}
	changed := t.valueAfter(m, m.changer(v), v)
	if msg, ok := t.messageIn(changed, v, row); ok {
		return t.follow(nil, t.whole(msg))
	}
	links, sources := t.occasion(changed, v, row)
	isTheCast := m.arrives() && len(sources) == 1 && sources[0].step() == n
	if isTheCast { // which needs no second link
		links = nil
	}
	return t.follow(links, sources)
}

// messageIn returns the message that a variable holds, if it does.
// Of a list or a set of messages it returns row, if that is defined, and otherwise the last that is new, or the last of all.
func (t *tracer) messageIn(held traced, v *awn.Var, row value.Value) (msg traced, ok bool) {
	parts := held.Parts()
	if !isCollection(held.Value) || len(parts) == 0 {
		return held, held.Value.Defined() && t.Net.IsMessage(v.Type)
	}
	if !t.Net.IsMessage(v.Type.Elem()) {
		return traced{}, false
	}
	if added := t.newElements(held.Flow, held.before[held.proc].Vars[v.Slot]); added != nil {
		parts = added
	}
	held.Flow = parts[len(parts)-1]
	if i := slices.IndexFunc(parts, func(part *flow.Flow) bool { return value.Equal(part.Value, row) }); i >= 0 {
		held.Flow = parts[i]
	}
	return held, true
}

// Occasions returns, for each of some steps that changed a variable of a node, the failed unicast or the
// message that its process was dealing with. That is the zero Link if there was none.
func (s *Session) Occasions(ctx context.Context, steps []int, node int, v *awn.Var) ([]Link, error) {
	t := &tracer{Session: s, ctx: ctx}
	links := make([]Link, len(steps))
	for i, n := range slices.Backward(steps) { // as a tracer goes
		move := s.Branch().Move(n)
		if !move.Kind.OfProcess() || int(move.Node) != node {
			continue
		}
		m := t.momentAt(node, n)
		if m == nil { // the replay has failed
			break
		}
		proc := m.changer(v)
		if unicast := t.failure(node, n, proc); unicast != nil {
			links[i] = unicast.failedLink()
		} else if at, handled := t.cause(m, proc); at != nil {
			links[i] = at.link(roleProcessed, handled.Value)
		}
	}
	return links, t.err
}

// link describes step n, as seen on the node that took it.
func (t *tracer) link(n int, role string, msg value.Value) Link {
	b := t.Branch()
	return Link{Step: n, Time: b.Time(n), Move: b.Move(n), Role: role, Msg: msg}
}
