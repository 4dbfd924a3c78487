package search

import (
	"context"
	"fmt"
	"testing"

	"awndb/scenarios"
)

// survey asks a question in one run by the first policy, on networks like a scenario.
func survey(name, formula string, within, nodes int, metrics ...int64) Survey {
	s := must(scenarios.Open(name, nil))
	family := s.Family(must(s.Formula(formula)))
	return Survey{
		Nodes: nodes, Named: len(family.Named), Metrics: metrics, States: Unlimited,
		Goal: func(l Layout) (Goal, error) {
			g := goal(must(family.Member(l.Nodes, l.Links)).Network, formula, within)
			g.Departures = new(0)
			return g, nil
		},
	}
}

func TestThreeRoutersDoNotShowTheBugOfTheRFC(t *testing.T) {
	swept := must(Sweep(t.Context(), survey("figure3-rfc", "time = 150 & !optimal", 150, 3, 1, 2)))
	if swept.Networks != 29 || swept.Found != 0 || swept.Open != 0 || swept.Smallest != nil {
		t.Errorf("got %+v", swept)
	}
}

func TestSweepIsTheSameOnAnyNumberOfCores(t *testing.T) {
	s := survey("line:2", "exists a in nodes. card(a.ls) = 3", 30, 5, 1)
	summary := onAnyCores(t, func() (string, error) {
		swept, err := Sweep(t.Context(), s)
		return fmt.Sprintln(swept.Networks, swept.Found, swept.Open, swept.Smallest.Nodes, len(swept.Smallest.Links), swept.Run.Ending), err
	})
	// Only the lines and the rings, seven in all, have no node with three neighbours. The smallest of the rest is a star.
	if want := "30 23 0 4 6 witness\n"; summary != want {
		t.Errorf("got %q, want %q", summary, want)
	}
}

func TestSweepThatIsStoppedLeavesTheRestOpen(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := survey("line:2", "false", 30, 5, 1)
	s.Progress = func(done, _, _ int) {
		if done >= 3 {
			cancel()
		}
	}
	swept := must(Sweep(ctx, s))
	if searched := swept.Networks - swept.Open; searched < 3 || swept.Open == 0 || swept.Cut != "interrupted" {
		t.Errorf("got %+v", swept)
	}
}

func TestSweepDoubtsASmallestAfterAnOpenNetwork(t *testing.T) {
	s := survey("line:2", "card(nodes) = 3", 30, 3, 1)
	for states, doubtful := range map[int]bool{30: true, 31: false} {
		s.States = states
		if swept := must(Sweep(t.Context(), s)); swept.Found != 2 || swept.Doubtful != doubtful {
			t.Errorf("with %d states: got %+v", states, swept)
		}
	}
}
