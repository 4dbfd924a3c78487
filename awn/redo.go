package awn

import "awndb/awn/internal/syntax"

// Most of the work of a step goes into finding out what is enabled. For a step that has been
// taken before, that is known. So a replay tests no guard, and works out only the values that it needs.

// Redo is Apply for a step that was taken from this very state before, as its Effect has it.
// No limit on work or memory stops it, since the memos that helped then may be gone.
func (m *Machine) Redo(step Step) (e Effect, err error) {
	m.env.Proven = true
	err = m.redo(step, &e)
	m.env.Proven = false
	m.env.Grant(m.env.Invested)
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

// Invested returns the work that has gone into memos on the way to the current state.
func (m *Machine) Invested() int64 { return m.env.Invested }

// Invest says that at least so much work has gone into memos, and lets the evaluations that follow pass
// their limits to do it again. It is for after a replay, which leaves out the work of the guards and their memos.
func (m *Machine) Invest(work int64) {
	m.env.Invested = max(m.env.Invested, work)
	m.env.Grant(m.env.Invested)
}
