package eval

import (
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// An ∃ that holds is explained by a witness. One that does not has no values to show,
// so its conjuncts are solved from the left, one more each time, until there is no
// solution. For x ∈ S ∧ x > 9, that shows x ∈ S as true for some x, and then
// x > 9 as false, with that x as an example.

// openExists adds a witness of e, or why there is none.
func (in *inspector) openExists(r *Reason, e *check.Expr, holds bool) {
	switch {
	case len(e.Binds) == 0:
		in.open(r, e.Args[0], holds)
	case holds:
		in.witness(r, e)
	default:
		r.Parts = in.unsolvable(e)
		r.absorbEcho()
	}
}

// absorbEcho merges into r its only part, if that has the same text. So it is with
// x = (1, _), which stands for an ∃ whose only conjunct is x = (1, _) again.
func (r *Reason) absorbEcho() {
	if len(r.Parts) != 1 || r.Parts[0].Text != r.Text {
		return
	}
	echo := r.Parts[0]
	r.Facts = append(r.Facts, echo.Facts...)
	r.Parts = echo.Parts
	r.Values = echo.Values
}

// witness adds the values for which ∃ holds, and the conjuncts that are no generators.
func (in *inspector) witness(r *Reason, e *check.Expr) {
	in.forget(e.Binds)
	in.eval(e) // which leaves the witness in the frame
	r.Facts = append(r.Facts, in.bindings(e.Binds, "for")...)
	r.Values = append(r.Values, in.bound(e.Binds)...)
	body := e.Args[0]
	if body.Op != check.And { // a comparison with _ in it
		r.Facts = append(r.Facts, in.values(knownSides(body, e.Binds)...)...)
		return
	}
	for _, g := range body.Args {
		generates := g.Is("∈") && g.Args[0].Reads(e.Binds...)
		if !generates {
			r.Parts = append(r.Parts, in.explain(g))
		}
	}
}

// unsolvable explains the conjuncts of an ∃ that has no witness. One that reads the
// variables of the ∃ holds if it can be solved together with those before it. The first
// that cannot is shown for a solution of those before it, and later ones are left out.
func (in *inspector) unsolvable(e *check.Expr) (reasons []Reason) {
	var open []*check.Expr // the conjuncts so far that read the variables
	stuck := false         // those have no solution
	refuted := false       // one of the other conjuncts so far is false
	for _, g := range e.Args[0].Operands(check.And) {
		if !g.Reads(e.Binds...) {
			in.visit(!refuted, func() {
				r := in.conjunct(g, false)
				reasons = append(reasons, r)
				if !r.Holds {
					refuted = true
				}
			})
			continue
		}
		if stuck {
			continue
		}
		earlier := open
		open = append(open, g)
		holds, known := in.solve(open, e.Binds)
		if !known {
			continue
		}
		if !holds {
			stuck = true
			in.solve(earlier, e.Binds) // for an example in the frame
		}
		reasons = append(reasons, in.partly(g, holds, e.Binds))
	}
	return reasons
}

// solve gives vars the first values that make the goals true, and reports whether
// there are any. That may not be known if the goals leave one of them open.
func (in *inspector) solve(goals []*check.Expr, vars []*check.Var) (holds, known bool) {
	s := solver{Compiler: in.Compiler(), running: true}
	plan := s.solve(problem{goals: goals, unbound: vars, then: found})
	in.forget(vars)
	if s.Errs != nil {
		return false, false
	}
	known = in.attempt(func() { holds = plan(in.env) })
	return holds, known
}

// partly explains a conjunct of an ∃ over vars, some of which may have no values.
//
// If the conjunct is false and those before it have bound all that it reads, it is
// explained in full, with those values as an example. Otherwise only the sides that
// are known without the missing variables are stated. For a true conjunct, all of
// vars count as missing, since it has bound them itself.
func (in *inspector) partly(g *check.Expr, holds bool, vars []*check.Var) Reason {
	missing := vars
	if !holds {
		missing = in.valueless(vars)
	}
	if !g.Reads(missing...) {
		r := in.explain(g)
		r.Facts = append(in.bindings(vars, "e.g. for"), r.Facts...)
		return r
	}
	sides := knownSides(g, missing)
	r := Reason{Text: text(g), Holds: holds, Facts: in.values(sides...), At: written(g)}
	in.keepValues(&r, sides...)
	if isUnwrittenNegation(g) {
		r.Text = "¬(" + r.Text + ")"
	}
	if g.Op == check.Or && !holds {
		for _, c := range g.Operands(check.Or) {
			exists := &check.Expr{Binds: missing, Args: []*check.Expr{c}}
			r.Parts = append(r.Parts, in.unsolvable(exists)...)
		}
	}
	return r
}

// forget makes the variables undefined in the frame.
func (in *inspector) forget(vars []*check.Var) {
	for _, v := range vars {
		in.env.frame[v.Slot] = value.Value{}
	}
}

// valueless returns those of vars that are undefined in the frame.
func (in *inspector) valueless(vars []*check.Var) (missing []*check.Var) {
	for _, v := range vars {
		if !in.env.frame[v.Slot].Defined() {
			missing = append(missing, v)
		}
	}
	return missing
}

// bound returns those of vars that have names, and values in the frame.
func (in *inspector) bound(vars []*check.Var) (list []Shown) {
	for _, v := range vars {
		if x := in.env.frame[v.Slot]; x.Defined() && v.Name != "_" && v.Name != "" {
			list = append(list, Shown{v.Name, x, v.Type})
		}
	}
	return list
}

// bindings states the values that the variables have, after some leading words: "for x = 1, y = A".
func (in *inspector) bindings(vars []*check.Var, lead string) []string {
	var parts []string
	for _, v := range in.bound(vars) {
		parts = append(parts, v.Name+" = "+showTyped(v.Value, v.Type))
	}
	if parts == nil {
		return nil
	}
	return []string{lead + " " + strings.Join(parts, ", ")}
}

// addRanges states the known sides of a quantifier's first conjunct. For ∀ x ∈ S, that is the value of S.
func (in *inspector) addRanges(r *Reason, quantifier *check.Expr) {
	if quantifier.Op != check.Exists {
		return
	}
	first := quantifier.Args[0].Operands(check.And)[0]
	sides := knownSides(first, quantifier.Binds)
	r.Facts = append(r.Facts, in.values(sides...)...)
	in.keepValues(r, sides...)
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
