package search

import (
	"context"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"awndb/awn"
	"awndb/awn/value"
	"awndb/scenarios"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func network(name string) *awn.Network { return must(scenarios.Open(name, nil)).Network }

func goal(net *awn.Network, formula string, within int) Goal {
	return Goal{Net: net, From: net.Start, Formula: must(net.Formula(formula)), Within: within}
}

// checkRun replays a result, and returns the machine at its end. The run must end
// as the result says, keep to the goal's limits, and have departures just if it leaves the first policy.
func checkRun(t rapid.TB, g Goal, r Result) *awn.Machine {
	t.Helper()
	m, departs := g.Net.NewMachine(g.From), false
	taken := map[awn.Kind]int{}
	for _, step := range r.Steps {
		if !isAddition(step) {
			first := must(m.First())
			departs = departs || step.Move != first.Move || !value.Equal(step.Pick, first.Pick)
		}
		taken[step.Kind]++
		must(m.Apply(step))
	}

	next, err := m.First()
	isJudged := g.Unsettled || next.Kind == awn.Tick
	if r.Ending == Witness && !(isJudged && must(g.holds(m))) || r.Ending == Deadlock && err != awn.ErrDeadlock {
		t.Fatalf("%s: the run does not end in a %s", g.Formula.Text, r.Ending)
	}
	changes, packets := taken[awn.Connect]+taken[awn.Disconnect], taken[awn.Inject]
	if changes > g.Changes || changes != len(r.Changes) || packets > g.Packets || packets != len(r.Packets) {
		t.Fatalf("%s: the run has %d changes and %d packets, and lists %q and %q", g.Formula.Text, changes, packets, r.Changes, r.Packets)
	}
	if g.Departures != nil && len(r.Departures) > *g.Departures {
		t.Fatalf("%s: the departures are %q, and %d are allowed", g.Formula.Text, r.Departures, *g.Departures)
	}
	if r.Ending != Livelock && departs != (len(r.Departures) > 0) {
		t.Fatalf("%s: the departures are %q, and that the run departs is %v", g.Formula.Text, r.Departures, departs)
	}
	return m
}

// The counts come from separate implementations.
func TestStatesOfTheFigures(t *testing.T) {
	for _, c := range []struct {
		name          string
		ticks, states int
	}{
		{"figure1", 4, 6475}, {"figure1", 11, 1_023_393},
		{"figure2", 8, 52}, {"figure2", 16, 316}, {"figure2", 30, 8150}, {"figure2", 52, 247_522},
		{"figure3", 14, 20_464}, {"figure3", 20, 4_377_000},
	} {
		r := must(Find(t.Context(), goal(network(c.name), "false", c.ticks), Unlimited))
		if r.States != c.states || r.Cut != "" || r.Ending != "" {
			t.Errorf("%+v: got %+v", c, r)
		}
	}
}

func TestSampleFindsTheBugOfTheRFC(t *testing.T) {
	for name, want := range map[string]Ending{"figure3-rfc": Witness, "figure3": ""} {
		g := goal(network(name), "time >= 140 & !optimal", 150)
		r := must(Sample(t.Context(), g, 20, 1))
		if checkRun(t, g, r); r.Ending != want || r.Cut != "" {
			t.Errorf("%s: got %q after %d runs, cut %q; want %q", name, r.Ending, r.Runs, r.Cut, want)
		}
	}
}

// onAnyCores returns the answer of a search, which must be the same on one core and on several.
func onAnyCores[T any](t *testing.T, search func() (T, error)) T {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := must(search())
	for _, cores := range []int{2, 7} {
		runtime.GOMAXPROCS(cores)
		if got := must(search()); !reflect.DeepEqual(got, want) {
			t.Errorf("on %d cores: got %.1000s, want %.1000s", cores, fmt.Sprint(got), fmt.Sprint(want))
		}
	}
	return want
}

func TestFindIsTheSameOnAnyNumberOfCores(t *testing.T) {
	g := goal(network("figure2"), "time = 15 & A.2hs = {} & C.rs = {}", 15)
	g.shardFrom, g.Changes = 1, 1
	r := onAnyCores(t, func() (Result, error) { return Find(t.Context(), g, Unlimited) })
	if checkRun(t, g, r); r.Ending != Witness {
		t.Errorf("got %+v", r)
	}
}

func TestSampleIsTheSameOnAnyNumberOfCores(t *testing.T) {
	g, late := goal(network("figure2"), "time = 9 & A.rs = {} & B.rs = {}", 9), false
	for seed := range uint64(8) {
		r := onAnyCores(t, func() (Result, error) { return Sample(t.Context(), g, 30, seed) })
		late = late || r.Ending == Witness && r.Runs > 2
	}
	if !late {
		t.Error("no witness came late enough for runs to overtake each other")
	}
}

// The departures, read as a person would, reach the goal; without any one of them, the rest do not.
func TestDeparturesAreEnoughAndNeeded(t *testing.T) {
	net := network("figure2")
	reaches := func(g Goal, delays []string) bool {
		for m := net.NewMachine(g.From); m.Time <= g.Within; {
			step := must(m.First())
			if step.Kind == awn.Tick && must(g.holds(m)) {
				return true
			}
			for node, name := range net.Nodes {
				if step.Kind == awn.Tick && slices.Contains(delays, fmt.Sprintf("delayed %s's broadcast at time %d", name, m.Time)) {
					if more := (awn.Step{Move: step.Move, Pick: step.Pick.Union(value.Set(net.Addr(node)))}); must(m.Accepts(more)) {
						step = more
					}
				}
			}
			must(m.Apply(step))
		}
		return false
	}
	for _, formula := range []string{"time = 5 & A.ls = {}", "time = 9 & A.rs = {} & B.rs = {}", "time = 15 & A.2hs = {} & C.rs = {}"} {
		g := goal(net, formula, 15)
		results := []Result{must(Find(t.Context(), g, DefaultStates))}
		for seed := range uint64(5) {
			results = append(results, must(Sample(t.Context(), g, 200, seed)))
		}
		for _, r := range results {
			if checkRun(t, g, r); r.Departures == nil || !reaches(g, r.Departures) {
				t.Errorf("%s: %q do not reach it", formula, r.Departures)
			}
			for i, d := range r.Departures {
				if reaches(g, slices.Delete(slices.Clone(r.Departures), i, i+1)) {
					t.Errorf("%s: %q is not needed among %q", formula, d, r.Departures)
				}
			}
		}
	}
}

func TestSearchThatIsCutShortSaysSo(t *testing.T) {
	g := goal(network("figure2"), "false", 8)
	for budget, cut := range map[int]bool{0: true, 51: true, 52: false} {
		if r := must(Find(t.Context(), g, budget)); r.States != budget || (r.Cut != "") != cut {
			t.Errorf("with a budget of %d: got %+v", budget, r)
		}
	}

	g.Within = 1000
	for name, search := range map[string]func(context.Context) (Result, error){
		"find":   func(ctx context.Context) (Result, error) { return Find(ctx, g, DefaultStates) },
		"sample": func(ctx context.Context) (Result, error) { return Sample(ctx, g, 1000, 1) },
	} {
		ctx, cancel := context.WithCancel(t.Context())
		g.Progress = func(string) { cancel() }
		if r := must(search(ctx)); !reflect.DeepEqual(r, Result{Count: r.Count, States: r.States, Runs: r.Runs, Time: r.Time, Cut: "interrupted", Assumed: r.Assumed}) {
			t.Errorf("%s, interrupted at its first report: got %+v", name, r)
		}
	}
}
