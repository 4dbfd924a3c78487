package debug

import (
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// A message is followed back to the cast that brought it and to the step that made it.
// That step forwarded another message if it made this one from that one's contents,
// and this one is of the same kind and no new start; the chain then goes on with the
// other. Otherwise it generated the message, perhaps in answer to one that it was
// handling, and the chain goes on with that, or with the data that it wrapped.

// follow returns the history of a message that a process of a node has, from the latest link back.
func (t *tracer) follow(node int, held taken) (chain []Link) {
	for held.msg.Defined() {
		m, msg := t.appearance(node, held), held.msg
		if m == nil {
			break
		}
		packet := m.received(t.Net.Width() - 1)
		came := m.arrives() && packet.Contains(msg)
		if sent := len(chain) > 0 && chain[len(chain)-1].Role == "sent"; sent && (came || m.injects()) {
			chain = append(chain, t.passedOn(node, held)...)
		}
		switch {
		case came:
			if msg.Kind() == value.TextKind {
				msg = packet
			}
			chain = append(chain, t.link(m.n, "sent", msg))
			node, held = int(m.move.Node), taken{msg, m.n - 1, int(m.move.Proc)}
		case m.injects():
			return append(chain, t.link(m.n, "injected", msg))
		default:
			var links []Link
			links, held = t.making(m, msg)
			chain = append(chain, links...)
		}
	}
	return chain
}

// passedOn returns the link at which a process began to send a message just as it had come.
func (t *tracer) passedOn(node int, held taken) []Link {
	for m := range t.moments(node, held.step) {
		if m.move.Kind == awn.Transmit && int(m.move.Proc) == held.proc {
			return []Link{m.link("forwarded", held.msg)}
		}
	}
	return nil
}

// maker returns the process that makes a message at a moment.
func (m *moment) maker(msg value.Value) int {
	proc := int(m.move.Proc)
	switch {
	case m.arrives():
		return len(m.after) - 1
	case m.move.Kind == awn.Handover && (m.received(proc).Contains(msg) || !holds(m.after[proc:proc+1], msg)):
		return proc + 1
	}
	return proc
}

// making describes the moment at which a message was made, and returns what the chain goes on with.
func (t *tracer) making(m *moment, msg value.Value) (links []Link, source taken) {
	proc := m.maker(msg)
	forwarded := []Link{m.link("forwarded", msg)}
	if handled := t.handling(m, proc); handled.msg.Defined() {
		for used := range t.ingredients(m, proc, msg, handled.step) {
			if t.passesOn(m.node, used.msg, msg) {
				return forwarded, used
			}
		}
		return []Link{m.link("generated", msg), m.link("processed", handled.msg)}, handled
	}
	if data := payload(msg); data.Defined() && holds(m.before, data) {
		return forwarded, taken{data, m.n, proc}
	}
	if stored := t.stored(m, proc, msg); stored.msg.Defined() {
		return forwarded, stored
	}
	return []Link{m.link("generated", msg)}, taken{}
}

// payload returns the application data in a message, or undefined.
func payload(msg value.Value) value.Value {
	for _, part := range msg.Parts() {
		if part.Kind() == value.TextKind {
			return part
		}
	}
	return value.Value{}
}

// stored returns the message that a process put aside earlier and now relays as msg, if there is one.
// Of several, it is the one that has most in common with msg.
func (t *tracer) stored(m *moment, proc int, msg value.Value) (best taken) {
	self := t.Net.Addr(m.node)
	earliest, most := m.n, 0 // among the candidates; without one there is no need to replay
	for _, cast := range t.Branch().Messages(m.n) {
		if cast.Kind != awn.Cast || !cast.Dests.Has(self) {
			continue
		}
		if kept := relayed(self, cast.Msg, msg); kept > 0 {
			earliest, most = min(earliest, cast.N), max(most, kept)
		}
	}
	score := 0
	for used := range t.ingredients(m, proc, msg, earliest) {
		if kept := relayed(self, used.msg, msg); kept > score {
			best, score = used, kept
		}
		if score == most {
			break
		}
	}
	return best
}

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

func compare(self, old, made value.Value) (l likeness) {
	before := fields(old)
	for i, field := range fields(made) {
		isSelf := value.Equal(field, self)
		switch {
		case value.Equal(field, before[i]):
			l.kept++
			if !isSelf && (field.Kind() == value.AddrKind || field.Kind() == value.TextKind) {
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

// likenesses compares a message that a node makes with another, if they are of one kind. Of packets it compares each two.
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
		return l.names > 0 || l.own < 2 && l.moved == 0
	})
}

// relayed counts the fields that made has kept of old, if it is plainly old with a new sender. Otherwise it returns 0.
func relayed(self, old, made value.Value) (kept int) {
	for _, l := range likenesses(self, old, made) {
		if l.names > 0 && l.own < 2 && l.foreign == 0 {
			kept = max(kept, l.kept)
		}
	}
	return kept
}
