package debug

import (
	"slices"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A node may hold several equal messages at once, so the last arrival of a message need
// not be that of the copy which a process is handling. Queues keep their order, so the
// copy that a process takes up is the oldest of those that were waiting at its main
// choice. If three were waiting, it came with the third arrival before that.

// appearance returns the moment at which a message came to a node or was made there, or nil.
func (t *tracer) appearance(node int, held taken) *moment {
	input := inputProc(t.Net, node)
	// Going back in time, waiting counts the arrivals still to pass: that of our copy, and
	// those of the copies behind it in the queues. It is 0 until the main choice is reached.
	waiting := 0
	for m := range t.moments(node, held.step) {
		arriving := 0
		if m.arrives() || m.injects() {
			arriving = copies(m.received(input), held.msg)
		}
		switch {
		case !holds(m.before, held.msg): // the node's first copy
			return m
		case waiting > 0:
			if arriving >= waiting {
				return m
			}
			waiting -= arriving
		case arriving > 0 && held.proc == input: // the process took it as it came, from no queue
			return m
		case len(m.passesOf(held.proc)) > 0 && atMainChoice(t.Net.Runs(node).Roots[held.proc], m.before[held.proc].At):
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
				n += copiesInLists(p.Vars[v.Slot], msg)
			}
		}
	}
	return n
}

// feedsMessages reports whether messages are drawn from a variable, as from a queue and not from a log.
func (t *tracer) feedsMessages(queue *awn.Var) bool {
	targets := []*awn.Var{nil} // nil for what is sent, and the variables for one message or its data
	for _, v := range t.Net.Vars {
		forOneMessage := t.Net.IsMessage(v.Type) || v.Type.Is(types.Text)
		if forOneMessage && v != queue {
			targets = append(targets, v)
		}
	}
	for _, site := range t.Net.Sites {
		for _, target := range targets {
			from, sets := t.Net.Sources(site, target)
			if sets && slices.Contains(from, queue) {
				return true
			}
		}
	}
	return false
}

// copies counts how often a message occurs in a value, at any depth.
func copies(v, msg value.Value) (n int) {
	if value.Equal(v, msg) {
		return 1
	}
	for _, part := range v.Parts() {
		n += copies(part, msg)
	}
	return n
}

// copiesInLists counts only the copies that are inside some list.
func copiesInLists(v, msg value.Value) (n int) {
	for _, part := range v.Parts() {
		if v.Kind() == value.ListKind {
			n += copies(part, msg)
		} else {
			n += copiesInLists(part, msg)
		}
	}
	return n
}
