// Package history keeps every run that a user has made as a tree of steps.
//
// It stores the steps, and a state only every so often. Any other state is
// replayed from the one before it. So that going back step by step stays quick,
// the states that were passed lately are kept at a finer spacing too.
package history

import (
	"errors"

	"awndb/awn"
	"awndb/awn/value"
)

// A History is a tree of branches with a cursor.
type History struct {
	Net *awn.Network

	branches []*Branch
	forks    map[opening][]*Branch // the forked branches that have a step of their own, by the first such step
	saved    *savepoint            // the last one, or nil
	size     int                   // the steps that the branches store
	branch   *Branch
	cursor   int
	machine  *awn.Machine             // in the state at the cursor
	scratch  *awn.Machine             // for looking elsewhere
	previous map[awn.Move]value.Value // the last set that each guard picked

	spacing    int // steps between checkpoints
	fine, near recents
}

// A position names a state of the tree, by the branch that stores the step to it.
type position struct {
	owner *Branch
	step  int
}

// New returns a history with one branch and no steps.
func New(net *awn.Network) *History {
	first := &Branch{ID: 1}
	h := &History{Net: net, branches: []*Branch{first}, branch: first, forks: map[opening][]*Branch{}}
	h.start()
	h.near.apart, h.fine.apart, h.spacing = spacings(len(net.Nodes))
	return h
}

// spacings returns the steps between near states, fine ones and checkpoints. Each is a multiple of the one before.
// The more nodes, the more a state takes to keep, so they grow with their number, as far as a replay stays quick:
// 5 nodes give 4, 64 and 1024 steps; 100 nodes give 25, 400 and 20,000; and 5000 nodes give 312, 4992 and 19,968.
func spacings(nodes int) (near, fine, checkpoints int) {
	const (
		ratio       = 16 // of fine to near, and in a small network of checkpoints to fine
		leastFine   = 64
		finePerNode = 4
		quickBack   = 400    // steps
		quickJump   = 20_000 // steps
	)
	quickFine := min(finePerNode*nodes, quickBack)
	wantedFine := max(quickFine, nodes, leastFine) // in a huge network, keeping a state costs more than the replay
	near = wantedFine / ratio
	fine = near * ratio
	wantedRatio := max(nodes, ratio)
	mostRatio := max(quickJump/fine, 1)
	return near, fine, fine * min(wantedRatio, mostRatio)
}

// start gives the history its first state, and machines and caches that know no other.
func (h *History) start() {
	first := h.Net.Start
	h.branches[0].checkpoints = []at[*awn.State]{{0, first}}
	h.machine = h.Net.NewMachine(first)
	h.scratch = h.Net.NewMachine(first)
	h.previous = map[awn.Move]value.Value{}
	h.saved = nil
	h.forgetRecent()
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

// Take takes a step. Before the end of a branch it follows that branch, or
// another, if one goes on with the same step, and otherwise forks.
func (h *History) Take(step awn.Step) (awn.Effect, error) { return h.TakeBy("", step) }

// TakeBy is Take for a step that the named policy is sure to choose again in this state; see [Passage].
func (h *History) TakeBy(policy string, step awn.Step) (awn.Effect, error) {
	picksSet := step.Kind == awn.Guard && step.Pick.Kind() == value.SetKind
	if picksSet && !step.Pick.IsEmpty() {
		step.Pick = h.shareMembers(step)
	}
	e, err := h.machine.Apply(step)
	if err != nil {
		restoreErr := h.seek(h.machine, h.branch, h.cursor, elsewhere) // the step may be half done
		return e, errors.Join(err, restoreErr)
	}
	if h.cursor < h.branch.Len() {
		h.follow(e.Step)
	}
	h.cursor++
	if h.cursor > h.branch.Len() {
		h.extend(&e, policy)
	}
	h.ranPast(h.cursor)
	return e, nil
}

// shareMembers returns the set that a step picks, made as far as possible of the parts of the one
// that the same guard picked last. Storing both then takes little more than storing one.
func (h *History) shareMembers(step awn.Step) value.Value {
	pick := step.Pick
	if before, ok := h.previous[step.Move]; ok {
		pick = pick.Rebase(before)
	}
	h.previous[step.Move] = pick
	return pick
}

// extend adds to the current branch the step that the machine has just taken.
func (h *History) extend(e *awn.Effect, policy string) {
	b := h.branch
	h.willGrow(b)
	b.record(e.Step)
	b.addToPassage(e.Step, policy, h.machine)
	b.invested = h.machine.Invested()
	h.size++
	h.derive(b, h.cursor, e, h.machine)
	isFirstOwnStep := b.Len() == b.Fork+1
	if b.Parent != nil && isFirstOwnStep {
		h.addOpening(b)
	}
}

// derive keeps what replaying would give as well: the message of step n, and now and then the state after it.
func (h *History) derive(b *Branch, n int, e *awn.Effect, after *awn.Machine) {
	switch e.Kind {
	case awn.Cast, awn.Deliver, awn.Newpkt, awn.Inject:
		b.messages = append(b.messages, Message{N: n, Time: after.Time, Effect: *e})
	}
	if n%h.spacing == 0 {
		b.checkpoints = append(b.checkpoints, at[*awn.State]{n, after.Freeze()})
	}
}
