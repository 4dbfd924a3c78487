package awn

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// A Site is a place in a process: a choice, a guard, an assignment, an action or a call.
type Site struct {
	ID      int
	Process *Process // nil for the calls that start a node
	Line    int
	At      source.Span
	Sets    []*Var // what it assigns, receives or binds
	Reads   []*Var // for a call, without what it merely hands on

	form   syntax.Form
	parent *Site
	next   []*Site
	exprs  []eval.Expr
	guard  *eval.Guard
	label  string

	callee  *Process
	passing []setting // the arguments of a call that are not simply the parameter
	drops   []int     // the slots that a call leaves behind
}

type label struct {
	kind Kind
	text string
}

// String returns PROCESS:LINE.
func (s *Site) String() string {
	if s.Process == nil {
		return "NODE"
	}
	return fmt.Sprintf("%s:%d", s.Process.Name, s.Line)
}

// IsGuard reports whether s is a guard.
func (s *Site) IsGuard() bool { return s.form == syntax.Guard }

// IsReceive reports whether s is a receive.
func (s *Site) IsReceive() bool { return s.form == syntax.Receive }

// Action returns the word with which s begins, such as broadcast.
func (s *Site) Action() string {
	word, _, _ := strings.Cut(s.At.Text(), "(")
	return strings.TrimSpace(word)
}

// Alternatives returns the sites that s offers: itself, unless it is a choice.
func (s *Site) Alternatives() (all []*Site) {
	if s.form != syntax.Choice {
		return []*Site{s}
	}
	for _, n := range s.next {
		all = append(all, n.Alternatives()...)
	}
	return all
}

// After reports whether s comes after earlier in the same process, with no call between.
func (s *Site) After(earlier *Site) bool {
	return s.parent != nil && (s.parent == earlier || s.parent.After(earlier))
}

// Sources returns the variables from which s works out v, and whether it gives v a
// value at all. If v is nil, the question is about the message that s sends.
func (m *Model) Sources(s *Site, v *Var) (from []*Var, sets bool) {
	switch {
	case v == nil:
		if s.form != syntax.Send && kinds[s.form] != Transmit {
			return nil, false
		}
		return m.globals(s.exprs[len(s.exprs)-1].Free), true
	case s.callee == nil:
		return s.Reads, slices.Contains(s.Sets, v)
	}
	for _, argument := range s.passing {
		if argument.slot == v.Slot {
			return m.globals(argument.value.Free), true
		}
	}
	return nil, false
}

// kinds gives the transition that starts at each form.
var kinds = [...]Kind{
	syntax.Guard: Guard, syntax.Assign: Assign, syntax.Receive: Handover, syntax.Deliver: Deliver,
	syntax.Broadcast: Transmit, syntax.Groupcast: Transmit, syntax.Unicast: Transmit,
}

func (m *Model) compileProcesses(c *eval.Compiler) {
	processes := map[*check.Process]*Process{}
	for _, p := range m.checked.Processes {
		processes[p] = &Process{Name: p.Name, At: p.At, Lines: p.Lines, Params: m.globals(p.Params)}
		m.Processes = append(m.Processes, processes[p])
	}
	m.labelled = map[label]*Site{}
	alike := map[label]int{}
	for _, t := range m.checked.Terms { // each after its parent
		s := &Site{ID: t.ID, Process: processes[t.Process], Line: t.Line, At: t.At, form: t.Form, callee: processes[t.Callee]}
		m.Sites = append(m.Sites, s)
		m.compileSite(c, s, t)
		switch {
		case t.Parent != nil:
			s.parent = m.Sites[t.Parent.ID]
			s.parent.next = append(s.parent.next, s)
		case s.Process != nil:
			s.Process.Body = s
		default:
			m.node = append(m.node, s)
		}
		key := label{kinds[s.form], s.String()}
		alike[key]++
		if alike[key] > 1 {
			key.text += fmt.Sprintf(".%d", alike[key])
		}
		s.label, m.labelled[key] = key.text, s
	}
	senders := 0
	for _, s := range m.node {
		if reaches(s, map[*Site]bool{}, func(s *Site) bool { return kinds[s.form] == Transmit }) {
			senders++
		}
	}
	m.delayType, m.severalSenders = types.Of(types.Set, types.Of(types.Addr)), senders > 1
	if m.severalSenders {
		m.delayType = numbered
	}
}

func (m *Model) globals(list []*check.Var) (vars []*Var) {
	for _, v := range list {
		if v != nil && v.For != nil {
			v = v.For
		}
		if v != nil && v.Global && !slices.Contains(vars, m.Vars[v.Slot]) {
			vars = append(vars, m.Vars[v.Slot])
		}
	}
	return vars
}

func (m *Model) compileSite(c *eval.Compiler, s *Site, t *check.Term) {
	var free []*check.Var
	for _, e := range t.Exprs {
		free = append(free, e.Free...)
	}
	s.Reads, s.Sets = m.globals(free), m.globals([]*check.Var{t.Var})
	if s.form == syntax.Guard {
		s.guard, s.Sets = c.Guard(t.Exprs[0]), m.globals(t.Exprs[0].Binds)
		return
	}
	for _, e := range t.Exprs {
		s.exprs = append(s.exprs, c.Expr(e))
	}
	if s.form != syntax.Invoke {
		return
	}
	free = nil
	for i, p := range t.Callee.Params {
		if e := t.Exprs[i]; e.Op != check.Ref || e.Var != p || t.Process == nil || !slices.Contains(t.Bound, p) {
			s.passing = append(s.passing, setting{p.Slot, s.exprs[i]})
			free = append(free, e.Free...)
		}
	}
	s.Reads = m.globals(free)
	for _, v := range t.Bound {
		if v.Slot != 0 && !slices.Contains(t.Callee.Params, v) {
			s.drops = append(s.drops, v.Slot)
		}
	}
}

// reaches reports whether control can get from s to a site that is wanted.
// It follows calls only if it has a map to note them in.
func reaches(s *Site, seen map[*Site]bool, wanted func(*Site) bool) bool {
	if s.callee != nil && seen != nil && !seen[s.callee.Body] {
		seen[s.callee.Body] = true
		if reaches(s.callee.Body, seen, wanted) {
			return true
		}
	}
	return wanted(s) || slices.ContainsFunc(s.next, func(n *Site) bool { return reaches(n, seen, wanted) })
}
