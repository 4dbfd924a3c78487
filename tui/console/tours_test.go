package console

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/snapshots"
)

// TestExamples makes each example snapshot by the script beside it, whose
// assertions check what its marks say, and then takes its tour.
func TestExamples(t *testing.T) {
	var made []string
	eachFile(t, "../../snapshots/examples/*.txt", func(t *testing.T, path, script string) {
		name := strings.TrimSuffix(filepath.Base(path), ".txt")
		made = append(made, name)
		run(t, open(t, "triangle"), strings.Split(script, "\n")...)
		golden(t, strings.TrimSuffix(path, ".txt")+".toml", read(t, name+".toml"))

		c := open(t, name+".toml")
		for i, mark := range c.Marks {
			if i > 0 {
				run(t, c, "tour")
			}
			if mark.Note == "" || !slices.Contains(c.MarksAt(c.Cursor()), mark) {
				t.Fatalf("stop %d of the tour is at step %d, want it at %+v with a sentence", i+1, c.Cursor(), mark)
			}
			if _, command, ok := strings.Cut(mark.Note, "Try: "); ok {
				run(t, c, command)
			}
		}
	})
	for _, e := range snapshots.Examples() {
		if !slices.Contains(made, e.Name) {
			t.Errorf("no script makes %s", e.Name)
		}
	}
}

// No formula can count broadcasts, so this checks the numbers that tour-flooding gives.
func TestFloodingTourCounts(t *testing.T) {
	c := open(t, "../../snapshots/examples/tour-flooding.toml")
	for _, part := range []struct {
		from, to   string
		broadcasts int
	}{{"mprs", "three", 3}, {"all", "nine", 9}} {
		run(t, c, "goto "+part.from)
		from, count := c.Cursor(), 0
		run(t, c, "goto "+part.to)
		for _, m := range c.Branch().Messages(c.Cursor()) {
			if m.N > from && m.Kind == awn.Cast && strings.Contains(m.Msg.String(), "TC(E,") {
				count++
			}
		}
		if count != part.broadcasts {
			t.Errorf("E's TC is broadcast %d times up to the mark %s, want %d", count, part.to, part.broadcasts)
		}
	}
}
