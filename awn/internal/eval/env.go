// Package eval runs checked expressions.
//
// Each expression is compiled once into a Go closure, with every variable
// resolved to a slot. A formula with unbound variables becomes a chain of
// generators and tests (solve.go). Since values are immutable and cheap to
// compare, a costly function or comprehension remembers its last inputs and
// result for each node, and a comprehension over a set that has changed a little
// looks only at the change (revise.go).
//
// Every evaluation is charged for its work, and is stopped if that passes a budget
// (fuel.go). To say why a formula is true or false, an inspector evaluates its parts
// one by one (explain.go).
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
	Constants []value.Value   // by the slot of the function; undefined where its definition holds
	PerNode   [][]value.Value // likewise, and then by node, for the constants that depend on self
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
	Memos    []Memo        // the node's; see Program.NewMemos
	Fuel

	frame    []value.Value // the local variables of the current function or formula
	stack    []value.Value // where new frames go: the free slots
	heap     []value.Value // members being collected; see gather
	depth    int           // how deep operations nest, across calls
	at       *check.Expr   // the operation to blame for a value that is too large
	earlier  value.Value   // the last result of the built-in that is being applied, if it has a memo
	rand     *rand.Rand    // set while a guard picks at random
	yield    func() bool   // set while a guard lists its solutions; true stops it
	open     openness
	compared comparison

	space      []value.Value            // the stack when all of it is free
	onDemand   map[*check.Expr]code     // the expressions that inspectors have compiled
	undrawable map[*Guard][]value.Value // the last inputs for which a guard could be neither listed nor counted
}

// variable returns the value of a variable.
func (env *Env) variable(v *check.Var) value.Value {
	if v.Global {
		return env.Vars[v.Slot]
	}
	return env.frame[v.Slot]
}

// begin starts the evaluation of e.
func (env *Env) begin(e *check.Expr) {
	env.stack = env.space
	env.depth = 0
	env.frame = env.push(e.Frame)
}

// push reserves n slots, until the caller restores env.stack.
func (env *Env) push(n int) []value.Value {
	const spare = 512
	if n > len(env.stack) { // the frames so far stay where they are
		env.space = make([]value.Value, n+spare)
		env.stack = env.space
	}
	slots := env.stack[:n:n]
	env.stack = env.stack[n:]
	return slots
}

// A set is collected on the heap: note len(env.heap), gather the members, and then
// ask for those gathered since. So one set can be collected in the middle of another.

// gather adds a member to the set being collected; an undefined one is none.
func (env *Env) gather(e *check.Expr, x value.Value) {
	if x.Defined() {
		env.spend(e, partWork+x.Weight())
		env.heap = append(env.heap, x)
	}
}

// gathered returns the set of the members gathered since the heap had length start.
func (env *Env) gathered(e *check.Expr, start int) value.Value {
	const nodeSize = 48 // bytes
	members := env.heap[start:]
	env.makeRoom(len(members), nodeSize)
	env.heap = env.heap[:start]
	env.at = e
	return value.Set(members...)
}

// Catch, when deferred, stores in err the error with which an evaluation failed.
func (env *Env) Catch(err *error) {
	r := recover()
	if r == nil {
		return
	}
	env.heap = nil
	env.rand = nil
	env.yield = nil
	env.open = openness{}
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
