package debug

import (
	"slices"

	"awndb/awn/internal/flow"
	"awndb/awn/value"
)

// A model does not say that it forwards a message: it makes a new one from the fields of the old. That is the old
// one going on its way if it is of the same kind, and some field has flowed into the same field. The exceptions
// are answers and new starts. Say that B has req(origin A, sender C, id 7), and makes
//
//	req(A, B, 7)   Another node's address has stayed in its field: it is passed on.
//	req(B, A, 7)   None has, and A has moved to another field: it is an answer.
//	req(B, B, 7)   None has, and B is both origin and sender: it is a new start.

// fieldTargets returns a target for each field of a message or a packet that is being made, and for each part that is in focus.
func fieldTargets(made *flow.Flow, focus [][]int) (targets []*target) {
	for _, msg := range unpacked(made) {
		for _, path := range fieldPaths(msg.Value) {
			field := &target{Flow: msg.At(path), message: msg.Value, field: path, isField: true}
			targets = append(targets, field)
			if msg == made {
				targets = append(targets, focusOn(field, made, focus)...)
			}
		}
	}
	return targets
}

// focusOn marks a field of a message if all of it is in focus, and returns a target for each smaller part of it that is.
func focusOn(field *target, msg *flow.Flow, focus [][]int) (parts []*target) {
	for _, path := range focus {
		switch {
		case startsWith(field.field, path):
			field.focused = true
		case startsWith(path, field.field):
			parts = append(parts, &target{Flow: msg.At(path), focused: true, message: field.message, field: field.field})
		}
	}
	return parts
}

// unpacked returns the one message or, of a packet, those that are made with it. If none is, it returns all.
func unpacked(made *flow.Flow) []*flow.Flow {
	if made.Value.Kind() != value.ListKind {
		return []*flow.Flow{made}
	}
	fresh := slices.DeleteFunc(slices.Clone(made.Parts()), func(msg *flow.Flow) bool { return msg.Kind == flow.Copied })
	if len(fresh) == 0 {
		return made.Parts()
	}
	return fresh
}

// fieldPaths returns the paths to the parts of a message, with those of its tuples in their places.
func fieldPaths(msg value.Value) (paths [][]int) {
	if msg.Kind() != value.DataKind && msg.Kind() != value.TupleKind {
		return [][]int{nil}
	}
	for i, part := range msg.Elems() {
		if part.Kind() != value.TupleKind {
			paths = append(paths, []int{i})
			continue
		}
		for _, inner := range fieldPaths(part) {
			paths = append(paths, append([]int{i}, inner...))
		}
	}
	return paths
}

// staticField returns the field of its message in which a target lies, as the model's text knows it.
func (t *target) staticField() (f flow.Field) {
	if t.message.Kind() == value.DataKind {
		f.Rank = t.message.Tag().Rank
	}
	if len(t.field) > 0 {
		f.Position = t.field[0]
	}
	return f
}

// sameKind reports whether two messages have the same constructor or, if they are tuples, the same constructors in them.
func sameKind(a, b value.Value) bool {
	switch {
	case a.Kind() != b.Kind():
		return false
	case a.Kind() == value.DataKind:
		return a.Tag() == b.Tag()
	case a.Kind() == value.TupleKind:
		return slices.EqualFunc(a.Elems(), b.Elems(), sameKind)
	}
	return true
}

// isPassedOn reports whether a message that a node has made is one of its sources going on its way.
func isPassedOn(s *sourceMessage, targets []*target, self value.Value) bool {
	var keepsField, keepsName, movesName bool
	var kept [][]int
	for _, c := range s.flows {
		if !sameKind(s.Value, c.message) {
			continue
		}
		names := c.verbatim && isName(c.part, self)
		if startsWith(c.from, c.field) {
			keepsField = true
			keepsName = keepsName || names
			kept = append(kept, c.field)
		} else {
			movesName = movesName || names && c.part.Kind() == value.AddrKind
		}
	}

	ownFields := 0
	for _, t := range targets {
		isKept := slices.ContainsFunc(kept, func(path []int) bool { return slices.Equal(path, t.field) })
		if t.isField && value.Equal(t.Value, self) && !isKept {
			ownFields++
		}
	}
	startsAnew := ownFields >= 2
	return keepsName || keepsField && !movesName && !startsAnew
}

// isName reports whether a value says what a message is about: it is another node's address, or a text.
func isName(v, self value.Value) bool {
	return v.Kind() == value.TextKind || v.Kind() == value.AddrKind && !value.Equal(v, self)
}
