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
func atMainChoice(model *awn.Model, proc int, at *awn.Site) bool {
	return at == model.Root(proc).Body || at == at.Process.Body && slices.ContainsFunc(at.Alternatives(), (*awn.Site).IsReceive)
}

// takenUp returns the variables to which a moment gives a message that the process
// receives or the node had already, unlike one that it makes. The latest come first.
func (t *tracer) takenUp(m *moment, proc int) iter.Seq2[*awn.Var, value.Value] {
	return func(yield func(*awn.Var, value.Value) bool) {
		for _, p := range slices.Backward(m.passesOf(proc)) {
			for _, v := range t.Net.Vars {
				if _, sets := t.Net.Sources(p.Site, v); !sets || !t.Net.IsMessage(v.Type) && !p.Site.IsReceive() {
					continue
				}
				msg := p.Binds(v)
				if !msg.Defined() {
					msg = m.after[proc].Vars[v.Slot]
				}
				old := msg.Defined() && (holds(m.before, msg) || m.received(proc).Contains(msg))
				if old && !yield(v, msg) {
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
			return taken{msg, m.n, proc}
		}
		if atMainChoice(t.Net.Model, proc, m.before[proc].At) {
			break
		}
	}
	for _, p := range now.passesOf(proc) {
		for _, v := range p.Site.Reads {
			if msg := now.before[proc].Vars[v.Slot]; t.Net.IsMessage(v.Type) && msg.Defined() {
				return taken{msg, now.n, proc}
			}
		}
	}
	return taken{}
}

// ingredients yields, latest first and back to some step, the messages
// whose contents have gone into one that a process makes at a moment.
func (t *tracer) ingredients(now *moment, proc int, made value.Value, until int) iter.Seq[taken] {
	return func(yield func(taken) bool) {
		live := []*awn.Var{nil} // what is sent, and then the variables that have gone into it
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
			live = slices.DeleteFunc(live, func(v *awn.Var) bool { return v == nil })
			for v, msg := range t.takenUp(m, proc) {
				if slices.Contains(touched, v) && !yield(taken{msg, m.n, proc}) {
					return
				}
			}
			for _, v := range live {
				kept := m.before[proc].Vars[v.Slot]
				if t.Net.IsMessage(v.Type) && kept.Defined() && !yield(taken{kept, m.n, proc}) {
					return
				}
			}
		}
	}
}

// sliceThrough returns the variables from which some passes work out the live ones. It
// also returns all that the passes set along with a live one, as a guard sets several.
func (t *tracer) sliceThrough(passes []awn.Pass, live []*awn.Var) (before, touched []*awn.Var) {
	for _, p := range slices.Backward(passes) {
		before = nil
		for _, v := range live {
			from, sets := t.Net.Sources(p.Site, v)
			if sets {
				touched = append(append(touched, v), p.Site.Sets...)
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
