package awn

import (
	"math"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A constraint is one conjunct of the model's CONSTRAINTS.
type constraint struct {
	eval.Expr
	sides []eval.Expr // of a comparison
}

func compileConstraint(c *eval.Compiler, e *check.Expr) constraint {
	k := constraint{Expr: c.Expr(e)}
	if slices.ContainsFunc([]string{"<", "<=", ">", ">=", "=", "!="}, e.Is) {
		k.sides = []eval.Expr{c.Expr(e.Args[0]), c.Expr(e.Args[1])}
	}
	return k
}

// A constraint such as "2 * a < b" confines a once b is known, and b once a is. To find out
// how, linear turns each comparison of integers into inequalities. It does not look into the
// two sides but measures them: with every unknown at 0, which gives the constant, and with
// one at a time at 1, which gives that one's factor. Then confine lets each inequality narrow
// the interval of each of its unknowns by those of the others, until none changes.

// An inequality says that constant + Σ factor × variable ≥ 0.
type inequality struct {
	constant float64
	terms    []term
}

type term struct {
	slot   int
	factor float64
}

// An interval holds the numbers from low to high, which may be infinite.
type interval struct{ low, high float64 }

func (b interval) isEmpty() bool { return b.low > b.high }

// hasRoom reports whether some number lies in b. If a bound is NaN, b is not empty and has no room either.
func (b interval) hasRoom() bool { return b.low <= b.high }

// linear returns some constraints as inequalities, whose unknowns are the integers in the slots open.
// One that is not linear in them is measured wrongly, and caught by the final check.
func linear(m *Machine, constraints []constraint, vars []value.Value, open []int) (system []inequality) {
	probe := slices.Clone(vars)
	for _, slot := range open {
		probe[slot] = value.Int(0)
	}
	m.env.Vars = probe
	defer func() { m.env.Vars = vars }()
	for _, k := range constraints {
		comparesIntegers := k.sides != nil && k.sides[0].Type.Is(types.Int)
		if !comparesIntegers || k.Is("!=") {
			continue
		}
		atMost, finite := k.measure(&m.env.Env, open)
		if !finite {
			continue
		}
		atLeast := atMost.reversed()
		switch k.Name {
		case "<":
			system = append(system, atMost.strict())
		case "<=":
			system = append(system, atMost)
		case ">":
			system = append(system, atLeast.strict())
		case ">=":
			system = append(system, atLeast)
		case "=":
			system = append(system, atMost, atLeast)
		}
	}
	return system
}

// measure returns the inequality right - left ≥ 0 for the sides of k, and whether those were
// finite all along. The slots in open must be 0 in env, and it leaves them so.
func (k constraint) measure(env *eval.Env, open []int) (in inequality, finite bool) {
	finite = true
	gap := func() float64 {
		left := k.sides[0].Eval(env)
		right := k.sides[1].Eval(env)
		if !left.Finite() || !right.Finite() {
			finite = false
			return 0
		}
		return float64(right.Int()) - float64(left.Int())
	}
	in.constant = gap()
	for _, v := range k.Free {
		if !slices.Contains(open, v.Slot) {
			continue
		}
		env.Vars[v.Slot] = value.Int(1)
		factor := gap() - in.constant
		env.Vars[v.Slot] = value.Int(0)
		if factor != 0 {
			in.terms = append(in.terms, term{v.Slot, factor})
		}
	}
	return in, finite
}

// reversed turns sum ≥ 0 into sum ≤ 0.
func (in inequality) reversed() inequality {
	out := inequality{constant: -in.constant}
	for _, t := range in.terms {
		out.terms = append(out.terms, term{t.slot, -t.factor})
	}
	return out
}

// strict turns sum ≥ 0 into sum > 0, which for integers is sum - 1 ≥ 0.
func (in inequality) strict() inequality { return inequality{in.constant - 1, in.terms} }

// confine returns the interval that the system leaves for a slot, when the
// others that have values keep them. It is empty if nothing fits.
func confine(system []inequality, vars []value.Value, slot int) interval {
	isFixed := func(i int) bool { return i != slot && vars[i].Finite() }
	bounds := make([]interval, len(vars))
	for i, v := range vars {
		if isFixed(i) {
			bounds[i] = interval{float64(v.Int()), float64(v.Int())}
		} else {
			bounds[i] = interval{math.Inf(-1), math.Inf(1)}
		}
	}

	const maxRounds = 64 // a < b and b < a would push each other up for ever
	for range maxRounds {
		changed := false
		for _, in := range system {
			for _, t := range in.terms {
				old := bounds[t.slot]
				if isFixed(t.slot) || old.isEmpty() {
					continue
				}
				bounds[t.slot] = in.narrow(t, bounds)
				if bounds[t.slot] != old {
					changed = true
				}
			}
		}
		if !changed {
			break
		}
	}
	return bounds[slot]
}

// narrow returns the part of the bounds of t's variable in which the inequality can hold.
// For 10 - 2a - b ≥ 0 with b at least 3, the rest of the sum is at most 7, so a is at most 3.
func (in inequality) narrow(t term, bounds []interval) interval {
	rest := in.constant // the most that the sum can be without t
	for _, other := range in.terms {
		if other != t {
			b := bounds[other.slot]
			rest += max(other.factor*b.low, other.factor*b.high)
		}
	}
	limit := -rest / t.factor
	b := bounds[t.slot]
	if t.factor > 0 {
		b.low = max(b.low, math.Ceil(limit))
	} else {
		b.high = min(b.high, math.Floor(limit))
	}
	return b
}

// clamp returns the integer in b that is nearest to v, or b.low if b is empty.
// It returns v if that integer is too large for a float64 to hold exactly.
func (b interval) clamp(v value.Value) value.Value {
	const exact = 1 << 53
	x := float64(v.Int())
	nearest := min(x, b.high)
	nearest = max(nearest, b.low)
	if nearest != x && math.Abs(nearest) < exact {
		return value.Int(int64(nearest))
	}
	return v
}
