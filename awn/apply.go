package awn

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/value"
)

// An Effect is a step as it was taken, with what it moved.
type Effect struct {
	Step
	Msg   value.Value // the packet of a handover, transmit, cast or newpkt; the data delivered
	Dests value.Value // the set of nodes that a cast reached
}

// ErrNoOption says that a step's pick is not one of the transition's options.
var ErrNoOption = errors.New("this value is not among the options")

// Apply takes a step; one without a pick takes the first option.
// If it is refused with ErrNotEnabled or ErrNoOption, the state is as it was.
func (m *Machine) Apply(step Step) (e Effect, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(step.Move)
	if err != nil {
		return e, err
	}
	if first := m.firstPick(&t); !step.Pick.Defined() || t.Kind == Newpkt {
		step.Pick = first
	} else if !value.Equal(step.Pick, first) && !m.accepts(&t, step.Pick) {
		return e, ErrNoOption
	}
	e.Step = Step{t.Move, step.Pick}
	node, proc, o := int(t.Node), int(t.Proc), t.offer
	switch t.Kind {
	case Guard:
		pick, p := o.args[0], m.take(node, proc, o)
		if o.site.guard.Chooses {
			pick = step.Pick
		} else {
			e.Pick = value.Value{}
		}
		for i, v := range o.site.Sets {
			p.Vars[v.Slot] = o.site.guard.Part(pick, i)
		}
		m.proceed(node, p, o.site.next[0])
	case Assign:
		m.assign(node, proc, o, o.args[0])
	case Handover:
		e.Msg = t.partner.args[0]
		m.assign(node, proc, o, e.Msg)
		m.proceed(node, m.take(node, proc+1, t.partner), t.partner.site.next[0])
	case Transmit:
		e.Msg = m.transmit(m.take(node, proc, o), o)
	case Cast:
		e.Msg, e.Dests = m.cast(node, proc, step.Pick)
	case Deliver:
		e.Msg = o.args[0]
		m.proceed(node, m.take(node, proc, o), o.site.next[0])
	case Tick:
		m.tick(step.Pick)
	case Connect, Disconnect:
		m.relink(step)
	case Inject, Newpkt:
		e.Msg, err = m.inject(e.Step)
	}
	return e, err
}

// Redo is Apply for a step that was taken from this very state before. No limit on
// work or memory stops it, since the memos that helped then may be gone.
func (m *Machine) Redo(step Step) (Effect, error) {
	m.env.Proven = true
	e, err := m.Apply(step)
	m.env.Proven = false
	m.env.Grant(m.env.Invested)
	return e, err
}

// take returns a process that the machine may change, with the valuation of its offer.
func (m *Machine) take(node, proc int, o *offer) *Proc {
	i := node*m.width + proc
	if p := m.procs[i]; p.hash != 0 {
		m.procs[i] = &Proc{At: p.At, Vars: slices.Clone(p.Vars), Sending: p.Sending}
	}
	if o != nil && o.via != nil {
		copy(m.procs[i].Vars, o.vars)
	}
	m.forget(i)
	m.frozen = nil
	return m.procs[i]
}

// proceed moves a process to a site, and on through any calls there.
func (m *Machine) proceed(node int, p *Proc, to *Site) {
	p.At = to
	if to.form == syntax.Invoke {
		m.env.attend(node, p.Vars)
		m.enter(p)
	}
}

// assign completes an assignment or a receive.
func (m *Machine) assign(node, proc int, o *offer, v value.Value) {
	p := m.take(node, proc, o)
	p.Vars[o.site.Sets[0].Slot] = v
	m.proceed(node, p, o.site.next[0])
}

func (m *Machine) transmit(p *Proc, o *offer) value.Value {
	timing := m.world.Timing
	p.At = o.site
	switch o.site.form {
	case syntax.Broadcast:
		p.Sending = &Sending{m.world.Nodes, o.args[0], timing["LB"], timing["DB"]}
	case syntax.Groupcast:
		p.Sending = &Sending{o.args[0], o.args[1], timing["LG"], timing["DG"]}
	default:
		p.Sending = &Sending{value.Set(o.args[0]), o.args[1], timing["LU"], timing["DU"]}
	}
	return p.Sending.Msg
}

// afterCast returns where a sending process goes on.
func (p *Proc) afterCast() *Site {
	if p.Sending.Dests.IsEmpty() {
		return p.At.next[len(p.At.next)-1]
	}
	return p.At.next[0]
}

// chosen returns the receive by which a cast's pick lets a node take the packet.
func (m *Machine) chosen(dest, pick value.Value) *offer {
	if pick.Defined() && pick.Lookup(dest).Defined() {
		return m.receiver(dest.Index(), int(pick.Lookup(dest).Int()-1))
	}
	return m.receiver(dest.Index(), 0)
}

func (m *Machine) cast(node, proc int, pick value.Value) (msg, dests value.Value) {
	p := m.take(node, proc, nil)
	s, next := p.Sending, p.afterCast()
	for d := range s.Dests.All() {
		m.assign(d.Index(), m.width-1, m.chosen(d, pick), s.Msg)
	}
	p.Sending = nil
	m.proceed(node, p, next)
	return s.Msg, s.Dests
}

// tick advances every clock, and every transmission but those of the senders in delay.
func (m *Machine) tick(delay value.Value) {
	m.Time++
	for i := range m.procs {
		node, proc := i/m.width, i%m.width
		p := m.take(node, proc, nil)
		if p.Vars[0] == value.Int(math.MaxInt64) {
			panic(p.At.At.Errorf("the clock of %s cannot advance: %s", m.Addr(node), value.ErrOverflow))
		}
		p.Vars[0] = value.Add(p.Vars[0], value.Int(1))
		if p.Sending == nil {
			m.proceed(node, p, p.At) // a call may have been waiting for the clock
			continue
		}
		s := *p.Sending
		s.Dests = m.Range(node).Intersect(s.Dests)
		if delay.Has(m.sender(node, proc)) {
			s.Extra--
		} else {
			s.Left--
		}
		p.Sending = &s
	}
	m.moveLinks()
}

// moveLinks makes the scenario's changes of links for the current time.
func (m *Machine) moveLinks() {
	i, _ := slices.BinarySearchFunc(m.moves, m.Time, func(e event, time int) int { return e.time - time })
	for ; i < len(m.moves) && m.moves[i].time == m.Time; i++ {
		m.relink(m.moves[i].Step)
	}
}

func (m *Machine) relink(step Step) {
	m.links, m.frozen = m.links.after(step), nil
	for i := range m.procs {
		m.forget(i) // the first option of a guard may depend on the links
	}
}

func (m *Machine) inject(step Step) (msg value.Value, err error) {
	node := int(step.Node)
	o := m.receiver(node, 0)
	if o == nil {
		return msg, fmt.Errorf("%s does not offer receive now: %w", m.Addr(node), ErrNotEnabled)
	}
	msg = m.newpkt(node, step.Pick)
	if !msg.Defined() {
		return msg, fmt.Errorf("newpkt%s is undefined", step.Pick)
	}
	m.assign(node, m.width-1, o, msg)
	if step.Kind == Newpkt {
		m.injected++
	}
	return msg, nil
}

// newpkt returns the packet for a pair of data and destination.
func (m *Machine) newpkt(node int, pair value.Value) value.Value {
	m.env.attend(node, nil)
	return m.code.Apply(&m.env.Env, m.checked.Newpkt, pair.Elems()...)
}
