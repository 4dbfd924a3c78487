package search

import (
	"strings"

	"pgregory.net/rapid"

	"awndb/awn"
	"awndb/awn/source"
)

// Alternatives for a process P(ip, x, fuel). All but one that start by themselves burn fuel, so there are few states.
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
	"[fuel > 0 & z > 0] P(ip, x + z, fuel - 1)", // its first value depends on the links
	"[x = 3] P(ip, x, fuel)", // a livelock
	"receive(msg). P(ip, x, fuel)",
	"receive(msg). [[x := 3 * x + worth(msg)]] P(ip, x, fuel)",
}

const declarations = `
TYPES:
    MSG = num(k: Int) | newpkt(data: DATA, dest: IP)
VARIABLES:
    ip: IP
    x, y, z, fuel: Int
    msg: MSG
    inbox, rest: [MSG]
FUNCTIONS:
    worth: MSG -> Int
    worth(num(k)) := k
    worth(newpkt(_, _)) := 5
INITIAL:
    ip := self
CHOICES:
    z := 1 + card(range(ip))
proc QUEUE(inbox) :=
    receive(msg). QUEUE(append(inbox, msg))
    + [inbox = msg : rest] (send(msg). QUEUE(rest) + receive(msg). QUEUE(append(inbox, msg)))
`

var events = []string{
	"inject A a B", "inject B b A", "connect A B", "disconnect A B",
	"restart B", "set A.x = 2", "set A.x = B.x + 1", "set B.fuel = 1",
}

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
	for _, text := range rapid.SliceOfN(rapid.SampledFrom(events), 0, 3).Draw(t, "events") {
		setup.Events = append(setup.Events, awn.Event{Time: rapid.IntRange(0, 2).Draw(t, "at"), Text: text})
	}
	net, err := awn.NewNetwork(model, setup)
	if err != nil {
		t.Fatal(err)
	}
	return net
}
