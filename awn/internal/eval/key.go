package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A key gives the leading fields that a member of a set of tuples must have. For
// (a, b, c) ∈ S ∧ a = self ∧ b = sender, it is self and sender. A set is ordered by
// those fields, so the members that have them are found without a look at the others.
//
// A key only narrows a search: the equations that it comes from are still tested.
type key []code

const maxKey = 3 // fields

// key compiles the key for the members that match a pattern and meet the goals.
// It is nil if not even the first field is known.
func (c *Compiler) key(pattern *check.Expr, goals []*check.Expr, unbound []*check.Var) (k key) {
	if !pattern.Type.Is(types.Tuple) {
		return nil
	}
	fields := len(pattern.Type.Actual().Elems)
	for i := range min(fields, maxKey) {
		known := knownField(pattern, i, goals, unbound)
		if known == nil {
			break
		}
		k = append(k, c.value(known))
	}
	return k
}

// knownField returns an expression without unbound variables that field i of a pattern
// must equal, or nil. That is the field itself, or else the other side of an equation.
func knownField(pattern *check.Expr, i int, goals []*check.Expr, unbound []*check.Var) *check.Expr {
	if pattern.Is("tuple") && !pattern.Args[i].Reads(unbound...) {
		return pattern.Args[i]
	}
	for _, g := range goals {
		sides := equatedSides(g)
		for side, e := range sides {
			other := sides[1-side]
			if isField(e, pattern, i) && !other.Reads(unbound...) {
				return other
			}
		}
	}
	return nil
}

// isField reports whether e stands for field i of a pattern. For the pattern (a, b), the
// variable a stands for field 0. For a pattern that is one variable, a selector of it does.
func isField(e, pattern *check.Expr, i int) bool {
	if pattern.Is("tuple") {
		return same(e, pattern.Args[i])
	}
	return e.Op == check.Field && e.Index[0] == i && same(e.Args[0], pattern)
}

// same reports whether a and b are one expression, or name one variable.
func same(a, b *check.Expr) bool {
	if a == b {
		return true
	}
	return a.Op == check.Ref && isVariable(b, a.Var)
}

// eval appends the fields, up to the first that is undefined.
func (k key) eval(env *Env, fields []value.Value) []value.Value {
	for _, field := range k {
		v := field(env)
		if !v.Defined() {
			break
		}
		fields = append(fields, v)
	}
	return fields
}
