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

// A moment is a state of a run, with what led to it.
type moment struct {
	state    *awn.State
	move     awn.Move
	messages int
}

// A history is held against plain lists of all the states of each branch.
func TestEveryWayToAStateGivesTheSameState(t *testing.T) {
	networks := []*awn.Network{must(scenarios.Open("figure2", nil)).Network, must(scenarios.Open("discovery", nil)).Network}
	rapid.Check(t, func(t *rapid.T) {
		net := rapid.SampledFrom(networks).Draw(t, "network")
		h, runs := New(net), [][]moment{{{state: net.Start}}}
		h.fine = rapid.IntRange(1, 9).Draw(t, "fine") // small, so that short runs cross checkpoints
		h.spacing = h.fine * rapid.IntRange(1, 5).Draw(t, "spacing")
		plain := net.NewMachine(net.Start)
		take := func(t *rapid.T, step awn.Step) {
			past := runs[h.Branch().ID-1][:h.Cursor()+1]
			now := past[len(past)-1]
			plain.Reset(now.state)
			if e := must(plain.Apply(step)); e.Kind == awn.Cast || e.Kind == awn.Deliver || e.Kind == awn.Newpkt {
				now.messages++
			}
			now.state, now.move = plain.Freeze(), step.Move
			must(h.Take(step))
			if id := h.Branch().ID; id > len(runs) {
				runs = append(runs, append(slices.Clone(past), now))
			} else if h.Cursor() == len(runs[id-1]) {
				runs[id-1] = append(slices.Clip(runs[id-1]), now)
			} else if !runs[id-1][h.Cursor()].state.Equal(now.state) {
				t.Fatalf("step %d follows branch %d, which goes elsewhere", h.Cursor(), id)
			}
		}
		wander := func(t *rapid.T) {
			r := rand.New(rand.NewPCG(rapid.Uint64Range(0, 3).Draw(t, "seed"), 0))
			for range rapid.IntRange(1, 60).Draw(t, "steps") {
				moves := must(h.Machine().Enabled(nil))
				take(t, must(h.Machine().Random(moves[r.IntN(len(moves))], r)))
			}
		}
		anywhere := func(t *rapid.T) (*Branch, int) {
			b := h.Branches()[rapid.IntRange(0, len(runs)-1).Draw(t, "branch")]
			return b, rapid.IntRange(0, b.Len()).Draw(t, "step")
		}
		jump := func(t *rapid.T, b *Branch, n int) {
			if err := h.Goto(b, n); err != nil {
				t.Fatal(err)
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"wander": wander,
			"relink": func(t *rapid.T) {
				take(t, must(net.ParseMove(rapid.SampledFrom([]string{"disconnect A B", "connect A B 2", "connect A B 3"}).Draw(t, "move"))))
			},
			"goto": func(t *rapid.T) {
				b, n := anywhere(t)
				jump(t, b, n)
			},
			"back or forward": func(t *rapid.T) {
				jump(t, h.Branch(), min(max(h.Cursor()+rapid.IntRange(-5, 5).Draw(t, "by"), 0), h.Branch().Len()))
			},
			"fork": func(*rapid.T) {
				runs = append(runs, slices.Clone(runs[h.Branch().ID-1][:h.Cursor()+1]))
				h.Fork()
			},
			"look elsewhere": func(t *rapid.T) {
				if b, n := anywhere(t); !must(h.State(b, n)).Equal(runs[b.ID-1][n].state) {
					t.Fatalf("state %d of branch %d differs", n, b.ID)
				}
			},
			"wander and undo": func(t *rapid.T) {
				tree, before := h.Tree(), slices.Clone(runs)
				wander(t)
				h.Restore(tree)
				runs = before
			},
			"wander twice and roll back": func(t *rapid.T) {
				undo, before := h.Savepoint(), slices.Clone(runs)
				for range 2 {
					wander(t)
					b, n := anywhere(t)
					jump(t, b, n)
				}
				undo()
				runs = before
			},
			"shed and regain": func(t *rapid.T) {
				if err := h.Shed()(); err != nil {
					t.Fatal(err)
				}
			},
			"be refused": func(t *rapid.T) {
				if _, err := h.Take(awn.Step{Move: awn.Move{Kind: awn.Guard, Nth: 9}}); err == nil {
					t.Fatal("took a step that is not enabled")
				}
			},
			"": func(t *rapid.T) {
				b, n := h.Branch(), h.Cursor()
				want := runs[b.ID-1][n]
				if len(h.Branches()) != len(runs) || b.Len() != len(runs[b.ID-1])-1 {
					t.Fatalf("%d branches, and branch %d has %d steps; want %d and %d", len(h.Branches()), b.ID, b.Len(), len(runs), len(runs[b.ID-1])-1)
				}
				if !h.Machine().Freeze().Equal(want.state) || b.Time(n) != want.state.Time || len(b.Messages(n)) != want.messages || n > 0 && b.Move(n) != want.move {
					t.Fatalf("step %d of branch %d differs in its state, time, messages or move", n, b.ID)
				}
				if n > 0 && h.Stretch(n) != (n-1)/h.spacing*h.spacing || len(h.recent) > maxRecent {
					t.Fatalf("the stored state before step %d is that of step %d, and %d more are kept", n, h.Stretch(n), len(h.recent))
				}
			},
		})
	})
}

// A tree is read while the history goes on, so none of its branches may lead back into that.
func TestATreeStaysAsItWas(t *testing.T) {
	h := New(must(scenarios.Open("figure2", nil)).Network)
	for range 20 {
		h.Fork()
		must(h.Take(must(h.Machine().First())))
	}
	tree := h.Tree()
	for n := range 21 {
		if owner := tree.Current.Owner(n); owner != tree.Branches[h.Branch().Owner(n).ID-1] || owner.ID != n+1 {
			t.Errorf("step %d belongs to branch %d, or to one of the history", n, owner.ID)
		}
	}
}

// A step that was undone leaves nothing behind for the next to follow.
func TestRollingBackForgetsAFork(t *testing.T) {
	net := must(scenarios.Open("figure2", nil)).Network
	h, cut := New(net), must(net.ParseMove("disconnect A B"))
	must(h.Take(must(h.Machine().First())))
	must(0, h.Goto(h.Branch(), 0))
	for _, forked := range []bool{false, true} {
		if forked {
			h.Fork()
		}
		undo := h.Savepoint()
		must(h.Take(cut))
		undo()
		if left := h.forks[opening{position{h.branches[0], 0}, cut.Move, cut.Pick.Hash()}]; len(left) > 0 {
			t.Errorf("branch %d is still taken to go on with that step", left[0].ID)
		}
	}
}
