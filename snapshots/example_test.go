package snapshots_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"awndb/snapshots"
)

// Run a built-in scenario, save the session, and open it again where it was left.
func Example() {
	ctx := context.Background()
	w, err := snapshots.Open(ctx, "figure2", snapshots.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := w.Tick(ctx, 5); err != nil {
		log.Fatal(err)
	}
	w.SetMark("heard", "A has heard B", "A")

	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "session.toml")
	if err := w.Capture().Save(path); err != nil {
		log.Fatal(err)
	}

	again, err := snapshots.Open(ctx, path, snapshots.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(again.Scenario.Name, "at time", again.Machine().Time)
	for _, mark := range again.MarksAt(again.Cursor()) {
		fmt.Printf("%s: %s\n", mark.Name, mark.Note)
	}
	// Output:
	// figure2 at time 5
	// heard: A has heard B
}
