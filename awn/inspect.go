package awn

import (
	"fmt"
	"slices"

	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
)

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
	env := &m.askAbout(q, h).Env
	defer env.Catch(&err)
	return m.code.Undefined(env, q.expr), nil
}

// Obstacles says what is stuck: casts that wait for a receiver, and so hold up
// time; assignments, actions and calls with an undefined argument; and guards that
// are only assumed to be false.
func (m *Machine) Obstacles() (causes []string, err error) {
	defer m.env.Catch(&err)
	for i, p := range m.procs {
		node, proc := m.layout.homes[i].Node, m.layout.homes[i].Proc
		for _, t := range m.transitions(node) {
			deaf := m.deaf(&t)
			if deaf != noNode && int(t.Proc) == proc {
				causes = append(causes, fmt.Sprintf("the cast of %s at %s waits for %s, which is at %s and does not offer receive",
					m.Addr(node), p.At, m.Addr(deaf), m.Proc(deaf, m.rightmost(deaf)).At))
			}
		}
		if p.Sending == nil {
			m.env.attend(node, p.Vars)
			causes = m.stuck(causes, node, p.At)
		}
	}
	return causes, nil
}

// stuck appends what is undefined or only assumed false in the alternatives of a site, and in those that they call.
func (m *Machine) stuck(causes []string, node int, at *Site) []string {
	vars := m.env.Vars
	for _, s := range at.Alternatives() {
		m.env.Vars = slices.Clone(vars)
		cause := m.undefined(&m.env.Env, s)
		switch {
		case cause != "":
			causes = append(causes, fmt.Sprintf("%s cannot move at %s: %s", m.Addr(node), s, cause))
		case s.callee != nil:
			called := m.call(s)
			if called {
				causes = m.stuck(causes, node, s.callee.Body)
			}
		case s.guard != nil && s.guard.Open:
			holds := s.guard.First(&m.env.Env).Defined()
			a, assumed := m.doubt(&m.env, s)
			if !holds && assumed {
				causes = append(causes, fmt.Sprintf("on %s, %s", m.Addr(node), a))
			}
		}
	}
	return causes
}
