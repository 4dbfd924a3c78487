package eval

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A Reason is a part of a formula, with what makes it true or false.
type Reason struct {
	Text  string
	Holds bool
	Facts []string // values, in words
	Parts []Reason
}

const brief = 300 // bytes of a value in a fact

// Explain returns a reason for each conjunct of a guard: for a given pick, or if
// that is undefined, for the guard's first.
func (p *Program) Explain(env *Env, g *Guard, pick value.Value) []Reason {
	in := &inspector{p, env, 300}
	if !pick.Defined() {
		pick = g.First(env)
	}
	if !pick.Defined() {
		return in.unsolvable(g.Expr)
	}
	g.assume(env, pick)
	return in.each(g.Args[0].Operands(check.And))
}

// ExplainFormula returns the reason for the value of a formula.
func (p *Program) ExplainFormula(env *Env, e Expr) Reason {
	env.begin(e.Expr)
	return (&inspector{p, env, 300}).explain(e.Expr)
}

func text(e *check.Expr) string {
	if e.Alias.File != nil {
		return e.Alias.Phrase()
	}
	return e.At.Phrase()
}

// each explains conjuncts. If some are false, only those are opened.
func (in *inspector) each(conjuncts []*check.Expr) (reasons []Reason) {
	all := !slices.ContainsFunc(conjuncts, func(e *check.Expr) bool { return !in.eval(e).IsTrue() })
	for _, e := range conjuncts {
		reasons = append(reasons, in.conjunct(e, all))
	}
	return reasons
}

// conjunct explains one part of a conjunction, given whether the whole holds.
func (in *inspector) conjunct(e *check.Expr, whole bool) Reason {
	r := in.explain(e)
	if r.Holds && !whole && e.Of == nil {
		r.Parts = nil
	}
	return r
}

// unsolvable explains ∃ without a witness. An open conjunct holds if those up to
// it can be solved. The first that does not is shown for a solution of those before it.
func (in *inspector) unsolvable(e *check.Expr) (reasons []Reason) {
	var open []*check.Expr
	solves := func(goals []*check.Expr) (holds, known bool) {
		c := in.Compiler()
		plan := solver{Compiler: c}.solve(goals, e.Binds, nil, found)
		in.forget(e.Binds)
		return c.Errs == nil && plan(in.env), c.Errs == nil
	}
	failed := false
	for _, g := range e.Args[0].Operands(check.And) {
		if !g.Reads(e.Binds...) {
			reasons = append(reasons, in.conjunct(g, false))
			continue
		}
		if failed {
			continue
		}
		open = append(open, g)
		holds, known := solves(open)
		if !known {
			continue
		}
		r := Reason{Text: text(g), Holds: holds}
		failed = !holds
		if failed {
			solves(open[:len(open)-1])
		}
		bound := func(part *check.Expr) bool {
			return !slices.ContainsFunc(e.Binds, func(v *check.Var) bool {
				return part.Reads(v) && (holds || !in.env.frame[v.Slot].Defined())
			})
		}
		if bound(g) {
			r = in.explain(g)
			r.Facts = append(in.bindings(e.Binds, "e.g. for"), r.Facts...)
		} else if g.Op == check.Prim {
			r.Facts = in.values(slices.DeleteFunc(slices.Clone(g.Args), func(a *check.Expr) bool { return !bound(a) })...)
		}
		reasons = append(reasons, r)
	}
	return reasons
}

func (in *inspector) forget(vars []*check.Var) {
	for _, v := range vars {
		in.env.frame[v.Slot] = value.Value{}
	}
}

// bindings states the values that the variables have.
func (in *inspector) bindings(vars []*check.Var, lead string) []string {
	var parts []string
	for _, v := range vars {
		if x := in.env.frame[v.Slot]; x.Defined() && v.Name != "_" {
			parts = append(parts, v.Name+" = "+x.Brief(brief))
		}
	}
	if parts == nil {
		return nil
	}
	return []string{lead + " " + strings.Join(parts, ", ")}
}

func (in *inspector) explain(e *check.Expr) Reason {
	if e.Of != nil && e.Alias.File == nil {
		return in.explain(e.Of)
	}
	r := Reason{Text: text(e), Holds: in.eval(e).IsTrue()}
	in.left--
	if in.left > 0 {
		in.open(&r, e, r.Holds)
	}
	return r
}

