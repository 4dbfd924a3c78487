package awn

import (
	"cmp"
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/value"
)

// A Pass is a site that a step takes a process through.
type Pass struct {
	Home
	Site *Site

	offered *Site          // by the step; nil for the calls on the way to it
	vars    *[]value.Value // there, until the machine moves; a pointer, so that passes can be compared
	value   value.Value    // what it picks or receives
}

// Binds returns the value that the step's guard or receive gives a variable, as seen
// from there or from the calls after it. It is undefined if there is none.
func (p Pass) Binds(v *Var) value.Value {
	if !p.value.Defined() {
		return value.Value{}
	}
	s := p.offered
	i := slices.Index(s.Sets, v)
	switch {
	case i < 0:
		return value.Value{}
	case s.guard != nil:
		return s.guard.Part(p.value, i)
	}
	return p.value
}

// Passes appends the sites that an enabled step would pass: its own, the send or
// the receives that go with it, and the calls that each leads to.
func (m *Machine) Passes(passes []Pass, step Step) (_ []Pass, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(step.Move)
	if err != nil {
		return passes, err
	}
	var none value.Value
	h := t.Home()
	switch t.Kind {
	case Transmit: // the process stays where it is
		passes = appendPasses(passes, h, t.offer, none, nil)
	case Cast:
		p := m.Proc(h.Node, h.Proc)
		sending := &offer{site: p.At, vars: p.Vars}
		passes = appendPasses(passes, h, sending, none, p.afterCast())
		for dest := range p.Sending.Dests.All() {
			receive := m.chosen(dest, step.Pick)
			passes = appendCompleted(passes, Home{dest.Index(), m.rightmost(dest.Index())}, receive, p.Sending.Msg)
		}
	case Inject, Newpkt:
		receive := m.receiver(h.Node, 0)
		msg := m.newpkt(h.Node, cmp.Or(step.Pick, m.firstPick(&t)))
		passes = appendCompleted(passes, Home{h.Node, m.rightmost(h.Node)}, receive, msg)
	case Handover:
		passes = appendCompleted(passes, h, t.offer, t.partner.args[0])
		passes = appendCompleted(passes, Home{h.Node, h.Proc + 1}, t.partner, none)
	case Guard:
		pick := cmp.Or(step.Pick, t.offer.firstSolution())
		passes = appendCompleted(passes, h, t.offer, pick)
	default:
		passes = appendCompleted(passes, h, t.offer, none)
	}
	return passes, nil
}

// appendPasses appends the calls on the way to an offer, its own site, and the calls
// from next on. v is what the process picks or receives there.
func appendPasses(passes []Pass, h Home, o *offer, v value.Value, next *Site) []Pass {
	for _, call := range o.via {
		passes = append(passes, Pass{Home: h, Site: call})
	}
	pass := Pass{Home: h, Site: o.site, offered: o.site, vars: &o.vars, value: v}
	passes = append(passes, pass)
	for next != nil && next.form == syntax.Invoke {
		pass.Site = next
		passes = append(passes, pass)
		next = next.callee.Body
	}
	return passes
}

// appendCompleted is appendPasses for a process that goes on after the offer, if there is one.
func appendCompleted(passes []Pass, h Home, o *offer, v value.Value) []Pass {
	if o == nil {
		return passes
	}
	return appendPasses(passes, h, o, v, o.site.next[0])
}

// EvalAt returns the value of a query just before a pass. It sees what a guard or
// a receive is about to bind, and what only another process of the node has.
func (m *Machine) EvalAt(q *Query, p Pass) (value.Value, error) {
	vars := slices.Clone(m.Proc(p.Node, p.Proc).Vars)
	if p.vars != nil {
		copy(vars, *p.vars)
	}
	m.fillIn(vars, p.Node)
	for _, v := range m.Vars {
		vars[v.Slot] = cmp.Or(p.Binds(v), vars[v.Slot])
	}
	return m.ask(p.Node, vars).value(q.expr)
}

// Passed returns the passes that a process did make in a step, given those that [Machine.Passes] has foreseen
// and where the process stood before and after. A call is passed when it is entered. So one that waits for an
// argument is not passed in the step that leads to it, but in the tick or the set that gives the argument a value.
func Passed(foreseen []Pass, h Home, from, to *Site) (passes []Pass) {
	for _, p := range foreseen {
		if p.Home == h {
			passes = append(passes, p)
		}
	}
	if passes == nil {
		for s := from; s != to && s.callee != nil; s = s.callee.Body {
			passes = append(passes, Pass{Home: h, Site: s})
		}
		return passes
	}
	for i, p := range slices.Backward(passes) {
		if waits := p.Site == to && to.callee != nil; waits {
			return passes[:i]
		}
	}
	return passes
}

// Restarts reports whether a move, after which it is some time, puts a node back in its first state.
func (n *Network) Restarts(move Move, time, node int) bool {
	restart := Move{Kind: Restart, Node: int32(node)}
	return move == restart || move.Kind == Tick && slices.Contains(n.MeddlingAt(time), restart)
}
