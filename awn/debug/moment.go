package debug

import (
	"context"
	"iter"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/flow"
	"awndb/awn/value"
)

// A machine only runs forwards. To walk back, a tracer replays the stretch of steps from
// a stored state up to where it stands, records those in which one node took part, and
// hands them out in reverse. Then it does the same with the stretch before.

// A tracer walks back along the current branch, until its context ends or a replay fails.
type tracer struct {
	*Session
	ctx        context.Context
	err        error
	recordings []recording // the latest few

	taints *flow.Taints // nil until they are needed
}

// A recording holds the moments of a node between two states.
type recording struct {
	node, from, to int
	moments        []*moment
}

// covers reports whether the recording is of that node, and reaches over step n.
func (r *recording) covers(node, n int) bool { return r.node == node && r.from < n && n <= r.to }

// A moment is a step in which a node took part.
type moment struct {
	n             int // the number of the step
	time, node    int
	move          awn.Move
	before, after []awn.Proc // the node's processes
	passes        []awn.Pass // the sites that the step takes them through
	meddles       bool       // the user or the scenario sets a variable of the node, or restarts it
	restarts      bool
	assigns       string // the variable that the user sets, if any

	effects map[int]flow.Effect // by process, as far as they have been worked out
}

// moments yields the moments of a node from step n back.
func (t *tracer) moments(node, n int) iter.Seq[*moment] {
	return func(yield func(*moment) bool) {
		for to := n; to > 0 && t.err == nil; to = t.Stretch(to) {
			for _, m := range slices.Backward(t.record(node, to)) {
				if m.n > to {
					continue
				}
				if !yield(m) {
					return
				}
			}
		}
	}
}

// record returns the moments of a node from the last stored state before step n
// up to that step, and perhaps later ones.
func (t *tracer) record(node, n int) []*moment {
	const kept = 16 // recordings; several walks go over the same steps
	if i := slices.IndexFunc(t.recordings, func(r recording) bool { return r.covers(node, n) }); i >= 0 {
		return t.recordings[i].moments
	}
	t.report("back at step %d", n)
	r := recording{node: node, from: t.Stretch(n), to: n}
	b := t.Branch()
	var begun *moment // it is complete once the state after it has been seen
	t.err = t.Replay(b, r.from, n, func(k int, m *awn.Machine) (err error) {
		if begun != nil {
			begun.complete(m)
			if begun.passes != nil || begun.meddles {
				r.moments = append(r.moments, begun)
			}
			begun = nil
		}
		if k == n || !mayInvolve(m, b.Move(k+1), node) {
			return t.ctx.Err()
		}
		begun, err = beginMoment(m, k+1, b.Step(k+1), node)
		return err
	})
	t.recordings = slices.Insert(t.recordings, 0, r)
	if len(t.recordings) > kept {
		t.recordings = t.recordings[:kept]
	}
	return r.moments
}

// momentAt returns a node's part in step n, or nil if it has none.
func (t *tracer) momentAt(node, n int) *moment {
	moments := t.record(node, n)
	if i := slices.IndexFunc(moments, func(m *moment) bool { return m.n == n }); i >= 0 {
		return moments[i]
	}
	return nil
}

// beginMoment records a node's part in step n, which the machine is about to take.
func beginMoment(m *awn.Machine, n int, step awn.Step, node int) (*moment, error) {
	passes, err := m.Passes(nil, step)
	begun := &moment{n: n, node: node, move: step.Move, before: processes(m, node), passes: passes}
	if step.Kind == awn.Set {
		begun.assigns = step.Pick.Elems()[0].Name()
	}
	return begun, err
}

// complete adds to a moment what the state after it shows.
func (m *moment) complete(after *awn.Machine) {
	m.time = after.Time
	m.after = processes(after, m.node)
	m.meddles = meddlesWith(after.Network, m.move, m.time, m.node)
	m.restarts = after.Restarts(m.move, m.time, m.node)
	foreseen := m.passes
	m.passes = nil
	if m.restarts {
		return
	}
	for proc := range m.after {
		home := awn.Home{Node: m.node, Proc: proc}
		m.passes = append(m.passes, awn.Passed(foreseen, home, m.before[proc].At, m.after[proc].At)...)
	}
}

// mayInvolve reports whether a process of a node may take part in an enabled move. One does in a tick if that lets it enter a call.
func mayInvolve(m *awn.Machine, move awn.Move, node int) bool {
	switch move.Kind {
	case awn.Tick:
		return true
	case awn.Connect, awn.Disconnect:
		return false
	case awn.Cast:
		return int(move.Node) == node || m.Proc(int(move.Node), int(move.Proc)).Sending.Dests.Has(m.Addr(node))
	}
	return int(move.Node) == node
}

// processes copies the processes of a node, which the machine will change in place.
func processes(m *awn.Machine, node int) []awn.Proc {
	procs := make([]awn.Proc, len(m.Runs(node).Roots))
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

// changer returns the leftmost process in which a variable changes, or else the rightmost.
func (m *moment) changer(v *awn.Var) int {
	rightmost := len(m.after) - 1
	for proc := range rightmost {
		if m.changes(proc, v) {
			return proc
		}
	}
	return rightmost
}

// arrives reports whether the step is a cast from another node.
func (m *moment) arrives() bool { return m.move.Kind == awn.Cast && int(m.move.Node) != m.node }

// meddlesWith reports whether a move, after which it is some time, sets a variable of a node or restarts it.
func meddlesWith(net *awn.Network, move awn.Move, time, node int) bool {
	isOnNode := func(move awn.Move) bool { return int(move.Node) == node }
	if move.Kind == awn.Tick {
		return slices.ContainsFunc(net.MeddlingAt(time), isOnNode)
	}
	return isOnNode(move) && (move.Kind == awn.Set || move.Kind == awn.Restart)
}

// injects reports whether the step is a packet from the scenario or the user.
func (m *moment) injects() bool { return m.move.Kind == awn.Inject || m.move.Kind == awn.Newpkt }

// link describes the moment as seen on its own node: another node's cast appears as the receive that takes it.
func (m *moment) link(role string, msg value.Value) Link {
	move := m.move
	if m.arrives() {
		i := slices.IndexFunc(m.passes, func(p awn.Pass) bool { return p.Site.IsReceive() })
		receive := m.passes[i]
		move = awn.Move{Kind: awn.Handover, Node: int32(m.node), Proc: uint8(receive.Proc), Site: int32(receive.Site.ID)}
	}
	return Link{Step: m.n, Time: m.time, Move: move, Role: role, Msg: msg}
}

// Around returns the states before and after step n of the current branch.
func (s *Session) Around(n int) (before, after *awn.State, err error) {
	err = s.Replay(s.Branch(), n-1, n, func(k int, m *awn.Machine) error {
		if k < n {
			before = m.Freeze()
		} else {
			after = m.Freeze()
		}
		return nil
	})
	return before, after, err
}
