package awn

import (
	"cmp"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/value"
)

// An evaluator is an environment with memos for each node.
type evaluator struct {
	eval.Env
	memos   [][]eval.Memo // for each node, and last for none
	program *eval.Program
}

func (m *Machine) newEvaluator() evaluator {
	return evaluator{
		Env:     eval.Env{World: m.world, Observer: observer{m}},
		memos:   make([][]eval.Memo, len(m.Nodes)+1),
		program: m.code,
	}
}

// noNode stands where the index of a node is wanted and there is none.
const noNode = -1

// attend points evaluation at a valuation on a node, or on noNode, with a fresh budget of work.
func (e *evaluator) attend(node int, vars []value.Value) {
	e.Refuel()
	e.turnTo(node, vars)
}

// turnTo points evaluation at a valuation on a node, or on noNode, with what is left of its budget.
func (e *evaluator) turnTo(node int, vars []value.Value) {
	if node < 0 {
		e.Self = value.Value{}
		node = len(e.Addrs) // the last memos
	} else {
		e.Self = e.Addrs[node]
	}
	if e.memos[node] == nil {
		e.memos[node] = e.program.NewMemos()
	}
	e.Memos = e.memos[node]
	e.Vars = vars
}

// value evaluates an expression in the valuation attended to.
func (e *evaluator) value(x eval.Expr, locals ...value.Value) (v value.Value, err error) {
	defer e.Catch(&err)
	return x.Eval(&e.Env, locals...), nil
}

// Attended returns the node that the machine last worked out a step for.
func (m *Machine) Attended() value.Value { return m.env.Self }

// ask readies the evaluator for queries, in a valuation on a node.
func (m *Machine) ask(node int, vars []value.Value) *evaluator {
	m.asking.attend(node, vars)
	m.asking.Grant(m.env.Invested)
	return &m.asking
}

// askAt is ask in the valuation of a process.
func (m *Machine) askAt(h Home) *evaluator { return m.ask(h.Node, m.Proc(h.Node, h.Proc).Vars) }

// askAbout is askAt, with the variables that a query reads filled in from the node's other processes.
func (m *Machine) askAbout(q *Query, h Home) *evaluator {
	vars := m.Proc(h.Node, h.Proc).Vars
	lacks := func(v *check.Var) bool { return v.Global && !vars[v.Slot].Defined() }
	if slices.ContainsFunc(q.expr.Free, lacks) {
		vars = slices.Clone(vars)
		m.fillIn(vars, h.Node)
	}
	return m.ask(h.Node, vars)
}

// fillIn gives each variable without a value that of the leftmost process on a node that has one.
func (m *Machine) fillIn(vars []value.Value, node int) {
	for slot, v := range vars {
		vars[slot] = cmp.Or(v, m.State.Var(node, slot))
	}
}
