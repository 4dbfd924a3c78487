package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/internal/lazy"
	"awndb/awn/types"
	"awndb/awn/value"
)

// Conjuncts such as 0 ≤ n ∧ n < card(S) confine an integer variable to an interval,
// whose numbers the solver then tries. The conjuncts are still tested for each, so
// the interval may include its ends even where a comparison is strict.

// A limit is what a conjunct compares an integer variable with.
type limit struct {
	value   code
	upper   bool
	negated bool // the conjunct is true if the value is undefined, so then it limits nothing
}

// smallerSide returns which argument of a comparison is the smaller if it holds:
// 0 for < and ≤, and 1 for > and ≥. For any other formula, ok is false.
func smallerSide(e *check.Expr) (side int, ok bool) {
	switch {
	case e.Is("<"), e.Is("<="):
		return 0, true
	case e.Is(">"), e.Is(">="):
		return 1, true
	}
	return 0, false
}

// isVariable reports whether e is just v.
func isVariable(e *check.Expr, v *check.Var) bool { return e.Op == check.Ref && e.Var == v }

// limitOn returns the limit that a goal sets to v, if it sets one.
func (s solver) limitOn(v *check.Var, goal *check.Expr, unbound []*check.Var) (l limit, ok bool) {
	negated := goal.Op == check.Not
	if negated {
		goal = goal.Args[0]
	}
	smaller, ok := smallerSide(goal)
	if !ok {
		return limit{}, false
	}
	for side, x := range goal.Args {
		other := goal.Args[1-side]
		if !isVariable(x, v) || other.Reads(unbound...) {
			continue
		}
		upper := side == smaller
		if negated {
			upper = !upper
		}
		return limit{value: s.value(other), upper: upper, negated: negated}, true
	}
	return limit{}, false
}

// bounds returns the interval to which the goals confine an integer variable,
// and whether they bound it on both sides. It returns nil for another type.
func (s solver) bounds(p problem, v *check.Var) (interval code, closed bool) {
	if !v.Type.Is(types.Int) {
		return nil, false
	}
	var limits []limit
	var hasUpper, hasLower bool
	for _, g := range p.goals {
		l, ok := s.limitOn(v, g, p.unbound)
		if !ok {
			continue
		}
		limits = append(limits, l)
		if l.upper {
			hasUpper = true
		} else {
			hasLower = true
		}
	}
	inGuard := s.guard != nil
	interval = func(env *Env) value.Value {
		low, high, ok := tightest(env, limits)
		if !ok {
			return value.Value{}
		}
		endless := low == value.NegInf || high == value.Inf
		if endless && inGuard && env.rand != nil {
			env.open.keep(v) // no number can be drawn, so it takes the first that will do
		}
		return lazy.Interval(low, high)
	}
	return interval, hasUpper && hasLower
}

// tightest returns the greatest of the lower limits and the least of the upper ones.
// If an undefined limit makes its conjunct false for every number, ok is false.
func tightest(env *Env, limits []limit) (low, high value.Value, ok bool) {
	low, high = value.NegInf, value.Inf
	for _, l := range limits {
		x := l.value(env)
		switch {
		case !x.Defined() && l.negated:
			continue
		case !x.Defined():
			return low, high, false
		case l.upper:
			high = least(high, x)
		default:
			low = greatest(low, x)
		}
	}
	return low, high, true
}
