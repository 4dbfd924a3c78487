package history

import (
	"math/rand/v2"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/scenarios"
)

func withModel(network, text string) *History {
	model := must(awn.Compile([]*source.File{source.NewFile("m.awn", text)}))
	return New(must(scenarios.Open(network, model)).Network)
}

func (h *History) runFirst(steps int) {
	for range steps {
		must(h.Take(must(h.Machine().First())))
	}
}

// A replay takes short cuts. This model has what they must not be misled by: calls among the sides of a choice,
// one process twice on a node, several sends and receives at once, and guards that bind with and without a choice.
func TestRedoEqualsApply(t *testing.T) {
	const model = `TYPES: MSG = ball(size: Int)
VARIABLES: n, k: Int; ks: [Int]; m: MSG
proc P(n) :=
    [n % 2 = 0 & [n, 1] = (k : ks)] P(n + k % 3 + 1)
  + [otherwise] [k in {1, 2}] P(n + k)
  + Q(n + 1) + Q(n + 2)
  + receive(m). P(n + size(m) % 5)
  + send(ball(n)). P(n + 1)
  + send(ball(n + 1)). P(n + 2)
proc Q(n) := [[n := n + 1]] P(n) + [n % 7 = 0] broadcast(ball(n)). P(n)
proc R(n) := receive(m). R(n + 1) + receive(m). R(n + 2) + send(ball(n)). R(n)
NODE: P(0) << P(1) << R(0)`
	h := withModel("line:2", model)
	r := rand.New(rand.NewPCG(1, 2))
	again := h.Net.NewMachine(h.Net.Start)
	for range 3000 {
		want := must(h.Take(must(h.Machine().Draw(r))))
		got := must(again.Redo(want.Step))
		sameEffect := got.Move == want.Move && value.Equal(got.Pick, want.Pick) && value.Equal(got.Msg, want.Msg)
		if !sameEffect || !again.Freeze().Equal(h.Machine().Freeze()) {
			t.Fatalf("step %d is redone as %v, want %v", h.Cursor(), got, want)
		}
	}
}

// The guard goes one call deeper each time, and finds the rest in a memo. After a jump that is
// gone, and no replayed step has made it again.
func TestAJumpGrantsTheWorkThatGuardsHadRemembered(t *testing.T) {
	const model = `VARIABLES: k: Int
FUNCTIONS: depth(n) := if exists i in {n}. i = 0 then 0 else 1 + depth(n - 1)
proc P(k) := [depth(k) = k] P(k + 1)
NODE: P(0)`
	const steps = 20_000
	h := withModel("line:1", model)
	h.spacing = 100 * steps // so that the only checkpoint knows of no work
	h.runFirst(steps)
	if err := h.Shed()(); err != nil {
		t.Fatal(err)
	}
	if _, err := h.Machine().First(); err != nil {
		t.Errorf("after a jump: %v", err)
	}

	deep := withModel("line:1", model[:len(model)-len("P(0)")]+"P(20000)")
	if _, err := deep.Machine().First(); err == nil {
		t.Error("the limit does not stop a run that has remembered nothing")
	}
}

// What one branch has earned must not serve another: a snapshot of that could not be replayed.
func TestOtherBranchesEarnNoWork(t *testing.T) {
	const model = `VARIABLES: k: Int
FUNCTIONS: depth(n) := if exists i in {n}. i = 0 then 0 else 1 + depth(n - 1)
proc P(k) := [k = 0] [[k := 50000]] [depth(k) = k] P(0) + [depth(k) = k] P(k + 1)
NODE: P(0)`
	h := withModel("line:1", model)
	h.runFirst(1)
	first := h.Branch()
	if err := h.Goto(first, 0); err != nil {
		t.Fatal(err)
	}
	must(h.Take(awn.Step{Move: must(h.Machine().Enabled(nil))[1]}))
	h.runFirst(10_000)
	if err := h.Goto(first, 1); err != nil {
		t.Fatal(err)
	}
	h.runFirst(1)
	if _, err := h.Machine().First(); err == nil {
		t.Error("the first branch passes the limit")
	}
}

// Each step back starts from a state that is at most one fine spacing away, even across a checkpoint.
func TestGoingBackNeverReplaysFar(t *testing.T) {
	h := New(open("grid:6x6"))
	h.runFirst(2*h.spacing + 200)
	h.forgetRecent()
	if err := h.Goto(h.Branch(), h.Cursor()-1); err != nil {
		t.Fatal(err)
	}
	far := 0
	for h.Cursor() > 0 {
		n := h.Cursor() - 1
		gap := n - h.keptBefore(h.Branch(), n).step
		if gap >= h.fine.apart {
			t.Fatalf("state %d is %d steps after the last one that is kept", n, gap)
		}
		if gap >= h.near.apart {
			far++
		}
		if err := h.Goto(h.Branch(), n); err != nil {
			t.Fatal(err)
		}
	}
	if most := h.Size()/h.fine.apart + 1; far > most {
		t.Errorf("%d steps back found no near state, want at most %d", far, most)
	}
}

func TestARunKeepsStatesForTheFirstStepsBack(t *testing.T) {
	h := New(open("grid:6x6"))
	h.runFirst(2*h.spacing - 1)
	for n := h.spacing; n < h.Cursor(); n++ {
		if gap := n - h.keptBefore(h.Branch(), n).step; gap >= 4*h.fine.apart {
			t.Fatalf("state %d is %d steps after the last one that is kept", n, gap)
		}
	}
}

func TestMovesThatDoNotFitInFourBytesAreKeptToo(t *testing.T) {
	var list moves
	var want []awn.Move
	kinds := []awn.Move{
		{Kind: awn.Restart, Proc: 7, Node: 8191, Site: 4095},
		{Kind: awn.Tick},
		{Kind: awn.Guard, Proc: 8},
		{Kind: awn.Guard, Node: 8192},
		{Kind: awn.Guard, Site: 4096},
		{Kind: awn.Guard, Nth: 1},
		{Kind: awn.Assign, Proc: 1, Node: 2, Site: 3},
	}
	for i := range 2*block + 5 {
		want = append(want, kinds[i%len(kinds)])
		list.add(want[i])
	}
	for i, move := range want {
		if got := list.at(i); got != move {
			t.Fatalf("move %d is %v, want %v", i, got, move)
		}
	}
	if fitting := 3 * len(want) / len(kinds); len(list.odd) > len(want)-fitting {
		t.Errorf("%d of %d moves do not fit", len(list.odd), len(want))
	}
}
