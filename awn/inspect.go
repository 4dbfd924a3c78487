package awn

import (
	"cmp"
	"fmt"
	"slices"

	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
	"awndb/awn/value"
)

// A Pass is a site that a step takes a process through.
type Pass struct {
	Home
	Site *Site

	offered *Site          // by the step; nil for the calls on the way to it
	vars    *[]value.Value // there, until the machine moves; a pointer, so that passes can be compared
	value   value.Value    // what it picks or receives
}

// Binds returns the value that the step's guard or receive gives a variable, as seen
// from there or from the calls after it. It is undefined if there is none.
func (p Pass) Binds(v *Var) value.Value {
	if !p.value.Defined() {
		return value.Value{}
	}
	s := p.offered
	switch i := slices.Index(s.Sets, v); {
	case i < 0:
		return value.Value{}
	case s.guard != nil:
		return s.guard.Part(p.value, i)
	}
	return p.value
}

// Passes appends the sites that an enabled step would pass: its own, the send or
// the receives that go with it, and the calls that each leads to.
func (m *Machine) Passes(passes []Pass, step Step) (_ []Pass, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(step.Move)
	if err != nil {
		return passes, err
	}
	add := func(h Home, o *offer, v value.Value, next *Site) {
		for _, s := range o.via {
			passes = append(passes, Pass{Home: h, Site: s})
		}
		passes = append(passes, Pass{h, o.site, o.site, &o.vars, v})
		for ; next != nil && next.form == syntax.Invoke; next = next.callee.Body {
			passes = append(passes, Pass{h, next, o.site, &o.vars, v})
		}
	}
	complete := func(h Home, o *offer, v value.Value) {
		if o != nil {
			add(h, o, v, o.site.next[0])
		}
	}
	var none value.Value
	switch h := t.Home(); t.Kind {
	case Transmit:
		add(h, t.offer, none, nil)
	case Cast:
		p := m.Proc(h.Node, h.Proc)
		add(h, &offer{site: p.At, vars: p.Vars}, none, p.afterCast())
		for d := range p.Sending.Dests.All() {
			complete(Home{d.Index(), m.width - 1}, m.chosen(d, step.Pick), p.Sending.Msg)
		}
	case Inject, Newpkt:
		complete(Home{h.Node, m.width - 1}, m.receiver(h.Node, 0), m.newpkt(h.Node, cmp.Or(step.Pick, m.firstPick(&t))))
	case Handover:
		complete(h, t.offer, t.partner.args[0])
		complete(Home{h.Node, h.Proc + 1}, t.partner, none)
	case Guard:
		complete(h, t.offer, cmp.Or(step.Pick, t.offer.args[0]))
	default:
		complete(h, t.offer, none)
	}
	return passes, nil
}

// EvalAt returns the value of a query just before a pass. It sees what a guard or
// a receive is about to bind, and what only another process of the node has.
func (m *Machine) EvalAt(q *Query, p Pass) (value.Value, error) {
	vars := slices.Clone(m.Proc(p.Node, p.Proc).Vars)
	if p.vars != nil {
		copy(vars, *p.vars)
	}
	for slot, v := range vars {
		vars[slot] = cmp.Or(v, m.State.Var(p.Node, slot))
	}
	for _, v := range m.Vars {
		vars[v.Slot] = cmp.Or(p.Binds(v), vars[v.Slot])
	}
	return m.ask(p.Node, vars).value(q.expr)
}

// Ready returns the sites that a process offers now, whether or not a partner is there.
func (m *Machine) Ready(h Home) (sites []*Site, err error) {
	defer m.env.Catch(&err)
	for _, o := range m.offered(h.Node, h.Proc) {
		sites = append(sites, o.site)
	}
	return sites, nil
}

// Alone reports whether all that a process offers concerns nobody else: no send or receive.
func (m *Machine) Alone(h Home) bool {
	return !slices.ContainsFunc(m.offered(h.Node, h.Proc), func(o offer) bool {
		return o.site.form == syntax.Send || o.site.form == syntax.Receive
	})
}

