package eval

import (
	"slices"
	"sync"

	"awndb/awn/source"

	"awndb/awn/internal/check"
	"awndb/awn/internal/lazy"
	"awndb/awn/value"
)

// Solving a conjunction is planned when it is compiled. Conjuncts whose variables
// are all bound are tests. Of the others, one is picked that can bind something:
// an equation with a pattern, a membership, a subset, or else a variable's own
// type or bounds. That generator calls the plan for the remaining conjuncts once
// for each binding, and the last calls the continuation. A plan returns true as
// soon as the continuation does, which stops the search.
//
// Each of these is only a short cut: the result must be that of trying every value
// of every variable. open.go has the variables for which that cannot be done.

func found(*Env) bool { return true }

// A solver plans for one quantifier, comprehension or guard.
type solver struct {
	*Compiler
	guard   *Guard        // set for a guard, whose variables may be open or picked at random
	later   []*check.Expr // in a case of a disjunction, the conjuncts that will be tested after it
	running bool          // it plans during a run, too late to refuse the model
}

// solve plans to run then for each way of binding unbound that makes the goals true.
// A variable that they do not mention is bound only if it is needed.
func (s solver) solve(goals []*check.Expr, unbound, needed []*check.Var, then test) test {
	var tests []test
	var open []*check.Expr
	for _, goal := range goals {
		if !s.affords(goal, 1+len(unbound)*len(goal.Free)/8) {
			return then
		}
		for _, g := range goal.Operands(check.And) {
			if g.Reads(unbound...) {
				open = append(open, g)
			} else {
				tests = append(tests, s.test(g))
			}
		}
	}
	return junction(append(tests, s.generate(open, unbound, needed, then)), false)
}

// equation returns the sides of a = b or ¬(a ≠ b). The second is weak: it also
// holds where a side is undefined.
func equation(e *check.Expr, is, isNot string) (sides []*check.Expr, weak bool) {
	if e.Is(is) {
		return e.Args, false
	}
	if e.Op == check.Not && e.Args[0].Is(isNot) {
		return e.Args[0].Args, true
	}
	return nil, false
}

// generate plans for goals that all have unbound variables. It takes the first
// that can bind some, and a weak one only if there is no other.
func (s solver) generate(goals []*check.Expr, unbound, needed []*check.Var, then test) test {
	for _, allowWeak := range []bool{false, true} {
		for i := range goals {
			if plan := s.generator(goals, i, allowWeak, unbound, needed, then); plan != nil {
				return plan
			}
		}
	}
	return s.enumerate(goals, unbound, needed, then)
}

// generator plans to bind variables by goal i, or returns nil if that cannot.
func (s solver) generator(goals []*check.Expr, i int, allowWeak bool, unbound, needed []*check.Var, then test) test {
	g := goals[i]
	solves := func(pattern, e *check.Expr) bool { return !e.Reads(unbound...) && pattern.Matches(unbound) }
	others := except(goals, i)
	rest := func(left []*check.Var) test { return s.solve(others, left, needed, then) }
	// A weak goal with an undefined part holds for all values, and so binds nothing.
	unlessVacuous := func(plan test) test {
		if !allowWeak {
			return plan
		}
		return s.ifDefined(knownParts(g.Args[0].Args, unbound), plan, s.postponed(g, others, unbound, needed, then))
	}
	if sides, weak := equation(g, "=", "!="); sides != nil && weak == allowWeak {
		for side := range 2 {
			if solves(sides[side], sides[1-side]) {
				return unlessVacuous(s.equate(sides[side], sides[1-side], unbound, rest))
			}
		}
	}
	if sides, weak := equation(g, "∈", "∉"); sides != nil && weak == allowWeak && solves(sides[0], sides[1]) {
		key := s.key(sides[0], others, unbound)
		return unlessVacuous(s.members(sides[0], s.lazy(sides[1]), key, unbound, effort(goals...), rest))
	}
	if g.Is("⊆") && g.Args[0].Op == check.Ref && solves(g.Args[0], g.Args[1]) {
		return s.members(g.Args[0], subsets(s.value(g.Args[1])), nil, unbound, effort(goals...), rest)
	}
	if g.Op == check.Exists && allowWeak {
		if all := slices.Concat(unbound, g.Binds); s.canBind(g.Args[0], all) {
			return s.solve(append(others, g.Args[0]), all, needed, then)
		}
	}
	return nil
}

// knownParts returns the largest parts of some expressions that have no unbound variable.
func knownParts(list []*check.Expr, unbound []*check.Var) (parts []*check.Expr) {
	for _, e := range list {
		if e.Reads(unbound...) {
			parts = append(parts, knownParts(e.Args, unbound)...)
		} else {
			parts = append(parts, e)
		}
	}
	return parts
}

// ifDefined plans to follow one plan if some expressions are all defined, and otherwise another.
func (s solver) ifDefined(list []*check.Expr, plan, otherwise test) test {
	parts := operands(list, s.lazy)
	return func(env *Env) bool {
		for i := range parts {
			if !parts[i].get(env).Defined() {
				return otherwise(env)
			}
		}
		return plan(env)
	}
}

