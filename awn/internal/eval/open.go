package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/source"
	"awndb/awn/types"
)

// A variable is open if nothing confines it to finitely many values. Only a guard
// may have one. An integer then goes through all of them; of another type, a few
// simple values are tried. A search cannot follow every option of such a guard, so
// it holds each open variable to its first value and varies the others.

// openness is what the last guard has made of its open variables.
type openness struct {
	guessed    *check.Var // one of which only the simple values were tried, and all in vain
	unconfined bool       // values were tried for one that had no bounds, so a listing may be incomplete

	// While patience is not 0, an open variable is held to the first value that leads
	// to a solution. It is given up on if that much work finds none.
	patience  int64
	deadline  int64        // for Fuel.spent: when that patience ends, or 0 if no variable is being tried
	solutions int          // of the guard, so far
	kept      []*check.Var // the variables that were held
	abandoned *check.Var   // one for which the patience ran out
	tried     bool         // some value of those has failed, so that more or less patience might give another result
}

func (o *openness) keep(v *check.Var) {
	if !slices.Contains(o.kept, v) {
		o.kept = append(o.kept, v)
	}
}

// lastResort plans for goals that leave vars open, unless a closer look confines them.
func (s solver) lastResort(p problem, vars []*check.Var) test {
	if helpful := s.helpfulLater(p, vars); len(helpful) > 0 {
		s.later = nil
		return s.solve(p.withGoals(slices.Concat(p.goals, helpful)))
	}

	// A side such as pair(x, f(y)) is no pattern, but matching it still binds x.
	// One such as pair(0, f(y)) binds nothing. But most values do not have its shape,
	// and to test that first saves trying values of y in vain.
	var shapeTests []test
	for _, g := range p.goals {
		shape, known := sidesToFit(g, p.unbound)
		if shape == nil {
			continue
		}
		_, left := s.pattern(shape, p.unbound)
		if len(left) < len(p.unbound) {
			return s.fit(g, shape, known, p.unbound, s.plannerFor(p))
		}
		tester := solver{Compiler: s.Compiler} // with no guard, since this is no choice
		nothingMore := func([]*check.Var) test { return found }
		shapeTests = append(shapeTests, tester.fit(g, shape, known, p.unbound, nothingMore))
	}

	v := s.freest(vars, p.goals)
	next := s.solve(p.withUnbound(without(p.unbound, v)))
	return allOf(append(shapeTests, s.tryOpen(p, v, next)))
}

// helpfulLater returns the conjuncts outside a disjunction that may confine vars where
// its case does not. In (n > 5 ∨ n = 0) ∧ n < 9, the first case needs n < 9.
func (s solver) helpfulLater(p problem, vars []*check.Var) []*check.Expr {
	const fewDisjunctions = 3 // each further one triples the planning
	notBoundHere := without(p.unbound, p.needed...)
	var helpful []*check.Expr
	disjunctions := 0
	for _, g := range s.later {
		if !g.Reads(vars...) || g.Reads(notBoundHere...) {
			continue
		}
		helpful = append(helpful, g)
		if isDisjunction(g) {
			disjunctions++
		}
	}
	if disjunctions > fewDisjunctions {
		return slices.DeleteFunc(helpful, isDisjunction)
	}
	return helpful
}

// sidesToFit returns the sides of an equation or a membership of which one is known, or nil.
// In a membership, the known side must be the set.
func sidesToFit(goal *check.Expr, unbound []*check.Var) (shape, known *check.Expr) {
	if !goal.Is("=") && !goal.Is("∈") {
		return nil, nil
	}
	left, right := goal.Args[0], goal.Args[1]
	switch {
	case !right.Reads(unbound...):
		return left, right
	case goal.Is("=") && !left.Reads(unbound...):
		return right, left
	}
	return nil, nil
}

// fit plans to match the shape in a goal with its known side, or with the members of that.
func (s solver) fit(goal, shape, known *check.Expr, unbound []*check.Var, rest planner) test {
	if goal.Is("=") {
		return s.equate(shape, known, unbound, rest)
	}
	return s.members(shape, s.lazy(known), nil, unbound, effort(goal), rest)
}

