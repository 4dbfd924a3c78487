package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// These are the pieces of which a plan is made; see solve.go. Each binds variables
// in the frame, runs the next piece for each way of doing so, and returns true as
// soon as that does.

// equate plans to match a pattern with the value of e.
func (s solver) equate(pattern, e *check.Expr, unbound []*check.Var, rest planner) test {
	match, left := s.pattern(pattern, unbound)
	val := s.value(e)
	next := rest(left)
	return func(env *Env) bool {
		v := val(env)
		if !v.Defined() {
			return false
		}
		if !match(env, v) {
			return false
		}
		return next(env)
	}
}

// maxDraws is how many members a guard that picks at random draws from a set, as long
// as other conjuncts refuse them. After that it goes through the set in order.
const maxDraws = 8

// members plans to match a pattern with each member of a set that has the key,
// charging work for each.
func (s solver) members(pattern *check.Expr, set code, key key, unbound []*check.Var, work int, rest planner) test {
	match, left := s.pattern(pattern, unbound)
	next := rest(left)
	inGuard := s.guard != nil
	if inGuard {
		s.guard.Chooses = true
	}
	return func(env *Env) bool {
		members := set(env)
		if !members.Defined() || members.IsEmpty() {
			return false
		}
		try := func(x value.Value) bool {
			env.spend(pattern, work)
			if !match(env, x) {
				return false
			}
			return next(env)
		}
		if inGuard && env.rand != nil {
			for range maxDraws {
				x := members.Random(env.rand)
				if !x.Defined() {
					continue
				}
				if try(x) {
					return true
				}
			}
		}
		if members.Kind() == value.LazyKind {
			return anyLazy(env, pattern, members, work, match, next)
		}
		var fields [maxKey]value.Value
		return members.Find(key.eval(env, fields[:0]), try)
	}
}

// anyLazy is the loop of members for a lazy set. It stands apart so that the closure
// it needs is not allocated for ordinary sets.
func anyLazy(env *Env, pattern *check.Expr, set value.Value, work int, match matcher, next test) bool {
	for x := range set.All() {
		env.spend(pattern, work+set.Weight()+x.Weight())
		if !match(env, x) {
			continue
		}
		if next(env) {
			return true
		}
	}
	return false
}

// either plans to solve p for each case of a disjunction in turn, with that case as its goal.
// A guard that picks at random may start with any of them.
func (s solver) either(or *check.Expr, p problem) test {
	var cases []test
	for _, c := range or.Operands(check.Or) {
		inCase := p.withGoals([]*check.Expr{c})
		cases = append(cases, s.solve(inCase))
	}
	inGuard := s.guard != nil
	if inGuard {
		s.guard.Chooses = true
	}
	return func(env *Env) bool {
		first := 0
		if inGuard && env.rand != nil {
			first = env.rand.IntN(len(cases))
		}
		env.spend(or, len(cases))
		for i := range cases {
			plan := cases[(first+i)%len(cases)]
			if plan(env) {
				return true
			}
		}
		return false
	}
}

// ifDefined plans to follow one plan if some expressions are all defined, and otherwise another.
func (s solver) ifDefined(list []*check.Expr, plan, otherwise test) test {
	parts := operands(list, s.lazy)
	return func(env *Env) bool {
		for i := range parts {
			part := parts[i].get(env)
			if !part.Defined() {
				return otherwise(env)
			}
		}
		return plan(env)
	}
}
