// Package eval runs checked expressions.
//
// Each expression is compiled once into a Go closure, with every variable
// resolved to a slot. A formula with unbound variables becomes a chain of
// generators and tests (solve.go). Since values are immutable and cheap to
// compare, a costly function or comprehension remembers its last inputs and
// result for each node, and a comprehension over a set that has changed a little
// looks only at the change (collect.go).
//
// Evaluation fails by panicking; [Env.Catch] turns that into an error.
package eval

import (
	"math/rand/v2"

	"awndb/awn/internal/check"
	"awndb/awn/source"
	"awndb/awn/value"
)

// A World is what stays the same throughout a run.
type World struct {
	Addrs     []value.Value
	Nodes     value.Value // the set of Addrs
	Named     func(name string) value.Value
	Timing    map[string]int64
	Constants []value.Value // by the slot of the function; undefined where its definition holds
}

// An Observer shows a network to properties and queries.
type Observer interface {
	Time() int
	Var(node, slot int) value.Value
	Range(node int) value.Value
	Metric(from, to int) int64
	Property(name string) bool
}

// An Env is where evaluation happens. It serves one goroutine.
type Env struct {
	*World
	Observer Observer
	Self     value.Value   // the node's address
	Vars     []value.Value // the process's valuation
	Memos    []Memo        // the node's; see Program.Memos
	Fuel

	frame   []value.Value // the local variables of the current function or formula
	stack   []value.Value // where new frames go
	heap    []value.Value // members being collected
	depth   int
	at      *check.Expr // the operation to blame for a value that is too large
	earlier value.Value // the last result of the built-in that is being applied, if it has a memo
	rand    *rand.Rand  // set while a guard picks at random
	yield   func() bool // set while a guard lists its solutions; true stops it
	open    openness

	space    []value.Value
	onDemand map[*check.Expr]code
}

// A Memo holds the last inputs and result of one function or comprehension.
type Memo struct {
	inputs      []value.Value
	set, result value.Value
	weakest     value.Value // see cutoff
}

func (m *Memo) holds(inputs []value.Value) bool {
	if !m.result.Defined() {
		return false
	}
	for i, v := range inputs {
		if !value.Equal(v, m.inputs[i]) {
			return false
		}
	}
	return true
}

func (m *Memo) keep(inputs []value.Value, result value.Value) value.Value {
	m.inputs = append(m.inputs[:0], inputs...)
	m.result = result
	return result
}

// begin starts the evaluation of e.
func (env *Env) begin(e *check.Expr) {
	env.stack, env.depth = env.space, 0
	env.frame = env.push(e.Frame)
}

// push reserves n slots, until the caller restores env.stack.
func (env *Env) push(n int) []value.Value {
	if n > len(env.stack) {
		env.space = make([]value.Value, n+512)
		env.stack = env.space
	}
	slots := env.stack[:n:n]
	env.stack = env.stack[n:]
	return slots
}

// Catch, when deferred, stores in err the error with which an evaluation failed.
func (env *Env) Catch(err *error) {
	r := recover()
	if r == nil {
		return
	}
	env.heap, env.rand, env.yield, env.open = nil, nil, nil, openness{}
	switch r := r.(type) {
	case *source.Error:
		*err = r
	case outOfMemory:
		*err = r.error
	case value.Error:
		*err = r
		if env.at != nil {
			*err = env.at.At.Errorf("%s", r)
		}
	default:
		panic(r)
	}
}
