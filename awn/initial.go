package awn

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A node's first valuation comes from INITIAL, then the scenario, then DEFAULTS.
// A default gives way to the constraints: the linear ones confine each integer
// to an interval, given the values fixed so far, and the default is moved into it.
// The same intervals tell a user the nearest value that would fit.

// A start works out the first values of one node.
type start struct {
	*Network
	m     *Machine
	node  int
	setup Setup

	vars   []value.Value
	from   map[int]Given          // what the scenario gives, by slot
	chosen map[string]value.Value // see Network.Chosen
	system []inequality           // the constraints on the integers that are given or left to the defaults
	fixed  []value.Value          // vars before the defaults
}

// valuation returns a node's first values.
func (n *Network) valuation(m *Machine, node int, givens []Given, setup Setup) ([]value.Value, error) {
	s := &start{
		Network: n, m: m, node: node, setup: setup,
		vars: make([]value.Value, len(n.Vars)), from: map[int]Given{}, chosen: map[string]value.Value{},
	}
	n.Chosen.Values = append(n.Chosen.Values, s.chosen)
	m.env.attend(node, s.vars)
	if err := s.setGiven(givens); err != nil {
		return nil, err
	}
	s.setEarly()
	for _, stage := range []func() error{s.setDefaults, s.setInitial, s.verify} {
		if err := stage(); err != nil {
			return nil, err
		}
	}
	return s.vars, nil
}

func (s *start) setGiven(givens []Given) error {
	for _, g := range givens {
		v := s.Var(g.Name)
		if v == nil || !s.Settable(v) {
			return g.At.Errorf("%s has no value when a node starts, so a scenario cannot give it one", g.Name)
		}
		x, err := s.given(s.m, g, v.Type)
		if err != nil {
			return err
		}
		s.vars[v.Slot], s.chosen[v.Name] = x, x
		s.from[v.Slot] = g
	}
	return nil
}

// setEarly sets the clock and the INITIAL values that need no default.
func (s *start) setEarly() {
	setsClock := func(set setting) bool { return set.slot == 0 }
	if !s.vars[0].Defined() && !slices.ContainsFunc(s.initial, setsClock) && !slices.ContainsFunc(s.defaults, setsClock) {
		s.vars[0] = value.Int(0)
	}
	unset := func(v *check.Var) bool { return !s.vars[v.Slot].Defined() }
	for _, set := range s.initial {
		if !s.vars[set.slot].Defined() && !slices.ContainsFunc(set.value.Free, unset) {
			s.vars[set.slot] = set.value.Eval(&s.m.env.Env)
		}
	}
}

// setDefaults gives each variable that has no value yet its default, or the nearest that fits.
func (s *start) setDefaults() error {
	var open []int
	for _, v := range s.Vars {
		if _, given := s.from[v.Slot]; v.Type.Is(types.Int) && (given || !s.vars[v.Slot].Defined()) {
			open = append(open, v.Slot)
		}
	}
	s.system = s.linear(s.m, s.vars, open)
	s.fixed = slices.Clone(s.vars)
	for _, set := range s.defaults {
		if s.vars[set.slot].Defined() {
			continue
		}
		v := set.value.Eval(&s.m.env.Env)
		if !v.Defined() {
			return set.value.At.Errorf("on node %s, %s", s.Addr(s.node), s.code.Undefined(&s.m.env.Env, set.value))
		}
		if b := confine(s.system, s.vars, set.slot); v.Finite() && (b.low <= b.high || !s.setup.Unchecked) {
			v = b.clamp(v)
		}
		s.vars[set.slot], s.chosen[s.Vars[set.slot].Name] = v, v
	}
	return nil
}

// setInitial sets the INITIAL values, which the scenario may repeat but not contradict.
func (s *start) setInitial() error {
	for _, set := range s.initial {
		want, has := set.value.Eval(&s.m.env.Env), s.vars[set.slot]
		if g, given := s.from[set.slot]; !given {
			s.vars[set.slot] = want
		} else if !s.setup.Unchecked && !value.Equal(want, has) {
			return g.At.Errorf("on node %s, %s = %s, but the model starts with %s%s", s.Addr(s.node), g.Name, has, want, anyway)
		}
	}
	return nil
}

func (s *start) verify() error {
	for _, k := range s.constraints {
		if !s.setup.Unchecked && !k.Eval(&s.m.env.Env).IsTrue() {
			return s.refusal(k)
		}
	}
	return nil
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
func (s *start) refusal(k constraint) error {
	env, at := &s.m.env.Env, cmp.Or(s.setup.At, k.At)
	cause := k.At.Phrase()
	if k.sides != nil {
		cause += fmt.Sprintf(", which would be %s %s %s", k.sides[0].Eval(env), k.Name, k.sides[1].Eval(env))
	}
	var values []string
	var suspects []int
	for _, v := range k.Free {
		values = append(values, fmt.Sprintf("%s = %s", v.Name, s.vars[v.Slot]))
		suspects = append(suspects, v.Slot)
	}
	if k.Name != "" && k.Name[0] == '<' {
		slices.Reverse(suspects) // a bound is usually built from values that were chosen first
	}
	if values != nil {
		cause += " with " + strings.Join(values, ", ")
	}
	cause = fmt.Sprintf("on node %s the model needs %s", env.Self, cause)
	for slot := range s.Vars {
		suspects = append(suspects, slot)
	}
	for _, slot := range suspects {
		g, given := s.from[slot]
		if !given {
			continue
		}
		if k.Reads(s.checked.Vars[slot]) {
			at = g.At
		}
		b, v := confine(s.system, s.fixed, slot), s.fixed[slot]
		if b.low <= b.high && v.Kind() == value.IntKind && b.clamp(v) != v {
			return g.At.Errorf("%s; the nearest %s that fits is %s%s", cause, g.Name, b.clamp(v), anyway)
		}
	}
	return at.Errorf("%s%s", cause, anyway)
}
