package awn_test

import (
	"fmt"
	"log"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/value"
)

// The first node broadcasts its address once. Every node then notes those that it hears.
const greetings = `
TYPES: MSG = hello(from: IP)
VARIABLES: heard: Pow(IP); msg: MSG

proc GREET() := broadcast(hello(self)). LISTEN({})
proc LISTEN(heard) := receive(msg). LISTEN(heard union {from(msg)})

proc START() :=
    [index(self) = 0] GREET()
  + [index(self) > 0] LISTEN({})

NODE: START()
`

// This compiles a model, sets it up on two nodes, lists what they can do, and lets them run.
func Example() {
	model, err := awn.Compile([]*source.File{source.NewFile("greetings.awn", greetings)})
	if err != nil {
		log.Fatal(err)
	}
	network, err := awn.NewNetwork(model, awn.Setup{
		Nodes:  []string{"A", "B"},
		Links:  []awn.Link{{From: 0, To: 1, Metric: 1}}, // B hears A
		Timing: map[string]int64{"LB": 1},               // a broadcast takes one tick
	})
	if err != nil {
		log.Fatal(err)
	}
	machine := network.NewMachine(network.Start)

	moves, err := machine.Enabled(nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, move := range moves {
		fmt.Println("enabled:", move.Kind, "on", network.Nodes[move.Node], "at", model.Where(move))
	}

	// Any enabled move would do, as awn.Step{Move: move}. This takes the first each time.
	for range 5 {
		step, err := machine.First()
		if err != nil {
			log.Fatal(err)
		}
		if _, err := machine.Apply(step); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("taken: %s\n", network.AppendStep(nil, step, value.Value{}))
	}

	query, err := network.Query("B.heard", nil)
	if err != nil {
		log.Fatal(err)
	}
	heard, err := machine.Eval(query, awn.Home{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("at time", machine.Time, "B has heard", heard)

	// Output:
	// enabled: guard on A at START:1
	// enabled: guard on B at START:2
	// taken: guard A START:1
	// taken: transmit A GREET:1
	// taken: guard B START:2
	// taken: tick
	// taken: cast A GREET:1
	// at time 1 B has heard {A}
}
