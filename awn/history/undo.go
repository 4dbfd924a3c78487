package history

import (
	"slices"

	"awndb/awn"
)

// A Tree is a history's content at one moment. Any goroutine may read it.
type Tree struct {
	Branches []*Branch
	Current  *Branch
	Cursor   int
	State    *awn.State
}

// Tree returns the content of the history now.
func (h *History) Tree() Tree {
	h.noteEnd()
	t := Tree{Cursor: h.cursor, State: h.machine.Freeze()}
	for _, b := range h.branches {
		c := b.copied()
		if c.Parent != nil { // point at the copies of its ancestors, which are made by now
			c.Parent = t.Branches[c.Parent.ID-1]
			c.leap = t.Branches[c.leap.ID-1]
		}
		t.Branches = append(t.Branches, &c)
	}
	t.Current = t.Branches[h.branch.ID-1]
	return t
}

// Restore undoes all that has happened since the history returned t.
func (h *History) Restore(t Tree) {
	s := &savepoint{
		branches: len(t.Branches),
		current:  h.branches[t.Current.ID-1],
		cursor:   t.Cursor,
		state:    t.State,
	}
	for i, old := range t.Branches {
		if h.branches[i].Len() != old.Len() {
			s.grown = append(s.grown, *old)
		}
	}
	h.rollBack(s)
}

// A savepoint is what it takes to undo all that happens after it.
type savepoint struct {
	branches int // how many there were
	current  *Branch
	cursor   int
	state    *awn.State

	grown   []Branch         // copies of the branches that have grown since, as they were before
	noted   map[*Branch]bool // the branches of which grown has a copy
	growing *Branch          // the one that grew last, which spares most steps a look at noted
}

// Savepoint returns a function that undoes all that happens until the next Savepoint.
// Unlike Tree, it takes no time for the branches that stay as they are.
func (h *History) Savepoint() (undo func()) {
	h.noteEnd()
	s := &savepoint{
		branches: len(h.branches),
		current:  h.branch,
		cursor:   h.cursor,
		state:    h.machine.Freeze(),
		noted:    map[*Branch]bool{},
	}
	h.saved = s
	return func() { h.rollBack(s) }
}

// willGrow lets the savepoint note a branch before it gets another step.
func (h *History) willGrow(b *Branch) {
	s := h.saved
	if s == nil || s.growing == b {
		return
	}
	s.growing = b
	if !s.noted[b] {
		s.noted[b] = true
		s.grown = append(s.grown, b.copied())
	}
}

// rollBack cuts the branches back to what they were at a savepoint, and removes those that are newer.
func (h *History) rollBack(s *savepoint) {
	for _, old := range s.grown {
		h.cutBack(old)
	}
	for _, b := range h.branches[s.branches:] {
		h.size -= b.Len() - b.Fork
		h.dropOpening(b)
		h.forgetRecent()
	}
	h.branches = slices.Delete(h.branches, s.branches, len(h.branches))
	h.branch = s.current
	h.cursor = s.cursor
	h.saved = nil
	h.machine.Reset(s.state)
}

// cutBack makes a branch again what an earlier copy of it is.
func (h *History) cutBack(old Branch) {
	b := h.branches[old.ID-1]
	hadOwnSteps := old.Len() > old.Fork
	if !hadOwnSteps {
		h.dropOpening(b)
	}
	h.size -= b.Len() - old.Len()
	// A copy from a Tree points at the other copies there.
	old.Parent = b.Parent
	old.leap = b.leap
	*b = old
	h.forgetRecent()
}
