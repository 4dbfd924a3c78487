package awn

import (
	"slices"

	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
	"awndb/awn/value"
)

// offers is what a process is ready to do.
type offers struct {
	known bool
	list  []offer
}

// An offer is a guard that holds, or another prefix whose arguments are defined.
type offer struct {
	site *Site
	via  []*Site        // the calls on the way to it
	vars []value.Value  // the valuation after them
	args [2]value.Value // the values of the site's expressions; see also firstSolution
}

// firstSolution returns the first pick of a guard.
func (o *offer) firstSolution() value.Value { return o.args[0] }

// offered returns the offers of a process, working them out if it has changed.
func (m *Machine) offered(node, proc int) []offer {
	o := &m.offers[m.place(node, proc)]
	if !o.known {
		p := m.Proc(node, proc)
		o.list = o.list[:0]
		if p.Sending == nil {
			m.env.attend(node, p.Vars)
			o.list = m.gather(o.list, p.At, nil)
		}
		o.known = true
	}
	return o.list
}

// gather appends what a site offers in the valuation attended to.
func (m *Machine) gather(list []offer, s *Site, via []*Site) []offer {
	var args [2]value.Value
	switch s.form {
	case syntax.Choice:
		return m.gatherChoice(list, s, via)
	case syntax.Invoke:
		vars := m.env.Vars
		m.env.Vars = slices.Clone(vars)
		called := m.call(s)
		if called {
			longer := append(slices.Clip(via), s) // in an array of its own, since other offers hold via
			list = m.gather(list, s.callee.Body, longer)
		}
		m.env.Vars = vars
		return list
	case syntax.Guard:
		args[0] = s.guard.First(&m.env.Env)
		if !args[0].Defined() {
			if a, ok := m.doubt(&m.env, s); ok {
				m.assume(a)
			}
			return list
		}
	default:
		defined := m.evalArgs(s, &args)
		if !defined {
			return list
		}
	}
	return append(list, offer{site: s, via: via, vars: m.env.Vars, args: args})
}

// gatherChoice is gather for a choice. An [otherwise] needs no evaluation there.
func (m *Machine) gatherChoice(list []offer, s *Site, via []*Site) []offer {
	lastHeld := false
	for _, alternative := range s.next {
		before := len(list)
		switch {
		case !alternative.otherwise:
			list = m.gather(list, alternative, via)
		case !lastHeld:
			list = append(list, offer{site: alternative, via: via, vars: m.env.Vars, args: [2]value.Value{value.True}})
		}
		lastHeld = len(list) > before
	}
	return list
}

// evalArgs works out the expressions of a site, and reports whether they are all defined.
func (m *Machine) evalArgs(s *Site, args *[2]value.Value) bool {
	for i := range s.exprs {
		args[i] = s.exprs[i].Eval(&m.env.Env)
		if !args[i].Defined() {
			return false
		}
	}
	return true
}

// call turns the valuation attended to into the callee's.
// If an argument is undefined, it changes nothing and returns false.
func (m *Machine) call(s *Site) bool { return m.callIn(&m.env.Env, s) }

// callIn is call for the valuation in env.
func (m *Machine) callIn(env *eval.Env, s *Site) bool {
	m.scratch = m.scratch[:0]
	for i := range s.passing {
		v := s.passing[i].value.Eval(env)
		if !v.Defined() {
			return false
		}
		m.scratch = append(m.scratch, v)
	}
	for _, slot := range s.drops {
		env.Vars[slot] = value.Value{}
	}
	for i, v := range m.scratch {
		env.Vars[s.passing[i].slot] = v
	}
	return true
}

// enter takes the process attended to through the calls at which it stands,
// up to one that has an undefined argument.
func (m *Machine) enter(p *Proc) {
	for p.At.form == syntax.Invoke {
		if !m.call(p.At) {
			return
		}
		p.At = p.At.callee.Body
	}
}
