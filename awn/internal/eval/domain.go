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
	switch members := all(v.Type.Elem()); {
	case members == nil:
		return nil
	case v.Type.Actual().Func:
		return func(env *Env) value.Value { return lazy.Functions(members(env)) }
	default:
		return subsets(members)
	}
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

// A limit is what a conjunct compares an integer variable with.
type limit struct {
	value   code
	upper   bool
	negated bool // the conjunct is true if the value is undefined, so then it limits nothing
}

// limitOn returns the limit that a goal sets to v, if it sets one.
func (s solver) limitOn(v *check.Var, goal *check.Expr, unbound []*check.Var) (l limit, ok bool) {
	l.negated = goal.Op == check.Not
	if l.negated {
		goal = goal.Args[0]
	}
	less := goal.Is("<") || goal.Is("<=")
	if !less && !goal.Is(">") && !goal.Is(">=") {
		return l, false
	}
	for side, x := range goal.Args {
		if other := goal.Args[1-side]; x.Op == check.Ref && x.Var == v && !other.Reads(unbound...) {
			below := less == (side == 0) // the comparison puts v below the other side
			l.value, l.upper = s.value(other), below != l.negated
			return l, true
		}
	}
	return l, false
}

// bounds returns the interval to which the goals confine an integer variable,
// and whether they bound it on both sides. It returns nil for another type.
func (s solver) bounds(v *check.Var, goals []*check.Expr, unbound []*check.Var) (all code, closed bool) {
	if !v.Type.Is(types.Int) {
		return nil, false
	}
	var limits []limit
	var above, below bool
	for _, g := range goals {
		if l, ok := s.limitOn(v, g, unbound); ok {
			limits = append(limits, l)
			above, below = above || l.upper, below || !l.upper
		}
	}
	picks := s.guard != nil
	return func(env *Env) value.Value {
		low, high := value.NegInf, value.Inf
		for _, l := range limits {
			switch x := l.value(env); {
			case !x.Defined() && l.negated:
			case !x.Defined():
				return value.Value{}
			case l.upper:
				high = least(high, x)
			default:
				low = greatest(low, x)
			}
		}
		if picks && env.rand != nil && (low == value.NegInf || high == value.Inf) {
			env.open.keep(v) // there is no drawing from that
		}
		return lazy.Interval(low, high)
	}, above && below
}

// hint returns the value that the model's CHOICES give a guard's variable, or nil.
func (s solver) hint(v *check.Var) *check.Expr {
	i := slices.IndexFunc(s.checked.Choices, func(c check.Setting) bool { return c.Var == v.For })
	if s.guard == nil || i < 0 {
		return nil
	}
	return s.checked.Choices[i].Value
}

// hinted puts the hint for a variable before its other values.
func (s solver) hinted(v *check.Var, all code) code {
	e := s.hint(v)
	if e == nil {
		return all
	}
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
