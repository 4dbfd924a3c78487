package console_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"awndb/snapshots"
	"awndb/tui/console"
)

// A program can run commands one by one and take their replies apart, or serve a whole script.
func Example() {
	ctx := context.Background()
	work, err := snapshots.Open(ctx, "figure2", snapshots.Options{})
	if err != nil {
		log.Fatal(err)
	}
	c := console.New(work)

	reply, err := c.Run(ctx, "until optimal")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("all routes are optimal at time", reply.(console.Position).Time)

	script := strings.NewReader("route A C\n")
	if err := c.Serve(ctx, console.Dialogue{In: script, Out: os.Stdout, JSON: true}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// all routes are optimal at time 27
	// {"path":["A","B","C"],"ends":"arrives","cost":2,"claimed":2,"best":{"path":["A","B","C"],"cost":2}}
}
