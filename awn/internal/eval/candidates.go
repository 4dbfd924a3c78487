package eval

import (
	"iter"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/lazy"
	"awndb/awn/types"
	"awndb/awn/value"
)

// To draw a pick, a guard is split into cases without disjunctions. In each, every variable gets a generator: a
// set that it is in, or an equation. The candidates are all combinations of their values, so each pick of the case
// is among them exactly once. In
//
//	a ∈ 1..9 ∧ b ∈ 1..a ∧ M ⊆ S ∧ card(M) = b
//
// the set for b depends on a. So the values of a are listed, and for each the candidates of b and M are only counted.

// maxCases bounds those into which a guard is split.
const maxCases = 64

// candidates are those of one case.
type candidates struct {
	listed, drawn []generator
	listedFit     test // the conjuncts that read only listed variables
	holds         test // all conjuncts
}

// A generator gives some variables their values, by matching a pattern with each member of a set or with one value.
type generator struct {
	source     code
	isEquation bool // the source gives the one value
	match      matcher

	binds        []*check.Var
	sourceReads  []*check.Var
	patternReads []*check.Var
}

// values yields what the pattern is to be matched with.
func (g generator) values(env *Env) iter.Seq[value.Value] {
	source := g.source(env)
	if g.isEquation && source.Defined() {
		return slices.Values([]value.Value{source})
	}
	return source.All()
}

// casesOf returns the candidates for each case of a guard, or nil if some variable has no generator.
func (p *Program) casesOf(g *Guard) (cases []*candidates) {
	if g.Open {
		return nil
	}
	for _, conjuncts := range disjunctiveForm(g.Args[0], g.Binds) {
		s := solver{Compiler: p.Compiler()}
		generators, complete := s.generators(problem{goals: conjuncts, unbound: g.Binds})
		c := s.candidates(generators, conjuncts)
		if !complete || s.Errs != nil {
			return nil
		}
		cases = append(cases, c)
	}
	return cases
}

// disjunctiveForm returns a formula as some conjunctions of which one must hold. It leaves
// a disjunction as it is if that reads none of vars, or would make too many cases.
func disjunctiveForm(e *check.Expr, vars []*check.Var) (cases [][]*check.Expr) {
	whole := [][]*check.Expr{{e}}
	switch {
	case !e.Reads(vars...):
		return whole
	case e.Op == check.Or:
		for _, operand := range e.Operands(check.Or) {
			cases = append(cases, disjunctiveForm(operand, vars)...)
		}
		if len(cases) > maxCases {
			return whole
		}
		return cases
	case e.Op == check.And:
		cases = [][]*check.Expr{nil}
		for _, operand := range e.Operands(check.And) {
			more := disjunctiveForm(operand, vars)
			if len(cases)*len(more) > maxCases {
				more = [][]*check.Expr{{operand}}
			}
			cases = product(cases, more)
		}
		return cases
	}
	return whole
}

// product joins each of some conjunctions with each of some others.
func product(left, right [][]*check.Expr) (joined [][]*check.Expr) {
	for _, a := range left {
		for _, b := range right {
			joined = append(joined, slices.Concat(a, b))
		}
	}
	return joined
}

// generators returns one after another for the unbound variables, and whether they bind all.
func (s solver) generators(p problem) (list []generator, complete bool) {
	for len(p.unbound) > 0 {
		g, ok := s.nextGenerator(p)
		if !ok {
			return list, false
		}
		list = append(list, g)
		p.unbound = without(p.unbound, g.binds...)
	}
	return list, true
}

// nextGenerator returns the narrowest that can bind some variables now.
func (s solver) nextGenerator(p problem) (g generator, ok bool) {
	open := slices.DeleteFunc(slices.Clone(p.goals), func(goal *check.Expr) bool { return !goal.Reads(p.unbound...) })
	for _, from := range []func(problem, *check.Expr) (generator, bool){s.fromEquation, s.fromSet, s.fromSolutions} {
		for _, goal := range open {
			if g, ok := from(p, goal); ok {
				return g, true
			}
		}
	}
	for _, v := range p.unbound {
		if g, ok := s.fromType(p, v); ok {
			return g, true
		}
	}
	return g, false
}

func (s solver) newGenerator(p problem, pattern *check.Expr, source code, sourceReads []*check.Var) generator {
	match, left := s.pattern(pattern, p.unbound)
	return generator{source: source, match: match, binds: without(p.unbound, left...), sourceReads: sourceReads, patternReads: pattern.Free}
}

func (s solver) fromEquation(p problem, goal *check.Expr) (g generator, ok bool) {
	if !goal.Is("=") {
		return g, false
	}
	for side, pattern := range goal.Args {
		if known := goal.Args[1-side]; p.canMatch(pattern, known) {
			g = s.newGenerator(p, pattern, s.value(known), known.Free)
			g.isEquation = true
			return g, true
		}
	}
	return g, false
}

