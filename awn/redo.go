package awn

import "awndb/awn/internal/syntax"

// Most of the work of a step goes into finding out what is enabled. For a step that has been
// taken before, that is known. So a replay tests no guard, and works out only the values that it needs.

// Redo is Apply for a step that was taken from this very state before, as its Effect has it.
// No limit on work or memory stops it, since the memos that helped then may be gone.
func (m *Machine) Redo(step Step) (e Effect, err error) {
	m.env.Proven = true
	m.earnings.skipped = true
	err = m.redo(step, &e)
	m.env.Proven = false
	m.env.Grant(m.earned())
	return e, err
}

func (m *Machine) redo(step Step, e *Effect) (err error) {
	defer m.env.Catch(&err)
	t := transition{Move: step.Move}
	presumed := m.presume(&t, step)
	if !presumed {
		t, err = m.find(step.Move)
		if err != nil {
			return err
		}
	}
	return m.perform(&t, step, e)
}

// presume gives a transition its offers without a look at any other. It reports whether it could.
func (m *Machine) presume(t *transition, step Step) bool {
	if t.Kind == Tick {
		return true
	}
	if !t.Kind.OfProcess() || t.Nth > 0 {
		return false
	}
	node, proc := int(t.Node), int(t.Proc)
	p := m.Proc(node, proc)
	site := m.Sites[t.Site]
	if !site.isAlternativeOf(p.At) { // there are calls on the way to it
		return false
	}
	if t.Kind == Cast {
		return true
	}
	if t.Kind == Handover {
		t.partner = m.firstSend(node, proc+1)
	}

	t.offer = &m.presumed
	*t.offer = offer{site: site, vars: p.Vars}
	m.env.attend(node, p.Vars)
	switch {
	case t.Kind != Guard:
		return m.evalArgs(site, &t.offer.args)
	case site.guard.Chooses:
		t.offer.args[0] = step.Pick
	default:
		t.offer.args[0] = site.guard.Only(&m.env.Env)
	}
	return t.offer.firstSolution().Defined()
}

// isAlternativeOf reports whether s is a site, or a side of a choice there.
func (s *Site) isAlternativeOf(at *Site) bool {
	for s != at && s.parent != nil && s.parent.form == syntax.Choice {
		s = s.parent
	}
	return s == at
}

// firstSend returns the first send that a process offers, or nil.
func (m *Machine) firstSend(node, proc int) *offer {
	offers := m.offered(node, proc)
	for i := range offers {
		if offers[i].site.form == syntax.Send {
			return &offers[i]
		}
	}
	return nil
}

// After a jump, evaluation may pass its limits by the work that the run had put into memos, since those
// are gone. A replay leaves out much of that work, so it goes by the most that any state of the runs has had.
type earnings struct {
	most    int64
	skipped bool // some steps have been redone
}

// Twin returns a machine in another state, which is to replay the steps of m's runs. Both are for one goroutine.
func (m *Machine) Twin(s *State) *Machine {
	twin := m.NewMachine(s)
	twin.earnings = m.earnings
	return twin
}

// noteEarnings comes before the machine's count of invested work is handed out or replaced.
func (m *Machine) noteEarnings() { m.earnings.most = max(m.earnings.most, m.env.Invested) }

// earned returns the work that went into memos on the way to the current state, or somewhat more.
func (m *Machine) earned() int64 {
	if m.earnings.skipped {
		return max(m.env.Invested, m.earnings.most)
	}
	return m.env.Invested
}
