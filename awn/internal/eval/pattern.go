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
func (c *Compiler) pattern(p *check.Expr, unbound []*check.Var) (matcher, []*check.Var) {
	if !p.Reads(unbound...) {
		want := c.value(p)
		return func(env *Env, v value.Value) bool { return value.Equal(v, want(env)) }, unbound
	}
	if p.Op == check.Ref {
		slot := p.Var.Slot
		return func(env *Env, v value.Value) bool { env.frame[slot] = v; return true }, without(unbound, p.Var)
	}
	if !p.Builds() {
		return func(*Env, value.Value) bool { return true }, unbound
	}
	parts := make([]matcher, len(p.Args))
	for i, a := range p.Args {
		parts[i], unbound = c.pattern(a, unbound)
	}
	if p.Is(":") {
		return func(env *Env, v value.Value) bool {
			elems := v.Elems()
			env.spend(p, len(elems))
			return len(elems) > 0 && parts[0](env, elems[0]) && parts[1](env, v.Tail())
		}, unbound
	}
	var tag *value.Tag
	if p.Op == check.Call {
		tag = p.Func.Tag
	}
	return func(env *Env, v value.Value) bool {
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
	}, unbound
}

func without(vars []*check.Var, drop ...*check.Var) []*check.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *check.Var) bool { return slices.Contains(drop, v) })
}
