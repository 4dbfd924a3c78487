package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// A matcher compares a defined value with a pattern, binding the pattern's variables.
type matcher func(*Env, value.Value) bool

// pattern compiles a pattern, and returns the variables that it leaves unbound.
// A part that is no pattern, such as f(x) with x unbound, matches anything.
func (c *Compiler) pattern(p *check.Expr, unbound []*check.Var) (match matcher, left []*check.Var) {
	switch {
	case !p.Reads(unbound...):
		want := c.value(p)
		match = func(env *Env, v value.Value) bool { return value.Equal(v, want(env)) }
		return match, unbound
	case p.Op == check.Ref:
		slot := p.Var.Slot
		match = func(env *Env, v value.Value) bool {
			env.frame[slot] = v
			return true
		}
		return match, without(unbound, p.Var)
	case p.Builds():
		return c.compoundPattern(p, unbound)
	}
	return matchAnything, unbound
}

func matchAnything(*Env, value.Value) bool { return true }

// compoundPattern is pattern for a tuple, a list, a constructor, or head : tail.
// The parts are matched from the left, so in (x, x) the first binds x and the second tests it.
func (c *Compiler) compoundPattern(p *check.Expr, unbound []*check.Var) (match matcher, left []*check.Var) {
	left = unbound
	parts := make([]matcher, len(p.Args))
	for i, a := range p.Args {
		parts[i], left = c.pattern(a, left)
	}
	if p.Is(":") {
		head, tail := parts[0], parts[1]
		match = func(env *Env, v value.Value) bool {
			elems := v.Elems()
			env.spend(p, len(elems))
			if len(elems) == 0 {
				return false
			}
			if !head(env, elems[0]) {
				return false
			}
			return tail(env, v.Tail())
		}
		return match, left
	}
	var tag *value.Tag // nil for a tuple or a list
	if p.Op == check.Call {
		tag = p.Func.Tag
	}
	match = func(env *Env, v value.Value) bool {
		if v.Kind() == value.TextKind { // DATA may have texts beside its constructors
			return false
		}
		elems := v.Elems()
		if v.Tag() != tag || len(elems) != len(parts) {
			return false
		}
		for i, part := range parts {
			if !part(env, elems[i]) {
				return false
			}
		}
		return true
	}
	return match, left
}

// without returns a copy of vars that lacks some of them.
func without(vars []*check.Var, drop ...*check.Var) []*check.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *check.Var) bool { return slices.Contains(drop, v) })
}
