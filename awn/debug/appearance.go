package debug

import (
	"slices"

	"awndb/awn/internal/flow"
	"awndb/awn/value"
)

// A message appears on a node once, and is then only copied: into a queue, along it, to another process, into a
// variable. Following those copies back leads to that one step, whatever equal messages the node has had. It leads
// to several only where the model itself has merged equal ones, as a set does.

// An appearance is the step in which a message came to a node or was made there.
type appearance struct {
	role   string // sent, injected, set, generated, or initial
	traced        // without a moment if the message was there from the start

	orEarlier bool // the walk that found it stopped at maxCandidates, so there may be earlier ones
}

// The roles of links, and of appearances.
const (
	roleProcessed = "processed"
	roleSent      = "sent"
	roleForwarded = "forwarded"
	roleGenerated = "generated"
	roleInjected  = "injected"
	roleSet       = "set"
	roleFailed    = "failed"
	roleInitial   = "initial"
	roleDoubt     = "doubt"
	roleEarlier   = "maybe earlier"
)

// step returns the number of the step, or 0.
func (a appearance) step() int {
	if a.moment == nil {
		return 0
	}
	return a.n
}

// includes reports whether b is the same appearance, or that of a message in the packet which a is about.
func (a appearance) includes(b appearance) bool {
	switch {
	case a.step() != b.step() || a.role != b.role:
		return false
	case a.role == roleSent || a.role == roleInjected:
		return startsWith(b.From.Path, a.From.Path)
	}
	return value.Equal(a.Value, b.Value)
}

func (a appearance) same(b appearance) bool { return a.includes(b) && b.includes(a) }

func startsWith(path, start []int) bool {
	return len(path) >= len(start) && slices.Equal(path[:len(start)], start)
}

// maxCandidates bounds the messages that are looked for where the model leaves a doubt.
const maxCandidates = 16

// A copyWalk follows the copies of one message back.
type copyWalk struct {
	*tracer
	msg   value.Value
	live  []location // where it may have been, before the steps that have been gone over
	found []appearance
}

// appearances returns the steps in which a message may have appeared on its node, the latest first. Mostly there is one.
func (t *tracer) appearances(msg traced) []appearance {
	w := &copyWalk{tracer: t, msg: msg.Value}
	w.resolve(msg)
	if w.live == nil {
		return w.found
	}
	for m := range t.moments(msg.node, msg.n-1) {
		w.goOver(m)
		if w.live == nil {
			return w.found
		}
		if len(w.found) >= maxCandidates {
			for i := range w.found {
				w.found[i].orEarlier = true
			}
			return w.found
		}
	}
	w.add(roleInitial, traced{Flow: flow.New(w.msg)})
	return w.found
}

// goOver moves the live locations to before a step.
func (w *copyWalk) goOver(m *moment) {
	after := w.live
	w.live = nil
	for _, l := range after {
		f := w.flowTo(m, l)
		switch {
		case w.isSetFromOutside(m, l):
			w.add(roleSet, traced{m, l.proc, flow.New(w.msg)})
		case f == nil:
			w.keep(l)
		default:
			w.resolve(traced{m, l.proc, f})
		}
	}
}

// resolve finds where the message was before a step that has it, unless it appears in that step.
func (w *copyWalk) resolve(msg traced) {
	for _, f := range msg.Alternatives() {
		one := traced{msg.moment, msg.proc, f}
		switch {
		case f.Kind != flow.Copied:
			w.add(roleGenerated, one)
		case f.From.Slot != flow.Received:
			w.keep(location{msg.proc, f.From})
		case msg.arrives():
			w.add(roleSent, one)
		case msg.injects():
			w.add(roleInjected, one)
		default:
			w.resolveHandover(one)
		}
	}
}

// resolveHandover goes on with what the process on the right has sent.
func (w *copyWalk) resolveHandover(received traced) {
	sender := received.proc + 1
	if packet := w.effect(received.moment, sender).Sent; packet != nil {
		w.resolve(traced{received.moment, sender, packet.At(received.From.Path)})
	}
}

func (w *copyWalk) keep(l location) {
	if !slices.ContainsFunc(w.live, l.equal) {
		w.live = append(w.live, l)
	}
}

func (w *copyWalk) add(role string, msg traced) {
	a := appearance{role: role, traced: msg}
	if !slices.ContainsFunc(w.found, a.same) {
		w.found = append(w.found, a)
	}
}
