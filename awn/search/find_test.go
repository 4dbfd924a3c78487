package search

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"awndb/awn"
)

// tinyGoal draws a goal that no state fits, on a tiny network.
func tinyGoal(t *rapid.T) Goal {
	seldom := rapid.SampledFrom([]int{0, 0, 0, 1, 1, 2})
	g := goal(tinyNetwork(t), "false", rapid.IntRange(1, 3).Draw(t, "ticks"))
	g.Changes = seldom.Draw(t, "changes")
	g.Packets = seldom.Draw(t, "packets")
	g.Unsettled = seldom.Draw(t, "unsettled") == 1
	g.shardFrom = seldom.Draw(t, "shardFrom")
	if rapid.Bool().Draw(t, "limited") {
		g.Departures = new(rapid.IntRange(0, 3).Draw(t, "departures"))
	}
	if _, reads := g.Net.ClockRead(g.Formula); !reads {
		g.Forever = seldom.Draw(t, "forever") == 1
	}
	return g
}

// tinyFormula draws a formula that holds in a state.
func tinyFormula(t *rapid.T, net *awn.Network, s *awn.State) string {
	terms := []string{"A.x", "B.x", "A.x + B.fuel", "{a.x | a in nodes}", "max(nodes).fuel", "range(A)", "quiet", "{a in nodes | a.x > 1}"}
	var facts []string
	for _, term := range rapid.SliceOfNDistinct(rapid.SampledFrom(terms), 1, 4, rapid.ID).Draw(t, "terms") {
		v := must(net.NewMachine(s).Eval(must(net.Query(term, nil)), awn.Home{}))
		facts = append(facts, fmt.Sprintf("(%s) = %s", term, v))
	}
	return strings.Join(facts, " & ")
}

// Find only visits states that can be reached, so if it counts as many as the plain search, it has the same.
func TestFindAgreesWithThePlainSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := tinyGoal(t)
		all, whole := everything(g, 4000)
		if !whole {
			t.Skip("too many states")
		}
		r := must(Find(t.Context(), g, Unlimited))
		endsAsItCan := map[Ending]bool{"": !all.deadlock && !all.livelock, Deadlock: all.deadlock, Livelock: all.livelock}[r.Ending]
		if r.States != len(all.judged) || r.Cut != "" || !endsAsItCan {
			t.Fatalf("found %d states and %q, cut %q; there are %d, a deadlock: %v, a livelock: %v",
				r.States, r.Ending, r.Cut, len(all.judged), all.deadlock, all.livelock)
		}
		checkRun(t, g, r)
		if all.judged != nil {
			checkEarliest(t, g, all)
		}
	})
}

// checkEarliest asks for some facts about one of the states, and wants the first time at which they hold.
func checkEarliest(t *rapid.T, g Goal, all space) {
	target := all.judged[rapid.IntRange(0, len(all.judged)-1).Draw(t, "target")]
	g.Formula = must(g.Net.Formula(tinyFormula(t, g.Net, target)))
	earliest := target.Time
	for _, s := range all.judged {
		if must(g.holds(g.Net.NewMachine(s))) {
			earliest = min(earliest, s.Time)
		}
	}
	r := must(Find(t.Context(), g, Unlimited))
	if end := checkRun(t, g, r); r.Ending != Witness || end.Time != earliest {
		t.Fatalf("%s: found %q at time %d, want a witness at %d", g.Formula.Text, r.Ending, end.Time, earliest)
	}
	if g.checkRandom() == nil && !all.livelock { // which takes a random run long to tell
		checkRun(t, g, must(Sample(t.Context(), g, 5, 1)))
	}
}

func TestFindAgreesWithThePlainSearchOnBuiltInModels(t *testing.T) {
	for _, c := range []struct {
		name string
		Goal
	}{
		{"figure2", Goal{Within: 6}},
		{"figure2", Goal{Within: 3, Unsettled: true}},
		{"figure2", Goal{Within: 8, Departures: new(1), shardFrom: 2}},
		{"line:2", Goal{Within: 24, shardFrom: 1}},
		{"line:2", Goal{Within: 6, Changes: 2}},
		{"election", Goal{Within: 2}},
		{"discovery", Goal{Within: 2}},
		{"aodv-route", Goal{Forever: true}},
		{"aodv-route", Goal{Within: 1, Packets: 1, Departures: new(1)}},
	} {
		g := c.Goal
		g.Net = network(c.name)
		g.From, g.Formula = g.Net.Start, must(g.Net.Formula("false"))
		all, whole := everything(g, 200_000)
		if r := must(Find(t.Context(), g, Unlimited)); !whole || r.States != len(all.judged) {
			t.Errorf("%+v: found %d states, want %d (whole: %v)", c, r.States, len(all.judged), whole)
		}
	}
}
