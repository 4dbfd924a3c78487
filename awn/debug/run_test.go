package debug

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"awndb/awn/value"
	"awndb/scenarios"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

var stops = map[string][]string{
	"figure2": {
		"break OLSR:30", "break OLSR:6 on B", "break OLSR:15", "break QUEUE:1 on A", "break QUEUE:4",
		"break PROCESS_TC:7 if sqn(msg) > 0", "break PROCESS_HELLO:2 on B if oip(msg) = C",
		"watch A.rs", "watch B.msg", "watch time / 7", "watch optimal",
	},
	"discovery": {
		"break ROUTER:9", "break APPLICATION:2", "break HANDLE:1 if ip = A", "break QUEUE:1 on A",
		"watch A.routes", "watch usable",
	},
}

func TestReverseStopsWhereContinueDoes(t *testing.T) {
	networks := []*scenarios.Scenario{must(scenarios.Open("figure2", nil)), must(scenarios.Open("discovery", nil))}
	rapid.Check(t, func(t *rapid.T) {
		scenario := rapid.SampledFrom(networks).Draw(t, "scenario")
		s := New(scenario.Network)
		ctx := t.Context()
		for _, text := range rapid.SliceOfN(rapid.SampledFrom(stops[scenario.Name]), 1, 3).Draw(t, "stops") {
			stop := must(s.ParseStop(text))
			stop.Disabled = rapid.IntRange(0, 5).Draw(t, "disabled") == 5
			s.AddStop(stop)
		}
		if rapid.Bool().Draw(t, "forked") { // so that the run lies on two branches
			must(s.Step(ctx, rapid.IntRange(1, 1100).Draw(t, "shared")))
			s.Fork()
			if err := s.Goto(s.Branch(), 0); err != nil {
				t.Fatal(err)
			}
		}
		s.Policy = Policy{Random: rapid.Bool().Draw(t, "random"), Seed: rapid.Uint64().Draw(t, "seed")}

		type halt struct{ step, stop int }
		var forwards, backwards []halt
		end := rapid.SampledFrom([]int{10, 70}).Draw(t, "ticks") // 70 pass a checkpoint
		for {
			out := must(s.Continue(ctx, end-s.Machine().Time, Forever))
			if out.Stopped == 0 {
				break
			}
			forwards = append(forwards, halt{s.Cursor(), out.Stopped})
		}
		must(s.Step(ctx, 1)) // the last stop may be at the very end
		for {
			out := must(s.Reverse(ctx))
			if out.Stopped == 0 {
				break
			}
			backwards = append(backwards, halt{s.Cursor(), out.Stopped})
		}
		slices.Reverse(backwards)
		if !slices.Equal(forwards, backwards) || s.Cursor() != 0 {
			t.Fatalf("forwards %v\nbackwards %v, ending at step %d", forwards, backwards, s.Cursor())
		}
	})
}

func TestRandomPolicyRepeatsItsRun(t *testing.T) {
	net := must(scenarios.Open("figure2", nil)).Network
	digests := map[string]bool{}
	for seed := range uint64(5) {
		s := New(net)
		s.Policy = Policy{Random: true, Seed: seed}
		must(s.Tick(t.Context(), 40))
		end := s.Cursor()
		digest := net.Digest(s.Machine().Freeze())
		if err := s.Goto(s.Branch(), end/3); err != nil {
			t.Fatal(err)
		}
		must(s.Step(t.Context(), end-end/3))
		if len(s.Branches()) != 1 || net.Digest(s.Machine().Freeze()) != digest {
			t.Errorf("seed %d: running again from step %d went another way", seed, end/3)
		}
		digests[digest] = true
	}
	if len(digests) == 1 {
		t.Error("all seeds give the same run")
	}
}

// A draw lists only one node's moves, but must be the one that a list of all would give.
func TestDrawingEqualsChoosingFromTheList(t *testing.T) {
	for _, name := range []string{"figure1", "discovery", "election", "link-break", "line:1"} {
		s := New(must(scenarios.Open(name, nil)).Network)
		s.Policy = Policy{Random: true, Seed: 7}
		for n := range 3000 {
			drawn := must(s.Choose(nil))
			listed := must(s.Choose(must(s.Machine().Enabled(nil))))
			if drawn.Move != listed.Move || !value.Equal(drawn.Pick, listed.Pick) {
				t.Fatalf("%s, step %d: drew %v, want %v", name, s.Cursor(), drawn, listed)
			}
			must(s.Take(drawn))
			if n%500 == 499 { // now and then, draw after a jump
				must(0, s.Goto(s.Branch(), s.Cursor()-70))
			}
		}
	}
}
