package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// test compiles a formula. An atomic one with an undefined part is false.
func (c *Compiler) test(e *check.Expr) test {
	c.charge(e, 1)
	if c.exhausted() {
		return found
	}
	switch e.Op {
	case check.Not:
		if inner := e.Args[0]; inner.Op == check.Not {
			return c.test(inner.Args[0])
		}
		t := c.test(e.Args[0])
		return func(env *Env) bool { return !t(env) }
	case check.And:
		return allOf(c.tests(e.Operands(check.And)))
	case check.Or:
		return anyOf(c.tests(e.Operands(check.Or)))
	case check.Exists:
		return solver{Compiler: c}.solve(problem{goals: e.Args, unbound: e.Binds, then: found})
	case check.Prim:
		if t := c.relation(e); t != nil {
			return t
		}
	}
	run := c.value(e)
	return func(env *Env) bool { return run(env).IsTrue() }
}

func (c *Compiler) tests(formulas []*check.Expr) (tests []test) {
	for _, e := range formulas {
		tests = append(tests, c.test(e))
	}
	return tests
}

// allOf is the conjunction of tests. It stops at the first that fails.
func allOf(tests []test) test {
	if len(tests) == 1 {
		return tests[0]
	}
	return func(env *Env) bool {
		for _, t := range tests {
			if !t(env) {
				return false
			}
		}
		return true
	}
}

// anyOf is the disjunction of tests. It stops at the first that holds.
func anyOf(tests []test) test {
	if len(tests) == 1 {
		return tests[0]
	}
	return func(env *Env) bool {
		for _, t := range tests {
			if t(env) {
				return true
			}
		}
		return false
	}
}

// relation compiles a comparison or a membership, and returns nil for other built-ins.
func (c *Compiler) relation(e *check.Expr) test {
	switch e.Name {
	case "=", "!=":
		return c.equality(e, e.Name == "=")
	case "∈", "∉":
		return c.membership(e, e.Name == "∈")
	case "⊆":
		return c.inclusion(e)
	case "<":
		return c.order(e, outcomes{isLess: true})
	case "<=":
		return c.order(e, outcomes{isLess: true, isEqual: true})
	case ">":
		return c.order(e, outcomes{isGreater: true})
	case ">=":
		return c.order(e, outcomes{isGreater: true, isEqual: true})
	}
	return nil
}

// equality compiles a = b if want is true, else a ≠ b.
func (c *Compiler) equality(e *check.Expr, want bool) test {
	args := operands(e.Args, c.value)
	left, right := args[0], args[1]
	return func(env *Env) bool {
		a := left.get(env)
		b := right.get(env)
		if !a.Defined() || !b.Defined() {
			return false
		}
		if a == b { // the same in memory
			return want
		}
		if a.Hash() != b.Hash() {
			return !want
		}
		const partsPerWork = 8
		env.spend(e, a.Weight()/partsPerWork)
		return value.Equal(a, b) == want
	}
}

// membership compiles x ∈ S if want is true, else x ∉ S.
func (c *Compiler) membership(e *check.Expr, want bool) test {
	member := c.value(e.Args[0])
	set := c.lazy(e.Args[1])
	memo := noMemo
	if maybeLazy(e.Args[1]) { // to ask a lazy set takes long
		memo = c.memo(2)
	}
	return func(env *Env) bool {
		x := member(env)
		s := set(env)
		if !x.Defined() || !s.Defined() {
			return false
		}
		inputs := []value.Value{s, x}
		if memo != noMemo && env.Memos[memo].holds(inputs) {
			has := env.Memos[memo].result.IsTrue()
			return has == want
		}
		env.spend(e, x.Weight())
		if s.Kind() == value.LazyKind {
			env.spend(e, s.Weight())
		}
		has := s.Has(x)
		if memo != noMemo {
			env.Memos[memo].keep(inputs, value.Bool(has))
		}
		return has == want
	}
}

// inclusion compiles A ⊆ B.
func (c *Compiler) inclusion(e *check.Expr) test {
	args := operands(e.Args, c.value)
	left, right := args[0], args[1]
	return func(env *Env) bool {
		a := left.get(env)
		b := right.get(env)
		if !a.Defined() || !b.Defined() {
			return false
		}
		env.spend(e, min(a.Weight(), b.Weight()))
		return a.Minus(b).IsEmpty()
	}
}

// outcomes says for which results of value.Compare a comparison holds.
type outcomes [3]bool

// The indices into outcomes: the results of value.Compare, plus one.
const (
	isLess = iota
	isEqual
	isGreater
)

// order compiles <, ≤, > or ≥.
func (c *Compiler) order(e *check.Expr, holds outcomes) test {
	args := operands(e.Args, c.value)
	left, right := args[0], args[1]
	return func(env *Env) bool {
		a := left.get(env)
		b := right.get(env)
		if !a.Defined() || !b.Defined() {
			return false
		}
		env.spend(e, a.Weight())
		return holds[value.Compare(a, b)+1]
	}
}
