package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A key gives the leading fields that a member of a set of tuples must have.
// It only narrows a search: the equations that it comes from are still tested.
type key []code

const maxKey = 3

func (c *Compiler) key(pattern *check.Expr, goals []*check.Expr, unbound []*check.Var) (k key) {
	for i := 0; pattern.Type.Is(types.Tuple) && i < min(maxKey, len(pattern.Type.Actual().Elems)); i++ {
		isField := func(e *check.Expr) bool {
			if pattern.Is("tuple") {
				return same(e, pattern.Args[i])
			}
			return e.Op == check.Field && e.Index[0] == i && same(e.Args[0], pattern)
		}
		if pattern.Is("tuple") && !pattern.Args[i].Reads(unbound...) {
			k = append(k, c.value(pattern.Args[i]))
		}
		for _, g := range goals {
			sides, _ := equation(g, "=", "!=")
			for side := range sides {
				if len(k) == i && isField(sides[side]) && !sides[1-side].Reads(unbound...) {
					k = append(k, c.value(sides[1-side]))
				}
			}
		}
		if len(k) == i {
			break
		}
	}
	return k
}

func same(a, b *check.Expr) bool {
	return a == b || a.Op == check.Ref && b.Op == check.Ref && a.Var == b.Var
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
