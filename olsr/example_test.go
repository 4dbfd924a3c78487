package olsr_test

import (
	"context"
	"fmt"
	"log"

	"awndb/awn/debug"
	"awndb/olsr"
	"awndb/scenarios"
)

// Run OLSRv2 on the line A–B–C, and read the routes and MPRs of A.
func Example() {
	scenario, err := scenarios.Open("figure2", nil)
	if err != nil {
		log.Fatal(err)
	}
	session := debug.New(scenario.Network)
	if _, err := session.Tick(context.Background(), 30); err != nil {
		log.Fatal(err)
	}
	state := session.Machine().Freeze()

	const a = 0 // nodes go by their index
	names := scenario.Nodes
	for _, route := range olsr.Routes(scenario.Model, state, a) {
		fmt.Printf("to %s via %s, cost %d\n", names[route.Dest], names[route.Next], route.Cost)
	}
	flooding, _ := olsr.MPRs(scenario.Model, state, a)
	for _, node := range flooding {
		fmt.Println("flooding MPR:", names[node])
	}
	// Output:
	// to B via B, cost 1
	// to C via B, cost 2
	// flooding MPR: B
}
