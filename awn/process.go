package awn

import (
	"fmt"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// compileProcesses makes a Process of each checked one, and a Site of each of their terms.
func (m *Model) compileProcesses(c *eval.Compiler) {
	processes := map[*check.Process]*Process{}
	for _, p := range m.checked.Processes {
		processes[p] = &Process{Name: p.Name, At: p.At, Lines: p.Lines, Params: m.globals(p.Params)}
		m.Processes = append(m.Processes, processes[p])
	}
	for _, t := range m.checked.Terms { // each after its parent
		s := &Site{
			ID:      t.ID,
			Process: processes[t.Process],
			Line:    t.Line,
			At:      t.At,
			form:    t.Form,
			callee:  processes[t.Callee],
		}
		m.Sites = append(m.Sites, s)
		m.compileSite(c, s, t)
		m.attach(s, t.Parent)
		s.otherwise = deniesLastSide(t)
	}
	m.compose()
	m.labelSites()
	m.findSenders()
}

// deniesLastSide reports whether t is the guard [otherwise], right after the side of a choice that it negates.
func deniesLastSide(t *check.Term) bool {
	if t.Form != syntax.Guard || t.Parent == nil || t.Parent.Form != syntax.Choice {
		return false
	}
	conjuncts := t.Exprs[0].Args[0].Operands(check.And)
	if len(conjuncts) != 1 || conjuncts[0].Op != check.Not {
		return false
	}
	sides := t.Parent.Next
	i := slices.Index(sides, t)
	return i > 0 && sides[i-1].Form == syntax.Guard && sides[i-1].Exprs[0] == conjuncts[0].Args[0]
}

// attach puts a site after its parent. One without is the body of a process, or a call that starts a node.
func (m *Model) attach(s *Site, parent *check.Term) {
	switch {
	case parent != nil:
		s.parent = m.Sites[parent.ID]
		s.parent.next = append(s.parent.next, s)
	case s.Process != nil:
		s.Process.Body = s
	}
}

func (m *Model) labelSites() {
	m.labelled = map[label]*Site{}
	alike := map[label]int{}
	for _, s := range m.Sites {
		key := label{kinds[s.form], s.String()}
		alike[key]++
		if nth := alike[key]; nth > 1 {
			key.text += fmt.Sprintf(".%d", nth)
		}
		s.label = key.text
		m.labelled[key] = s
	}
}

// findSenders decides whether a tick's pick can name a sender by its node alone.
func (m *Model) findSenders() {
	for _, c := range m.Compositions {
		senders := 0
		for _, root := range c.calls {
			if reaches(root, map[*Site]bool{}, (*Site).transmits) {
				senders++
			}
		}
		if senders > 1 {
			m.severalSenders = true
		}
	}
	if m.severalSenders {
		m.delayType = numbered
	} else {
		m.delayType = types.Of(types.Set, types.Of(types.Addr))
	}
}

// compileSite compiles the expressions of a term, and notes what they read and set.
func (m *Model) compileSite(c *eval.Compiler, s *Site, t *check.Term) {
	var free []*check.Var
	for _, e := range t.Exprs {
		free = append(free, e.Free...)
	}
	s.Reads = m.globals(free)

	if s.form == syntax.Guard {
		formula := t.Exprs[0]
		s.guard = c.Guard(formula)
		s.Sets = m.globals(formula.Binds)
		return
	}
	if t.Var != nil {
		s.Sets = m.globals([]*check.Var{t.Var})
	}
	for _, e := range t.Exprs {
		s.exprs = append(s.exprs, c.Expr(e))
	}
	if s.form == syntax.Invoke {
		m.compileCall(s, t)
	}
}

// compileCall works out how a call changes the valuation. All processes keep a variable in
// the same slot, so in "P(a, b) := [[c := 1]] P(a, b + c)" the call sets b, drops c and leaves a alone.
func (m *Model) compileCall(s *Site, t *check.Term) {
	var free []*check.Var
	for i, param := range t.Callee.Params {
		arg := t.Exprs[i]
		isParam := arg.Op == check.Ref && arg.Var == param
		handsOn := isParam && t.Process != nil && slices.Contains(t.Bound, param)
		if !handsOn {
			s.passing = append(s.passing, setting{param.Slot, s.exprs[i]})
			free = append(free, arg.Free...)
		}
	}
	s.Reads = m.globals(free)
	for _, v := range t.Bound {
		if v.Slot != clockSlot && !slices.Contains(t.Callee.Params, v) {
			s.drops = append(s.drops, v.Slot)
		}
	}
}

// globals returns the process variables in a list, each once.
// A local one through which a guard binds a process variable counts as that.
func (m *Model) globals(list []*check.Var) (vars []*Var) {
	for _, v := range list {
		if v.For != nil {
			v = v.For
		}
		if v.Global && !slices.Contains(vars, m.Vars[v.Slot]) {
			vars = append(vars, m.Vars[v.Slot])
		}
	}
	return vars
}
