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
	m           *Machine
	node        int
	setup       Setup
	composition *Composition

	vars   []value.Value
	from   map[int]Given          // what the scenario gives, by slot
	chosen map[string]value.Value // see Network.Chosen
	system []inequality           // the constraints on the integers that are given or left to the defaults
	fixed  []value.Value          // vars before the defaults
	moved  []movedDefault
}

// valuation returns a node's first values.
func (n *Network) valuation(m *Machine, node int, givens []Given, setup Setup) ([]value.Value, error) {
	s := n.newStart(m, node, setup)
	n.Chosen.Values = append(n.Chosen.Values, s.chosen)
	if err := s.setChosen(givens); err != nil {
		return nil, err
	}
	for _, stage := range []func() error{s.setInitial, s.verify} {
		if err := stage(); err != nil {
			return nil, err
		}
	}
	s.noteFree()
	s.noteMoved(givens)
	return s.vars, nil
}

func (n *Network) newStart(m *Machine, node int, setup Setup) *start {
	return &start{
		Network:     n,
		m:           m,
		node:        node,
		setup:       setup,
		composition: n.Runs(node),
		vars:        make([]value.Value, len(n.Vars)),
		from:        map[int]Given{},
		chosen:      map[string]value.Value{},
	}
}

// setChosen sets the values that the scenario gives, and the defaults.
func (s *start) setChosen(givens []Given) error {
	s.m.env.attend(s.node, s.vars)
	if err := s.setGiven(givens); err != nil {
		return err
	}
	s.setEarly()
	return s.setDefaults()
}

// has reports whether the variable in a slot has its value yet.
func (s *start) has(slot int) bool { return s.vars[slot].Defined() }

// choose gives a variable a value that the scenario gave or could have given.
func (s *start) choose(v *Var, x value.Value) {
	s.vars[v.Slot] = x
	s.chosen[v.Name] = x
}

// setGiven sets the values that the scenario gives.
func (s *start) setGiven(givens []Given) error {
	for _, g := range givens {
		v := s.Var(g.Name)
		if v == nil || !s.Settable(v) {
			return g.At.Errorf("%s has no value when a node starts, so a scenario cannot give it one", g.Name)
		}
		if s.composition.foreign[v.Slot] {
			if slices.Contains(s.setup.Values, g) { // it is for the other nodes
				continue
			}
			return g.At.Errorf("%s plays no part in %s, which %s runs", g.Name, cmp.Or(s.composition.Name, "the composition"), s.Addr(s.node))
		}
		given, err := s.takeGiven(g, v.Type)
		if err != nil {
			return err
		}
		x, err := given.eval(s.m)
		if err != nil {
			return err
		}
		s.choose(v, x)
		s.from[v.Slot] = g
	}
	return nil
}

// setEarly sets the clock and the INITIAL values that need no default.
func (s *start) setEarly() {
	setsClock := func(set setting) bool { return set.slot == clockSlot }
	modelSetsClock := slices.ContainsFunc(s.composition.initial, setsClock) || slices.ContainsFunc(s.composition.defaults, setsClock)
	if !s.has(clockSlot) && !modelSetsClock {
		s.vars[clockSlot] = value.Int(0)
	}
	unset := func(v *check.Var) bool { return !s.has(v.Slot) }
	for _, set := range s.composition.initial {
		mustWait := slices.ContainsFunc(set.value.Free, unset)
		if !s.has(set.slot) && !mustWait {
			s.vars[set.slot] = set.value.Eval(&s.m.env.Env)
		}
	}
}

// setDefaults gives each variable that has no value yet its default, or the nearest that fits.
func (s *start) setDefaults() error {
	env := &s.m.env.Env
	s.system = linear(s.m, s.composition.constraints, s.vars, s.unknowns())
	s.fixed = slices.Clone(s.vars)
	for _, set := range s.composition.defaults {
		if s.has(set.slot) {
			continue
		}
		v := set.value.Eval(env)
		if !v.Defined() {
			return set.value.At.Errorf("on node %s, %s", s.Addr(s.node), s.code.Undefined(env, set.value))
		}
		fitting := confine(s.system, s.vars, set.slot)
		keepsDefault := s.setup.Unchecked && !fitting.hasRoom()
		if v.Finite() && !keepsDefault {
			clamped := fitting.clamp(v)
			if clamped != v {
				s.moved = append(s.moved, movedDefault{set.slot, v.Int(), clamped.Int()})
			}
			v = clamped
		}
		s.choose(s.Vars[set.slot], v)
	}
	return nil
}

