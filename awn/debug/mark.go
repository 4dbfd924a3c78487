package debug

import (
	"fmt"
	"maps"
	"slices"

	"awndb/awn/history"
	"awndb/awn/source"
)

// A Mark names a state.
type Mark struct {
	Name, Note   string
	Node         string // the one to look at, or ""
	Branch, Step int
	Pane, Row    string // what a screen is to open and to select there, or ""
}

// A markIndex finds the marks of one slice.
type markIndex struct {
	marks   []Mark
	named   map[string]Mark
	on      map[state][]Mark
	notesOn map[state][]Mark // those that have a note
}

// A state is the same on all branches that share it.
type state struct {
	owner *history.Branch
	step  int
}

// stateOn returns state n of a branch.
func stateOn(b *history.Branch, n int) state { return state{owner: b.Owner(n), step: n} }

// canCatchUp reports whether marks is the slice that x has indexed, with at most some more appended.
func (x *markIndex) canCatchUp(marks []Mark) bool {
	if len(x.marks) > len(marks) {
		return false
	}
	return len(x.marks) == 0 || &x.marks[0] == &marks[0]
}

// indexed returns the index of the marks. It takes in those that were appended,
// and starts again after any other change.
func (s *Session) indexed() *markIndex {
	x := s.index
	if x == nil || !x.canCatchUp(s.Marks) {
		x = &markIndex{named: map[string]Mark{}, on: map[state][]Mark{}, notesOn: map[state][]Mark{}}
	}
	for _, m := range s.Marks[len(x.marks):] {
		at := s.stateOf(m)
		if _, taken := x.named[m.Name]; !taken {
			x.named[m.Name] = m
		}
		x.on[at] = append(x.on[at], m)
		if m.Note != "" {
			x.notesOn[at] = append(x.notesOn[at], m)
		}
	}
	x.marks = s.Marks
	s.index = x
	return x
}

func (s *Session) stateOf(m Mark) state { return stateOn(s.Branches()[m.Branch-1], m.Step) }

// SetMark marks the current state, or moves the mark of that name here.
func (s *Session) SetMark(name, note, node string) {
	if s.HasMark(name) {
		s.dropMark(name)
	}
	s.Marks = append(s.Marks, Mark{Name: name, Note: note, Node: node, Branch: s.Branch().ID, Step: s.Cursor()})
	s.indexed()
}

// dropMark takes a mark out of the index, and out of a copy of the list.
func (s *Session) dropMark(name string) {
	x := s.indexed()
	kept := make([]Mark, 0, len(s.Marks))
	isDropped := func(m Mark) bool { return m.Name == name }
	for _, m := range s.Marks {
		if !isDropped(m) {
			kept = append(kept, m)
			continue
		}
		at := s.stateOf(m)
		x.on[at] = slices.DeleteFunc(x.on[at], isDropped)
		x.notesOn[at] = slices.DeleteFunc(x.notesOn[at], isDropped)
	}
	delete(x.named, name)
	s.Marks = kept
	x.marks = kept
}

// HasMark reports whether there is a mark of that name.
func (s *Session) HasMark(name string) bool {
	_, ok := s.indexed().named[name]
	return ok
}

// Mark finds a mark, and its branch.
func (s *Session) Mark(name string) (Mark, *history.Branch, error) {
	named := s.indexed().named
	m, ok := named[name]
	if !ok {
		return Mark{}, nil, fmt.Errorf("there is no mark %q%s", source.Clip(name), source.Suggest(name, maps.Keys(named)))
	}
	return m, s.Branches()[m.Branch-1], nil
}

// MarksAt returns the marks on state n of the current branch.
func (s *Session) MarksAt(n int) []Mark {
	return slices.Clone(s.indexed().on[stateOn(s.Branch(), n)])
}

// NotesAt is MarksAt for the marks that have a note.
func (s *Session) NotesAt(n int) []Mark {
	return slices.Clone(s.indexed().notesOn[stateOn(s.Branch(), n)])
}
