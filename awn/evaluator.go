package awn

import (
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
