package eval

import (
	"maps"

	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A formula may decide from afar: as the body of a function, or as the value of a
// parameter or a let. An explanation follows it there.

// openCall adds what decides the body of a function, or else its arguments.
func (in *inspector) openCall(r *Reason, e *check.Expr, holds bool) {
	if body := e.Func.Body; body != nil && e.Func.Role != check.Constant {
		var params []*check.Expr
		for _, v := range e.Func.Params {
			params = append(params, &check.Expr{Op: check.Ref, Var: v})
		}
		defer in.name(params, e.Args)()
		in.enter(e, every, func() {
			if body.Op == check.Prim {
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

// name notes the formulas that some patterns give names to, until the function that it returns is called.
func (in *inspector) name(patterns, values []*check.Expr) (restore func()) {
	outer, frame := in.formulas, in.env.frame
	in.formulas = maps.Clone(outer)
	var note func(patterns, values []*check.Expr)
	note = func(patterns, values []*check.Expr) {
		for i, pattern := range patterns {
			switch formula := values[i]; {
			case pattern.Is("tuple") && formula.Is("tuple"):
				note(pattern.Args, formula.Args)
			case pattern.Op != check.Ref:
			case !formula.Type.Is(types.Bool) || formula.Op == check.Const:
				delete(in.formulas, pattern.Var) // it may be that of a call further out
			case formula.Op == check.Ref:
				in.formulas[pattern.Var] = outer[formula.Var]
			default:
				in.formulas[pattern.Var] = func() Reason { return in.explainIn(frame, outer, formula) }
			}
		}
	}
	note(patterns, values)
	return func() { in.formulas = outer }
}

// explainIn explains a formula where it was written.
func (in *inspector) explainIn(frame []value.Value, formulas map[*check.Var]func() Reason, e *check.Expr) Reason {
	here, named := in.env.frame, in.formulas
	defer func() { in.env.frame, in.formulas = here, named }()
	in.env.frame, in.formulas = frame, formulas
	return in.explain(e)
}
