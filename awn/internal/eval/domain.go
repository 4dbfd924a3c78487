package eval

import (
	"math/rand/v2"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/lazy"
	"awndb/awn/types"
	"awndb/awn/value"
)

// finite picks a variable to which its type or its bounds leave finitely many
// values, and returns their set. It returns nil if there is none.
func (s solver) finite(vars []*check.Var, goals []*check.Expr, unbound []*check.Var) (*check.Var, code) {
	for _, v := range vars {
		if all := domain(v); all != nil {
			return v, all
		}
		if all, closed := s.bounds(v, goals, unbound); closed {
			return v, all
		}
	}
	return nil, nil
}

// endless returns the values to try for a variable that nothing confines, as only
// one of a guard may be: every integer, or a few simple values of another type.
func (s solver) endless(v *check.Var, goals []*check.Expr, unbound []*check.Var) code {
	if s.guard == nil || v.For == nil {
		s.Errs.Addf(v.At, "nothing says which values %s takes; bind it by a pattern, by %[1]s ∈ SET, or between two numbers", v.Name)
		return constant(value.Empty)
	}
	s.guard.Open = true
	if all, _ := s.bounds(v, goals, unbound); all != nil {
		return all
	}
	const depth = 8
	at := &check.Expr{At: v.At}
	return func(env *Env) value.Value {
		start := len(env.heap)
		env.at = at
		env.gather(at, sample(env, v.Type, depth))
		for _, c := range v.Type.Actual().Cases {
			env.gather(at, value.Data(c.Tag, samples(env, c.Args, depth)...))
		}
		return env.gathered(at, start)
	}
}

// domain returns the set of all values of v's type, or nil if there is no end to them.
func domain(v *check.Var) code {
	at := &check.Expr{At: v.At}
	var all func(t *types.Type) code
	all = func(t *types.Type) code {
		t = t.Actual()
		switch t.Kind {
		case types.Bool:
			return constant(value.Set(value.False, value.True))
		case types.Addr:
			return func(env *Env) value.Value { return env.Nodes }
		case types.Data:
			var symbols []value.Value
			for _, c := range t.Cases {
				if len(c.Args) > 0 {
					return nil
				}
				symbols = append(symbols, value.Data(c.Tag))
			}
			return constant(value.Set(symbols...))
		case types.Tuple:
			var factors []code
			for _, e := range t.Elems {
				factor := all(e)
				if factor == nil || e.Is(types.Tuple) {
					return nil
				}
				factors = append(factors, factor)
			}
			return func(env *Env) value.Value {
				start := len(env.heap)
				product(env, at, factors, nil)
				return env.gathered(at, start)
			}
		}
		return nil
	}
	if !v.Type.Is(types.Set) {
		return all(v.Type)
	}
	if members := all(v.Type.Elem()); members != nil {
		return subsets(members)
	}
	return nil
}

func product(env *Env, at *check.Expr, factors []code, prefix []value.Value) {
	if len(factors) == 0 {
		env.gather(at, value.Tuple(slices.Clone(prefix)...))
		return
	}
	for x := range factors[0](env).All() {
		env.spend(at, 1)
		product(env, at, factors[1:], append(prefix, x))
	}
}

// sample returns a simple value of a type, or undefined.
func sample(env *Env, t *types.Type, depth int) value.Value {
	t = t.Actual()
	switch t.Kind {
	case types.Bool:
		return value.False
	case types.Int:
		return value.Int(0)
	case types.Addr:
		return env.Addrs[0]
	case types.Text:
		return value.Text("data")
	case types.List:
		return value.List()
	case types.Set:
		return value.Empty
	case types.Tuple:
		if depth > 0 {
			return value.Tuple(samples(env, t.Elems, depth-1)...)
		}
	case types.Data:
		if depth > 0 && len(t.Cases) > 0 {
			return value.Data(t.Cases[0].Tag, samples(env, t.Cases[0].Args, depth-1)...)
		}
	}
	return value.Value{}
}

// samples returns a sample of each type, up to the first that has none.
func samples(env *Env, of []*types.Type, depth int) (elems []value.Value) {
	for _, t := range of {
		env.spend(env.at, 8)
		elems = append(elems, sample(env, t, depth))
		if !elems[len(elems)-1].Defined() {
			break
		}
	}
	return elems
}

// bounds returns the interval to which the goals confine an integer variable,
// and whether they bound it on both sides. It returns nil for another type.
func (s solver) bounds(v *check.Var, goals []*check.Expr, unbound []*check.Var) (all code, closed bool) {
	if !v.Type.Is(types.Int) {
		return nil, false
	}
	var limits [2][]code // from below and from above
	for _, g := range goals {
		negated := g.Op == check.Not
		if negated {
			g = g.Args[0]
		}
		less := g.Is("<") || g.Is("<=")
		for side := 0; side < 2 && (less || g.Is(">") || g.Is(">=")); side++ {
			if x, limit := g.Args[side], g.Args[1-side]; x.Op == check.Ref && x.Var == v && !limit.Reads(unbound...) {
				end := side
				if less != negated {
					end = 1 - side
				}
				limits[end] = append(limits[end], s.value(limit))
			}
		}
	}
	return func(env *Env) value.Value {
		ends := [2]value.Value{value.NegInf, value.Inf}
		for end, tighter := range []func(a, b value.Value) value.Value{greatest, least} {
			for _, limit := range limits[end] {
				x := limit(env)
				if !x.Defined() {
					return x
				}
				ends[end] = tighter(ends[end], x)
			}
		}
		return lazy.Interval(ends[0], ends[1])
	}, limits[0] != nil && limits[1] != nil
}

// hinted puts first the value that the model's CHOICES give a guard's variable.
func (s solver) hinted(v *check.Var, all code) code {
	i := slices.IndexFunc(s.checked.Choices, func(c check.Setting) bool { return c.Var == v.For })
	if s.guard == nil || i < 0 {
		return all
	}
	e := s.checked.Choices[i].Value
	remembers := s.remembers
	s.remembers = false // it may look at the links
	hint := s.value(e)
	s.remembers = remembers
	return func(env *Env) value.Value {
		frame, stack := env.frame, env.stack
		env.frame = env.push(e.Frame)
		first := hint(env)
		env.frame, env.stack = frame, stack
		rest := all(env)
		if !first.Defined() || !rest.Defined() {
			return rest
		}
		return value.Lazy(led{first, rest})
	}
}

// led is a set with one more member before the others.
type led struct{ first, rest value.Value }

func (l led) Weight() int                     { return 1 }
func (l led) Has(x value.Value) bool          { return value.Equal(x, l.first) || l.rest.Has(x) }
func (l led) Lacks(value.Value) string        { return "it is not of the type" }
func (l led) Random(r *rand.Rand) value.Value { return l.rest.Random(r) }

func (l led) All(yield func(value.Value) bool) {
	if yield(l.first) {
		l.rest.All()(yield)
	}
}
