package eval

import (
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

// maxReasons bounds an explanation, which recursion could make endless.
const maxReasons = 1000

// Explain returns a reason for each conjunct of a guard: for a given pick, or if
// that is undefined, for the guard's first.
func (p *Program) Explain(env *Env, g *Guard, pick value.Value) []Reason {
	in := p.inspect(env, maxReasons)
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
	return p.inspect(env, maxReasons).explain(e.Expr)
}

func text(e *check.Expr) string {
	if e.Alias.File != nil {
		return e.Alias.Phrase()
	}
	return e.At.Phrase()
}

// each explains conjuncts. If some are false, only those are opened.
func (in *inspector) each(conjuncts []*check.Expr) (reasons []Reason) {
	decisive := slices.IndexFunc(conjuncts, func(e *check.Expr) bool { return !in.eval(e).IsTrue() })
	for i, e := range conjuncts {
		add := func() { reasons = append(reasons, in.conjunct(e, decisive < 0)) }
		if decisive < 0 || i <= decisive {
			add()
		} else {
			in.attempt(add)
		}
	}
	return reasons
}

// cases explains the disjuncts that decide: all if they are false, and otherwise the true ones.
func (in *inspector) cases(disjuncts []*check.Expr, holds bool) (reasons []Reason) {
	for _, e := range disjuncts {
		add := func() {
			if !holds || in.eval(e).IsTrue() {
				reasons = append(reasons, in.explain(e))
			}
		}
		if holds && reasons != nil {
			in.attempt(add)
		} else {
			add()
		}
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
	failed, refuted := false, false // by a conjunct that has the variables; by one that has none
	for _, g := range e.Args[0].Operands(check.And) {
		if !g.Reads(e.Binds...) {
			add := func() {
				reasons = append(reasons, in.conjunct(g, false))
				refuted = refuted || !reasons[len(reasons)-1].Holds
			}
			if refuted {
				in.attempt(add)
			} else {
				add()
			}
			continue
		}
		if failed {
			continue
		}
		open = append(open, g)
		holds, known := in.solve(open, e.Binds)
		if !known {
			continue
		}
		failed = !holds
		if failed {
			in.solve(open[:len(open)-1], e.Binds)
		}
		reasons = append(reasons, in.partly(g, holds, e.Binds))
	}
	return reasons
}

// solve gives vars the first values that make the goals true, and reports whether
// there are any. That may not be known if the goals leave one of them open.
func (in *inspector) solve(goals []*check.Expr, vars []*check.Var) (holds, known bool) {
	c := in.Compiler()
	plan := solver{Compiler: c, running: true}.solve(goals, vars, nil, found)
	in.forget(vars)
	known = c.Errs == nil && in.attempt(func() { holds = plan(in.env) })
	return holds, known
}

// partly explains a conjunct of an ∃ over vars. If it holds it has bound them itself;
// otherwise those before it may have.
func (in *inspector) partly(g *check.Expr, holds bool, vars []*check.Var) Reason {
	unbound := vars
	if !holds {
		unbound = slices.DeleteFunc(slices.Clone(vars), func(v *check.Var) bool { return in.env.frame[v.Slot].Defined() })
	}
	if !g.Reads(unbound...) {
		r := in.explain(g)
		r.Facts = append(in.bindings(vars, "e.g. for"), r.Facts...)
		return r
	}
	r := Reason{Text: text(g), Holds: holds, Facts: in.values(knownSides(g, unbound)...)}
	if g.Of != nil && g.Alias.File == nil { // the text is that of the formula that it negates
		r.Text = "¬(" + r.Text + ")"
	}
	if g.Op == check.Or && !holds {
		for _, c := range g.Operands(check.Or) {
			r.Parts = append(r.Parts, in.unsolvable(&check.Expr{Binds: unbound, Args: []*check.Expr{c}})...)
		}
	}
	return r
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
			parts = append(parts, v.Name+" = "+show(x))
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
	in.open(&r, e, r.Holds)
	return r
}

// open adds to r what decides e.
func (in *inspector) open(r *Reason, e *check.Expr, holds bool) {
	in.left--
	if in.left < 0 {
		r.Facts = append(r.Facts, "… too long to go on; ask why about this part alone")
		return
	}
	switch e.Op {
	case check.Not:
		inner := e.Args[0]
		if inner.At == e.At && holds { // ∀, or a pattern with _
			r.Facts = append(r.Facts, "there is no counterexample")
			r.Facts = append(r.Facts, in.ranges(inner)...)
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
		r.Parts = append(r.Parts, in.cases(e.Operands(check.Or), holds)...)
	case check.Exists:
		if len(e.Binds) == 0 {
			in.open(r, e.Args[0], holds)
		} else if holds {
			in.witness(r, e)
		} else {
			r.Parts = in.unsolvable(e)
			r.absorbEcho()
		}
	case check.If:
		r.Parts = append(r.Parts, in.explain(e.Args[0]))
		in.openBranch(r, in.branch(e))
	case check.Let:
		if b := in.branch(e); b != nil {
			defer in.name(e.Args[:1], e.Args[1:2])()
			in.open(r, b, holds)
		} else {
			r.Facts = append(r.Facts, in.undefined(e))
		}
	case check.Call:
		in.openCall(r, e, holds)
	case check.Prim:
		in.openAtom(r, e)
	case check.Field:
		r.Facts = append(r.Facts, in.values(e.Args...)...)
	case check.Ref, check.Observe:
		if !in.eval(e).Defined() {
			r.Facts = append(r.Facts, in.undefined(e))
		} else if formula := in.formulas[e.Var]; formula != nil {
			r.Parts = append(r.Parts, formula())
		}
	}
}

// absorbEcho merges into r its only part, if that is the same formula, as a comparison with _ is.
func (r *Reason) absorbEcho() {
	if len(r.Parts) == 1 && r.Parts[0].Text == r.Text {
		r.Facts, r.Parts = append(r.Facts, r.Parts[0].Facts...), r.Parts[0].Parts
	}
}

// openBranch adds the branch of an If that was taken, unless it is just true or false.
func (in *inspector) openBranch(r *Reason, branch *check.Expr) {
	if branch.Op != check.Const {
		r.Parts = append(r.Parts, in.explain(branch))
	}
}

// openAtom adds the sides of a comparison. Those that are formulas, as in φ ⇔ ψ, are explained in turn.
func (in *inspector) openAtom(r *Reason, e *check.Expr) {
	formulas := len(e.Args) == 2 && e.Args[0].Type.Is(types.Bool) && e.Args[1].Type.Is(types.Bool)
	if !formulas {
		r.Facts = append(r.Facts, in.compare(e)...)
		return
	}
	for _, side := range e.Args {
		in.openBranch(r, side)
	}
}

// witness adds the values for which ∃ holds, and the conjuncts that are no generators.
func (in *inspector) witness(r *Reason, e *check.Expr) {
	in.forget(e.Binds)
	in.eval(e)
	r.Facts = append(r.Facts, in.bindings(e.Binds, "for")...)
	body := e.Args[0]
	if body.Op != check.And { // a comparison with _ in it
		r.Facts = append(r.Facts, in.values(knownSides(body, e.Binds)...)...)
		return
	}
	for _, g := range body.Args {
		if generates := g.Is("∈") && g.Args[0].Reads(e.Binds...); !generates {
			r.Parts = append(r.Parts, in.explain(g))
		}
	}
}

// ranges states what the variables of a quantifier, or the _ of a comparison, are first held against.
func (in *inspector) ranges(quantifier *check.Expr) []string {
	if quantifier.Op != check.Exists {
		return nil
	}
	first := quantifier.Args[0].Operands(check.And)[0]
	return in.values(knownSides(first, quantifier.Binds)...)
}

// knownSides returns the sides of a comparison, negated or not, that read none of vars.
func knownSides(e *check.Expr, vars []*check.Var) []*check.Expr {
	if e.Op == check.Not {
		e = e.Args[0]
	}
	if e.Op != check.Prim {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(e.Args), func(side *check.Expr) bool { return side.Reads(vars...) })
}
