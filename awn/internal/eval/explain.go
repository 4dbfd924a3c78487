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

// An inspector evaluates the parts of an expression one by one, in the frame
// that the whole would use.
type inspector struct {
	*Program
	env  *Env
	left int // reasons that it may still give
}

const brief = 300 // bytes of a value in a fact

func (in *inspector) eval(e *check.Expr) value.Value {
	if in.env.onDemand == nil {
		in.env.onDemand = map[*check.Expr]code{}
	}
	run := in.env.onDemand[e]
	if run == nil {
		run = in.Compiler().lazy(e)
		in.env.onDemand[e] = run
	}
	return run(in.env)
}

// enter runs do in the frame of a call, with the arguments for which known is true.
func (in *inspector) enter(call *check.Expr, known func(*check.Expr) bool, do func()) {
	frame := make([]value.Value, in.funcs[call.Func.Slot].frame)
	for i, a := range call.Args {
		if known(a) {
			if frame[i] = in.eval(a); !frame[i].Defined() {
				return
			}
		}
	}
	caller := in.env.frame
	in.env.frame = frame
	do()
	in.env.frame = caller
}

// branch returns the part of an If or Let that gives its value, or nil.
func (in *inspector) branch(e *check.Expr) *check.Expr {
	if e.Op == check.If {
		if in.eval(e.Args[0]).IsTrue() {
			return e.Args[1]
		}
		return e.Args[2]
	}
	match, _ := in.Compiler().pattern(e.Args[0], e.Binds)
	if v := in.eval(e.Args[1]); v.Defined() && match(in.env, v) {
		return e.Args[2]
	} else if len(e.Args) > 3 {
		return e.Args[3]
	}
	return nil
}

func every(*check.Expr) bool { return true }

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
		r := in.explain(e)
		if r.Holds && !all && e.Of == nil {
			r.Parts = nil
		}
		reasons = append(reasons, r)
	}
	return reasons
}

// unsolvable explains ∃ without a witness: an open conjunct holds if those up to it can be solved.
func (in *inspector) unsolvable(e *check.Expr) (reasons []Reason) {
	var open []*check.Expr
	for _, g := range e.Args[0].Operands(check.And) {
		if !g.Reads(e.Binds...) {
			reasons = append(reasons, in.each([]*check.Expr{g, {Value: value.False, Type: g.Type}})[0])
			continue
		}
		open = append(open, g)
		c := in.Compiler()
		plan := solver{Compiler: c}.solve(open, e.Binds, nil, found)
		if c.Errs != nil {
			continue
		}
		r := Reason{Text: text(g), Holds: plan(in.env)}
		if g.Of != nil {
			r.Text = "¬(" + r.Text + ")"
		}
		for _, a := range g.Args {
			if g.Op == check.Prim && !a.Reads(e.Binds...) {
				r.Facts = append(r.Facts, in.values(a)...)
			}
		}
		if reasons = append(reasons, r); !r.Holds {
			open = open[:len(open)-1]
		}
	}
	return reasons
}

func (in *inspector) explain(e *check.Expr) Reason {
	if e.Of != nil && e.Alias.File == nil {
		return in.explain(e.Of)
	}
	r := Reason{Text: text(e), Holds: in.eval(e).IsTrue()}
	if in.left--; in.left > 0 {
		in.open(&r, e, r.Holds)
	}
	return r
}

// open adds to r what decides e.
func (in *inspector) open(r *Reason, e *check.Expr, holds bool) {
	if in.left--; in.left < 0 {
		return
	}
	switch e.Op {
	case check.Not:
		inner := e.Args[0]
		if inner.At == e.At { // ∀ or a pattern with _
			in.open(r, inner, !holds)
		} else {
			r.Parts = []Reason{in.explain(inner)}
		}
	case check.And:
		r.Parts = in.each(e.Operands(check.And))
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
	for _, v := range e.Binds {
		in.env.frame[v.Slot] = value.Value{}
	}
	in.eval(e)
	for _, v := range e.Binds {
		if x := in.env.frame[v.Slot]; x.Defined() && v.Name != "_" {
			r.Facts = append(r.Facts, fmt.Sprintf("for %s = %s", v.Name, x.Brief(brief)))
		}
	}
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
		if v := in.eval(e); !v.Defined() {
			facts = append(facts, in.undefined(e))
		} else if shown := v.Brief(brief); shown != text(e) && v.Kind() != value.LazyKind && (len(e.Free) > 0 || len(e.Args) > 0 || !e.Is("infinity")) {
			facts = append(facts, text(e)+" = "+shown)
		}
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
		} else if !in.eval(e.Args[1]).Defined() {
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
	if in.left--; e.Op == check.Call && e.Func.Body != nil && in.left > 0 {
		in.enter(e, every, func() { cause += ": " + in.undefined(e.Func.Body) })
	} else if facts := in.values(e.Args...); facts != nil && !e.Args[0].Type.Is(types.Addr) {
		cause += " for " + strings.Join(facts, ", ")
	}
	return cause
}

// Ignores reports whether the value of e is the same whatever the values of vars.
// It follows the branches that the other variables decide; when in doubt, it says no.
func (p *Program) Ignores(env *Env, e Expr, vars []*check.Var) bool {
	env.begin(e.Expr)
	return (&inspector{p, env, 100}).ignores(e.Expr, vars)
}

func (in *inspector) ignores(e *check.Expr, vars []*check.Var) (ignored bool) {
	if in.left--; !e.Reads(vars...) || in.left < 0 {
		return in.left >= 0
	}
	switch {
	case e.Op == check.If && !e.Args[0].Reads(vars...) || e.Op == check.Let && !e.Args[1].Reads(vars...) && !e.Args[0].Reads(vars...):
		b := in.branch(e)
		return b == nil || in.ignores(b, vars)
	case e.Op == check.Call && e.Func.Body != nil:
		var params []*check.Var
		for i, a := range e.Args {
			if a.Reads(vars...) {
				if a.Op != check.Ref { // it might be undefined for some values
					return false
				}
				params = append(params, e.Func.Params[i])
			}
		}
		in.enter(e, func(a *check.Expr) bool { return !a.Reads(vars...) }, func() { ignored = in.ignores(e.Func.Body, params) })
	}
	return ignored
}
