package awn

import (
	"fmt"
	"slices"

	"awndb/awn/internal/eval"
	"awndb/awn/internal/gist"
	"awndb/awn/types"
	"awndb/awn/value"
)

// The moves in this file come from outside the model: from the user, or from a scenario's events.

// relink takes a connect or a disconnect.
func (m *Machine) relink(step Step) {
	m.links = m.links.after(step)
	m.frozen = nil
	for i := range m.procs {
		m.forget(i) // the first option of a guard may depend on the links
	}
}

// inject hands a node a packet from outside the network, and returns that packet.
func (m *Machine) inject(step Step) (msg value.Value, err error) {
	node := int(step.Node)
	o := m.receiver(node, 0)
	if o == nil {
		return msg, fmt.Errorf("%s does not offer receive now: %w", m.Addr(node), ErrNotEnabled)
	}
	msg = m.newpkt(node, step.Pick)
	if !msg.Defined() {
		return msg, fmt.Errorf("newpkt%s is undefined", step.Pick)
	}
	m.assign(node, m.rightmost(node), o, msg)
	if step.Kind == Newpkt {
		m.injected++
	}
	return msg, nil
}

// newpkt returns the packet for a pair of data and destination.
func (m *Machine) newpkt(node int, pair value.Value) value.Value {
	m.env.attend(node, nil)
	return m.code.Apply(&m.env.Env, m.checked.Newpkt, pair.Elems()...)
}

// restart gives a node the processes that it had at the start.
func (m *Machine) restart(node int) {
	for proc := range m.layout.width(node) {
		i := m.place(node, proc)
		m.procs[i] = m.Start.procs[i]
		m.forget(i)
	}
	m.frozen = nil
}

// SetStep returns the step that gives a variable of a node a value of its type.
func SetStep(node int, v *Var, x value.Value) Step {
	return Step{Move{Kind: Set, Node: int32(node)}, value.Tuple(value.Text(v.Name), x)}
}

// assigned takes apart what SetStep has made.
func (m *Model) assigned(step Step) (*Var, value.Value) {
	pick := step.Pick.Elems()
	return m.Var(pick[0].Name()), pick[1]
}

// Holder returns the process whose variable NODE.VAR means: the leftmost in which that has a value.
func (m *Machine) Holder(node int, v *Var) (Home, error) {
	for proc := range m.layout.width(node) {
		if m.Proc(node, proc).Vars[v.Slot].Defined() {
			return Home{node, proc}, nil
		}
	}
	return Home{}, fmt.Errorf("no process of %s has the variable %s now, so it cannot be set", m.Addr(node), v.Name)
}

// set takes a set step. A node has one clock, so that changes in all its processes.
func (m *Machine) set(step Step) error {
	v, x := m.assigned(step)
	holder, err := m.Holder(int(step.Node), v)
	if err != nil {
		return err
	}
	m.env.attend(holder.Node, nil)
	if err := m.checkRefinements(x, v.Type, map[*types.Type][]eval.Expr{}); err != nil {
		return err
	}
	for proc := range m.layout.width(holder.Node) {
		if proc != holder.Proc && v.Slot != clockSlot {
			continue
		}
		p := m.take(holder.Node, proc, nil)
		p.Vars[v.Slot] = x
		m.proceed(holder.Node, p, p.At) // a call may have been waiting for this value
	}
	return nil
}

// checkRefinements returns an error if a part of a value breaks the formula of its type,
// as 0 does that of {m: Int | m > 0}, or is no function where it should be one.
// compiled keeps the formulas of the types so far.
func (m *Machine) checkRefinements(x value.Value, t *types.Type, compiled map[*types.Type][]eval.Expr) error {
	t = t.Actual()
	if _, known := compiled[t]; !known {
		compiled[t] = nil
		for _, formula := range m.checked.Refinements(t) {
			compiled[t] = append(compiled[t], m.code.Compiler().Expr(formula))
		}
	}
	breaks := func(formula eval.Expr) bool { return !formula.Eval(&m.env.Env, x).IsTrue() }
	if i := slices.IndexFunc(compiled[t], breaks); i >= 0 {
		return fmt.Errorf("%s is not of the type %s", gist.Of(x), compiled[t][i].Alias.Phrase())
	}
	parts := x.Parts()
	for i, part := range parts {
		if t.Func && i > 0 && value.Equal(part.Elems()[0], parts[i-1].Elems()[0]) {
			return fmt.Errorf("this is not of the type %s, since it has two values for %s", t, gist.Of(part.Elems()[0]))
		}
		if err := m.checkRefinements(part, gist.PartType(x, t, i), compiled); err != nil {
			return err
		}
	}
	return nil
}