// open adds to r what decides e.
func (in *inspector) open(r *Reason, e *check.Expr, holds bool) {
	in.left--
	if in.left < 0 {
		return
	}
	switch e.Op {
	case check.Not:
		inner := e.Args[0]
		if inner.At == e.At && holds { // ∀, or a pattern with _
			r.Facts = append(r.Facts, "there is no counterexample")
		} else if inner.At == e.At {
			in.open(r, inner, true)
		} else {
			r.Parts = []Reason{in.explain(inner)}
		}
	case check.And:
		if conjuncts := e.Operands(check.And); len(conjuncts) == 1 {
			in.open(r, conjuncts[0], holds)
		} else {
			r.Parts = in.each(conjuncts)
		}
	case check.Or:
		for _, d := range e.Operands(check.Or) {
			if !holds {
				r.Parts = append(r.Parts, Reason{Text: text(d), Holds: d.Of != nil})
			} else if in.eval(d).IsTrue() {
				r.Parts = append(r.Parts, in.explain(d))
			}
		}
	case check.Exists:
		if len(e.Binds) == 0 {
			in.open(r, e.Args[0], holds)
		} else if holds {
			in.witness(r, e)
		} else {
			r.Parts = in.unsolvable(e)
		}
	case check.If, check.Let:
		if b := in.branch(e); b != nil {
			in.open(r, b, holds)
		}
	case check.Call:
		if e.Func.Body != nil && e.Func.Role != check.Constant {
			in.enter(e, every, func() { in.open(r, e.Func.Body, holds) })
		}
		if r.Parts == nil && r.Facts == nil {
			r.Facts = in.values(e.Args...)
		}
	case check.Prim:
		r.Facts = in.compare(e)
	case check.Field:
		r.Facts = in.values(e.Args...)
	}
}

// witness adds the values for which ∃ holds, and the conjuncts that are no generators.
func (in *inspector) witness(r *Reason, e *check.Expr) {
	in.forget(e.Binds)
	in.eval(e)
	r.Facts = append(r.Facts, in.bindings(e.Binds, "for")...)
	for _, g := range e.Args[0].Args {
		if e.Args[0].Op == check.And && !(g.Is("∈") && g.Args[0].Reads(e.Binds...)) {
			r.Parts = append(r.Parts, in.explain(g))
		}
	}
}

// compare states what decides an atomic formula.
func (in *inspector) compare(e *check.Expr) []string {
	if len(e.Args) != 2 {
		return in.values(e.Args...)
	}
	a, b := in.eval(e.Args[0]), in.eval(e.Args[1])
	switch {
	case b.Kind() == value.LazyKind && a.Kind() == value.SetKind && (e.Is("∈") || e.Is("∉")):
		if b.Has(a) {
			return in.values(e.Args[0])
		}
		return append(in.values(e.Args[0]), b.Family().Lacks(a))
	case a.Kind() == value.SetKind && b.Kind() == value.SetKind && (e.Is("=") || e.Is("!=") || e.Is("⊆")):
		var facts []string
		for i, only := range []value.Value{a.Minus(b), b.Minus(a)} {
			if !only.IsEmpty() {
				facts = append(facts, fmt.Sprintf("only in %s: %s", text(e.Args[i]), strings.Trim(only.Brief(brief), "{}")))
			}
		}
		return facts
	}
	return in.values(e.Args...)
}

// values states the value of each expression that does not show it.
func (in *inspector) values(list ...*check.Expr) (facts []string) {
	for _, e := range list {
		v := in.eval(e)
		if !v.Defined() {
			facts = append(facts, in.undefined(e))
			continue
		}
		shown := v.Brief(brief)
		if shown == text(e) || v.Kind() == value.LazyKind || e.Is("infinity") {
			continue
		}
		if e.Is("+") || e.Is("-") || e.Is("*") {
			shown = fmt.Sprintf("%s %s %s = %s", in.eval(e.Args[0]), e.Name, in.eval(e.Args[1]), shown)
		}
		facts = append(facts, text(e)+" = "+shown)
	}
	return facts
}

// Undefined says which part of e has no value.
func (p *Program) Undefined(env *Env, e Expr) string {
	env.begin(e.Expr)
	return (&inspector{p, env, 50}).undefined(e.Expr)
}

func (in *inspector) undefined(e *check.Expr) string {
	if e.Op == check.If || e.Op == check.Let {
		if b := in.branch(e); b != nil {
			return in.undefined(b)
		}
		if !in.eval(e.Args[1]).Defined() {
			return in.undefined(e.Args[1])
		}
		return fmt.Sprintf("no pattern fits %s", in.eval(e.Args[1]).Brief(brief))
	}
	for _, a := range e.Args {
		if !in.eval(a).Defined() {
			return in.undefined(a)
		}
	}
	cause := text(e) + " is undefined"
	in.left--
	if e.Op == check.Call && e.Func.Body != nil && in.left > 0 {
		in.enter(e, every, func() { cause += ": " + in.undefined(e.Func.Body) })
	} else if facts := in.values(e.Args...); facts != nil && !e.Args[0].Type.Is(types.Addr) {
		cause += " for " + strings.Join(facts, ", ")
	}
	return cause
}
