package eval

import (
	"cmp"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/flow"
)

// A guard or a comprehension finds values for its variables by solving a formula. Given a solution, the tracer
// asks which conjunct can have given each variable its value: an equation, or a membership. If the solution
// comes about in several ways, by cases of a disjunction or witnesses of a quantifier, it is any of those.

// bind gives flows to some variables, whose values in the frame make a formula true.
func (t *Tracer) bind(formula *check.Expr, vars []*check.Var) {
	conjuncts := formula.Operands(check.And)
	for {
		open := t.withoutFlows(vars)
		if len(open) == 0 {
			return
		}
		bound := t.bindByFirst(conjuncts, open)
		if !bound {
			t.takeForFresh(conjuncts, open)
		}
	}
}

// bindByFirst uses the first conjunct that has a source for some open variable, and reports whether there is one.
func (t *Tracer) bindByFirst(conjuncts []*check.Expr, open []*check.Var) bool {
	for _, conjunct := range conjuncts {
		if conjunct.Reads(open...) {
			t.bindBy(conjunct, open)
		}
		if len(t.withoutFlows(open)) < len(open) {
			return true
		}
	}
	return false
}

func (t *Tracer) withoutFlows(vars []*check.Var) []*check.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *check.Var) bool { return t.frame[v.Slot] != nil })
}

// takeForFresh gives up on one open variable, so that others can be worked out from it. It prefers one that no equation works out.
func (t *Tracer) takeForFresh(conjuncts []*check.Expr, open []*check.Var) {
	i := slices.IndexFunc(open, func(v *check.Var) bool { return !isEquated(v, conjuncts) })
	v := open[max(i, 0)]
	t.frame[v.Slot] = flow.New(t.env.frame[v.Slot])
}

// bindBy gives flows to those of the open variables that a conjunct can tell of.
func (t *Tracer) bindBy(conjunct *check.Expr, open []*check.Var) {
	sides := equatedSides(conjunct)
	for side, pattern := range sides {
		if known := sides[1-side]; !known.Reads(open...) {
			t.matchSource(pattern, t.trace(known), open)
		}
	}
	switch {
	case conjunct.Is("∈"), conjunct.Is("⊆"):
		if pattern, set := conjunct.Args[0], conjunct.Args[1]; !set.Reads(open...) {
			t.matchSource(pattern, t.drawn(conjunct), open)
		}
	case conjunct.Op == check.Or, conjunct.Op == check.Exists:
		t.bindEither(conjunct, open)
	}
}

// drawn returns the flow of the left side of a membership or an inclusion, as a part of the right.
func (t *Tracer) drawn(e *check.Expr) *flow.Flow {
	x, set := t.eval(e.Args[0]), e.Args[1]
	switch {
	case !x.Defined():
		return flow.New(x)
	case e.Is("⊆"):
		return flow.Set(x, t.trace(set).Parts()...)
	case set.Is("subsets"):
		return flow.Set(x, t.trace(set.Args[0]).Parts()...)
	}
	return t.trace(set).Member(x)
}

// matchSource is match, unless nothing has flowed into the value. Then another conjunct may know more, as the second does in x ∈ 1..9 ∧ x = n(msg).
func (t *Tracer) matchSource(pattern *check.Expr, f *flow.Flow, open []*check.Var) {
	if f.Value.Defined() && f.HasSource() {
		t.match(pattern, f, open)
	}
}

// match gives the open variables of a pattern the flows of their parts of a value that fits it.
func (t *Tracer) match(pattern *check.Expr, f *flow.Flow, open []*check.Var) {
	switch {
	case !pattern.Reads(open...):
	case pattern.Op == check.Ref:
		t.frame[pattern.Var.Slot] = cmp.Or(t.frame[pattern.Var.Slot], f)
	case pattern.Is(":"):
		t.match(pattern.Args[0], f.Parts()[0], open)
		t.match(pattern.Args[1], flow.Build(f.Value.Tail(), f.Parts()[1:]...), open)
	case pattern.Builds():
		for i, part := range pattern.Args {
			t.match(part, f.Parts()[i], open)
		}
	}
}

// bindEither is bindBy for a disjunction or a quantifier.
func (t *Tracer) bindEither(e *check.Expr, open []*check.Var) {
	read := slices.DeleteFunc(slices.Clone(open), func(v *check.Var) bool { return !e.Reads(v) })
	ways := make([][]*flow.Flow, len(read)) // for each variable
	try := func(formula *check.Expr) {
		t.bind(formula, slices.Concat(read, e.Binds))
		for i, v := range read {
			ways[i] = append(ways[i], t.frame[v.Slot])
		}
		t.unbind(read)
	}
	if e.Op == check.Exists {
		for _, witness := range t.solutions(e, e.Args[0], nil) {
			t.restore(e.Binds, witness)
			try(e.Args[0])
		}
	} else {
		for _, c := range e.Operands(check.Or) {
			if t.eval(c).IsTrue() {
				try(c)
			}
		}
	}
	for i, v := range read {
		if either := flow.OneOf(ways[i]...); either != nil && either.HasSource() {
			t.frame[v.Slot] = either
		}
	}
}

// unbind takes the flows of some variables away.
func (t *Tracer) unbind(vars []*check.Var) {
	for _, v := range vars {
		t.frame[v.Slot] = nil
	}
}

// restore gives some variables the values of a solution, and no flows yet.
func (t *Tracer) restore(vars []*check.Var, s solution) {
	t.unbind(vars)
	for i, v := range vars {
		t.env.frame[v.Slot] = s[i]
	}
}

// A lister lists the solutions of one quantifier or comprehension.
type lister struct {
	plan  test
	found []solution
}

// solutions returns the values of e's own variables that make a formula true. Some variables are needed even if that does not read them.
func (t *Tracer) solutions(e, formula *check.Expr, needed []*check.Var) []solution {
	l := t.plans[e]
	if l == nil {
		l = &lister{}
		note := func(env *Env) bool {
			var values solution
			for _, v := range e.Binds {
				values = append(values, env.frame[v.Slot])
			}
			l.found = append(l.found, values)
			return false // on to the next
		}
		s := solver{Compiler: t.Compiler(), running: true}
		l.plan = s.solve(problem{goals: []*check.Expr{formula}, unbound: e.Binds, needed: needed, then: note})
		t.plans[e] = l
	}
	l.found = nil
	t.forget(e.Binds)
	if e.Op == check.Exists { // it may have no end of witnesses; then the first ones must do
		t.attempt(func() { l.plan(t.env) })
	} else {
		l.plan(t.env)
	}
	return distinct(l.found)
}