// postponed is solve for a case that seldom arises. It plans when the case first does,
// since to plan it for every weak goal would double the work each time.
func (s solver) postponed(cause *check.Expr, goals []*check.Expr, unbound, needed []*check.Var, then test) test {
	if s.guard != nil {
		s.guard.Chooses = true
		s.guard = &Guard{} // the real one is shared by then
	}
	planned := sync.OnceValues(func() (test, source.Errors) {
		s.Compiler, s.running = s.Program.Compiler(), true
		plan := s.solve(goals, unbound, needed, then)
		return plan, s.Errs
	})
	return func(env *Env) bool {
		plan, errs := planned()
		if errs != nil {
			panic(cause.At.Errorf("%s", errs[0].Cause))
		}
		return plan(env)
	}
}

// enumerate plans for goals of which none is a generator. In order of preference, it tries the cases of
// a disjunction that has one, the values of a finite variable, the cases of any disjunction, and an open variable.
func (s solver) enumerate(goals []*check.Expr, unbound, needed []*check.Var, then test) test {
	wanted := func(goals []*check.Expr) []*check.Var {
		return slices.DeleteFunc(slices.Clone(unbound), func(v *check.Var) bool {
			return !slices.Contains(needed, v) && !slices.ContainsFunc(goals, func(g *check.Expr) bool { return g.Reads(v) })
		})
	}
	byCases := func(i int) test {
		others := except(goals, i)
		shared := slices.DeleteFunc(wanted(others), func(v *check.Var) bool { return !goals[i].Reads(v) })
		next := s.solve(others, without(unbound, shared...), needed, then)
		inCase := s
		inCase.later = slices.Concat(s.later, others)
		return inCase.either(goals[i], unbound, shared, next)
	}
	vars := wanted(goals)
	if len(vars) == 0 {
		return then
	}
	if i := slices.IndexFunc(goals, func(g *check.Expr) bool { return g.Op == check.Or && s.canBind(g, unbound) }); i >= 0 {
		return byCases(i)
	}
	if v, set := s.finite(vars, goals, unbound); v != nil {
		ref := (&check.Expr{Op: check.Ref, At: v.At, Var: v, Type: v.Type}).Measure()
		rest := func(left []*check.Var) test { return s.solve(goals, left, needed, then) }
		return s.members(ref, s.hinted(v, set), nil, unbound, effort(goals...), rest)
	}
	if i := slices.IndexFunc(goals, func(g *check.Expr) bool { return g.Op == check.Or }); i >= 0 { // its cases may have bounds
		return byCases(i)
	}
	return s.lastResort(vars, goals, unbound, needed, then)
}

func except(goals []*check.Expr, i int) []*check.Expr { return slices.Concat(goals[:i], goals[i+1:]) }

// canBind reports whether a formula has a generator in some case.
func (s solver) canBind(e *check.Expr, unbound []*check.Var) bool {
	if e.Op == check.And || e.Op == check.Or || e.Op == check.Exists {
		inner := slices.Concat(unbound, e.Binds)
		return slices.ContainsFunc(e.Args, func(a *check.Expr) bool { return s.canBind(a, inner) })
	}
	equal, _ := equation(e, "=", "!=")
	return e.Reads(unbound...) && (equal != nil || e.Is("∈") || e.Is("⊆"))
}

// equate plans to match a pattern with the value of e.
func (s solver) equate(pattern, e *check.Expr, unbound []*check.Var, rest func([]*check.Var) test) test {
	match, left := s.pattern(pattern, unbound)
	val := s.value(e)
	next := rest(left)
	return func(env *Env) bool {
		v := val(env)
		return v.Defined() && match(env, v) && next(env)
	}
}

// members plans to match a pattern with each member of a set that has the key,
// charging work for each.
func (s solver) members(pattern *check.Expr, set code, key key, unbound []*check.Var, work int, rest func([]*check.Var) test) test {
	match, left := s.pattern(pattern, unbound)
	next, picks := rest(left), s.guard != nil
	if picks {
		s.guard.Chooses = true
	}
	return func(env *Env) bool {
		members := set(env)
		if !members.Defined() || members.IsEmpty() {
			return false
		}
		try := func(x value.Value) bool {
			env.spend(pattern, work)
			return match(env, x) && next(env)
		}
		if picks && env.rand != nil {
			for range 8 { // other conjuncts may refuse a member
				if x := members.Random(env.rand); x.Defined() && try(x) {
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

// anyLazy stands apart so that the closure it needs is not allocated for ordinary sets.
func anyLazy(env *Env, pattern *check.Expr, set value.Value, work int, match matcher, next test) bool {
	for x := range set.All() {
		env.spend(pattern, work+set.Weight()+x.Weight())
		if match(env, x) && next(env) {
			return true
		}
	}
	return false
}

// either plans a disjunction, each case of which binds the shared variables.
func (s solver) either(or *check.Expr, unbound, shared []*check.Var, next test) test {
	var cases []test
	for _, c := range or.Operands(check.Or) {
		cases = append(cases, s.solve([]*check.Expr{c}, unbound, shared, next))
	}
	picks := s.guard != nil
	if picks {
		s.guard.Chooses = true
	}
	return func(env *Env) bool {
		first := 0
		if picks && env.rand != nil {
			first = env.rand.IntN(len(cases))
		}
		env.spend(or, len(cases))
		for i := range cases {
			if cases[(first+i)%len(cases)](env) {
				return true
			}
		}
		return false
	}
}

func subsets(of code) code {
	return func(env *Env) (all value.Value) {
		if set := of(env); set.Defined() {
			all = lazy.Subsets(set)
		}
		return all
	}
}
