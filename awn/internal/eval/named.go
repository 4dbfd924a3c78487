package eval

import (
	"maps"

	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A formula may decide from afar: as the body of a function, or as the value of a
// parameter or a let. An explanation follows it there.

// namedFormulas has, for each local variable that holds the value of a formula, a
// function that explains that formula.
type namedFormulas map[*check.Var]func() Reason

// A scope is what a formula needs to be explained where it was written.
type scope struct {
	frame    []value.Value
	formulas namedFormulas
}

func (in *inspector) scope() scope { return scope{in.env.frame, in.formulas} }

func (in *inspector) setScope(s scope) {
	in.env.frame = s.frame
	in.formulas = s.formulas
}

// openCall adds what decides the body of a function, or else its arguments.
func (in *inspector) openCall(r *Reason, e *check.Expr, holds bool) {
	body := e.Func.Body
	if body != nil && e.Func.Role != check.Constant {
		restore := in.nameParameters(e)
		defer restore()
		in.enter(e, every, func() {
			if body.Op == check.Prim { // a comparison, whose own text is worth showing
				r.Parts = append(r.Parts, in.explain(body))
			} else {
				in.open(r, body, holds)
			}
		})
	}
	if r.Parts == nil && r.Facts == nil {
		r.Facts = in.values(e.Args...)
	}
}

// openLet adds what decides the branch that a Let takes, or else why it has none.
func (in *inspector) openLet(r *Reason, e *check.Expr, holds bool) {
	taken := in.branch(e)
	if taken == nil {
		r.Facts = append(r.Facts, in.undefined(e))
		return
	}
	pattern, matched := e.Args[0], e.Args[1]
	restore := in.name([]*check.Expr{pattern}, []*check.Expr{matched})
	defer restore()
	in.open(r, taken, holds)
}

// openVariable adds the formula whose value a variable holds, if it is known.
func (in *inspector) openVariable(r *Reason, e *check.Expr) {
	if !in.eval(e).Defined() {
		r.Facts = append(r.Facts, in.undefined(e))
		return
	}
	if explain := in.formulas[e.Var]; explain != nil {
		r.Parts = append(r.Parts, explain())
	}
}

// nameParameters is name for the parameters of a function and the arguments of a call.
func (in *inspector) nameParameters(call *check.Expr) (restore func()) {
	var params []*check.Expr
	for _, v := range call.Func.Params {
		params = append(params, &check.Expr{Op: check.Ref, Var: v})
	}
	return in.name(params, call.Args)
}

// name notes which of some values are formulas that their patterns give names to.
// The notes last until restore is called.
func (in *inspector) name(patterns, values []*check.Expr) (restore func()) {
	outer := in.scope()
	in.formulas = maps.Clone(outer.formulas)
	for i, pattern := range patterns {
		in.note(pattern, values[i], outer)
	}
	return func() { in.formulas = outer.formulas }
}

// note is name for one pattern, and an expression that was written in the scope outer.
func (in *inspector) note(pattern, e *check.Expr, outer scope) {
	if pattern.Is("tuple") && e.Is("tuple") {
		for i, part := range pattern.Args {
			in.note(part, e.Args[i], outer)
		}
		return
	}
	if pattern.Op != check.Ref {
		return
	}
	switch {
	case !e.Type.Is(types.Bool) || e.Op == check.Const:
		delete(in.formulas, pattern.Var) // in a recursion, a call further out may have noted one
	case e.Op == check.Ref:
		in.formulas[pattern.Var] = outer.formulas[e.Var]
	default:
		in.formulas[pattern.Var] = func() Reason { return in.explainIn(outer, e) }
	}
}

// explainIn explains a formula where it was written.
func (in *inspector) explainIn(written scope, e *check.Expr) Reason {
	here := in.scope()
	defer in.setScope(here)
	in.setScope(written)
	return in.explain(e)
}