// freest chooses the open variable to try values for: the first, as a rule. But in
// m = ping(n) it passes over m, of which only a few simple values would be tried,
// since the equation can work out m from n.
func (s solver) freest(vars []*check.Var, goals []*check.Expr) *check.Var {
	for _, v := range vars {
		onlyGuessed := !v.Type.Is(types.Int) && s.hint(v) == nil
		if onlyGuessed && isEquated(v, goals) {
			continue
		}
		return v
	}
	return vars[0]
}

// isEquated reports whether v is one whole side of an equation among the goals.
func isEquated(v *check.Var, goals []*check.Expr) bool {
	for _, g := range goals {
		if !g.Is("=") {
			continue
		}
		if isVariable(g.Args[0], v) || isVariable(g.Args[1], v) {
			return true
		}
	}
	return false
}

// A trial is the piece of a plan that tries values for an open variable.
type trial struct {
	v       *check.Var
	values  code
	implied func(*Env) (span, bool) // see impliedBounds; nil unless v is an integer that is picked
	guesses bool                    // the values are only a few simple ones
	picked  bool                    // v is a variable that a guard binds, and so is allowed to be open
	next    test

	at         *check.Expr // to blame for the work
	work       int         // for each value
	unconfined *source.Error
}

// tryOpen plans to run next for the values of an open variable.
func (s solver) tryOpen(p problem, v *check.Var, next test) test {
	t := &trial{
		v:      v,
		picked: s.guard != nil && v.For != nil,
		next:   next,
		at:     &check.Expr{At: v.At},
		work:   effort(p.goals...),
		unconfined: v.At.Errorf(
			"nothing says which values %s takes; bind it by a pattern, by %[1]s ∈ SET, or between two numbers", v.Name),
	}
	if t.picked {
		s.guard.Open = true
		s.guard.Chooses = true
	} else if !s.running {
		s.Errs.Add(t.unconfined)
	}
	values, _ := s.bounds(p, v)
	if values == nil {
		values = simpleValues(v)
		t.guesses = true
	}
	if t.picked && !t.guesses {
		t.implied = s.impliedBounds(p, v)
	}
	t.values = s.hinted(v, values)
	return t.run
}

func (t *trial) run(env *Env) bool {
	if listing := env.yield != nil; listing && t.implied != nil {
		if interval, finite := t.implied(env); finite {
			return t.runWithin(env, interval)
		}
	}
	env.open.unconfined = env.open.unconfined || t.picked
	holding := t.picked && env.open.patience > 0
	if holding && env.open.deadline == 0 { // the outermost variable sets the deadline for all
		env.open.deadline = env.spent + env.open.patience
		defer func() { env.open.deadline = 0 }()
	}
	solutionsBefore := env.open.solutions
	for x := range t.values(env).All() {
		env.spend(t.at, t.work+1+x.Weight())
		env.frame[t.v.Slot] = x
		if holding {
			env.open.keep(t.v)
		}
		if t.next(env) {
			return true
		}
		solved := env.open.solutions > solutionsBefore
		env.open.tried = env.open.tried || holding
		outOfPatience := env.spent > env.open.deadline
		if holding && solved {
			return false
		}
		if holding && outOfPatience {
			env.open.abandoned = t.v
			return false
		}
	}
	if t.guesses { // a value that was not tried might have done
		if !t.picked {
			panic(t.unconfined)
		}
		env.open.guessed = t.v
	}
	return false
}

// runWithin tries the values that lie in a finite interval, in their usual order.
func (t *trial) runWithin(env *Env, interval span) bool {
	untried := interval.high - interval.low + 1
	seen := map[int64]bool{} // a hint comes up twice
	for x := range t.values(env).All() {
		if untried <= 0 {
			break
		}
		env.spend(t.at, t.work+1)
		if !interval.has(x) || seen[x.Int()] {
			continue
		}
		seen[x.Int()] = true
		untried--
		env.frame[t.v.Slot] = x
		if t.next(env) {
			return true
		}
	}
	return false
}
