package console

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"awndb/tui/internal/command"
)

var variedRuns = map[string][]string{
	"figure3-rfc": {"policy random 2", "tick 32", "restart B", "set A.sqn = 0", "tick 2"},
	"discovery":   {"policy random 3", "tick 50"},
	"election":    {"policy random 4", "tick 20"},
}

func TestEveryStepIsExplainedAndChangesNothing(t *testing.T) {
	for source, script := range variedRuns {
		c := open(t, source)
		run(t, c, script...)
		before := fingerprint(c)
		for n := 1; n <= c.Cursor(); n++ {
			text := run(t, c, fmt.Sprint("why step ", n)).String()
			if site := c.Net.Site(c.Branch().Move(n)); site != nil && !strings.Contains(text, site.At.Phrase()) {
				t.Fatalf("%s: step %d lacks its statement:\n%s", source, n, text)
			}
		}
		for _, line := range run(t, c, "coverage").(command.Counts).Lines {
			run(t, c, "why A "+line.At)
		}
		if fingerprint(c) != before {
			t.Errorf("%s: why has changed the session", source)
		}
	}
}

// A breakpoint stops before each step that passes its line, which gives a second way to count.
func TestCoverageAgreesWithBreakpoints(t *testing.T) {
	c := open(t, "figure2")
	run(t, c, "tick 32")
	end := c.Cursor()
	counts := run(t, c, "coverage").(command.Counts).Lines
	for _, at := range []string{"OLSR:1", "OLSR:6", "OLSR:16", "UPDATE_INFO:13", "PROCESS_TC:18", "FORWARD_TC:2", "QUEUE:4"} {
		run(t, c, "delete all", "break "+at, "goto 0")
		stops := 0
		for c.Cursor() < end {
			position := run(t, c, fmt.Sprint("advance ", end-c.Cursor())).(Position)
			if position.Stopped != 0 && position.Step < end {
				stops++
			}
		}
		i := slices.IndexFunc(counts, func(l command.LineCount) bool { return l.At == at })
		if counts[i].Count != stops {
			t.Errorf("%s is counted %d times, and stops a run %d times", at, counts[i].Count, stops)
		}
	}
}

func TestKeptCountsGiveWhatAReplayGives(t *testing.T) {
	c := open(t, "figure3")
	for _, line := range []string{"tick 40", "goto 700", "disconnect A B", "tick 30", "back 600", "switch 1", "goto 3", "load figure2", "tick 20"} {
		run(t, c, line)
		quick := c.view().QuickCoverage(1 << 20)
		for i, counted := range run(t, c, "coverage").(command.Counts).Lines {
			if got, _ := quick.Count(quick.Lines[i]); got != counted.Count {
				t.Fatalf("after %s, %s has %d, want %d", line, counted.At, got, counted.Count)
			}
		}
	}
	run(t, c, "tick 40")
	if c.view().QuickCoverage(300) != nil {
		t.Error("it has replayed more steps than it was allowed")
	}
}

func TestATraceHasEachValueFromWhereItBegins(t *testing.T) {
	c := open(t, "link-break")
	run(t, c, "tick 100", "goto time 30")
	changes := run(t, c, "trace A.rs").(command.Timeline).Changes
	if last := changes[len(changes)-1]; last.Step <= c.Cursor() {
		t.Errorf("the trace ends at step %d, before the cursor", last.Step)
	}
	for i, change := range changes[1:] {
		run(t, c, fmt.Sprint("goto ", change.Step), "assert A.rs = "+change.Value.String(), fmt.Sprint("assert time = ", change.Time))
		run(t, c, "back", "assert A.rs = "+changes[i].Value.String())
	}
}

func TestEveryNameHasItsSource(t *testing.T) {
	for source := range variedRuns {
		c := open(t, source)
		for _, name := range c.Net.Names() {
			if text := run(t, c, "source "+name).String(); !strings.Contains(text, name) {
				t.Errorf("%s: source %s gives %s", source, name, text)
			}
		}
	}
}
