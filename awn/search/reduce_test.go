package search

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"awndb/awn"
	"awndb/awn/source"
)

// Alternatives for a process P(ip, x, fuel). All that start by themselves burn fuel, so every instant ends.
var alternatives = []string{
	"[fuel > 0 & y in {0, 1}] P(ip, x + y, fuel - 1)",
	"[fuel > 0 & y in {0, 1, 2}] P(ip, x, fuel - 1)",                              // an ignored pick
	"[fuel > 0 & y in {2, 3}] [[x := if x = 1 then y else x]] P(ip, x, fuel - 1)", // one that is ignored at times
	"[fuel > 0 & y in {0, 1}] broadcast(num(x + 1)). P(ip, x, fuel - 1)",          // one that outlives the instant
	"[fuel > 0 & y in {0, 1}] receive(msg). P(ip, 2 * x + worth(msg), fuel - 1)",  // likewise
	"[fuel > 0 & x > 0] groupcast(nodes \\ {min(nodes)}, num(x)). P(ip, 0, fuel - 1)",
	"[fuel > 0 & now > 0] unicast(min(nodes \\ {ip}), num(2)). P(ip, x, fuel - 1) > P(ip, 7, 0)",
	"[fuel > 0] broadcast(num(x + 1)). P(ip, x, fuel - 1)",
	"[fuel > 0] send(num(x + 1)). P(ip, x, fuel - 1)",
	"send(num(fuel)). [fuel > 0] P(ip, x, fuel - 1)",
	"receive(msg). P(ip, x, fuel)",
	"receive(msg). [[x := 3 * x + worth(msg)]] P(ip, x, fuel)",
}

const declarations = `
TYPES:
    MSG = num(k: Int) | newpkt(data: DATA, dest: IP)
VARIABLES:
    ip: IP
    x, y, fuel: Int
    msg: MSG
    inbox, rest: [MSG]
FUNCTIONS:
    worth: MSG -> Int
    worth(num(k)) := k
    worth(newpkt(_, _)) := 5
INITIAL:
    ip := self
proc QUEUE(inbox) :=
    receive(msg). QUEUE(append(inbox, msg))
    + [inbox = msg : rest] (send(msg). QUEUE(rest) + receive(msg). QUEUE(append(inbox, msg)))
`

