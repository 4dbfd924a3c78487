package history

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"awndb/awn"
	"awndb/scenarios"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func open(scenario string) *awn.Network { return must(scenarios.Open(scenario, nil)).Network }

// A moment is a state of a run, with what led to it.
type moment struct {
	state    *awn.State
	move     awn.Move
	messages int
}

// A trial holds a history against plain lists of all the states of each branch.
type trial struct {
	h     *History
	runs  [][]moment   // for each branch, in the order of their IDs
	plain *awn.Machine // works out the moments without the history
}

func TestEveryWayToAStateGivesTheSameState(t *testing.T) {
	networks := []*awn.Network{open("figure2"), open("discovery")}
	rapid.Check(t, func(t *rapid.T) {
		net := rapid.SampledFrom(networks).Draw(t, "network")
		h := New(net)
		h.near.apart = rapid.IntRange(1, 3).Draw(t, "near") // small, so that short runs cross checkpoints
		h.fine.apart = h.near.apart * rapid.IntRange(1, 3).Draw(t, "fine")
		h.spacing = h.fine.apart * rapid.IntRange(1, 5).Draw(t, "spacing")
		firstRun := []moment{{state: net.Start}}
		tr := &trial{h: h, runs: [][]moment{firstRun}, plain: net.NewMachine(net.Start)}
		t.Repeat(map[string]func(*rapid.T){
			"wander":                     tr.wander,
			"relink":                     tr.relink,
			"goto":                       tr.jumpAnywhere,
			"back or forward":            tr.jumpNearby,
			"fork":                       tr.fork,
			"look elsewhere":             tr.lookElsewhere,
			"wander and undo":            tr.wanderAndUndo,
			"wander twice and roll back": tr.wanderTwiceAndRollBack,
			"shed and regain":            tr.shedAndRegain,
			"be refused":                 tr.beRefused,
			"":                           tr.check, // after each of the others
		})
	})
}

func (tr *trial) run(b *Branch) []moment { return tr.runs[b.ID-1] }

// past returns the moments up to and including the cursor's.
func (tr *trial) past() []moment { return tr.run(tr.h.Branch())[:tr.h.Cursor()+1] }

// after returns the moment to which a step leads.
func (tr *trial) after(before moment, step awn.Step) moment {
	tr.plain.Reset(before.state)
	effect := must(tr.plain.Apply(step))
	next := moment{state: tr.plain.Freeze(), move: step.Move, messages: before.messages}
	switch effect.Kind {
	case awn.Cast, awn.Deliver, awn.Newpkt:
		next.messages++
	}
	return next
}

// take takes a step in the history and in the lists.
func (tr *trial) take(t *rapid.T, step awn.Step) {
	past := tr.past()
	next := tr.after(past[len(past)-1], step)
	must(tr.h.Take(step))
	b := tr.h.Branch()
	n := tr.h.Cursor()
	switch {
	case b.ID > len(tr.runs): // it has forked
		tr.runs = append(tr.runs, append(slices.Clone(past), next))
	case n == len(tr.run(b)): // it has made a branch longer
		tr.runs[b.ID-1] = append(slices.Clip(tr.run(b)), next)
	case !tr.run(b)[n].state.Equal(next.state):
		t.Fatalf("step %d follows branch %d, which goes elsewhere", n, b.ID)
	}
}

// wander takes random steps. There are few seeds, so that it often goes a way that it has gone before.
func (tr *trial) wander(t *rapid.T) {
	seed := rapid.Uint64Range(0, 3).Draw(t, "seed")
	r := rand.New(rand.NewPCG(seed, 0))
	for range rapid.IntRange(1, 60).Draw(t, "steps") {
		moves := must(tr.h.Machine().Enabled(nil))
		move := moves[r.IntN(len(moves))]
		tr.take(t, must(tr.h.Machine().Random(move, r)))
	}
}

func (tr *trial) relink(t *rapid.T) {
	changes := []string{"disconnect A B", "connect A B 2", "connect A B 3"}
	change := rapid.SampledFrom(changes).Draw(t, "move")
	tr.take(t, must(tr.h.Net.ParseMove(change)))
}

// anywhere draws a branch and one of its states.
func (tr *trial) anywhere(t *rapid.T) (*Branch, int) {
	i := rapid.IntRange(0, len(tr.runs)-1).Draw(t, "branch")
	b := tr.h.Branches()[i]
	return b, rapid.IntRange(0, b.Len()).Draw(t, "step")
}

