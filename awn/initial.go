package awn

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A node's first valuation comes from INITIAL, then the scenario, then DEFAULTS.
// A default gives way to the constraints: the linear ones confine each integer
// to an interval, given the values fixed so far, and the default is moved into it.
// The same intervals tell a user the nearest value that would fit.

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
			a, b := k.sides[0].Eval(&m.env), k.sides[1].Eval(&m.env)
			finite = finite && a.Finite() && b.Finite()
			return float64(b.Int()) - float64(a.Int())
		}
		less := inequality{constant: gap()}
		more := inequality{constant: -less.constant}
		for _, v := range k.Free {
			if slices.Contains(open, v.Slot) {
				probe[v.Slot] = value.Int(1)
				if factor := gap() - less.constant; factor != 0 {
					less.terms, more.terms = append(less.terms, term{v.Slot, factor}), append(more.terms, term{v.Slot, -factor})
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
		if bounds[i] = (interval{math.Inf(-1), math.Inf(1)}); v.Finite() && i != slot {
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
				} else if t.factor > 0 {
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

// valuation returns a node's first values.
func (n *Network) valuation(m *Machine, node int, givens []Given, setup Setup) ([]value.Value, error) {
	vars, from := make([]value.Value, len(n.Vars)), map[int]Given{}
	m.attend(node, vars)
	for _, g := range givens {
		v := n.Var(g.Name)
		if v == nil || !n.Settable(v) {
			return nil, g.At.Errorf("%s has no value when a node starts, so a scenario cannot give it one", g.Name)
		}
		var err error
		if vars[v.Slot], err = n.given(m, g, v.Type); err != nil {
			return nil, err
		}
		from[v.Slot] = g
	}
	chosen := map[string]value.Value{}
	for slot := range from {
		chosen[n.Vars[slot].Name] = vars[slot]
	}
	n.Chosen.Values = append(n.Chosen.Values, chosen)
	if !slices.ContainsFunc(slices.Concat(n.initial, n.defaults), func(s setting) bool { return s.slot == 0 }) && !vars[0].Defined() {
		vars[0] = value.Int(0)
	}
	early := func(s setting) bool { // it can be had before the defaults
		return !slices.ContainsFunc(s.value.Free, func(v *check.Var) bool { return !vars[v.Slot].Defined() })
	}
	for _, s := range n.initial {
		if !vars[s.slot].Defined() && early(s) {
			vars[s.slot] = s.value.Eval(&m.env)
		}
	}
	var open []int
	for _, v := range n.Vars {
		if _, given := from[v.Slot]; v.Type.Is(types.Int) && (given || !vars[v.Slot].Defined()) {
			open = append(open, v.Slot)
		}
	}
	system, fixed := n.linear(m, vars, open), slices.Clone(vars)
	for _, s := range n.defaults {
		if !vars[s.slot].Defined() {
			v := s.value.Eval(&m.env)
			if !v.Defined() {
				return nil, s.value.At.Errorf("on node %s, %s", n.Addr(node), n.code.Undefined(&m.env, s.value))
			} else if b := confine(system, vars, s.slot); v.Finite() && (b.low <= b.high || !setup.Unchecked) {
				v = b.clamp(v)
			}
			vars[s.slot], chosen[n.Vars[s.slot].Name] = v, v
		}
	}
	for _, s := range n.initial {
		want := s.value.Eval(&m.env)
		if g, given := from[s.slot]; !given {
			vars[s.slot] = want
		} else if !setup.Unchecked && !value.Equal(want, vars[s.slot]) {
			return nil, g.At.Errorf("on node %s, %s = %s, but the model starts with %s%s", n.Addr(node), g.Name, vars[s.slot], want, anyway)
		}
	}
	for _, k := range n.constraints {
		if !setup.Unchecked && !k.Eval(&m.env).IsTrue() {
			return nil, n.refusal(m, k, system, fixed, from, cmp.Or(setup.At, k.At))
		}
	}
	return vars, nil
}

const anyway = " (unchecked = true runs it all the same)"

// Settable reports whether a variable plays a part in how a node starts.
func (m *Model) Settable(v *Var) bool {
	sets := func(s setting) bool {
		return s.slot == v.Slot || s.value.Reads(m.checked.Vars[v.Slot])
	}
	return v.Slot == 0 || slices.ContainsFunc(m.initial, sets) || slices.ContainsFunc(m.defaults, sets) ||
		slices.ContainsFunc(m.node, func(call *Site) bool { return slices.Contains(call.Reads, v) })
}

// refusal explains a broken constraint, and blames a given value that could mend it.
func (n *Network) refusal(m *Machine, k constraint, system []inequality, fixed []value.Value, from map[int]Given, at source.Span) error {
	cause := k.At.Phrase()
	if k.sides != nil {
		cause += fmt.Sprintf(", which would be %s %s %s", k.sides[0].Eval(&m.env), k.Name, k.sides[1].Eval(&m.env))
	}
	var values []string
	var suspects []int
	for _, v := range k.Free {
		values, suspects = append(values, fmt.Sprintf("%s = %s", v.Name, m.env.Vars[v.Slot])), append(suspects, v.Slot)
	}
	if k.Name != "" && k.Name[0] == '<' {
		slices.Reverse(suspects) // a bound is usually built from values that were chosen first
	}
	if values != nil {
		cause += " with " + strings.Join(values, ", ")
	}
	cause = fmt.Sprintf("on node %s the model needs %s", m.env.Self, cause)
	for slot := range n.Vars {
		suspects = append(suspects, slot)
	}
	for _, slot := range suspects {
		g, given := from[slot]
		if !given {
			continue
		}
		if k.Reads(n.checked.Vars[slot]) {
			at = g.At
		}
		if b := confine(system, fixed, slot); b.low <= b.high && fixed[slot].Kind() == value.IntKind && b.clamp(fixed[slot]) != fixed[slot] {
			return g.At.Errorf("%s; the nearest %s that fits is %s%s", cause, g.Name, b.clamp(fixed[slot]), anyway)
		}
	}
	return at.Errorf("%s%s", cause, anyway)
}