// tinyNetwork draws a model, and two or three nodes with links and events to run it.
func tinyNetwork(t *rapid.T) *awn.Network {
	text := declarations
	for _, name := range []string{"P", "Q"} {
		body := rapid.SliceOfNDistinct(rapid.SampledFrom(alternatives), 1, 3, rapid.ID).Draw(t, name)
		if rapid.IntRange(0, 3).Draw(t, "listens") > 0 {
			body = append(body, "receive(msg). P(ip, 2 * x + worth(msg), fuel)")
		}
		text += strings.ReplaceAll("proc P(ip, x, fuel) := ("+strings.Join(body, ") + (")+")\n", "P(", name+"(")
	}
	text += "NODE: " + rapid.SampledFrom([]string{"P(ip, 0, 2)", "P(ip, 1, 1)", "P(ip, 0, 1) << QUEUE([])", "P(ip, 1, 1) << Q(ip, 0, 1)"}).Draw(t, "node")
	model, err := awn.Compile([]*source.File{source.NewFile("tiny.awn", text)})
	if err != nil {
		t.Fatal(err)
	}
	setup := awn.Setup{Nodes: []string{"A", "B", "C"}[:rapid.IntRange(2, 3).Draw(t, "nodes")], Timing: map[string]int64{}}
	for _, kind := range []string{"B", "G", "U"} {
		setup.Timing["L"+kind], setup.Timing["D"+kind] = 1, rapid.Int64Range(0, 1).Draw(t, "D"+kind)
	}
	for from := range setup.Nodes {
		for to := range setup.Nodes {
			if from != to && rapid.Bool().Draw(t, "link") {
				setup.Links = append(setup.Links, awn.Link{From: from, To: to, Metric: 1})
			}
		}
	}
	for _, text := range rapid.SliceOfN(rapid.SampledFrom([]string{"inject A a B", "inject B b A", "connect A B", "disconnect A B"}), 0, 3).Draw(t, "events") {
		setup.Events = append(setup.Events, awn.Event{Time: rapid.IntRange(0, 1).Draw(t, "at"), Text: text})
	}
	net, err := awn.NewNetwork(model, setup)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// A space is what a search without any reduction finds.
type space struct {
	settled  []*awn.State // by time
	deadlock bool
}

// everything tries every option of every transition in every order, unless that makes too many states.
func everything(t rapid.TB, net *awn.Network, ticks, limit int) (all space, whole bool) {
	m, seen := net.NewMachine(net.Start), map[uint64][]*awn.State{}
	visit := func(list *[]*awn.State) {
		s := m.Freeze()
		for _, old := range seen[s.Hash()] {
			if old.Equal(s) {
				return
			}
		}
		seen[s.Hash()], *list = append(seen[s.Hash()], s), append(*list, s)
	}
	var now, later []*awn.State
	for visit(&now); len(now) > 0; now, later = later, nil {
		for i := 0; i < len(now); i++ {
			if m.Reset(now[i]); len(seen) > limit {
				return all, false
			}
			moves, into := must(m.Enabled(nil)), &now
			if all.deadlock = all.deadlock || moves == nil; moves != nil && moves[0].Kind == awn.Tick {
				if all.settled, into = append(all.settled, now[i]), &later; m.Time == ticks {
					continue
				}
			}
			for _, move := range moves {
				m.Reset(now[i])
				options := 1000
				if net.Open(move) {
					options = 1
				}
				for _, pick := range must(m.Options(move, options)) {
					m.Reset(now[i])
					if _, err := m.Apply(awn.Step{Move: move, Pick: pick}); err != nil {
						t.Fatal(err)
					}
					visit(into)
				}
			}
		}
	}
	return all, true
}

// Find only visits states that can be reached, so if it counts as many, it has lost none.
func TestReductionOnTinyModels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const ticks = 3
		net := tinyNetwork(t)
		all, whole := everything(t, net, ticks, 5000)
		if !whole {
			t.Skip("too many states")
		}
		g := goal(net, "false", ticks)
		r := must(Find(t.Context(), g, DefaultStates))
		if r.States != len(all.settled) || r.Cut != "" || (r.Ending == Deadlock) != all.deadlock {
			t.Fatalf("found %d states and %q, cut %q; there are %d, and deadlock is %v", r.States, r.Ending, r.Cut, len(all.settled), all.deadlock)
		}
		checkRun(t, g, r)
		if all.settled == nil {
			return
		}

		// The values of x in any one state are found, at the earliest time.
		target, parts := all.settled[rapid.IntRange(0, len(all.settled)-1).Draw(t, "target")], []string{}
		for node, name := range net.Nodes {
			parts = append(parts, fmt.Sprintf("%s.x = %s", name, target.Var(node, net.Var("x").Slot)))
		}
		g = goal(net, strings.Join(parts, " & "), ticks)
		for _, s := range all.settled {
			if s.Time < target.Time && must(g.holds(net.NewMachine(s))) {
				target = s
			}
		}
		r = must(Find(t.Context(), g, DefaultStates))
		if end := checkRun(t, g, r); r.Ending != Witness || end.Time != target.Time {
			t.Fatalf("%s: found %q at time %d, want a witness at %d", g.Formula.Text, r.Ending, end.Time, target.Time)
		}
		checkRun(t, g, must(Sample(t.Context(), g, 5, 1)))
	})
}

func TestReductionOnBuiltInModels(t *testing.T) {
	for name, ticks := range map[string]int{"figure2": 6, "line:2": 24, "election": 2, "discovery": 2} {
		net := network(name)
		all, whole := everything(t, net, ticks, 200_000)
		if r := must(Find(t.Context(), goal(net, "false", ticks), DefaultStates)); !whole || r.States != len(all.settled) {
			t.Errorf("%s: found %d states, want %d (whole: %v)", name, r.States, len(all.settled), whole)
		}
	}
}
