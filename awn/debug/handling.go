package debug

import (
	"iter"
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// A process handles a message from the step in which it takes it up until it is back
// at its main choice. It may meanwhile take the message apart and call other
// processes with its fields, so that no variable holds it any more.

// taken is a message, and the step in which a process took it up.
type taken struct {
	msg        value.Value
	step, proc int
}

// atMainChoice reports whether a process waits for whatever comes next: where it began, or where it receives.
func atMainChoice(root *awn.Process, at *awn.Site) bool {
	if at == root.Body {
		return true
	}
	return at == at.Process.Body && slices.ContainsFunc(at.Alternatives(), (*awn.Site).IsReceive)
}

// inputProc returns the process that takes what comes to a node: the rightmost.
func inputProc(net *awn.Network, node int) int { return len(net.Runs(node).Roots) - 1 }

// takenUp yields the messages that a process takes up at a moment, the latest first, each
// with the variable that it puts it in. To take one up is to receive it, or to fetch one
// that the node had already, as from a queue. A message that the process makes does not count.
func (t *tracer) takenUp(m *moment, proc int) iter.Seq2[*awn.Var, value.Value] {
	return func(yield func(*awn.Var, value.Value) bool) {
		for _, p := range slices.Backward(m.passesOf(proc)) {
			for _, v := range t.Net.Vars {
				_, sets := t.Net.Sources(p.Site, v)
				getsMessage := sets && (t.Net.IsMessage(v.Type) || p.Site.IsReceive())
				if !getsMessage {
					continue
				}
				msg := p.Binds(v)
				if !msg.Defined() {
					msg = m.after[proc].Vars[v.Slot]
				}
				if !msg.Defined() {
					continue
				}
				existed := holds(m.before, msg) || m.received(proc).Contains(msg)
				if !existed {
					continue
				}
				if !yield(v, msg) {
					return
				}
			}
		}
	}
}

// handling returns the message that a process is handling at a moment. If there is
// none, one that it has kept in a variable and now reads will do.
func (t *tracer) handling(now *moment, proc int) taken {
	for m := range t.moments(now.node, now.n) {
		if len(m.passesOf(proc)) == 0 {
			continue
		}
		for _, msg := range t.takenUp(m, proc) {
			return taken{msg: msg, step: m.n, proc: proc}
		}
		if atMainChoice(t.Net.Runs(now.node).Roots[proc], m.before[proc].At) {
			break
		}
	}
	for _, p := range now.passesOf(proc) {
		for _, v := range p.Site.Reads {
			if msg := now.before[proc].Vars[v.Slot]; t.Net.IsMessage(v.Type) && msg.Defined() {
				return taken{msg: msg, step: now.n, proc: proc}
			}
		}
	}
	return taken{}
}

// ingredients yields, latest first and back to some step, the messages
// whose contents have gone into one that a process makes at a moment.
//
// It walks back with a list of live variables: those whose values, at that point, will
// end up in the message. The ingredients are the messages that these hold or came with.
func (t *tracer) ingredients(now *moment, proc int, made value.Value, until int) iter.Seq[taken] {
	return func(yield func(taken) bool) {
		live := []*awn.Var{nil} // nil stands for what is sent
		for _, v := range t.Net.Vars {
			if now.changes(proc, v) && now.after[proc].Vars[v.Slot].Contains(made) {
				live = append(live, v)
			}
		}
		for m := range t.moments(now.node, now.n) {
			if m.n < until {
				return
			}
			var touched []*awn.Var
			live, touched = t.sliceThrough(m.passesOf(proc), live)
			live = slices.DeleteFunc(live, func(v *awn.Var) bool { return v == nil }) // earlier sends do not matter
			for v, msg := range t.takenUp(m, proc) {
				if !slices.Contains(touched, v) {
					continue
				}
				if !yield(taken{msg: msg, step: m.n, proc: proc}) {
					return
				}
			}
			for _, v := range live {
				kept := m.before[proc].Vars[v.Slot]
				if !t.Net.IsMessage(v.Type) || !kept.Defined() {
					continue
				}
				if !yield(taken{msg: kept, step: m.n, proc: proc}) {
					return
				}
			}
		}
	}
}

// sliceThrough takes the variables that are live after some passes, and returns those that
// are live before them. Through ⟦x := y + 1⟧, the list x, z becomes y, z.
//
// touched has the live variables that the passes set, and all that they set along with
// those, as a guard sets several.
func (t *tracer) sliceThrough(passes []awn.Pass, live []*awn.Var) (before, touched []*awn.Var) {
	for _, p := range slices.Backward(passes) {
		before = nil
		for _, v := range live {
			from, sets := t.Net.Sources(p.Site, v)
			if sets {
				touched = append(touched, v)
				touched = append(touched, p.Site.Sets...)
			} else {
				from = []*awn.Var{v}
			}
			for _, source := range from {
				if !slices.Contains(before, source) {
					before = append(before, source)
				}
			}
		}
		live = before
	}
	return live, touched
}
