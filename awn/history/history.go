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
	"awndb/awn/memory"
	"awndb/awn/value"
)

// A History is a tree of branches with a cursor.
type History struct {
	Net *awn.Network

	branches []*Branch
	forks    map[opening][]*Branch // those that have a step of their own, by the first
	saved    *savepoint            // the last one, or nil
	size     int                   // the steps that the branches store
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

// An opening is a step from a state. Different picks may share their hash.
type opening struct {
	position
	move awn.Move
	pick uint64
}

const maxRecent = 128

// New returns a history with one branch and no steps.
func New(net *awn.Network) *History {
	first := &Branch{ID: 1}
	h := &History{Net: net, branches: []*Branch{first}, branch: first, forks: map[opening][]*Branch{}}
	h.start()
	h.fine = max(64, len(net.Nodes))
	h.spacing = h.fine * min(max(len(net.Nodes), 16), 6400/h.fine+4)
	return h
}

// start gives the history its first state, and machines and caches that know no other.
func (h *History) start() {
	first := h.Net.Start
	h.branches[0].checkpoints = []at[*awn.State]{{0, first}}
	h.machine, h.scratch = h.Net.NewMachine(first), h.Net.NewMachine(first)
	h.previous, h.saved = map[awn.Move]value.Value{}, nil
	h.recent, h.order = map[position]*awn.State{}, nil
}

// Machine returns a machine in the state at the cursor. The caller must not move it.
func (h *History) Machine() *awn.Machine { return h.machine }

// Cursor returns the number of steps that lead to the current state.
func (h *History) Cursor() int { return h.cursor }

// Branch returns the current branch.
func (h *History) Branch() *Branch { return h.branch }

// Branches returns all branches by ID, each after its parent.
func (h *History) Branches() []*Branch { return h.branches }

// Size returns the number of steps in the tree.
func (h *History) Size() int { return h.size }

// Fork starts a new branch at the cursor.
func (h *History) Fork() *Branch {
	h.branch = h.branch.Owner(h.cursor).sprout(len(h.branches)+1, h.cursor)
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
		h.extend(e)
	}
	if h.cursor%(4*h.fine) == 0 { // most runs are never rewound
		h.passed(h.machine, h.branch, h.cursor)
	}
	return e, nil
}

// extend adds to the current branch the step that the machine has just taken.
func (h *History) extend(e awn.Effect) {
	b := h.branch
	h.willGrow(b)
	b.record(e)
	h.size++
	h.derive(b, h.cursor, e, h.machine)
	if b.Parent != nil && b.Len() == b.Fork+1 {
		key := b.opening()
		h.forks[key] = append(h.forks[key], b)
	}
}

// derive keeps what replaying would give as well: the message of step n, and now and then the state after it.
func (h *History) derive(b *Branch, n int, e awn.Effect, after *awn.Machine) {
	switch e.Kind {
	case awn.Cast, awn.Deliver, awn.Newpkt, awn.Inject:
		b.messages = append(b.messages, Message{n, after.Time, e})
	}
	if n%h.spacing == 0 {
		b.checkpoints = append(b.checkpoints, at[*awn.State]{n, after.Freeze()})
	}
}

// opening returns the first step that a forked branch has of its own.
func (b *Branch) opening() opening {
	step := b.Step(b.Fork + 1)
	return opening{position{b.Parent, b.Fork}, step.Move, step.Pick.Hash()}
}

// follow makes current a branch that goes on from the cursor with a step, forking if none does.
func (h *History) follow(step awn.Step) {
	next := h.cursor + 1
	goesOn := func(b *Branch) bool {
		return next <= b.Len() && b.Move(next) == step.Move && value.Equal(b.Step(next).Pick, step.Pick)
	}
	if goesOn(h.branch) {
		return
	}
	owner := h.branch.Owner(h.cursor)
	forks := h.forks[opening{position{owner, h.cursor}, step.Move, step.Pick.Hash()}]
	if goesOn(owner) {
		h.branch = owner
	} else if i := slices.IndexFunc(forks, goesOn); i >= 0 {
		h.branch = forks[i]
	} else {
		h.Fork()
	}
}

// passed keeps the machine's state, which is state n of b, among the recent ones if n is on the fine spacing.
func (h *History) passed(m *awn.Machine, b *Branch, n int) {
	if n%h.fine != 0 {
		return
	}
	if memory.Tight() {
		h.forgetRecent()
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

func (h *History) forgetRecent() {
	clear(h.recent)
	h.order = nil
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
		if _, err := m.Redo(b.Step(now)); err != nil {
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
		if _, err = h.scratch.Redo(b.Step(n + 1)); err == nil {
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
