package awn

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// AppendStep writes a step on one line, as ParseStep reads it. A pick that is a
// large set is written as what it adds to and takes from the set previous.
//
//	assign A P:3
//	handover A P:1 #2
//	guard A P:5 = (0, {B})
//	guard A P:7 as before - {1} + {101}
//	connect A B
func (n *Network) AppendStep(b []byte, step Step, previous value.Value) []byte {
	b = append(b, step.Kind.String()...)
	if step.Kind.FromOutside() {
		return n.appendMove(b, step)
	}
	if step.Kind != Tick {
		b = appendAfter(b, " ", n.Addr(int(step.Node)))
		b = append(b, ' ')
		b = append(b, n.Site(step.Move).label...)
	}
	if step.Nth > 0 {
		b = append(b, " #"...)
		b = strconv.AppendInt(b, int64(step.Nth)+1, 10)
	}
	if !step.Pick.Defined() {
		return b
	}
	delaysNobody := step.Kind == Tick && step.Pick.IsEmpty()
	if delaysNobody {
		return b
	}
	return appendPick(b, step.Pick, previous)
}

// largePick is the weight above which a set may be written as a change.
const largePick = 50

// appendPick writes what parsePick reads.
func appendPick(b []byte, pick, previous value.Value) []byte {
	bothSets := pick.Kind() == value.SetKind && previous.Kind() == value.SetKind
	if bothSets && pick.Weight() > largePick {
		came, gone := pick.Diff(previous)
		if gone.Weight()+came.Weight() < pick.Weight() {
			b = appendAfter(b, " as before - ", gone)
			return appendAfter(b, " + ", came)
		}
	}
	return appendAfter(b, " = ", pick)
}

// appendAfter writes a text, and a value after it.
func appendAfter(b []byte, text string, v value.Value) []byte {
	b = append(b, text...)
	return v.Append(b)
}

// ParseStep reads what AppendStep wrote. previous returns the set that it was given.
func (n *Network) ParseStep(line string, previous func(Move) value.Value) (step Step, err error) {
	s := &types.Scanner{Rest: line, Addr: n.named}
	word := s.Word()
	step.Kind = kindNamed(word)
	switch {
	case step.Kind == noKind:
		return step, fmt.Errorf("found %q, want a kind of step", source.Clip(word))
	case step.Kind.FromOutside():
		return n.parseMove(step.Kind, s)
	case step.Kind != Tick:
		if err := n.parsePlace(&step.Move, s); err != nil {
			return step, err
		}
	}
	vars := n.Binds(step.Move)
	if len(vars) > 0 && s.Rest != "" {
		written := n.written[n.Site(step.Move)]
		if step.Kind != Guard || written == nil {
			written = vars
		}
		step.Pick, err = parsePick(s, pickType(written), func() value.Value { return previous(step.Move) })
		step.Pick = reordered(step.Pick, written, vars)
	}
	skipSpaces(s)
	if err == nil && s.Rest != "" {
		err = fmt.Errorf("found %q, want the end of the step", source.Clip(s.Rest))
	}
	return step, err
}

func skipSpaces(s *types.Scanner) { s.Skip("") }

// reordered turns a pick for some variables into one for the same in another order.
func reordered(pick value.Value, from, to []*Var) value.Value {
	if !pick.Defined() || slices.Equal(from, to) {
		return pick
	}
	var parts []value.Value
	for _, v := range to {
		parts = append(parts, pick.Elems()[slices.Index(from, v)])
	}
	return value.Tuple(parts...)
}

// pickType returns the type of a pick that gives values to vars.
func pickType(vars []*Var) *types.Type {
	if len(vars) == 1 {
		return vars[0].Type
	}
	t := types.Of(types.Tuple)
	for _, v := range vars {
		t.Elems = append(t.Elems, v.Type)
	}
	return t
}

// parsePick reads "= VALUE" or "as before - SET + SET", if either comes next.
func parsePick(s *types.Scanner, t *types.Type, previous func() value.Value) (value.Value, error) {
	if s.Skip("=") {
		return s.Value(t)
	}
	before := previous()
	if before.Kind() != value.SetKind {
		return value.Value{}, nil
	}
	if !s.Skip("as before -") {
		return value.Value{}, nil
	}
	gone, err1 := s.Value(t)
	s.Skip("+")
	came, err2 := s.Value(t)
	if err := errors.Join(err1, err2); err != nil {
		return value.Value{}, err
	}
	return before.Minus(gone).Union(came), nil
}

// parsePlace reads NODE PROCESS:LINE [#NTH].
func (n *Network) parsePlace(move *Move, s *types.Scanner) error {
	node, err := n.Node(s.Word())
	if err != nil {
		return err
	}
	key := label{move.Kind, s.Word()}
	if key.kind == Cast {
		key.kind = Transmit // both are at the same site
	}
	site, known := n.labelled[key]
	if site == nil && known {
		return fmt.Errorf("the %s that was at %s is gone from the model", move.Kind, key.text)
	}
	if site == nil {
		return fmt.Errorf("the model has no %s at %s", move.Kind, source.Clip(source.Printable(key.text)))
	}
	move.Node = int32(node)
	move.Site = int32(site.ID)
	if s.Skip("#") {
		nth, err := strconv.ParseUint(s.Word(), 10, 16)
		move.Nth = uint16(nth - 1)
		return err
	}
	return nil
}
