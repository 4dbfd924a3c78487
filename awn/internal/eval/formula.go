package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// test compiles a formula. An atomic one with an undefined part is false.
func (c *Compiler) test(e *check.Expr) test {
	if !c.affords(e, 1) {
		return found
	}
	switch e.Op {
	case check.Not:
		t := c.test(e.Args[0])
		return func(env *Env) bool { return !t(env) }
	case check.And, check.Or:
		var tests []test
		for _, a := range e.Operands(e.Op) {
			tests = append(tests, c.test(a))
		}
		return junction(tests, e.Op == check.Or)
	case check.Exists:
		return solver{Compiler: c}.solve(e.Args, e.Binds, nil, found)
	case check.Prim:
		if t := c.relation(e); t != nil {
			return t
		}
	}
	run := c.value(e)
	return func(env *Env) bool { return run(env).IsTrue() }
}

// junction is the disjunction of tests if decisive is true, else the conjunction.
func junction(tests []test, decisive bool) test {
	if len(tests) == 1 {
		return tests[0]
	}
	return func(env *Env) bool {
		for _, t := range tests {
			if t(env) == decisive {
				return decisive
			}
		}
		return !decisive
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
		return c.order(e, [3]bool{true, false, false})
	case "<=":
		return c.order(e, [3]bool{true, true, false})
	case ">":
		return c.order(e, [3]bool{false, false, true})
	case ">=":
		return c.order(e, [3]bool{false, true, true})
	}
	return nil
}

// equality compiles a = b if want is true, else a ≠ b.
func (c *Compiler) equality(e *check.Expr, want bool) test {
	args := operands(e.Args, c.value)
	left, right := args[0], args[1]
	return func(env *Env) bool {
		a, b := left.get(env), right.get(env)
		if !a.Defined() || !b.Defined() {
			return false
		}
		if a == b || a.Hash() != b.Hash() {
			return (a == b) == want
		}
		env.spend(e, a.Weight()/8)
		return value.Equal(a, b) == want
	}
}

// membership compiles x ∈ S if want is true, else x ∉ S.
func (c *Compiler) membership(e *check.Expr, want bool) test {
	member, set, memo := c.value(e.Args[0]), c.lazy(e.Args[1]), -1
	if maybeLazy(e.Args[1]) {
		memo = c.memo()
	}
	return func(env *Env) bool {
		x, s := member(env), set(env)
		if !x.Defined() || !s.Defined() {
			return false
		}
		inputs := []value.Value{s, x}
		if memo >= 0 && env.Memos[memo].holds(inputs) {
			return env.Memos[memo].result.IsTrue() == want
		}
		env.spend(e, x.Weight())
		if s.Kind() == value.LazyKind {
			env.spend(e, s.Weight())
		}
		has := s.Has(x)
		if memo >= 0 {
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
		a, b := left.get(env), right.get(env)
		if !a.Defined() || !b.Defined() {
			return false
		}
		env.spend(e, min(a.Weight(), b.Weight()))
		return a.Minus(b).IsEmpty()
	}
}

// order compiles a comparison, given whether it holds for less, equal and greater.
func (c *Compiler) order(e *check.Expr, holds [3]bool) test {
	args := operands(e.Args, c.value)
	left, right := args[0], args[1]
	return func(env *Env) bool {
		a, b := left.get(env), right.get(env)
		if !a.Defined() || !b.Defined() {
			return false
		}
		env.spend(e, a.Weight())
		return holds[value.Compare(a, b)+1]
	}
}
