package awn

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
	"awndb/awn/value"
)

// A Reason is a part of a formula, with what makes it true or false; or a part of an
// expression, with how it comes by its value.
type Reason = eval.Reason

// Shown is a value that a Reason is about, with its name and its type.
type Shown = eval.Shown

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
		a, assumed := m.doubt(&m.asking, s)
		if !holds && assumed {
			reasons = []Reason{{Text: s.At.Phrase(), Facts: []string{a.String()}}}
		}
	}
	conjuncts := m.code.Explain(env, s.guard, pick)
	return holds, append(reasons, conjuncts...), nil
}

// valuationAt returns the valuation in which a process would come to a site through the
// calls that are sides of its choice, or else its own.
func (m *Machine) valuationAt(h Home, s *Site) (vars []value.Value, err error) {
	p := m.Proc(h.Node, h.Proc)
	if p.Sending != nil {
		return p.Vars, nil
	}
	defer m.env.Catch(&err)
	for _, o := range m.offered(h.Node, h.Proc) { // several calls may lead there
		if o.site == s {
			return o.vars, nil
		}
	}
	m.env.attend(h.Node, p.Vars)
	if found := m.valuationBehind(p.At, s); found != nil {
		return found, nil
	}
	return p.Vars, nil
}

// valuationBehind looks for a site among the alternatives of another, from the valuation attended to. It may return nil.
func (m *Machine) valuationBehind(at, wanted *Site) []value.Value {
	vars := m.env.Vars
	alternatives := at.Alternatives()
	if slices.Contains(alternatives, wanted) {
		return vars
	}
	for _, s := range alternatives {
		if s.callee == nil {
			continue
		}
		m.env.Vars = slices.Clone(vars)
		called := m.call(s)
		if !called {
			continue
		}
		if found := m.valuationBehind(s.callee.Body, wanted); found != nil {
			return found
		}
	}
	return nil
}

// ExplainQuery gives the reason for the value of a formula.
func (m *Machine) ExplainQuery(q *Query, h Home) (r Reason, err error) {
	env := &m.askAbout(q, h).Env
	defer env.Catch(&err)
	return m.code.ExplainFormula(env, q.expr), nil
}

// ExplainChoice says what the options of a guard have in common in a process's valuation, and why.
// It returns nothing for a site that is no choice, and for a guard that is false.
func (m *Machine) ExplainChoice(h Home, s *Site) (reasons []Reason, err error) {
	vars, err := m.valuationAt(h, s)
	if err != nil {
		return nil, err
	}
	env := &m.ask(h.Node, vars).Env
	defer env.Catch(&err)
	return m.explainChoice(env, s), nil
}

func (m *Machine) explainChoice(env *eval.Env, s *Site) []Reason {
	if s.guard == nil || !s.guard.Chooses {
		return nil
	}
	first := s.guard.First(env)
	if !first.Defined() {
		return nil
	}
	return []Reason{m.code.ExplainChoice(env, s.guard, first)}
}

// Derive says how the values at a site that is no guard would come about in a process's
// valuation, wherever control is. For an assignment, the first of its Values is the new one.
func (m *Machine) Derive(h Home, s *Site) (r Reason, err error) {
	vars, err := m.valuationAt(h, s)
	if err != nil {
		return r, err
	}
	env := &m.ask(h.Node, slices.Clone(vars)).Env
	defer env.Catch(&err)
	return m.walkThrough(env, Pass{Home: h, Site: s}), nil
}

// ExplainStep returns the Passes of an enabled step, and a reason for each: how
// its values come about, in the valuation that the passes before it have left.
func (m *Machine) ExplainStep(step Step) (passes []Pass, reasons []Reason, err error) {
	passes, err = m.Passes(nil, step)
	if err != nil {
		return nil, nil, err
	}
	defer m.asking.Catch(&err)
	valuations := map[Home][]value.Value{}
	for _, p := range passes {
		proc := m.Proc(p.Node, p.Proc)
		if valuations[p.Home] == nil {
			valuations[p.Home] = slices.Clone(proc.Vars)
		}
		if proc.Sending != nil && p.Site.transmits() { // its message was made when it began
			r := statementAt(p.Site)
			r.Parts = []Reason{eval.Statement(Shown{Name: "message", Value: proc.Sending.Msg, Type: m.checked.Msg})}
			reasons = append(reasons, r)
			continue
		}
		env := &m.ask(p.Node, valuations[p.Home]).Env
		reasons = append(reasons, m.walkThrough(env, p))
	}
	return passes, reasons, nil
}

func statementAt(s *Site) Reason { return Reason{Text: s.At.Phrase(), Plain: true, At: s.At} }

// walkThrough explains a pass, and changes the valuation in env as the pass does.
func (m *Machine) walkThrough(env *eval.Env, p Pass) Reason {
	s := p.Site
	r := statementAt(s)
	if cause := m.undefined(env, s); cause != "" {
		r.Facts = []string{cause}
		return r
	}

	switch s.form {
	case syntax.Guard:
		r.Parts = slices.Concat(m.explainChoice(env, s), m.code.Explain(env, s.guard, p.value))
		bindThrough(env, p)
	case syntax.Receive:
		r.Parts = bindThrough(env, p)
	case syntax.Assign:
		v := s.Sets[0]
		derived := m.code.Derive(env, v.Name, s.exprs[0])
		r.Parts, r.Values = derived.Parts, derived.Values
		if r.Parts == nil {
			r.Parts = []Reason{derived}
		}
		env.Vars[v.Slot] = s.exprs[0].Eval(env)
	case syntax.Invoke:
		r.Parts = m.explainCall(env, s)
		m.callIn(env, s) // no argument is undefined
	default:
		for _, e := range s.exprs {
			r.Parts = append(r.Parts, m.code.Derive(env, e.At.Phrase(), e))
		}
	}
	return r
}

// bindThrough sets what a guard or a receive binds, and states that.
func bindThrough(env *eval.Env, p Pass) (reasons []Reason) {
	for _, v := range p.Site.Sets {
		if x := p.Binds(v); x.Defined() {
			env.Vars[v.Slot] = x
			reasons = append(reasons, eval.Statement(Shown{Name: v.Name, Value: x, Type: v.Type}))
		}
	}
	return reasons
}

// explainCall gives the arguments of a call by the names of the parameters, and names what the call leaves behind.
func (m *Machine) explainCall(env *eval.Env, s *Site) (reasons []Reason) {
	const fewKept = 4 // more than that many make an aside
	passed := map[int]bool{}
	for _, argument := range s.passing {
		reasons = append(reasons, m.code.Derive(env, m.Vars[argument.slot].Name, argument.value))
		passed[argument.slot] = true
	}

	kept := Reason{Text: "passed on as they are", Plain: true}
	for _, v := range s.callee.Params {
		if !passed[v.Slot] {
			kept.Parts = append(kept.Parts, eval.Statement(Shown{Name: v.Name, Value: env.Vars[v.Slot], Type: v.Type}))
		}
	}
	if kept.Parts != nil {
		kept.Aside = len(kept.Parts) > fewKept
		reasons = append(reasons, kept)
	}

	var dropped []string
	for _, slot := range s.drops {
		dropped = append(dropped, m.Vars[slot].Name)
	}
	if dropped != nil {
		reasons = append(reasons, Reason{Text: fmt.Sprint("left behind: ", strings.Join(dropped, ", ")), Plain: true})
	}
	return reasons
}
