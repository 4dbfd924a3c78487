package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// An explanation is a tree of reasons that follows the formula. To explain a formula
// is to give its text and its value, and then to open it: to add the parts that decide
// that value, each explained in turn, or at an atom the values of its sides. A false
// conjunction is decided by its false conjuncts, a true disjunction by its true cases.
//
// witness.go opens quantifiers, named.go follows formulas into functions and
// variables, and facts.go puts values into words. derive.go does the same for expressions
// that are no formulas, and choice.go for the options of a guard.

// A Reason is a part of a formula, with what makes it true or false; or a part of an
// expression, with how it comes by its value.
type Reason struct {
	Text  string
	Holds bool
	Facts []string // values, in words
	Parts []Reason

	Plain  bool        // it is about no formula, so Holds means nothing
	Aside  bool        // it is a detail, which a first reading can do without
	At     source.Span // of the text that it is about, if any
	Values []Shown     // those that Text and Facts may have cut short
}

// Shown is a value with what it takes to write it in full.
type Shown struct {
	Name  string
	Value value.Value
	Type  *types.Type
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
	return in.conjuncts(g.Args[0].Operands(check.And))
}

// ExplainFormula returns the reason for the value of a formula.
func (p *Program) ExplainFormula(env *Env, e Expr) Reason {
	env.begin(e.Expr)
	return p.inspect(env, maxReasons).explain(e.Expr)
}

// text returns e as the model has it: by its alias, if it goes by one.
func text(e *check.Expr) string { return written(e).Phrase() }

// written returns where text finds e.
func written(e *check.Expr) source.Span {
	if hasAlias(e) {
		return e.Alias
	}
	return e.At
}

func hasAlias(e *check.Expr) bool { return e.Alias.File != nil }

// isUnwrittenNegation reports whether e is a negation that the checker made, as it does
// of the body of a ∀ or the premise of a ⇒. Its text is then that of e.Of, which it negates.
func isUnwrittenNegation(e *check.Expr) bool { return e.Of != nil && !hasAlias(e) }

// explain returns the reason for the value that e has in the current frame.
func (in *inspector) explain(e *check.Expr) Reason {
	if isUnwrittenNegation(e) {
		return in.explain(e.Of)
	}
	r := Reason{Text: text(e), Holds: in.eval(e).IsTrue(), At: written(e)}
	in.open(&r, e, r.Holds)
	return r
}

// open adds to r what decides e, given whether e holds.
func (in *inspector) open(r *Reason, e *check.Expr, holds bool) {
	in.left--
	if in.left < 0 {
		r.Facts = append(r.Facts, "… too long to go on; ask why about this part alone")
		return
	}
	switch e.Op {
	case check.Not:
		in.openNot(r, e, holds)
	case check.And:
		in.openAnd(r, e, holds)
	case check.Or:
		r.Parts = append(r.Parts, in.cases(e.Operands(check.Or), holds)...)
	case check.Exists:
		in.openExists(r, e, holds)
	case check.If:
		r.Parts = append(r.Parts, in.explain(e.Args[0]))
		in.addPart(r, in.branch(e))
	case check.Let:
		in.openLet(r, e, holds)
	case check.Call:
		in.openCall(r, e, holds)
	case check.Prim:
		in.openAtom(r, e)
	case check.Field:
		r.Facts = append(r.Facts, in.values(e.Args...)...)
		in.keepValues(r, e.Args...)
	case check.Ref, check.Observe:
		in.openVariable(r, e)
	}
}

// openNot adds the formula that e negates. If that has no text of its own, the checker
// made the two: it turns ∀, and a comparison such as x ≠ (1, _), into "there is no
// counterexample". Then this adds the counterexample, or says that there is none.
func (in *inspector) openNot(r *Reason, e *check.Expr, holds bool) {
	inner := e.Args[0]
	ownText := inner.At != e.At
	switch {
	case ownText:
		r.Parts = []Reason{in.explain(inner)}
	case holds:
		r.Facts = append(r.Facts, "there is no counterexample")
		in.addRanges(r, inner)
	default:
		in.open(r, inner, true)
	}
}

func (in *inspector) openAnd(r *Reason, e *check.Expr, holds bool) {
	conjuncts := e.Operands(check.And)
	if len(conjuncts) == 1 {
		in.open(r, conjuncts[0], holds)
		return
	}
	r.Parts = in.conjuncts(conjuncts)
}

// conjuncts explains the parts of a conjunction. If some are false, only those are opened.
func (in *inspector) conjuncts(list []*check.Expr) (reasons []Reason) {
	firstFalse := slices.IndexFunc(list, func(e *check.Expr) bool { return !in.eval(e).IsTrue() })
	allHold := firstFalse < 0
	for i, e := range list {
		reached := allHold || i <= firstFalse
		in.visit(reached, func() {
			reasons = append(reasons, in.conjunct(e, allHold))
		})
	}
	return reasons
}

// conjunct explains one part of a conjunction, given whether the whole holds.
func (in *inspector) conjunct(e *check.Expr, wholeHolds bool) Reason {
	r := in.explain(e)
	blameless := r.Holds && !wholeHolds
	if blameless && e.Of == nil { // for a negation, r may be about the formula that it negates
		r.Parts = nil
	}
	return r
}

// cases explains the disjuncts that decide: all if they are false, and otherwise the true ones.
func (in *inspector) cases(disjuncts []*check.Expr, holds bool) (reasons []Reason) {
	for _, e := range disjuncts {
		pastFirstTrue := holds && reasons != nil
		in.visit(!pastFirstTrue, func() {
			decides := !holds || in.eval(e).IsTrue()
			if decides {
				reasons = append(reasons, in.explain(e))
			}
		})
	}
	return reasons
}

// addPart adds the reason for a formula to r, unless that is just true or false.
func (in *inspector) addPart(r *Reason, e *check.Expr) {
	if e.Op != check.Const {
		r.Parts = append(r.Parts, in.explain(e))
	}
}

// openAtom adds the sides of a comparison. Those that are formulas, as in φ ⇔ ψ, are explained in turn.
func (in *inspector) openAtom(r *Reason, e *check.Expr) {
	formulas := len(e.Args) == 2 && e.Args[0].Type.Is(types.Bool) && e.Args[1].Type.Is(types.Bool)
	if !formulas {
		r.Facts = append(r.Facts, in.compare(e)...)
		in.keepValues(r, e.Args...)
		in.addAsides(r, e.Args...)
		return
	}
	for _, side := range e.Args {
		in.addPart(r, side)
	}
}
