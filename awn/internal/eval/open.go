package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A variable is open if nothing confines it to finitely many values. Only a guard
// may have one. An integer then goes through all of them; of another type, a few
// simple values are tried. A search cannot follow every option of such a guard, so
// it holds each open variable to its first value and varies the others.

// openness is what the last guard has made of its open variables.
type openness struct {
	guessed *check.Var // one of which only the simple values were tried, and all in vain

	patience  int64        // if not 0, each is held to its first value, if that much work finds one
	deadline  int64        // for the one that is being tried, or 0
	solutions int          // so far
	kept      []*check.Var // the ones that were held
}

func (o *openness) keep(v *check.Var) {
	if !slices.Contains(o.kept, v) {
		o.kept = append(o.kept, v)
	}
}

// lastResort plans for goals that leave vars open, unless a closer look confines them.
func (s solver) lastResort(vars []*check.Var, goals []*check.Expr, unbound, needed []*check.Var, then test) test {
	// Conjuncts outside a disjunction may confine what its case does not.
	outside := without(unbound, needed...)
	helpful := slices.DeleteFunc(slices.Clone(s.later), func(g *check.Expr) bool { return !g.Reads(vars...) || g.Reads(outside...) })
	const fewCases = 3 // each further disjunction triples the planning
	plain := slices.DeleteFunc(slices.Clone(helpful), func(g *check.Expr) bool { return g.Op == check.Or })
	if len(helpful)-len(plain) > fewCases {
		helpful = plain
	}
	if len(helpful) > 0 {
		s.later = nil
		return s.solve(slices.Concat(goals, helpful), unbound, needed, then)
	}

	// A side such as pair(x, f(y)) is no pattern, but it binds x, and most values do not have its shape.
	rest := func(left []*check.Var) test { return s.solve(goals, left, needed, then) }
	var shapes []test
	for _, g := range goals {
		shape, known := sidesToFit(g, unbound)
		if shape == nil {
			continue
		}
		if _, left := s.pattern(shape, unbound); len(left) < len(unbound) {
			return s.fit(g, shape, known, unbound, rest)
		}
		fits := solver{Compiler: s.Compiler}.fit(g, shape, known, unbound, func([]*check.Var) test { return found })
		shapes = append(shapes, fits)
	}

	v := s.freest(vars, goals)
	return junction(append(shapes, s.tryOpen(v, goals, unbound, rest(without(unbound, v)))), false)
}

// sidesToFit returns the sides of an equation or a membership of which one is known, or nil.
func sidesToFit(goal *check.Expr, unbound []*check.Var) (shape, known *check.Expr) {
	switch {
	case (goal.Is("=") || goal.Is("∈")) && !goal.Args[1].Reads(unbound...):
		return goal.Args[0], goal.Args[1]
	case goal.Is("=") && !goal.Args[0].Reads(unbound...):
		return goal.Args[1], goal.Args[0]
	}
	return nil, nil
}

// fit plans to match the shape in a goal with its known side, or with the members of that.
func (s solver) fit(goal, shape, known *check.Expr, unbound []*check.Var, rest func([]*check.Var) test) test {
	if goal.Is("=") {
		return s.equate(shape, known, unbound, rest)
	}
	return s.members(shape, s.lazy(known), nil, unbound, effort(goal), rest)
}

// freest returns the first variable, but passes over one whose few simple values
// would stand in for those that an equation can work out, as m in m = ping(n).
func (s solver) freest(vars []*check.Var, goals []*check.Expr) *check.Var {
	follows := func(v *check.Var) bool {
		return slices.ContainsFunc(goals, func(g *check.Expr) bool {
			return g.Is("=") && slices.ContainsFunc(g.Args, func(side *check.Expr) bool { return side.Op == check.Ref && side.Var == v })
		})
	}
	for _, v := range vars {
		if v.Type.Is(types.Int) || s.hint(v) != nil || !follows(v) {
			return v
		}
	}
	return vars[0]
}

// tryOpen plans to run next for the values of an open variable.
func (s solver) tryOpen(v *check.Var, goals []*check.Expr, unbound []*check.Var, next test) test {
	picked := s.guard != nil && v.For != nil
	unconfined := v.At.Errorf("nothing says which values %s takes; bind it by a pattern, by %[1]s ∈ SET, or between two numbers", v.Name)
	if picked {
		s.guard.Open, s.guard.Chooses = true, true
	} else if !s.running {
		s.Errs.Add(unconfined)
	}
	values, _ := s.bounds(v, goals, unbound)
	guesses := values == nil
	if guesses {
		values = simpleValues(v)
	}
	values = s.hinted(v, values)
	at, work := &check.Expr{At: v.At}, effort(goals...)
	return func(env *Env) bool {
		holding := picked && env.open.patience > 0
		if holding && env.open.deadline == 0 {
			env.open.deadline = env.spent + env.open.patience
			defer func() { env.open.deadline = 0 }()
		}
		solutions := env.open.solutions
		for x := range values(env).All() {
			env.spend(at, work+1+x.Weight())
			env.frame[v.Slot] = x
			if holding {
				env.open.keep(v)
			}
			if next(env) {
				return true
			}
			if holding && (env.open.solutions > solutions || env.spent > env.open.deadline) {
				return false
			}
		}
		if guesses && !picked {
			panic(unconfined)
		}
		if guesses {
			env.open.guessed = v
		}
		return false
	}
}

// simpleValues returns a few values of v's type: one for each constructor, or else just one.
func simpleValues(v *check.Var) code {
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
