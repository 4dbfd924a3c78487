package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// simpleValues returns a few values of v's type: one for each constructor, or else just one.
func simpleValues(v *check.Var) code {
	const depth = 8 // of nesting, which a recursive type would not end
	at := &check.Expr{At: v.At}
	return func(env *Env) value.Value {
		start := len(env.heap)
		env.at = at
		env.gather(at, sample(env, v.Type, depth))
		for _, c := range v.Type.Actual().Cases {
			args := samples(env, c.Args, depth)
			env.gather(at, value.Data(c.Tag, args...))
		}
		return env.gathered(at, start)
	}
}

// sample returns a simple value of a type, or undefined if it finds none within some levels of nesting.
func sample(env *Env, t *types.Type, depth int) value.Value {
	t = t.Actual()
	switch t.Kind {
	case types.Bool:
		return value.False
	case types.Int:
		return value.Int(0)
	case types.Addr:
		return env.Addrs[0]
	case types.List:
		return value.List()
	case types.Set:
		return value.Empty
	case types.Tuple:
		if depth > 0 {
			return value.Tuple(samples(env, t.Elems, depth-1)...)
		}
	case types.Text, types.Data:
		if t.Kind == types.Text && t.Cases == nil {
			return value.Text("data")
		}
		if depth > 0 && len(t.Cases) > 0 {
			first := t.Cases[0]
			return value.Data(first.Tag, samples(env, first.Args, depth-1)...)
		}
	}
	return value.Value{}
}

// samples returns a sample of each type. It stops after the first that is undefined,
// which makes a value built of them undefined too.
func samples(env *Env, of []*types.Type, depth int) (elems []value.Value) {
	for _, t := range of {
		env.spend(env.at, partWork)
		x := sample(env, t, depth)
		elems = append(elems, x)
		if !x.Defined() {
			break
		}
	}
	return elems
}
