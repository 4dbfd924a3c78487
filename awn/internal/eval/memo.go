package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// A Memo holds the last inputs and result of one function or comprehension.
type Memo struct {
	inputs []value.Value
	outcome
}

type outcome struct {
	set     value.Value // that a comprehension went through
	result  value.Value
	weakest value.Value // see cutoff
}

// noMemo stands in place of an index into Env.Memos.
const noMemo = -1

// maxMemos bounds those of one node.
const maxMemos = 1000

// memo hands out a memo for that many inputs, or noMemo.
func (c *Compiler) memo(inputs int) int {
	if !c.remembers || len(c.memos) == maxMemos {
		return noMemo
	}
	c.memos = append(c.memos, inputs)
	return len(c.memos) - 1
}

// NewMemos returns empty memos for one node. Their inputs lie side by side, since they are mostly read in a row.
func (p *Program) NewMemos() []Memo {
	total := 0
	for _, inputs := range p.memos {
		total += inputs
	}
	room := make([]value.Value, total)
	memos := make([]Memo, len(p.memos))
	for i, inputs := range p.memos {
		memos[i].inputs = room[:inputs]
		room = room[inputs:]
	}
	return memos
}

// holds reports whether m has a result for these inputs.
func (m *Memo) holds(inputs []value.Value) bool {
	for i, v := range m.inputs {
		if !value.Equal(v, inputs[i]) {
			return false
		}
	}
	return m.result.Defined()
}

// holdsFor is holds for the values of some variables.
func (m *Memo) holdsFor(env *Env, vars []*check.Var) bool {
	for i, v := range m.inputs {
		if !value.Equal(v, env.variable(vars[i])) {
			return false
		}
	}
	return m.result.Defined()
}

func (m *Memo) keep(inputs []value.Value, result value.Value) {
	for i := range m.inputs {
		m.inputs[i] = inputs[i]
	}
	m.result = result
}