func (tr *trial) jump(t *rapid.T, b *Branch, n int) {
	if err := tr.h.Goto(b, n); err != nil {
		t.Fatal(err)
	}
}

func (tr *trial) jumpAnywhere(t *rapid.T) {
	b, n := tr.anywhere(t)
	tr.jump(t, b, n)
}

func (tr *trial) jumpNearby(t *rapid.T) {
	b := tr.h.Branch()
	n := tr.h.Cursor() + rapid.IntRange(-5, 5).Draw(t, "by")
	n = max(n, 0)
	n = min(n, b.Len())
	tr.jump(t, b, n)
}

func (tr *trial) fork(*rapid.T) {
	tr.runs = append(tr.runs, slices.Clone(tr.past()))
	tr.h.Fork()
}

func (tr *trial) lookElsewhere(t *rapid.T) {
	b, n := tr.anywhere(t)
	state := must(tr.h.State(b, n))
	if !state.Equal(tr.run(b)[n].state) {
		t.Fatalf("state %d of branch %d differs", n, b.ID)
	}
}

func (tr *trial) wanderAndUndo(t *rapid.T) {
	tree := tr.h.Tree()
	before := slices.Clone(tr.runs)
	tr.wander(t)
	tr.h.Restore(tree)
	tr.runs = before
}

func (tr *trial) wanderTwiceAndRollBack(t *rapid.T) {
	undo := tr.h.Savepoint()
	before := slices.Clone(tr.runs)
	for range 2 {
		tr.wander(t)
		tr.jumpAnywhere(t)
	}
	undo()
	tr.runs = before
}

func (tr *trial) shedAndRegain(t *rapid.T) {
	regain := tr.h.Shed()
	if err := regain(); err != nil {
		t.Fatal(err)
	}
}

func (tr *trial) beRefused(t *rapid.T) {
	if _, err := tr.h.Take(awn.Step{Move: awn.Move{Kind: awn.Guard, Nth: 9}}); err == nil {
		t.Fatal("took a step that is not enabled")
	}
}

// check compares the history with the lists at the cursor.
func (tr *trial) check(t *rapid.T) {
	h := tr.h
	b := h.Branch()
	n := h.Cursor()
	steps := len(tr.run(b)) - 1
	if len(h.Branches()) != len(tr.runs) || b.Len() != steps {
		t.Fatalf("%d branches, and branch %d has %d steps; want %d and %d",
			len(h.Branches()), b.ID, b.Len(), len(tr.runs), steps)
	}

	want := tr.run(b)[n]
	sameState := h.Machine().Freeze().Equal(want.state)
	sameTime := b.Time(n) == want.state.Time
	sameMessages := len(b.Messages(n)) == want.messages
	sameMove := n == 0 || b.Move(n) == want.move
	if !sameState || !sameTime || !sameMessages || !sameMove {
		t.Fatalf("step %d of branch %d differs in its state, time, messages or move", n, b.ID)
	}

	lastCheckpoint := (n - 1) / h.spacing * h.spacing
	kept := len(h.fine.states) + len(h.near.states)
	wellSpaced := n == 0 || h.Stretch(n) == lastCheckpoint
	if !wellSpaced || kept > maxFine+maxNear {
		t.Fatalf("the stored state before step %d is that of step %d, and %d more are kept", n, h.Stretch(n), kept)
	}
}

// A tree is read while the history goes on, so none of its branches may lead back into that.
func TestATreeStaysAsItWas(t *testing.T) {
	h := New(open("figure2"))
	for range 20 {
		h.Fork()
		must(h.Take(must(h.Machine().First())))
	}
	tree := h.Tree()
	for n := range 21 {
		owner := tree.Current.Owner(n)
		original := h.Branch().Owner(n)
		if owner != tree.Branches[original.ID-1] || owner.ID != n+1 {
			t.Errorf("step %d belongs to branch %d, or to one of the history", n, owner.ID)
		}
	}
}

// A step that was undone leaves nothing behind for the next to follow.
func TestRollingBackForgetsAFork(t *testing.T) {
	net := open("figure2")
	h := New(net)
	cut := must(net.ParseMove("disconnect A B"))
	must(h.Take(must(h.Machine().First())))
	must(0, h.Goto(h.Branch(), 0))
	for _, forked := range []bool{false, true} {
		if forked {
			h.Fork()
		}
		undo := h.Savepoint()
		must(h.Take(cut))
		undo()
		left := h.forks[newOpening(position{h.branches[0], 0}, cut)]
		if len(left) > 0 {
			t.Errorf("branch %d is still taken to go on with that step", left[0].ID)
		}
	}
}
