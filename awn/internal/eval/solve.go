package eval

import (
	"slices"
	"sync"

	"awndb/awn/internal/check"
	"awndb/awn/source"
)

// Solving a conjunction is planned when it is compiled. Conjuncts whose variables
// are all bound are tests. Of the others, one is picked that can bind something:
// an equation with a pattern, a membership, a subset, or else a variable's own
// type or bounds. That generator calls the plan for the remaining conjuncts once
// for each binding, and the last calls the continuation. A plan returns true as
// soon as the continuation does, which stops the search.
//
// For example, with x, y and z unbound, y > 3 ∧ (x, y) ∈ S ∧ z = y + 1 becomes
//
//	for each member of S, bound to (x, y):
//		if y > 3:
//			bind z to y + 1, and call the continuation
//
// Each of these is only a short cut: the result must be that of trying every value
// of every variable. open.go has the variables for which that cannot be done.
//
// This file chooses the generators. plan.go has the code that runs them, and key.go
// lets them look up the members of a set that could match, rather than try them all.

// A solver plans for one quantifier, comprehension or guard.
type solver struct {
	*Compiler
	guard   *Guard        // set for a guard, whose variables may be open or picked at random
	later   []*check.Expr // in a case of a disjunction, the conjuncts that will be tested after it
	running bool          // it plans during a run, too late to refuse the model
}

// A problem asks for the ways of binding some variables that make all its goals true.
type problem struct {
	goals   []*check.Expr
	unbound []*check.Var
	needed  []*check.Var // these must be bound even if no goal mentions them
	then    test         // the continuation: it runs for each solution, until it returns true
}

// found is the continuation for which one solution is enough.
func found(*Env) bool { return true }

func (p problem) withGoals(goals []*check.Expr) problem {
	p.goals = goals
	return p
}

func (p problem) withUnbound(vars []*check.Var) problem {
	p.unbound = vars
	return p
}

func (p problem) withoutGoal(i int) problem {
	return p.withGoals(slices.Concat(p.goals[:i], p.goals[i+1:]))
}

// A planner plans what follows a generator, given the variables that this leaves unbound.
type planner func(left []*check.Var) test

// plannerFor returns the planner that goes on with the goals of p.
func (s solver) plannerFor(p problem) planner {
	return func(left []*check.Var) test { return s.solve(p.withUnbound(left)) }
}

// solve plans for a problem: first its tests, and then a generator.
func (s solver) solve(p problem) test {
	tests, generator := s.plan(p)
	return allOf(append(tests, generator))
}

// plan returns the two parts of solve.
func (s solver) plan(p problem) (tests []test, generator test) {
	const pairsPerWork = 8 // of an unbound variable and one that a goal reads
	var open []*check.Expr
	for _, goal := range p.goals {
		s.charge(goal, 1+len(p.unbound)*len(goal.Free)/pairsPerWork)
		if s.exhausted() {
			return nil, p.then
		}
		for _, g := range goal.Operands(check.And) {
			if g.Reads(p.unbound...) {
				open = append(open, g)
			} else {
				tests = append(tests, s.test(g))
			}
		}
	}
	return tests, s.generate(p.withGoals(open))
}

// generate plans for goals that all have unbound variables. It takes the first
// that can bind some, and a weak one only if there is no other.
func (s solver) generate(p problem) test {
	for i := range p.goals {
		if plan := s.strongGenerator(p, i); plan != nil {
			return plan
		}
	}
	for i := range p.goals {
		if plan := s.weakGenerator(p, i); plan != nil {
			return plan
		}
	}
	return s.enumerate(p)
}

// strongGenerator plans to bind variables by goal i if that is a = b, x ∈ S or X ⊆ S.
// It returns nil if it cannot.
func (s solver) strongGenerator(p problem, i int) test {
	goal := p.goals[i]
	switch {
	case goal.Is("="):
		return s.byEquation(p, i, goal.Args)
	case goal.Is("∈"):
		return s.byMembership(p, i, goal.Args)
	case goal.Is("⊆"):
		return s.byInclusion(p, i, goal.Args)
	}
	return nil
}

