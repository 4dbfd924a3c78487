package eval

import (
	"maps"
	"math"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A variable that no comparison bounds by itself may still be confined by several: x is in 0 ≤ x ≤ y ≤ 3, and
// in x ≥ 0 ∧ y ≥ 0 ∧ x + y = 3. This file finds such bounds by interval propagation over linear inequalities.
// They tell a listing of options when it is complete. They change no plan, since snapshots pin the order of options.

// An inequality says that the sum of some terms is at most 0.
type inequality []term

// A term is a multiple of an unbound variable, or of a value that is known when the plan runs.
type term struct {
	factor   float64
	variable *check.Var
	known    code
}

// A span is the integers from one to another.
type span struct{ low, high int64 }

func (s span) has(x value.Value) bool { return x.Finite() && s.low <= x.Int() && x.Int() <= s.high }

// impliedBounds compiles the span to which the goals confine an integer variable, if they do.
func (s solver) impliedBounds(p problem, v *check.Var) func(*Env) (span, bool) {
	r := linearReader{solver: s, unbound: p.unbound}
	var system []inequality
	for _, goal := range p.goals {
		system = append(system, r.inequalities(goal, true)...)
	}
	return func(env *Env) (span, bool) {
		b := propagation{low: map[*check.Var]float64{}, high: map[*check.Var]float64{}}
		for range p.unbound { // a bound passes through each variable at most once
			for _, sum := range system {
				b.narrow(env, sum)
			}
		}
		low, hasLow := b.low[v]
		high, hasHigh := b.high[v]
		return span{int64(low), int64(high)}, hasLow && hasHigh
	}
}

// A propagation has the bounds that are known so far.
type propagation struct{ low, high map[*check.Var]float64 }

// maxExact bounds the numbers that a propagation works with, so that none is rounded.
const maxExact = 1 << 40

// narrow bounds each variable of an inequality by the least that its other terms can be.
func (b propagation) narrow(env *Env, sum inequality) {
	for i, t := range sum {
		if t.variable == nil {
			continue
		}
		others := 0.0
		for _, other := range slices.Concat(sum[:i], sum[i+1:]) {
			others += b.least(env, other)
		}
		bound := -others / t.factor
		if math.IsInf(bound, 0) || math.IsNaN(bound) {
			continue
		}
		if high, known := b.high[t.variable]; t.factor > 0 && (!known || bound < high) {
			b.high[t.variable] = math.Floor(bound)
		}
		if low, known := b.low[t.variable]; t.factor < 0 && (!known || bound > low) {
			b.low[t.variable] = math.Ceil(bound)
		}
	}
}

// least returns a lower bound of a term, which is -∞ if none is known.
func (b propagation) least(env *Env, t term) float64 {
	var x float64
	var known bool
	switch {
	case t.variable == nil:
		if n := t.known(env); n.Finite() {
			x, known = float64(n.Int()), true
		}
	case t.factor > 0:
		x, known = b.low[t.variable]
	default:
		x, known = b.high[t.variable]
	}
	if !known || math.Abs(t.factor*x) > maxExact {
		return math.Inf(-1)
	}
	return t.factor * x
}

// A linearReader finds the inequalities in a formula. It looks into lets and calls.
type linearReader struct {
	solver
	unbound []*check.Var
	names   map[*check.Var]namedExpr // those of the lets and parameters around the expression
	calls   int                      // how many deep that is
}

// A namedExpr is what a name stands for, with the reader for its place.
type namedExpr struct {
	*check.Expr
	reader linearReader
}

// The limits on the definitions that a linearReader looks into.
const (
	maxUnfoldedCalls = 2
	maxUnfoldedNames = 4
	maxUnfoldedSize  = 64
)

// unfold returns what a let, a call or one of their names stands for.
func (r linearReader) unfold(e *check.Expr) (_ namedExpr, ok bool) {
	inner := r
	inner.names = map[*check.Var]namedExpr{}
	switch {
	case e.Op == check.Ref:
		named, ok := r.names[e.Var]
		return named, ok
	case e.Op == check.Let && len(e.Args) == 3 && e.Args[0].Op == check.Ref && len(e.Binds) == 1:
		maps.Copy(inner.names, r.names)
		inner.names[e.Binds[0]] = namedExpr{e.Args[1], r}
		return namedExpr{e.Args[2], inner}, len(inner.names) <= maxUnfoldedNames && e.Size <= maxUnfoldedSize
	case e.Op == check.Call && e.Func.Role == check.Function && e.Func.Body != nil:
		for i, param := range e.Func.Params {
			inner.names[param] = namedExpr{e.Args[i], r}
		}
		inner.calls++
		return namedExpr{e.Func.Body, inner}, inner.calls <= maxUnfoldedCalls && e.Func.Body.Size <= maxUnfoldedSize
	}
	return namedExpr{}, false
}

// inequalities returns some that follow if a formula holds or, with holds false, if it does not.
func (r linearReader) inequalities(e *check.Expr, holds bool) (system []inequality) {
	// A let or a call may also be false for want of a value, which says nothing of its body.
	if inner, ok := r.unfold(e); ok && holds {
		return inner.reader.inequalities(inner.Expr, holds)
	}
	smaller, compares := smallerSide(e)
	switch {
	case e.Op == check.Not:
		return r.inequalities(e.Args[0], !holds)
	case e.Op == check.And && holds, e.Op == check.Or && !holds:
		for _, operand := range e.Args {
			system = append(system, r.inequalities(operand, holds)...)
		}
		return system
	case compares && holds:
		return r.atMost(e.Args[smaller], e.Args[1-smaller])
	case compares:
		return r.atMost(e.Args[1-smaller], e.Args[smaller])
	case e.Is("=") && holds:
		return slices.Concat(r.atMost(e.Args[0], e.Args[1]), r.atMost(e.Args[1], e.Args[0]))
	case e.Is("∈") && e.Args[1].Is("..") && holds:
		x, ends := e.Args[0], e.Args[1].Args
		return slices.Concat(r.atMost(ends[0], x), r.atMost(x, ends[1]))
	}
	return nil
}

// atMost returns the inequality a ≤ b, or none if that is not linear.
func (r linearReader) atMost(a, b *check.Expr) []inequality {
	if !a.Type.Is(types.Int) {
		return nil
	}
	if sum := joinTerms(r.terms(a, 1), r.terms(b, -1)); sum != nil {
		return []inequality{sum}
	}
	return nil
}

// terms returns a multiple of an expression as a sum, or nil if it is not linear.
func (r linearReader) terms(e *check.Expr, factor float64) []term {
	switch {
	case r.isKnown(e):
		return []term{{factor: factor, known: r.value(e)}}
	case e.Op == check.Ref && slices.Contains(r.unbound, e.Var):
		return []term{{factor: factor, variable: e.Var}}
	case e.Is("+"):
		return joinTerms(r.terms(e.Args[0], factor), r.terms(e.Args[1], factor))
	case e.Is("-"):
		return joinTerms(r.terms(e.Args[0], factor), r.terms(e.Args[1], -factor))
	case e.Is("negate"):
		return r.terms(e.Args[0], -factor)
	case e.Is("*") && isFiniteLiteral(e.Args[0]):
		return r.terms(e.Args[1], factor*float64(e.Args[0].Value.Int()))
	case e.Is("*") && isFiniteLiteral(e.Args[1]):
		return r.terms(e.Args[0], factor*float64(e.Args[1].Value.Int()))
	case e.Op == check.Ref:
		if inner, ok := r.unfold(e); ok {
			return inner.reader.terms(inner.Expr, factor)
		}
	}
	return nil
}

// isKnown reports whether an expression can be evaluated in the plan's own frame, before any unbound variable has a value.
func (r linearReader) isKnown(e *check.Expr) bool {
	if r.calls > 0 {
		return e.Frame == 0
	}
	return !e.Reads(r.unbound...) && !e.Reads(slices.Collect(maps.Keys(r.names))...)
}

func isFiniteLiteral(e *check.Expr) bool { return e.Op == check.Const && e.Value.Finite() }

// maxTerms bounds those of an inequality.
const maxTerms = 16

// joinTerms returns the sum of two sums, or nil if either is or there are too many terms.
func joinTerms(a, b []term) []term {
	if a == nil || b == nil || len(a)+len(b) > maxTerms {
		return nil
	}
	return slices.Concat(a, b)
}
