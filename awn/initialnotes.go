package awn

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/types"
	"awndb/awn/value"
)

// This file has what there is to say about a network's first values: which could be others, and which defaults have given way.

// FreeAtStart returns the names of some variables that the model would let begin with other values, in its order.
// It is nil if none is known.
func (n *Network) FreeAtStart() []string { return n.free }

// noteFree looks for such variables on this node, unless an earlier node has some.
func (s *start) noteFree() {
	if s.free != nil {
		return
	}
	for _, v := range s.Vars[clockSlot+1:] {
		isFixed := slices.ContainsFunc(s.composition.initial, func(set setting) bool { return set.slot == v.Slot })
		if s.chosen[v.Name].Defined() && !isFixed && s.couldDiffer(v) {
			s.free = append(s.free, v.Name)
		}
	}
}

// couldDiffer reports whether the constraints on a variable allow another value than it has. When in doubt, it says no.
func (s *start) couldDiffer(v *Var) bool {
	own := slices.DeleteFunc(slices.Clone(s.composition.constraints), func(k constraint) bool { return !k.Reads(s.checked.Vars[v.Slot]) })
	if len(own) == 0 {
		t := v.Type.Actual()
		hasOneValue := t.Kind == types.Data && len(t.Cases) < 2 || t.Kind == types.Addr && len(s.Nodes) < 2
		return !hasOneValue
	}
	x := s.vars[v.Slot]
	if !x.Finite() {
		return false
	}
	fits := func(other int64) bool {
		vars := slices.Clone(s.vars)
		vars[v.Slot] = value.Int(other)
		s.m.env.attend(s.node, vars)
		return !slices.ContainsFunc(own, func(k constraint) bool {
			holds, _ := s.m.env.value(k.Expr) // one that fails does not hold
			return !holds.IsTrue()
		})
	}
	return fits(x.Int()+1) || fits(x.Int()-1)
}

// A movedDefault is one that has given way to the constraints.
type movedDefault struct {
	slot     int
	from, to int64
}

// movedOn is a movedDefault, with the nodes on which it has moved so.
type movedOn struct {
	movedDefault
	nodes []string
}

// noteMoved notes the defaults that have moved otherwise than they do without the scenario's values.
func (s *start) noteMoved(givens []Given) {
	if s.moved == nil || givens == nil {
		return
	}
	usual := s.usualMoves(givens)
	for _, move := range s.moved {
		asUsual := func(u movedDefault) bool { return u.slot == move.slot && u.to-u.from == move.to-move.from }
		if slices.ContainsFunc(usual, asUsual) {
			continue
		}
		i := slices.IndexFunc(s.movedDefaults, func(m movedOn) bool { return m.movedDefault == move })
		if i < 0 {
			i = len(s.movedDefaults)
			s.movedDefaults = append(s.movedDefaults, movedOn{movedDefault: move})
		}
		s.movedDefaults[i].nodes = append(s.movedDefaults[i].nodes, s.Addr(s.node).String())
	}
}

// usualMoves returns the defaults that move if the scenario gives only the values for which the model has none.
func (s *start) usualMoves(givens []Given) []movedDefault {
	hasDefault := func(g Given) bool {
		return slices.ContainsFunc(s.composition.defaults, func(set setting) bool { return s.Vars[set.slot].Name == g.Name })
	}
	plain := s.newStart(s.m, s.node, s.setup)
	workOut := func() (err error) {
		defer s.m.env.Catch(&err)
		return plain.setChosen(slices.DeleteFunc(slices.Clone(givens), hasDefault))
	}
	_ = workOut() // if the model cannot start so, the moves up to there will do
	return plain.moved
}

// MovedDefaults names each default that a value of the scenario has moved, as in "hello_interval 13 → 6".
func (n *Network) MovedDefaults() (phrases []string) {
	const named = 3 // nodes
	for _, m := range n.movedDefaults {
		phrase := fmt.Sprintf("%s %d → %d", n.Vars[m.slot].Name, m.from, m.to)
		switch {
		case len(m.nodes) == len(n.Nodes):
		case len(m.nodes) > named:
			phrase += fmt.Sprintf(" on %d nodes", len(m.nodes))
		default:
			phrase += " on " + strings.Join(m.nodes, ", ")
		}
		phrases = append(phrases, phrase)
	}
	return phrases
}
