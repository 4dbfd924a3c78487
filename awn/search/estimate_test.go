package search

import (
	"context"
	"math"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
)

func TestWilsonsInterval(t *testing.T) {
	for _, c := range []struct {
		hits, runs int
		low, high  float64
	}{{81, 263, 0.2553, 0.3662}, {0, 20, 0, 0.1611}, {1, 29, 0.0061, 0.1718}, {20, 20, 0.8389, 1}, {0, 0, 0, 1}} {
		low, high := Odds{Runs: c.runs, Hits: c.hits}.Interval()
		if !(math.Abs(low-c.low) < 1e-4 && math.Abs(high-c.high) < 1e-4) {
			t.Errorf("%+v: got %.4f to %.4f", c, low, high)
		}
	}
}

// A die is thrown at each tick, so a six first comes at time n with a chance of (5/6)ⁿ/6.
func TestEstimateOfADie(t *testing.T) {
	const die = `
VARIABLES: eyes, next: Int
proc THROW(eyes, next) := [now = next] [k in {1, 2, 3, 4, 5, 6}] THROW(k, now + 1)
VARIABLES: k: Int
NODE: THROW(0, 0)`
	model := must(awn.Compile([]*source.File{source.NewFile("die.awn", die)}))
	g := goal(must(awn.NewNetwork(model, awn.Setup{Nodes: []string{"A"}})), "A.eyes = 6", 2)
	const runs = 5000 // more than one batch
	odds := onAnyCores(t, func() (Odds, error) { return Estimate(t.Context(), g, runs, 1) })

	hits := 0
	for time := range 3 {
		hits += odds.Times[time]
		want := runs * math.Pow(5.0/6, float64(time)) / 6
		if math.Abs(float64(odds.Times[time])-want) > 3*math.Sqrt(want) {
			t.Errorf("at time %d: got %d hits, want about %.0f", time, odds.Times[time], want)
		}
	}
	if odds.Runs != runs || odds.Hits != hits || odds.Cut != "" {
		t.Errorf("got %+v", odds)
	}
}

func TestEstimateThatIsCutShortCountsOnlyWholeRuns(t *testing.T) {
	g := goal(network("figure2"), "false", 1000)
	ctx, cancel := context.WithCancel(t.Context())
	g.Progress = func(string) { cancel() }
	if odds := must(Estimate(ctx, g, 100, 1)); odds.Runs != 0 || odds.Cut != "interrupted" {
		t.Errorf("got %+v", odds)
	}
}
