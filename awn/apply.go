package awn

import (
	"errors"
	"math"

	"awndb/awn/internal/syntax"
	"awndb/awn/value"
)

// An Effect is a step as it was taken, with what it moved.
type Effect struct {
	Step
	Msg   value.Value // the packet of a handover, transmit, cast or newpkt; the data delivered
	Dests value.Value // the set of nodes that a cast reached

	Missed value.Value // see Sending.Missed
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
	err = m.perform(&t, step, &e)
	return e, err
}

// perform takes a step by its transition, and fills in its effect.
func (m *Machine) perform(t *transition, step Step, e *Effect) (err error) {
	first := m.firstPick(t)
	switch {
	case !step.Pick.Defined():
		step.Pick = first
	case t.Kind == Newpkt: // the scenario says what its packet is
		ranWithText := m.checked.OnlyTexts && value.Equal(step.Pick, withText(first)) // in a snapshot that replays as it ran
		if !ranWithText {
			step.Pick = first
		}
	case value.Equal(step.Pick, first): // known to be an option
	case !m.accepts(t, step.Pick):
		return ErrNoOption
	}

	e.Step = Step{t.Move, step.Pick}
	node, proc := int(t.Node), int(t.Proc)
	o := t.offer
	switch t.Kind {
	case Guard:
		pick := step.Pick
		if !o.site.guard.Chooses { // it has one solution, which the step need not record
			pick = o.firstSolution()
			e.Pick = value.Value{}
		}
		m.bind(node, proc, o, pick)
	case Assign:
		m.assign(node, proc, o, o.args[0])
	case Handover:
		e.Msg = t.partner.args[0]
		m.assign(node, proc, o, e.Msg)
		m.pass(node, proc+1, t.partner)
	case Transmit:
		e.Msg = m.transmit(node, proc, o)
	case Cast:
		sent := m.cast(node, proc, step.Pick)
		e.Msg, e.Dests, e.Missed = sent.Msg, sent.Dests, sent.Missed()
	case Deliver:
		e.Msg = o.args[0]
		m.pass(node, proc, o)
	case Tick:
		m.tick(step.Pick)
		err = m.happen(m.eventsAt(m.Time))
	case Connect, Disconnect:
		m.relink(step)
	case Set:
		err = m.set(step)
	case Restart:
		m.restart(node)
	case Inject, Newpkt:
		e.Msg, err = m.inject(e.Step)
	}
	return err
}

// take readies a process for a change, and returns it. One that a State shares is copied
// first. If o is not nil, the process gets the valuation that the calls on the way to o leave.
func (m *Machine) take(node, proc int, o *offer) *Proc {
	i := m.place(node, proc)
	p := m.procs[i]
	if p.sealed() {
		p = m.copyOf(p)
		m.procs[i] = p
	}
	if o != nil && o.via != nil {
		copy(p.Vars, o.vars)
	}
	m.forget(i)
	m.frozen = nil
	return p
}

// copyOf is Proc.copy, in spare room if there is any.
func (m *Machine) copyOf(p *Proc) *Proc {
	if len(m.spare) == 0 {
		return p.copy()
	}
	last := len(m.spare) - 1
	room := m.spare[last]
	m.spare = m.spare[:last]
	*room = Proc{At: p.At, Vars: append(room.Vars[:0], p.Vars...), Sending: p.Sending}
	return room
}

// proceed moves a process to a site, and on through any calls there.
func (m *Machine) proceed(node int, p *Proc, to *Site) {
	p.At = to
	if to.form == syntax.Invoke {
		m.env.attend(node, p.Vars)
		m.enter(p)
	}
}

// pass completes a send or a deliver, which sets no variable.
func (m *Machine) pass(node, proc int, o *offer) {
	p := m.take(node, proc, o)
	m.proceed(node, p, o.site.next[0])
}

// bind completes a guard, whose variables get their values from a pick.
func (m *Machine) bind(node, proc int, o *offer, pick value.Value) {
	p := m.take(node, proc, o)
	for i, v := range o.site.Sets {
		p.Vars[v.Slot] = o.site.guard.Part(pick, i)
	}
	m.proceed(node, p, o.site.next[0])
}

// assign completes an assignment or a receive.
func (m *Machine) assign(node, proc int, o *offer, v value.Value) {
	p := m.take(node, proc, o)
	p.Vars[o.site.Sets[0].Slot] = v
	m.proceed(node, p, o.site.next[0])
}

// transmit begins a transmission, and returns its packet. The process stays at its site until the cast.
func (m *Machine) transmit(node, proc int, o *offer) value.Value {
	p := m.take(node, proc, o)
	p.At = o.site
	timing := m.world.Timing
	switch o.site.form {
	case syntax.Broadcast:
		p.Sending = &Sending{Dests: m.world.Nodes, Msg: o.args[0], Left: timing["LB"], Extra: timing["DB"]}
	case syntax.Groupcast:
		p.Sending = &Sending{Dests: o.args[0], Msg: o.args[1], Left: timing["LG"], Extra: timing["DG"]}
	default:
		p.Sending = &Sending{Dests: value.Set(o.args[0]), Msg: o.args[1], Left: timing["LU"], Extra: timing["DU"]}
	}
	if o.site.form != syntax.Broadcast {
		p.Sending.Meant = p.Sending.Dests
	}
	return p.Sending.Msg
}

// afterCast returns where a sending process goes on. A unicast that has
// reached nobody goes to its second continuation, if it has one.
func (p *Proc) afterCast() *Site {
	if p.Sending.Dests.IsEmpty() {
		return p.At.next[len(p.At.next)-1]
	}
	return p.At.next[0]
}

// cast ends a transmission: every node that has stayed in range receives the packet.
func (m *Machine) cast(node, proc int, pick value.Value) *Sending {
	s := m.Proc(node, proc).Sending
	for dest := range s.Dests.All() {
		receive := m.chosen(dest, pick)
		m.assign(dest.Index(), m.rightmost(dest.Index()), receive, s.Msg)
	}
	m.endSending(node, proc)
	return s
}

// endSending is the sender's part of a cast.
func (m *Machine) endSending(node, proc int) {
	p := m.take(node, proc, nil)
	next := p.afterCast()
	p.Sending = nil
	m.proceed(node, p, next)
}

// tick advances every clock, and every transmission but those of the senders in delay.
func (m *Machine) tick(delay value.Value) {
	m.Time++
	for _, home := range m.layout.homes {
		m.advance(home.Node, home.Proc, delay)
	}
}

// advance is the part of a tick that concerns one process.
func (m *Machine) advance(node, proc int, delay value.Value) {
	p := m.take(node, proc, nil)
	if p.Vars[clockSlot] == value.Int(math.MaxInt64) {
		panic(p.At.At.Errorf("the clock of %s cannot advance: %s", m.Addr(node), value.ErrOverflow))
	}
	p.Vars[clockSlot] = value.Add(p.Vars[clockSlot], value.Int(1))
	if p.Sending == nil {
		m.proceed(node, p, p.At) // a call may have been waiting for the clock
		return
	}
	s := *p.Sending               // a copy, since earlier states may share it
	if s.Dests == m.world.Nodes { // as for a new broadcast; to intersect would give the same, but make garbage
		s.Dests = m.Range(node)
	} else {
		s.Dests = m.Range(node).Intersect(s.Dests)
	}
	if delay.Has(m.sender(node, proc)) {
		s.Extra--
	} else {
		s.Left--
	}
	p.Sending = &s
}
