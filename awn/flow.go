package awn

import (
	"math"
	"slices"

	"awndb/awn/internal/eval"
	"awndb/awn/internal/flow"
	"awndb/awn/internal/syntax"
	"awndb/awn/value"
)

// Flow says where the values come from that some passes give a process, from its valuation before them.
// The passes are those of one step, as [Passed] has them. It is for package debug.
func (m *Machine) Flow(h Home, before []value.Value, passes []Pass) (effect flow.Effect, err error) {
	env := &m.ask(h.Node, slices.Clone(before)).Env
	defer env.Catch(&err)
	env.Grant(math.MaxInt32) // the steps may have had memos to help them, and a tracer evaluates parts again
	t := m.code.Tracer(env)
	for _, p := range passes {
		if s := p.Site; s.form == syntax.Send || s.transmits() {
			effect.Sent = t.Expr(s.exprs[len(s.exprs)-1])
		}
		for _, b := range bindingsOf(t, p) {
			t.Set(b.Slot, b.Flow)
			effect.Sets = append(effect.Sets, b)
		}
	}
	return effect, nil
}

// bindingsOf returns what a pass sets, all in terms of the valuation before it.
func bindingsOf(t *eval.Tracer, p Pass) (bindings []flow.Binding) {
	switch s := p.Site; s.form {
	case syntax.Receive:
		return []flow.Binding{{Slot: s.Sets[0].Slot, Flow: flow.Copy(p.value, flow.Place{Slot: flow.Received})}}
	case syntax.Assign:
		return []flow.Binding{{Slot: s.Sets[0].Slot, Flow: t.Expr(s.exprs[0])}}
	case syntax.Guard:
		for i, f := range t.Guard(s.guard, p.value) {
			bindings = append(bindings, flow.Binding{Slot: s.Sets[i].Slot, Flow: f})
		}
	case syntax.Invoke:
		for _, argument := range s.passing {
			bindings = append(bindings, flow.Binding{Slot: argument.slot, Flow: t.Expr(argument.value)})
		}
	}
	return bindings
}

// Taints says which fields of received messages can flow into each variable. It is for package debug.
func (m *Model) Taints() *flow.Taints { return flow.NewTaints(m.checked, m.IsMessage) }
