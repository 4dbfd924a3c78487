package debug

import (
	"slices"

	"awndb/awn"
	"awndb/awn/internal/flow"
)

// A process handles a message from the step in which it takes it up until it is back
// at its main choice. It may meanwhile take the message apart and call other
// processes with its fields, so that no variable holds it any more.

// atMainChoice reports whether a process waits for whatever comes next: where it began, or where it receives.
func atMainChoice(root *awn.Process, at *awn.Site) bool {
	if at == root.Body {
		return true
	}
	return at == at.Process.Body && slices.ContainsFunc(at.Alternatives(), (*awn.Site).IsReceive)
}

// inputProc returns the process that takes what comes to a node: the rightmost.
func inputProc(net *awn.Network, node int) int { return len(net.Runs(node).Roots) - 1 }

// takenUp returns the last message that a process takes up at a moment, if any. To take one up is to
// receive it, or to fetch one that the node had already, as from a queue. One that the process makes does not count.
func (t *tracer) takenUp(m *moment, proc int) (msg traced, ok bool) {
	_, receiver := m.received(proc)
	holdsMessage := func(v *awn.Var) bool { return v == receiver || t.Net.IsMessage(v.Type) }
	setsMessage := func(p awn.Pass) bool {
		return slices.ContainsFunc(t.Net.Vars, func(v *awn.Var) bool {
			_, sets := t.Net.Sources(p.Site, v)
			return sets && holdsMessage(v)
		})
	}
	if m.meddles || !slices.ContainsFunc(m.passesOf(proc), setsMessage) {
		return traced{}, false
	}
	for _, b := range slices.Backward(t.effect(m, proc).Sets) {
		if holdsMessage(t.Net.Vars[b.Slot]) && b.Alternatives()[0].Kind == flow.Copied {
			return traced{m, proc, b.Flow}, true
		}
	}
	return traced{}, false
}

// handling returns the message that a process is handling at a moment, as it was taken up. If there is
// none, one that it has kept in a variable and now reads will do. Failing that, the result has no moment.
func (t *tracer) handling(now *moment, proc int) traced {
	for m := range t.moments(now.node, now.n) {
		if m.restarts {
			break
		}
		if len(m.passesOf(proc)) == 0 {
			continue
		}
		if msg, ok := t.takenUp(m, proc); ok {
			return msg
		}
		if atMainChoice(t.Net.Runs(now.node).Roots[proc], m.before[proc].At) {
			break
		}
	}
	for _, p := range now.passesOf(proc) {
		for _, v := range p.Site.Reads {
			if msg := now.before[proc].Vars[v.Slot]; t.Net.IsMessage(v.Type) && msg.Defined() {
				return traced{now, proc, flow.Copy(msg, flow.Place{Slot: v.Slot})}
			}
		}
	}
	return traced{}
}

// among returns those of some sources that are the message being handled, or are in that packet.
func (t *tracer) among(handled traced, sources []*sourceMessage) (found []*sourceMessage) {
	if handled.moment == nil || len(sources) == 0 {
		return nil
	}
	appearances := t.appearances(handled)
	for _, s := range sources {
		if slices.ContainsFunc(appearances, func(a appearance) bool { return a.includes(s.appearance) }) {
			found = append(found, s)
		}
	}
	return found
}

// narrowed returns the sources of the message being handled. If it is one of some others, that tells which of its parts matter.
func (t *tracer) narrowed(handled traced, others []*sourceMessage) []*sourceMessage {
	whole := t.whole(handled)
	if len(whole) != 1 {
		return whole
	}
	isAnother := func(s *sourceMessage) bool { return !whole[0].includes(s.appearance) }
	own := slices.DeleteFunc(slices.Clone(others), isAnother)
	if len(own) == 1 {
		return own
	}
	return whole
}
