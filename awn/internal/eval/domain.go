package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/lazy"
	"awndb/awn/types"
	"awndb/awn/value"
)

// domain returns the set of all values of v's type, or nil if they cannot be listed.
// They can for the types that allValues knows, and for sets of those.
func domain(v *check.Var) code {
	at := &check.Expr{At: v.At}
	if !v.Type.Is(types.Set) {
		return allValues(v.Type, at)
	}
	members := allValues(v.Type.Elem(), at)
	switch {
	case members == nil:
		return nil
	case v.Type.Actual().Func:
		return func(env *Env) value.Value { return lazy.Functions(members(env)) }
	}
	return subsets(members)
}

// allValues returns the set of all truth values, of all addresses, of all constructors
// of a type in which none has arguments, or of all tuples of such. For any other type
// it returns nil. The work of making the set is blamed on at.
func allValues(t *types.Type, at *check.Expr) code {
	t = t.Actual()
	switch t.Kind {
	case types.Bool:
		return constant(value.Set(value.False, value.True))
	case types.Addr:
		return func(env *Env) value.Value { return env.Nodes }
	case types.Data:
		return allSymbols(t.Cases)
	case types.Tuple:
		return allTuples(t.Elems, at)
	}
	return nil
}

func allSymbols(cases []types.Case) code {
	var symbols []value.Value
	for _, c := range cases {
		if len(c.Args) > 0 {
			return nil
		}
		symbols = append(symbols, value.Data(c.Tag))
	}
	return constant(value.Set(symbols...))
}

func allTuples(fields []*types.Type, at *check.Expr) code {
	var factors []code
	for _, t := range fields {
		factor := allValues(t, at)
		if factor == nil || t.Is(types.Tuple) {
			return nil
		}
		factors = append(factors, factor)
	}
	return func(env *Env) value.Value {
		start := len(env.heap)
		gatherProduct(env, at, factors, nil)
		return env.gathered(at, start)
	}
}

// gatherProduct gathers each tuple that begins with prefix and goes on with one member of each factor.
func gatherProduct(env *Env, at *check.Expr, factors []code, prefix []value.Value) {
	if len(factors) == 0 {
		env.gather(at, value.Tuple(slices.Clone(prefix)...))
		return
	}
	first := factors[0](env)
	for x := range first.All() {
		env.spend(at, 1)
		gatherProduct(env, at, factors[1:], append(prefix, x))
	}
}

// subsets returns the lazy set of all subsets of a set. It is undefined if that is.
func subsets(of code) code {
	return func(env *Env) value.Value {
		set := of(env)
		if !set.Defined() {
			return value.Value{}
		}
		return lazy.Subsets(set)
	}
}
