package olsr_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"awndb/awn"
	"awndb/olsr"
)

func TestRouteProperties(t *testing.T) {
	const all = "(correct, discovered, optimal, loopfree)"
	for routes, want := range map[string]string{ // of A, in the line A–B–C with D apart
		"{(B, B, 1), (C, B, 2)}":            "(true, true, true, true)",
		"{(B, B, 1)}":                       "(true, false, false, true)",
		"{(B, B, 1), (C, B, 3)}":            "(true, true, false, true)",
		"{(B, B, 1), (C, C, 2)}":            "(false, true, false, true)",
		"{(B, B, 1), (C, B, 2), (D, B, 2)}": "(false, true, false, true)",
	} {
		scenario := fmt.Sprintf(`nodes = ["A", "B", "C", "D"]
links = [{ from = "A", to = "B" }, { from = "B", to = "C" }, { from = "A", to = "D", oneway = true }]
unchecked = true
node = { A.rs = %q, B.rs = "{(A, A, 1), (C, C, 1)}", C.rs = "{(A, B, 2), (B, B, 1)}" }`, routes)
		start(t, scenario).want(all, want)
	}

	r := start(t, `topology = "line:3"
unchecked = true
node = { A.rs = "{(C, B, 2)}", B.rs = "{(C, A, 3)}" }`)
	r.want(all, "(true, false, false, false)")
	if rows := fmt.Sprint(r.Auditor().Report("loopfree", 9).Rows); rows != "[[C A → B → A]]" {
		t.Errorf("the loops are %s", rows)
	}
	r.until(0).want("loopfree", "true")

	r = start(t, "link-break")
	r.until(59).want(all, "(true, true, true, true)")
	r.until(60).want("(correct, optimal)", "(false, false)")
	r.until(159).want(all, "(true, true, true, true)")
	r.want("(B, D, 3) in A.rs", "true")
	r.until(160).want("(correct, optimal)", "(true, false)")
	r.until(260).want(all, "(true, true, true, true)")
}

// randomLinks connects n nodes by a random tree and some more links. It returns them as the
// items of a TOML array, and their metrics by both ends.
func randomLinks(rng *rand.Rand, n int) (links string, metric [][]int64) {
	const noLink = 1000 // more than any path costs
	metric = make([][]int64, n)
	for a := range n {
		metric[a] = slices.Repeat([]int64{noLink}, n)
		parent := rng.IntN(max(a, 1))
		for b := range a {
			if b == parent || rng.IntN(3) == 0 {
				metric[a][b] = 1 + rng.Int64N(9)
				metric[b][a] = 1 + rng.Int64N(9)
				links += fmt.Sprintf("{ from = 'n%d', to = 'n%d', metric = %d, back = %d },", b, a, metric[b][a], metric[a][b])
			}
		}
	}
	return links, metric
}

// shorten turns the costs of links into those of the shortest paths, by Floyd and Warshall.
func shorten(cost [][]int64) {
	for via := range cost {
		for a := range cost {
			for b := range cost {
				cost[a][b] = min(cost[a][b], cost[a][via]+cost[via][b])
			}
		}
	}
}

func TestRoutesSettleAtTheShortestCosts(t *testing.T) {
	for seed := range uint64(25) {
		rng := rand.New(rand.NewPCG(seed, 5))
		n := 2 + rng.IntN(6)
		lb := 1 + rng.IntN(2)
		db := 1 + rng.IntN(2)
		links, cost := randomLinks(rng, n)
		shorten(cost)
		scenario := fmt.Sprintf("timing = { LB = %d, DB = %d }\nconstants.rfc_direct_links = %t\nlinks = [%s]",
			lb, db, seed%2 == 0, links)
		r := start(t, scenario).randomly(rng).until(250)
		for a := range n {
			routes := olsr.Routes(r.Model, &r.State, a)
			wrongCost := func(route olsr.Route) bool { return route.Cost != cost[a][route.Dest] }
			if len(routes) != n-1 || slices.ContainsFunc(routes, wrongCost) {
				t.Errorf("%s\nnode %d has the routes %v, want the costs %v", scenario, a, routes, cost[a])
			}
		}
		r.want("optimal & loopfree", "true")
	}
}

// The auditor looks only at what has changed, and here that is one next hop.
func TestALoopComesWithAChangeOfNextHop(t *testing.T) {
	r := start(t, `topology = "ring:5"
[[event]]
at = 120
do = "disconnect A B"`)
	r.until(119)
	looped := false
	r.took = func(awn.Effect) {
		fresh := r.NewMachine(r.Freeze())
		got := r.Auditor().Report("loopfree", 9)
		want := fresh.Auditor().Report("loopfree", 9)
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("at time %d: got %v, want %v", r.Time, got, want)
		}
		looped = looped || want.Rows != nil
	}
	r.until(170)
	if !looped {
		t.Error("there was no loop")
	}
}
