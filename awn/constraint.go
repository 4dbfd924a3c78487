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

// An inequality says that constant + Σ factor × variable ≥ 0.
type inequality struct {
	constant float64
	terms    []term
}

type term struct {
	slot   int
	factor float64
}

type interval struct{ low, high float64 }

// linear measures the constraints, taking for unknowns the integers in open.
// One that is not linear in them is measured wrongly, and caught by the final check.
func (n *Network) linear(m *Machine, vars []value.Value, open []int) (system []inequality) {
	probe := slices.Clone(vars)
	for _, slot := range open {
		probe[slot] = value.Int(0)
	}
	m.env.Vars = probe
	defer func() { m.env.Vars = vars }()
	for _, k := range n.constraints {
		if k.sides == nil || !k.sides[0].Type.Is(types.Int) || k.Is("!=") {
			continue
		}
		finite := true
		gap := func() float64 {
			a, b := k.sides[0].Eval(&m.env.Env), k.sides[1].Eval(&m.env.Env)
			finite = finite && a.Finite() && b.Finite()
			if !finite {
				return 0
			}
			return float64(b.Int()) - float64(a.Int())
		}
		less := inequality{constant: gap()}
		more := inequality{constant: -less.constant}
		for _, v := range k.Free {
			if slices.Contains(open, v.Slot) {
				probe[v.Slot] = value.Int(1)
				if factor := gap() - less.constant; factor != 0 {
					less.terms = append(less.terms, term{v.Slot, factor})
					more.terms = append(more.terms, term{v.Slot, -factor})
				}
				probe[v.Slot] = value.Int(0)
			}
		}
		if k.Is("<") || k.Is(">") {
			less.constant, more.constant = less.constant-1, more.constant-1
		}
		if finite && k.Name[0] != '>' {
			system = append(system, less)
		}
		if finite && k.Name[0] != '<' {
			system = append(system, more)
		}
	}
	return system
}

// confine returns the interval that the system leaves for a slot, when the
// others that have values keep them. It is empty if nothing fits.
func confine(system []inequality, vars []value.Value, slot int) interval {
	bounds := make([]interval, len(vars))
	for i, v := range vars {
		bounds[i] = interval{math.Inf(-1), math.Inf(1)}
		if v.Finite() && i != slot {
			bounds[i] = interval{float64(v.Int()), float64(v.Int())}
		}
	}
	for round, changed := 0, true; changed && round < 64; round++ {
		changed = false
		for _, in := range system {
			for _, t := range in.terms {
				most := in.constant // of the rest of the sum
				for _, other := range in.terms {
					if other != t {
						most += max(other.factor*bounds[other.slot].low, other.factor*bounds[other.slot].high)
					}
				}
				b, old := &bounds[t.slot], bounds[t.slot]
				if vars[t.slot].Finite() && t.slot != slot || b.low > b.high {
					continue
				}
				if t.factor > 0 {
					b.low = max(b.low, math.Ceil(-most/t.factor))
				} else {
					b.high = min(b.high, math.Floor(-most/t.factor))
				}
				changed = changed || *b != old
			}
		}
	}
	return bounds[slot]
}

// clamp returns the integer in b that is nearest to v.
func (b interval) clamp(v value.Value) value.Value {
	const exact = 1 << 53
	if x := min(max(float64(v.Int()), b.low), max(b.low, b.high)); x != float64(v.Int()) && math.Abs(x) < exact {
		return value.Int(int64(x))
	}
	return v
}