func (s solver) fromSet(p problem, goal *check.Expr) (g generator, ok bool) {
	if !goal.Is("∈") && !goal.Is("⊆") {
		return g, false
	}
	pattern, set := goal.Args[0], goal.Args[1]
	switch {
	case !p.canMatch(pattern, set):
		return g, false
	case goal.Is("⊆"):
		return s.newGenerator(p, pattern, subsets(s.value(set)), set.Free), true
	case set.Is(".."): // which need not be built
		return s.newGenerator(p, pattern, s.interval(set.Args[0], set.Args[1]), set.Free), true
	}
	return s.newGenerator(p, pattern, s.lazy(set), set.Free), true
}

// interval compiles the lazy set of the integers from one to another.
func (c *Compiler) interval(from, to *check.Expr) code {
	low, high := c.value(from), c.value(to)
	return func(env *Env) value.Value {
		a, b := low(env), high(env)
		if !a.Defined() || !b.Defined() {
			return value.Value{}
		}
		return lazy.Interval(a, b)
	}
}

// fromSolutions draws the variables of a quantifier or a disjunction from the set of its solutions, if it confines them by itself.
func (s solver) fromSolutions(p problem, goal *check.Expr) (g generator, ok bool) {
	if goal.Op != check.Exists && goal.Op != check.Or || !canBind(goal, p.unbound) {
		return g, false
	}
	head := &check.Expr{Op: check.Prim, Name: "tuple", At: goal.At, Type: types.Of(types.Tuple)}
	solutions := &check.Expr{Op: check.Collect, At: goal.At, Args: []*check.Expr{head, goal}}
	for _, v := range p.unbound {
		if goal.Reads(v) {
			head.Args = append(head.Args, refTo(v))
			head.Type.Elems = append(head.Type.Elems, v.Type)
			solutions.Binds = append(solutions.Binds, v)
		}
	}
	head.Measure()
	apart := s.Program.Compiler()
	source := apart.collect(solutions.Measure())
	return s.newGenerator(p, head, source, solutions.Free), apart.Errs == nil
}

func refTo(v *check.Var) *check.Expr {
	return (&check.Expr{Op: check.Ref, At: v.At, Var: v, Type: v.Type}).Measure()
}

// fromType draws a variable from all values of its type, or from those between its bounds.
func (s solver) fromType(p problem, v *check.Var) (g generator, ok bool) {
	if all := domain(v); all != nil {
		return s.newGenerator(p, refTo(v), all, nil), true
	}
	interval, closed := s.bounds(p, v)
	if !closed {
		return g, false
	}
	var reads []*check.Var
	for _, goal := range p.goals {
		if _, limits := s.limitOn(v, goal, p.unbound); limits {
			reads = append(reads, without(goal.Free, v)...)
		}
	}
	return s.newGenerator(p, refTo(v), interval, reads), true
}

// candidates sorts the generators of a case: those on which the size of some set depends are listed, and the others drawn.
func (s solver) candidates(generators []generator, conjuncts []*check.Expr) *candidates {
	c := &candidates{holds: s.conjunction(conjuncts)}
	var needed, drawnVars []*check.Var
	for _, g := range slices.Backward(generators) {
		if slices.ContainsFunc(g.binds, func(v *check.Var) bool { return slices.Contains(needed, v) }) {
			c.listed = slices.Insert(c.listed, 0, g)
			needed = slices.Concat(needed, g.sourceReads, g.patternReads)
			continue
		}
		c.drawn = slices.Insert(c.drawn, 0, g)
		drawnVars = append(drawnVars, g.binds...)
		if !g.isEquation {
			needed = append(needed, g.sourceReads...)
		}
	}
	aboutListed := slices.DeleteFunc(slices.Clone(conjuncts), func(e *check.Expr) bool { return e.Reads(drawnVars...) || !e.Reads(needed...) })
	c.listedFit = s.conjunction(aboutListed)
	return c
}

// conjunction compiles a test that will be run on many candidates, and so builds no set for x ∈ a..b.
func (c *Compiler) conjunction(conjuncts []*check.Expr) test {
	var tests []test
	for _, e := range conjuncts {
		if e.Is("∈") && e.Args[1].Is("..") {
			tests = append(tests, c.inInterval(e.Args[0], e.Args[1]))
		} else {
			tests = append(tests, c.test(e))
		}
	}
	return allOf(tests)
}

func (c *Compiler) inInterval(x, interval *check.Expr) test {
	member, set := c.value(x), c.interval(interval.Args[0], interval.Args[1])
	return func(env *Env) bool {
		x, s := member(env), set(env)
		return x.Defined() && s.Defined() && s.Has(x)
	}
}