// weakGenerator plans to bind variables by goal i if that is an ∃, ¬(a ≠ b) or ¬(x ∉ S).
// It returns nil if it cannot.
//
// The last two say what a = b and x ∈ S do, as long as their parts are defined.
// Otherwise they hold for all values, and so bind nothing.
func (s solver) weakGenerator(p problem, i int) test {
	goal := p.goals[i]
	var plan test
	switch {
	case goal.Op == check.Exists:
		return s.byQuantifier(p, i)
	case denies(goal, "!="):
		plan = s.byEquation(p, i, goal.Args[0].Args)
	case denies(goal, "∉"):
		plan = s.byMembership(p, i, goal.Args[0].Args)
	}
	if plan == nil {
		return nil
	}
	known := knownParts(goal.Args[0].Args, p.unbound)
	withoutIt := s.postponed(goal, p.withoutGoal(i))
	return s.ifDefined(known, plan, withoutIt)
}

// denies reports whether e is the negation of the built-in relation of that name.
func denies(e *check.Expr, name string) bool { return e.Op == check.Not && e.Args[0].Is(name) }

// equatedSides returns the sides of a = b or ¬(a ≠ b), and nil for another formula.
func equatedSides(e *check.Expr) []*check.Expr {
	switch {
	case e.Is("="):
		return e.Args
	case denies(e, "!="):
		return e.Args[0].Args
	}
	return nil
}

// canMatch reports whether known can be evaluated already, and pattern be matched with a value.
func (p problem) canMatch(pattern, known *check.Expr) bool {
	return !known.Reads(p.unbound...) && pattern.Matches(p.unbound)
}

// byEquation plans to match one side of goal i with the value of the other, or returns nil.
func (s solver) byEquation(p problem, i int, sides []*check.Expr) test {
	for side, pattern := range sides {
		known := sides[1-side]
		if p.canMatch(pattern, known) {
			return s.equate(pattern, known, p.unbound, s.plannerFor(p.withoutGoal(i)))
		}
	}
	return nil
}

// byMembership plans to match the left side of goal i with each member of the right, or returns nil.
func (s solver) byMembership(p problem, i int, sides []*check.Expr) test {
	pattern, set := sides[0], sides[1]
	if !p.canMatch(pattern, set) {
		return nil
	}
	others := p.withoutGoal(i)
	key := s.key(pattern, others.goals, p.unbound)
	return s.members(pattern, s.lazy(set), key, p.unbound, effort(p.goals...), s.plannerFor(others))
}

// byInclusion plans to bind the left side of goal i to each subset of the right, or returns nil.
func (s solver) byInclusion(p problem, i int, sides []*check.Expr) test {
	subset, set := sides[0], sides[1]
	if subset.Op != check.Ref || !p.canMatch(subset, set) {
		return nil
	}
	rest := s.plannerFor(p.withoutGoal(i))
	return s.members(subset, subsets(s.value(set)), nil, p.unbound, effort(p.goals...), rest)
}

// byQuantifier puts the body of goal i, an ∃, among the other goals, and its variables
// among the unbound ones. It returns nil if that body has no generator.
func (s solver) byQuantifier(p problem, i int) test {
	quantifier := p.goals[i]
	body := quantifier.Args[0]
	unbound := slices.Concat(p.unbound, quantifier.Binds)
	if !canBind(body, unbound) {
		return nil
	}
	goals := append(p.withoutGoal(i).goals, body)
	return s.solve(p.withGoals(goals).withUnbound(unbound))
}

// canBind reports whether a formula has a generator in some case.
func canBind(e *check.Expr, unbound []*check.Var) bool {
	switch e.Op {
	case check.And, check.Or, check.Exists:
		inner := slices.Concat(unbound, e.Binds)
		return slices.ContainsFunc(e.Args, func(a *check.Expr) bool { return canBind(a, inner) })
	}
	generates := equatedSides(e) != nil || e.Is("∈") || e.Is("⊆")
	return generates && e.Reads(unbound...)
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

// postponed is solve for a case that seldom arises. It plans when the case first does,
// since to plan it for every weak goal would double the work each time. If that fails,
// the error is reported at cause.
func (s solver) postponed(cause *check.Expr, p problem) test {
	if s.guard != nil {
		s.guard.Chooses = true
		s.guard = &Guard{} // by then other goroutines read the real one, so it must not change
	}
	planned := sync.OnceValues(func() (test, source.Errors) {
		s.Compiler = s.Program.Compiler()
		s.running = true
		plan := s.solve(p)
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
