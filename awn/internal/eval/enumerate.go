package eval

import (
	"slices"

	"awndb/awn/internal/check"
)

// enumerate plans for goals of which none is a generator. In order of preference, it tries
//   - the cases of a disjunction that has a generator,
//   - the values of a variable that has finitely many,
//   - the cases of any disjunction, since those may have bounds,
//   - an open variable.
func (s solver) enumerate(p problem) test {
	vars := p.wanted()
	if len(vars) == 0 {
		return p.then
	}
	hasGenerator := func(g *check.Expr) bool { return isDisjunction(g) && canBind(g, p.unbound) }
	if i := slices.IndexFunc(p.goals, hasGenerator); i >= 0 {
		return s.byCases(p, i)
	}
	v, values := s.finite(p, vars)
	if v != nil {
		return s.byValues(p, v, values)
	}
	if i := slices.IndexFunc(p.goals, isDisjunction); i >= 0 {
		return s.byCases(p, i)
	}
	return s.lastResort(p, vars)
}

func isDisjunction(e *check.Expr) bool { return e.Op == check.Or }

// wanted returns the unbound variables that must get values: those that are needed or that a goal reads.
func (p problem) wanted() (vars []*check.Var) {
	for _, v := range p.unbound {
		read := slices.ContainsFunc(p.goals, func(g *check.Expr) bool { return g.Reads(v) })
		if read || slices.Contains(p.needed, v) {
			vars = append(vars, v)
		}
	}
	return vars
}

// byCases plans to solve each case of goal i, a disjunction, and after it the other goals.
// Those are planned only once, so every case must bind the same variables for them.
func (s solver) byCases(p problem, i int) test {
	or := p.goals[i]
	others := p.withoutGoal(i)
	shared := slices.DeleteFunc(others.wanted(), func(v *check.Var) bool { return !or.Reads(v) })
	next := s.solve(others.withUnbound(without(p.unbound, shared...)))

	inCase := s
	inCase.later = slices.Concat(s.later, others.goals)
	return inCase.either(or, problem{unbound: p.unbound, needed: shared, then: next})
}

// finite picks one of vars to which its type or its bounds leave finitely many
// values, and returns their set. It returns nil if there is none.
func (s solver) finite(p problem, vars []*check.Var) (*check.Var, code) {
	for _, v := range vars {
		if all := domain(v); all != nil {
			return v, all
		}
		interval, closed := s.bounds(p, v)
		if closed {
			return v, interval
		}
	}
	return nil, nil
}

// byValues plans as if there were one more goal, v ∈ values.
func (s solver) byValues(p problem, v *check.Var, values code) test {
	values = s.hinted(v, values)
	return s.members(refTo(v), values, nil, p.unbound, effort(p.goals...), s.plannerFor(p))
}
