package debug_test

import (
	"context"
	"fmt"
	"log"

	"awndb/awn/debug"
	"awndb/scenarios"
)

// Run until B first hears of a neighbour, and ask which message told it.
func Example() {
	ctx := context.Background()
	scenario, err := scenarios.Open("figure2", nil)
	if err != nil {
		log.Fatal(err)
	}
	s := debug.New(scenario.Network)

	stop, err := s.ParseStop("watch B.ls")
	if err != nil {
		log.Fatal(err)
	}
	s.AddStop(stop)
	const ticks = 10
	out, err := s.Continue(ctx, ticks, debug.Forever)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("stop %d fired at time %d\n", out.Stopped, s.Machine().Time)

	b, err := s.Net.Node("B")
	if err != nil {
		log.Fatal(err)
	}
	origin, err := s.Origin(ctx, s.Cursor(), b, s.Net.Var("ls"), nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, link := range origin.Chain {
		fmt.Printf("time %d: %s %s %s\n", link.Time, s.Net.Nodes[link.Node], link.Role, debug.Gist(link.Msg))
	}
	// Output:
	// stop 1 fired at time 2
	// time 2: B processed HELLO(A, 17, {}, {}, {}, {})
	// time 2: A sent HELLO(A, 17, {}, {}, {}, {})
	// time 0: A generated HELLO(A, 17, {}, {}, {}, {})
}
