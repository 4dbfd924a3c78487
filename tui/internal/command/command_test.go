package command

import (
	"reflect"
	"testing"

	"awndb/snapshots"
	"awndb/tui/internal/session"
)

func open(t *testing.T, source string, lines ...string) *session.Session {
	t.Helper()
	w, err := snapshots.Open(t.Context(), source, snapshots.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s := session.New(w)
	for _, line := range lines {
		run(t, s, line)
	}
	return s
}

func run(t *testing.T, s *session.Session, line string) Outcome {
	t.Helper()
	out, err := RunLine(t.Context(), s, line, Env{Selected: -1, Patience: 100})
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return out
}

// written has lines as the commands write themselves.
var written = []string{
	"list", "options 1", "options 2 101", "take 1", "take 2 3", "take 1 with in_metric = 2 + 2",
	"step", "step 0", "tick", "tick 3 along", "policy", "policy random 4",
	"connect A C", "connect A C 2 3", "disconnect A B",
	"back", "back 3", "forward 2", "goto 3", "goto time 2", "goto end", "goto branch 1", `goto "a mark"`,
	"state", "state B", "print A.ls", "node", "node C", "source OLSR", "history", "history 3",
	"views", "views A", "route A C",
	"next", "next B along", "decide", "decide A within 9",
	"break OLSR:5", "break OLSR:5 on B if now > 3", "watch A.rs", "display time", "breakpoints",
	"delete 1", "delete all", "disable 2", "enable all",
	"continue", "continue within 0", "advance 5", "rcontinue", "until optimal within 7",
	"why OLSR:5", "why B OLSR:5", "why optimal", "origin ls", "origin A.rs where R_dest = C",
	"branches", "switch 1", `mark "a mark" with a note`, `unmark "a mark"`, "marks", "tour", "tour back", "diff 0",
	"properties", "properties optimal", "assert time > 0",
	"find !optimal within 3", "find !optimal within 3 states 9", "sample !optimal within 3", "sample !optimal within 3 runs 5 seed 6",
	"find quiet within inf departures 0 changes 1 packets 2 unsettled", "estimate optimal within 9 changes 2 runs 5 seed 6",
	"sweep !optimal within 9 nodes 4 metrics 1,2 runs all", "sweep !optimal within 9 nodes 3 runs 5 seed 6",
	"save my run.toml", "load figure3", "reload", "reload m.awn", "revert",
	"export mermaid", "export jsonl from 1 to 2 nodes A,B run.jsonl",
	"help", "help tick", "quit",
}

func TestCommandsWriteThemselvesAsTheyAreRead(t *testing.T) {
	s := open(t, "figure2", "break PROCESS_HELLO:1", "continue", `mark "a mark"`)
	for _, line := range written {
		cmd, err := Parse(s.View(), line)
		if err != nil || cmd.String() != line {
			t.Errorf("%s: got %v and %v", line, cmd, err)
		}
	}
}

func TestKeysBuildWhatTheirLinesWouldParseInto(t *testing.T) {
	s := open(t, "figure2", "tick 2").View()
	for _, entry := range Entries() {
		for _, key := range entry.Keys {
			if (key.Runs == nil) == (key.Asks == nil) {
				t.Fatalf("the key %s must either run or ask", key.Name)
			}
			if key.Runs == nil {
				continue
			}
			built := key.Runs(s, NodeAt(s.Net, 1))
			parsed, err := Parse(s, built.String())
			if err != nil || !reflect.DeepEqual(parsed, built) {
				t.Errorf("the key %s builds %#v, but %q is %#v, %v", key.Name, built, built, parsed, err)
			}
		}
	}
}

func TestNoNameIsTakenTwice(t *testing.T) {
	owners := map[string]string{}
	for _, entry := range Entries() {
		for _, name := range append([]string{entry.Name}, entry.Aliases...) {
			if owner, taken := owners[name]; taken {
				t.Errorf("%s is a name of both %s and %s", name, owner, entry.Name)
			}
			owners[name] = entry.Name
		}
	}
}

func TestOutcomesSayHowTheCursorMoved(t *testing.T) {
	s := open(t, "figure2", "mark first")
	for _, c := range []struct {
		line string
		want Motion
	}{
		{"step", Stepped},
		{"next", Finished},
		{"tick", Ticked},
		{"decide", Halted},
		{"until time = 12", Ran},
		{"back", Stepped},
		{"tour back", Toured},
		{"goto 5", Jumped},
		{"switch 1", Ran},
	} {
		if out := run(t, s, c.line); out.Motion != c.want || !out.Changes.Moved {
			t.Errorf("%s: got the motion %d with %+v, want %d", c.line, out.Motion, out.Changes, c.want)
		}
	}
	run(t, s, "watch time")
	if out := run(t, s, "advance 999"); out.Motion != Halted {
		t.Errorf("a run that a stop has ended has the motion %d", out.Motion)
	}
}

func TestProgressKnowsItsEndWhereThereIsOne(t *testing.T) {
	for line, total := range map[string]int{"tick 300": 300, "step 9000": 9000, "until time = 300": 0} {
		var last Progress
		env := Env{Patience: 1000, Progress: func(p Progress) { last = p }}
		if _, err := RunLine(t.Context(), open(t, "figure2", "tick 50"), line, env); err != nil {
			t.Fatal(err)
		}
		counts := 0 < last.Done && last.Done <= total
		if last.Text == "" || last.Total != total || counts != (total > 0) {
			t.Errorf("%s: the last report is %+v", line, last)
		}
	}
}
