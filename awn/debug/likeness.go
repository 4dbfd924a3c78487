package debug

import (
	"slices"

	"awndb/awn/value"
)

// A model does not say that it forwards a message: it makes a new one from the fields of
// the old. Whether that is the old one going on its way is judged by comparing the two,
// field by field. Say that B has req(origin A, sender C), and makes
//
//	req(A, B)   It still names A in the same place: it is passed on.
//	req(B, A)   It keeps no name, and A has moved to another field: it is an answer.
//	req(B, B)   It keeps no name, and B is both origin and sender: it is a new start.

// fields returns the parts of a message, with those of its tuples in their places.
func fields(msg value.Value) (flat []value.Value) {
	if msg.Kind() != value.DataKind && msg.Kind() != value.TupleKind {
		return []value.Value{msg}
	}
	for _, part := range msg.Elems() {
		if part.Kind() == value.TupleKind {
			flat = append(flat, fields(part)...)
		} else {
			flat = append(flat, part)
		}
	}
	return flat
}

// sameKind reports whether two messages have the same constructor or, if they are tuples, the same constants in them.
func sameKind(a, b value.Value) bool {
	switch {
	case a.Kind() != b.Kind():
		return false
	case a.Kind() == value.DataKind:
		return a.Tag() == b.Tag()
	}
	return slices.EqualFunc(fields(a), fields(b), func(x, y value.Value) bool {
		return x.Kind() != value.DataKind || sameKind(x, y)
	})
}

// A likeness compares the fields of a message that a node makes with those of another of its kind.
type likeness struct {
	kept    int // fields that are the same
	names   int // of those, the ones that say what it is about: another node, or data
	own     int // other fields that name the node itself, as a sender does
	foreign int // other fields that name another node
	moved   int // of those, the ones that the old message had elsewhere, as when it is answered
}

// startsAnew reports whether the node has put itself in as both origin and sender.
func (l likeness) startsAnew() bool { return l.own >= 2 }

// answers reports whether another node's name has moved to a different field.
func (l likeness) answers() bool { return l.moved > 0 }

// compare holds a message that the node self has made against an old one of the same kind.
func compare(self, old, made value.Value) (l likeness) {
	before := fields(old)
	for i, field := range fields(made) {
		isSelf := value.Equal(field, self)
		switch {
		case value.Equal(field, before[i]):
			l.kept++
			isName := field.Kind() == value.AddrKind || field.Kind() == value.TextKind
			if isName && !isSelf {
				l.names++
			}
		case isSelf:
			l.own++
		case field.Kind() == value.AddrKind:
			l.foreign++
			if old.Contains(field) {
				l.moved++
			}
		}
	}
	return l
}

// likenesses compares a message that a node makes with another, if they are of one kind.
// If they are packets, it compares every message of one with every message of the other.
func likenesses(self, old, made value.Value) (all []likeness) {
	for _, before := range unpacked(old) {
		for _, after := range unpacked(made) {
			if sameKind(before, after) {
				all = append(all, compare(self, before, after))
			}
		}
	}
	return all
}

// unpacked returns the messages in a packet, or else the one message.
func unpacked(packet value.Value) []value.Value {
	if packet.Kind() == value.ListKind {
		return packet.Elems()
	}
	return []value.Value{packet}
}

// passesOn reports whether a message that a node makes from another is that one going on its way.
// It is not if it keeps no name, and either answers or has the node as both origin and sender.
func (t *tracer) passesOn(node int, old, made value.Value) bool {
	return slices.ContainsFunc(likenesses(t.Net.Addr(node), old, made), func(l likeness) bool {
		if l.names > 0 {
			return true
		}
		return !l.startsAnew() && !l.answers()
	})
}

// relayed counts the fields that made has kept of old, if it is plainly old with a new sender. Otherwise it returns 0.
func relayed(self, old, made value.Value) (kept int) {
	for _, l := range likenesses(self, old, made) {
		if l.names > 0 && !l.startsAnew() && l.foreign == 0 {
			kept = max(kept, l.kept)
		}
	}
	return kept
}