// unknowns returns the slots of the integers that the scenario gives, or that have no value yet.
func (s *start) unknowns() (slots []int) {
	for _, v := range s.Vars {
		_, given := s.from[v.Slot]
		if v.Type.Is(types.Int) && (given || !s.has(v.Slot)) {
			slots = append(slots, v.Slot)
		}
	}
	return slots
}

// setInitial sets the INITIAL values, which the scenario may repeat but not contradict.
func (s *start) setInitial() error {
	for _, set := range s.composition.initial {
		want := set.value.Eval(&s.m.env.Env)
		g, given := s.from[set.slot]
		if !given {
			s.vars[set.slot] = want
			continue
		}
		has := s.vars[set.slot]
		if !s.setup.Unchecked && !value.Equal(want, has) {
			return g.At.Errorf("on node %s, %s = %s, but the model starts with %s%s", s.Addr(s.node), g.Name, has, want, anyway)
		}
	}
	return nil
}

// verify refuses values that break a constraint.
func (s *start) verify() error {
	if s.setup.Unchecked {
		return nil
	}
	for _, k := range s.composition.constraints {
		if !k.Eval(&s.m.env.Env).IsTrue() {
			return s.refusal(k)
		}
	}
	return nil
}

const anyway = " (unchecked = true runs it all the same)"

// Settable reports whether a variable plays a part in how a node starts.
func (m *Model) Settable(v *Var) bool {
	if v.Slot == clockSlot {
		return true
	}
	involves := func(s setting) bool { return s.slot == v.Slot || s.value.Reads(m.checked.Vars[v.Slot]) }
	if slices.ContainsFunc(m.initial, involves) || slices.ContainsFunc(m.defaults, involves) {
		return true
	}
	passes := func(call *Site) bool { return slices.Contains(call.Reads, v) }
	return slices.ContainsFunc(m.Compositions, func(c *Composition) bool { return slices.ContainsFunc(c.calls, passes) })
}

// refusal explains a broken constraint, and blames a given value that could mend it.
func (s *start) refusal(k constraint) error {
	cause := s.describeBroken(k)
	at := cmp.Or(s.setup.At, k.At)
	for _, slot := range s.suspects(k) {
		g, given := s.from[slot]
		if !given {
			continue
		}
		if nearest, ok := s.mended(slot); ok {
			return g.At.Errorf("%s; the nearest %s that fits is %s%s", cause, g.Name, nearest, anyway)
		}
		if k.Reads(s.checked.Vars[slot]) {
			at = g.At
		}
	}
	return at.Errorf("%s%s", cause, anyway)
}

// describeBroken returns a text such as "on node A the model needs a < b, which would be 3 < 2 with a = 3, b = 2".
func (s *start) describeBroken(k constraint) string {
	env := &s.m.env.Env
	text := fmt.Sprintf("on node %s the model needs %s", env.Self, k.At.Phrase())
	if k.sides != nil {
		text += fmt.Sprintf(", which would be %s %s %s", k.sides[0].Eval(env), k.Name, k.sides[1].Eval(env))
	}
	var values []string
	for _, v := range k.Free {
		values = append(values, fmt.Sprintf("%s = %s", v.Name, s.vars[v.Slot]))
	}
	if values != nil {
		text += " with " + strings.Join(values, ", ")
	}
	return text
}

// suspects returns the slots in the order in which to blame them for a broken constraint: its own, then all.
func (s *start) suspects(k constraint) (slots []int) {
	for _, v := range k.Free {
		slots = append(slots, v.Slot)
	}
	if strings.HasPrefix(k.Name, "<") {
		slices.Reverse(slots) // a bound is usually built from values that were chosen first
	}
	for slot := range s.Vars {
		slots = append(slots, slot)
	}
	return slots
}

// mended returns the integer nearest to a given one that would fit the linear
// constraints. It returns false if none would, or if the given one does.
func (s *start) mended(slot int) (nearest value.Value, ok bool) {
	given := s.fixed[slot]
	fitting := confine(s.system, s.fixed, slot)
	if !fitting.hasRoom() || given.Kind() != value.IntKind {
		return value.Value{}, false
	}
	nearest = fitting.clamp(given)
	return nearest, nearest != given
}
