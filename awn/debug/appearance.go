package debug

import (
	"slices"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A node may hold several equal messages at once. Queues keep their order, so the one
// that a process takes up is the oldest of those that were waiting at its main choice.

// appearance returns the moment at which a message came to a node or was made there, or nil.
func (t *tracer) appearance(node int, held taken) *moment {
	last := t.Net.Width() - 1
	// Going back in time, waiting counts the arrivals still to pass: that of our copy, and
	// those of the copies behind it in the queues. It is 0 until the main choice is reached.
	waiting := 0
	for m := range t.moments(node, held.step) {
		var arriving int
		if m.arrives() || m.injects() {
			arriving = copies(m.received(last), held.msg, true)
		}
		switch {
		case !holds(m.before, held.msg):
			return m
		case waiting == 0 && arriving > 0 && held.proc == last, waiting > 0 && arriving >= waiting:
			return m
		case waiting > 0:
			waiting -= arriving
		case len(m.passesOf(held.proc)) > 0 && atMainChoice(t.Net.Model, held.proc, m.before[held.proc].At):
			waiting = max(1, t.queued(m.before, held.msg))
		}
	}
	return nil
}

// queued counts the copies of a message in the queues of some processes.
func (t *tracer) queued(procs []awn.Proc, msg value.Value) (n int) {
	for _, p := range procs {
		for _, v := range p.At.Process.Params {
			if t.feedsMessages(v) {
				n += copies(p.Vars[v.Slot], msg, false)
			}
		}
	}
	return n
}

// feedsMessages reports whether messages are drawn from a variable, as from a queue and not from a log.
func (t *tracer) feedsMessages(queue *awn.Var) bool {
	drawn := []*awn.Var{nil} // what is sent, and the variables for one message or its data
	for _, v := range t.Net.Vars {
		if v != queue && (t.Net.IsMessage(v.Type) || v.Type.Is(types.Text)) {
			drawn = append(drawn, v)
		}
	}
	return slices.ContainsFunc(t.Net.Sites, func(s *awn.Site) bool {
		return slices.ContainsFunc(drawn, func(v *awn.Var) bool {
			from, sets := t.Net.Sources(s, v)
			return sets && slices.Contains(from, queue)
		})
	})
}

// copies counts how often a message occurs in a value: anywhere, or only inside its lists.
func copies(v, msg value.Value, anywhere bool) (n int) {
	if anywhere && value.Equal(v, msg) {
		return 1
	}
	for _, part := range v.Parts() {
		n += copies(part, msg, anywhere || v.Kind() == value.ListKind)
	}
	return n
}
