package debug

import (
	"context"
	"iter"
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// A tracer walks back along the current branch, until its context ends or a replay fails.
type tracer struct {
	*Session
	ctx context.Context
	err error

	stretch struct { // the last one that was replayed
		node, from, to int
		moments        []*moment
	}
}

// A moment is a step in which a node took part.
type moment struct {
	n, time, node int
	move          awn.Move
	before, after []awn.Proc // the node's processes
	passes        []awn.Pass // of those
}

// moments yields those of a node from step n back.
func (t *tracer) moments(node, n int) iter.Seq[*moment] {
	return func(yield func(*moment) bool) {
		for to := n; to > 0 && t.err == nil; to = t.Stretch(to) {
			for _, m := range slices.Backward(t.record(node, to)) {
				if m.n <= to && !yield(m) {
					return
				}
			}
		}
	}
}

// record returns the moments of a node from the last stored state before step n up to that step, and perhaps later ones.
func (t *tracer) record(node, n int) []*moment {
	s, b := &t.stretch, t.Branch()
	if s.node == node && s.from < n && n <= s.to {
		return s.moments
	}
	t.report("back at step %d", n)
	s.node, s.from, s.to, s.moments = node, t.Stretch(n), n, nil
	var last *moment
	t.err = t.Replay(b, s.from, n, func(k int, m *awn.Machine) error {
		if last != nil {
			last.after = processes(m, node)
			s.moments, last = append(s.moments, last), nil
		}
		if k == n || !involves(m, b.Move(k+1), node) {
			return t.ctx.Err()
		}
		passes, err := m.Passes(nil, b.Step(k+1))
		passes = slices.DeleteFunc(passes, func(p awn.Pass) bool { return p.Node != node })
		last = &moment{n: k + 1, time: m.Time, node: node, move: b.Move(k + 1), before: processes(m, node), passes: passes}
		return err
	})
	return s.moments
}

// involves reports whether a process of a node takes part in an enabled move.
func involves(m *awn.Machine, move awn.Move, node int) bool {
	switch move.Kind {
	case awn.Tick, awn.Connect, awn.Disconnect:
		return false
	case awn.Cast:
		return int(move.Node) == node || m.Proc(int(move.Node), int(move.Proc)).Sending.Dests.Has(m.Addr(node))
	}
	return int(move.Node) == node
}

// processes copies those of a node, which the machine will change in place.
func processes(m *awn.Machine, node int) []awn.Proc {
	procs := make([]awn.Proc, m.Width())
	for i := range procs {
		procs[i] = *m.Proc(node, i)
		procs[i].Vars = slices.Clone(procs[i].Vars)
	}
	return procs
}

func (m *moment) passesOf(proc int) []awn.Pass {
	return slices.DeleteFunc(slices.Clone(m.passes), func(p awn.Pass) bool { return p.Proc != proc })
}

func (m *moment) changes(proc int, v *awn.Var) bool {
	return !value.Equal(m.before[proc].Vars[v.Slot], m.after[proc].Vars[v.Slot])
}

// changer returns the leftmost process in which a variable changes.
func (m *moment) changer(v *awn.Var) (proc int) {
	for proc < len(m.after)-1 && !m.changes(proc, v) {
		proc++
	}
	return proc
}

// received returns the packet that a process takes at this moment, or undefined.
func (m *moment) received(proc int) value.Value {
	for _, p := range m.passesOf(proc) {
		if p.Site.IsReceive() {
			return p.Binds(p.Site.Sets[0])
		}
	}
	return value.Value{}
}

// arrives reports whether the step is a cast from another node.
func (m *moment) arrives() bool { return int(m.move.Node) != m.node }

// injects reports whether the step is a packet from the scenario or the user.
func (m *moment) injects() bool { return m.move.Kind == awn.Inject || m.move.Kind == awn.Newpkt }

// link describes the moment, as seen on its own node.
func (m *moment) link(role string, msg value.Value) Link {
	move := m.move
	if m.arrives() {
		i := slices.IndexFunc(m.passes, func(p awn.Pass) bool { return p.Site.IsReceive() })
		move = awn.Move{Kind: awn.Handover, Node: int32(m.node), Proc: uint8(m.passes[i].Proc), Site: int32(m.passes[i].Site.ID)}
	}
	return Link{m.n, m.time, move, role, msg}
}

// holds reports whether a message is anywhere in some processes.
func holds(procs []awn.Proc, msg value.Value) bool {
	contains := func(v value.Value) bool { return v.Contains(msg) }
	return slices.ContainsFunc(procs, func(p awn.Proc) bool {
		return p.Sending != nil && contains(p.Sending.Msg) || slices.ContainsFunc(p.Vars, contains)
	})
}
