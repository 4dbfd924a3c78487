package eval

import (
	"fmt"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// A comprehension that begins with a generator, as {e | x ∈ S ∧ φ} does, is derived member
// by member of S: φ either lets one through, or says why not. Most go the same way, so
// those that go the other come first.

const (
	siftingsShown = 4    // of each kind
	membersTried  = 2000 // in all
	maxSiftings   = 100_000
)

// A sieve is a comprehension, taken apart after its first generator.
type sieve struct {
	head, pattern, source *check.Expr
	rest                  []*check.Expr // the other conjuncts
	binds                 []*check.Var  // all its variables
	open                  []*check.Var  // those that the pattern leaves to the rest
	match                 matcher

	solve     test // lists the solutions of the rest; nil if that cannot be planned
	solutions []solution
}

// newSieve returns nil for a comprehension that does not begin with a generator.
func (in *inspector) newSieve(e *check.Expr) *sieve {
	conjuncts := e.Args[1].Operands(check.And)
	first := conjuncts[0]
	if !first.Is("∈") || first.Args[1].Reads(e.Binds...) || !first.Args[0].Matches(e.Binds) {
		return nil
	}
	s := &sieve{head: e.Args[0], pattern: first.Args[0], source: first.Args[1], rest: conjuncts[1:], binds: e.Binds}
	s.match, s.open = in.Compiler().pattern(s.pattern, e.Binds)
	if len(s.open) > 0 {
		planner := solver{Compiler: in.Compiler(), running: true}
		plan := planner.solve(problem{goals: s.rest, unbound: s.open, needed: s.head.Free, then: s.note})
		if planner.Errs == nil {
			s.solve = plan
		}
	}
	return s
}

// note keeps the solution in the frame, and asks for the next.
func (s *sieve) note(env *Env) bool {
	var values solution
	for _, v := range s.open {
		values = append(values, env.frame[v.Slot])
	}
	s.solutions = append(s.solutions, values)
	return false
}

// followCollect adds what becomes of the members that a comprehension goes through.
func (in *inspector) followCollect(r *Reason, e *check.Expr) {
	s := in.newSieve(e)
	if s == nil {
		return
	}
	source := in.eval(s.source)
	if source.Kind() != value.SetKind {
		return
	}
	if source.IsEmpty() {
		r.Facts = append(r.Facts, text(s.source)+" is empty")
		return
	}

	members := source.Members()
	tried := members[:min(len(members), membersTried)]
	var passing, failing []sifting
	for _, member := range tried {
		solutions, known := in.sift(s, member)
		if !known || len(passing) > maxSiftings {
			r.Facts = append(r.Facts, notFollowed)
			return
		}
		for _, solution := range solutions {
			passing = append(passing, sifting{member, solution})
		}
		if solutions == nil {
			failing = append(failing, sifting{member: member})
		}
	}

	few, many := passing, failing
	if len(failing) < len(passing) {
		few, many = failing, passing
	}
	r.Parts = slices.Concat(r.Parts, in.explainSiftings(s, few), in.explainSiftings(s, many))
	if untried := len(members) - len(tried); untried > 0 {
		r.Parts = append(r.Parts, plainly("… %d more are not looked at", untried))
	}
}

// A solution has the values of a sieve's open variables. One that nothing needs may have none.
type solution []value.Value

// compareValues puts no value before any.
func compareValues(a, b value.Value) int {
	if !a.Defined() || !b.Defined() {
		return int(a.Kind()) - int(b.Kind())
	}
	return value.Compare(a, b)
}

// A sifting is a member of a sieve's source, with a way in which it passes.
type sifting struct {
	member   value.Value
	solution solution // nil if it does not pass
}

// sift returns the solutions with which a member passes.
func (in *inspector) sift(s *sieve, member value.Value) (solutions []solution, known bool) {
	fits := in.match(s, member)
	if !fits {
		return nil, true
	}
	if len(s.open) == 0 {
		isFalse := func(e *check.Expr) bool { return !in.eval(e).IsTrue() }
		if slices.ContainsFunc(s.rest, isFalse) {
			return nil, true
		}
		return []solution{{}}, true
	}

	if s.solve == nil {
		return nil, false
	}
	s.solutions = nil
	known = in.attempt(func() { s.solve(in.env) })
	return distinct(s.solutions), known
}

// distinct sorts solutions and drops the repeats, since a plan may reach one twice.
func distinct(solutions []solution) []solution {
	compare := func(a, b solution) int { return slices.CompareFunc(a, b, compareValues) }
	slices.SortFunc(solutions, compare)
	return slices.CompactFunc(solutions, func(a, b solution) bool { return compare(a, b) == 0 })
}

// match gives the variables of the pattern their values, and leaves the others without.
func (in *inspector) match(s *sieve, member value.Value) (fits bool) {
	in.forget(s.binds)
	return s.match(in.env, member)
}

// explainSiftings explains the first few of some siftings, which all pass or all fail.
func (in *inspector) explainSiftings(s *sieve, siftings []sifting) (reasons []Reason) {
	shown := siftings[:min(len(siftings), siftingsShown)]
	for _, t := range shown {
		reasons = append(reasons, in.explainSifting(s, t))
	}
	if more := len(siftings) - len(shown); more > 0 {
		reasons = append(reasons, Reason{Text: fmt.Sprintf("… and %d more", more), Holds: siftings[0].solution != nil})
	}
	return reasons
}

func (in *inspector) explainSifting(s *sieve, t sifting) Reason {
	r := Statement(Shown{text(s.pattern), t.member, s.pattern.Type})
	r.Text = "for " + r.Text
	r.Plain = false
	r.Aside = true

	fits := in.match(s, t.member)
	switch {
	case !fits:
		r.Facts = append(r.Facts, "it does not fit that pattern")
	case t.solution != nil:
		for i, v := range s.open {
			in.env.frame[v.Slot] = t.solution[i]
		}
		in.addYield(&r, s, t.member)
	case len(s.open) == 0:
		r.Parts = in.conjuncts(s.rest)
	default:
		rest := &check.Expr{Op: check.And, Args: s.rest}
		r.Parts = in.unsolvable(&check.Expr{Binds: s.open, Args: []*check.Expr{rest}})
	}
	return r
}

// addYield adds what the solution in the frame gives. An undefined head gives nothing.
func (in *inspector) addYield(r *Reason, s *sieve, member value.Value) {
	r.Facts = append(r.Facts, in.bindings(s.open, "with")...)
	r.Values = append(r.Values, in.bound(s.open)...)
	yield := in.eval(s.head)
	r.Holds = yield.Defined()
	switch {
	case !yield.Defined():
		r.Facts = append(r.Facts, "gives nothing, since "+in.undefined(s.head))
	case !value.Equal(yield, member):
		r.Facts = append(r.Facts, "gives "+showTyped(yield, s.head.Type))
		in.keepValues(r, s.head)
	}
	if hasCases(s.head) {
		in.follow(r, s.head)
	}
	if in.valueless(s.open) == nil {
		r.Parts = append(r.Parts, in.conjuncts(s.rest)...)
	}
}
