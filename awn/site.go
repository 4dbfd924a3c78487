package awn

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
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
	label  string // the text of its label

	otherwise bool // it is a guard that only denies the side before it in a choice

	callee  *Process
	passing []setting // the arguments of a call that are not simply the parameter
	drops   []int     // the slots that a call leaves behind
}

// A label names a site in the text of a step: by PROCESS:LINE, with .2, .3 and so on
// for the later ones of the same kind on that line.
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

// IsUnicast reports whether s is a unicast.
func (s *Site) IsUnicast() bool { return s.form == syntax.Unicast }

// OnFailure returns what follows the ">" of a unicast, or nil.
func (s *Site) OnFailure() *Site {
	if !s.IsUnicast() || len(s.next) < 2 {
		return nil
	}
	return s.next[1]
}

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
	if v == nil {
		sends := s.form == syntax.Send || s.transmits()
		if !sends {
			return nil, false
		}
		message := s.exprs[len(s.exprs)-1]
		return m.globals(message.Free), true
	}
	if s.callee == nil {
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
	syntax.Guard:     Guard,
	syntax.Assign:    Assign,
	syntax.Receive:   Handover,
	syntax.Deliver:   Deliver,
	syntax.Broadcast: Transmit,
	syntax.Groupcast: Transmit,
	syntax.Unicast:   Transmit,
}

// transmits reports whether s is a broadcast, a groupcast or a unicast.
func (s *Site) transmits() bool { return kinds[s.form] == Transmit }

// reaches reports whether control can get from s to a site that is wanted.
// It follows calls only if it has a map to note them in.
func reaches(s *Site, seen map[*Site]bool, wanted func(*Site) bool) bool {
	followsCall := s.callee != nil && seen != nil
	if followsCall && !seen[s.callee.Body] {
		seen[s.callee.Body] = true
		if reaches(s.callee.Body, seen, wanted) {
			return true
		}
	}
	if wanted(s) {
		return true
	}
	for _, next := range s.next {
		if reaches(next, seen, wanted) {
			return true
		}
	}
	return false
}
