// Package history keeps every run that a user has made as a tree of steps.
//
// It stores the steps, and a state only every so often. Any other state is
// replayed from the one before it. So that going back step by step stays quick,
// the states that were passed lately are kept at a finer spacing too.
package history

import (
	"errors"
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// A History is a tree of branches with a cursor.
type History struct {
	Net *awn.Network

	branches []*Branch
	branch   *Branch
	cursor   int
	machine  *awn.Machine             // in the state at the cursor
	scratch  *awn.Machine             // for looking elsewhere
	previous map[awn.Move]value.Value // the last set that each guard picked

	spacing, fine int // steps between checkpoints, and between recent states
	recent        map[position]*awn.State
	order         []position // of recent, oldest first
}

type position struct {
	owner *Branch
	step  int
}

const maxRecent = 128

// New returns a history with one branch and no steps.
func New(net *awn.Network) *History {
	first := &Branch{ID: 1, checkpoints: []at[*awn.State]{{0, net.Start}}}
	h := &History{
		Net: net, branches: []*Branch{first}, branch: first, machine: net.NewMachine(net.Start), scratch: net.NewMachine(net.Start),
		previous: map[awn.Move]value.Value{}, recent: map[position]*awn.State{},
	}
	h.fine = max(64, len(net.Nodes))
	h.spacing = h.fine * min(max(len(net.Nodes), 16), 6400/h.fine+4)
	return h
}

// Machine returns a machine in the state at the cursor. The caller must not move it.
func (h *History) Machine() *awn.Machine { return h.machine }

// Cursor returns the number of steps that lead to the current state.
func (h *History) Cursor() int { return h.cursor }

// Branch returns the current branch.
func (h *History) Branch() *Branch { return h.branch }

// Branches returns all branches by ID, each after its parent.
func (h *History) Branches() []*Branch { return h.branches }

// Fork starts a new branch at the cursor.
func (h *History) Fork() *Branch {
	h.branch = &Branch{ID: len(h.branches) + 1, Parent: h.branch.Owner(h.cursor), Fork: h.cursor}
	h.branches = append(h.branches, h.branch)
	return h.branch
}

// Take takes a step. Before the end of a branch it follows that branch, or
// another, if one goes on with the same step, and otherwise forks.
func (h *History) Take(step awn.Step) (awn.Effect, error) {
	if step.Kind == awn.Guard && step.Pick.Kind() == value.SetKind && !step.Pick.IsEmpty() {
		if before, ok := h.previous[step.Move]; ok { // so that stored picks share their members
			step.Pick = step.Pick.Rebase(before)
		}
		h.previous[step.Move] = step.Pick
	}
	e, err := h.machine.Apply(step)
	if err != nil {
		return e, errors.Join(err, h.seek(h.machine, h.branch, h.cursor, -1))
	}
	if h.cursor < h.branch.Len() {
		h.follow(e.Step)
	}
	h.cursor++
	if h.cursor > h.branch.Len() {
		h.branch.record(e, h.machine.Time)
		if h.cursor%h.spacing == 0 {
			h.branch.checkpoints = append(h.branch.checkpoints, at[*awn.State]{h.cursor, h.machine.Freeze()})
		}
	}
	if h.cursor%(4*h.fine) == 0 { // most runs are never rewound
		h.passed(h.machine, h.branch, h.cursor)
	}
	return e, nil
}

// follow makes current a branch that goes on from the cursor with a step, forking if none does.
func (h *History) follow(step awn.Step) {
	goesOn := func(b *Branch) bool {
		return h.cursor < b.Len() && b.Owner(h.cursor) == h.branch.Owner(h.cursor) &&
			b.Move(h.cursor+1) == step.Move && value.Equal(b.Step(h.cursor+1).Pick, step.Pick)
	}
	if goesOn(h.branch) {
		return
	}
	if i := slices.IndexFunc(h.branches, goesOn); i >= 0 {
		h.branch = h.branches[i]
	} else {
		h.Fork()
	}
}

// passed keeps the machine's state, which is state n of b, among the recent ones if n is on the fine spacing.
func (h *History) passed(m *awn.Machine, b *Branch, n int) {
	if n%h.fine != 0 {
		return
	}
	if p := (position{b.Owner(n), n}); h.recent[p] == nil {
		h.recent[p] = m.Freeze()
		h.order = append(h.order, p)
		if len(h.order) > maxRecent {
			delete(h.recent, h.order[0])
			h.order = h.order[1:]
		}
	}
}

// seek puts a machine in state n of b. If it is in an earlier state of b, now says which; else -1.
func (h *History) seek(m *awn.Machine, b *Branch, n, now int) error {
	from := b.checkpoint(n)
	for k := n - n%h.fine; k > from.step; k -= h.fine {
		if s := h.recent[position{b.Owner(k), k}]; s != nil {
			from = at[*awn.State]{k, s}
		}
	}
	if now < from.step || now > n {
		m.Reset(from.value)
		now = from.step
	}
	for now < n {
		now++
		if _, err := m.Apply(b.Step(now)); err != nil {
			return err
		}
		h.passed(m, b, now)
	}
	return nil
}

// Goto moves the cursor to state n of a branch, which must have it.
func (h *History) Goto(b *Branch, n int) error {
	now := h.cursor
	if b.Owner(now) != h.branch.Owner(now) {
		now = -1
	}
	h.branch, h.cursor = b, n
	return h.seek(h.machine, b, n, now)
}

// State returns state n of a branch.
func (h *History) State(b *Branch, n int) (*awn.State, error) {
	if b == h.branch && n == h.cursor {
		return h.machine.Freeze(), nil
	}
	err := h.seek(h.scratch, b, n, -1)
	return h.scratch.Freeze(), err
}

// Replay shows visit the states from one to another of a branch, in a machine
// that it must not move. It stops at an error. visit must not call State.
func (h *History) Replay(b *Branch, from, to int, visit func(n int, m *awn.Machine) error) error {
	err := h.seek(h.scratch, b, from, -1)
	for n := from; err == nil; n++ {
		if err = visit(n, h.scratch); err != nil || n == to {
			break
		}
		if _, err = h.scratch.Apply(b.Step(n + 1)); err == nil {
			h.passed(h.scratch, b, n+1)
		}
	}
	return err
}

// Stretch returns a state before n from which replaying up to n is quick.
func (h *History) Stretch(n int) int { return h.branch.checkpoint(n - 1).step }

// Preview returns the state to which a step would lead.
func (h *History) Preview(step awn.Step) (*awn.State, awn.Effect, error) {
	h.scratch.Reset(h.machine.Freeze())
	e, err := h.scratch.Apply(step)
	return h.scratch.Freeze(), e, err
}

// A Tree is a history's content at one moment. Any goroutine may read it.
type Tree struct {
	Branches []*Branch
	Current  *Branch
	Cursor   int
	State    *awn.State
}

// Tree returns the content of the history now.
func (h *History) Tree() Tree {
	t := Tree{Cursor: h.cursor, State: h.machine.Freeze()}
	for _, b := range h.branches {
		c := b.copied()
		if c.Parent != nil {
			c.Parent = t.Branches[c.Parent.ID-1]
		}
		t.Branches = append(t.Branches, &c)
	}
	t.Current = t.Branches[h.branch.ID-1]
	return t
}

// Restore undoes all that has happened since the history returned t.
func (h *History) Restore(t Tree) {
	h.branches = h.branches[:len(t.Branches)]
	for i, b := range h.branches {
		if old := *t.Branches[i]; old.Len() != b.Len() {
			old.Parent = b.Parent
			*b, h.order = old, nil
			clear(h.recent)
		}
	}
	h.branch, h.cursor = h.branches[t.Current.ID-1], t.Cursor
	h.machine.Reset(t.State)
}