// undefined says which argument of a site has no value, or "".
func (m *Machine) undefined(env *eval.Env, s *Site) string {
	for _, e := range s.exprs {
		if !e.Eval(env).Defined() {
			return m.code.Undefined(env, e)
		}
	}
	return ""
}

// Undefined says which part of a query has no value.
func (m *Machine) Undefined(q *Query, h Home) (cause string, err error) {
	env := &m.askAt(h).Env
	defer env.Catch(&err)
	return m.code.Undefined(env, q.expr), nil
}

// Obstacles says what is stuck: casts that wait for a receiver, and so hold up
// time; assignments, actions and calls with an undefined argument; and guards that
// are only assumed to be false.
func (m *Machine) Obstacles() (causes []string, err error) {
	defer m.env.Catch(&err)
	for i, p := range m.procs {
		node := i / m.width
		for _, t := range m.transitions(node) {
			if d := m.deaf(&t); d >= 0 && int(t.Proc) == i%m.width {
				causes = append(causes, fmt.Sprintf("the cast of %s at %s waits for %s, which is at %s and does not offer receive",
					m.Addr(node), p.At, m.Addr(d), m.Proc(d, m.width-1).At))
			}
		}
		if p.Sending == nil {
			m.env.attend(node, p.Vars)
			causes = m.stuck(causes, node, p.At)
		}
	}
	return causes, nil
}

// stuck appends what is undefined in the alternatives of a site, and in those that they call.
func (m *Machine) stuck(causes []string, node int, at *Site) []string {
	vars := m.env.Vars
	for _, s := range at.Alternatives() {
		m.env.Vars = slices.Clone(vars)
		if cause := m.undefined(&m.env.Env, s); cause != "" {
			causes = append(causes, fmt.Sprintf("%s cannot move at %s: %s", m.Addr(node), s, cause))
		} else if s.callee != nil && m.call(s) {
			causes = m.stuck(causes, node, s.callee.Body)
		} else if s.guard != nil && s.guard.Open && !s.guard.First(&m.env.Env).Defined() {
			if a, ok := m.doubt(&m.env, s); ok {
				causes = append(causes, fmt.Sprintf("on %s, %s", m.Addr(node), a))
			}
		}
	}
	return causes
}

// A Reason is a part of a formula, with what makes it true or false.
type Reason = eval.Reason

// Explain judges a site in a process's valuation, wherever control is. For a
// guard it gives a reason for each conjunct, with the pick if that is defined;
// for another site, what is undefined.
func (m *Machine) Explain(h Home, s *Site, pick value.Value) (holds bool, reasons []Reason, err error) {
	vars, err := m.valuationAt(h, s)
	if err != nil {
		return false, nil, err
	}
	env := &m.ask(h.Node, vars).Env
	defer env.Catch(&err)
	switch {
	case s.guard == nil:
		if cause := m.undefined(env, s); cause != "" {
			return false, []Reason{{Text: s.At.Phrase(), Facts: []string{cause}}}, nil
		}
		return true, nil, nil
	case pick.Defined():
		holds = s.guard.Accepts(env, pick)
	default:
		holds = s.guard.First(env).Defined()
		if a, ok := m.doubt(&m.asking, s); ok && !holds {
			reasons = []Reason{{Text: s.At.Phrase(), Facts: []string{a.String()}}}
		}
	}
	return holds, append(reasons, m.code.Explain(env, s.guard, pick)...), nil
}

// valuationAt returns the valuation in which a process offers a site, or else its own.
func (m *Machine) valuationAt(h Home, s *Site) (vars []value.Value, err error) {
	defer m.env.Catch(&err)
	vars = m.Proc(h.Node, h.Proc).Vars
	for _, o := range m.offered(h.Node, h.Proc) {
		if o.site == s {
			vars = o.vars
		}
	}
	return vars, nil
}

// ExplainQuery gives the reason for the value of a formula.
func (m *Machine) ExplainQuery(q *Query, h Home) (r Reason, err error) {
	env := &m.askAt(h).Env
	defer env.Catch(&err)
	return m.code.ExplainFormula(env, q.expr), nil
}
