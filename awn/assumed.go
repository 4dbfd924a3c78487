package awn

import (
	"fmt"
	"slices"

	"awndb/awn/internal/check"
)

// An Assumption is a guard at which a machine has not tried every value of a variable, or not with the same chance.
// Unless a field says otherwise, the guard held, and the variable kept its first value.
type Assumption struct {
	Site *Site
	Var  *Var

	False     bool // the guard was taken to be false, since none of a few values fitted
	Abandoned bool // the search for a value gave up, so some options may be missing
	Uneven    bool // a pick was drawn, but some were likelier than others
}

func (a Assumption) String() string {
	switch {
	case a.False:
		return fmt.Sprintf("the guard at %s counts as false where none of a few simple values of %s fits", a.Site, a.Var.Name)
	case a.Abandoned:
		return fmt.Sprintf("the search for a value of %s at %s gave up, so options may be missing there", a.Var.Name, a.Site)
	case a.Uneven:
		return fmt.Sprintf("some options at %s were likelier than others, since they could be neither listed nor counted", a.Site)
	}
	return fmt.Sprintf("the open choice of %s at %s kept its first value", a.Var.Name, a.Site)
}

// Assumed returns the assumptions that the machine has made since the last call.
func (m *Machine) Assumed() []Assumption {
	made := m.assumed
	m.assumed = nil
	return made
}

func (m *Machine) assume(a Assumption) {
	if !slices.Contains(m.assumed, a) {
		m.assumed = append(m.assumed, a)
	}
}

// kept notes what was assumed in listing or drawing the options of a guard: that the open
// variables keep their first values, and that there is no option where none of a few values fitted.
func (m *Machine) kept(s *Site, open []*check.Var) {
	for _, v := range m.globals(open) {
		m.assume(Assumption{Site: s, Var: v})
	}
	if a, ok := m.doubt(&m.env, s); ok {
		m.assume(a)
	}
	if v := s.guard.Abandoned(&m.env.Env); v != nil {
		m.assume(Assumption{Site: s, Var: m.Vars[v.For.Slot], Abandoned: true})
	}
}

// doubt returns the assumption behind a guard that an evaluator has just found false, if there is one.
func (m *Machine) doubt(e *evaluator, s *Site) (a Assumption, ok bool) {
	guessed := s.guard.Guessed(&e.Env)
	if guessed == nil {
		return Assumption{}, false
	}
	return Assumption{Site: s, Var: m.Vars[guessed.For.Slot], False: true}, true
}
