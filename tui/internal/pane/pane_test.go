package pane

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"awndb/snapshots"
	"awndb/tui/internal/command"
	"awndb/tui/internal/list"
	"awndb/tui/internal/session"
)

type fataler interface {
	Helper()
	Fatalf(string, ...any)
}

// sceneAfter returns the scene of a source after some commands.
func sceneAfter(t *testing.T, source string, lines ...string) Scene {
	t.Helper()
	w, err := snapshots.Open(t.Context(), source, snapshots.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s := session.New(w)
	node := 0
	for _, line := range lines {
		out, err := command.RunLine(t.Context(), s, line, command.Env{Selected: node, Patience: 200})
		if err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		node = out.Selected
	}
	scene := NewScene(s.View())
	scene.Node = node
	scene.Process.Node = node
	return scene
}

var roomy = list.Look{W: 70, H: 20}

// text returns the head and the rows of a list.
func text(l list.List) string {
	var lines []string
	head := l.Head
	if l.Top != nil {
		head = slices.Concat(l.Top(min(l.Home, l.Len-1)), head)
	}
	for _, line := range head {
		lines = append(lines, line.String())
	}
	for i := range l.Len {
		lines = append(lines, l.Row(i).Line.String())
	}
	return strings.Join(lines, "\n")
}

// shows checks that a list has each of some texts, or lacks one that begins with "!".
func shows(t *testing.T, l list.List, texts ...string) {
	t.Helper()
	for _, want := range texts {
		wanted, unwanted := strings.CutPrefix(want, "!")
		if strings.Contains(text(l), wanted) == unwanted {
			t.Errorf("want %q in\n%s", want, text(l))
		}
	}
}

// rowWith returns the first row that has a text.
func rowWith(t *testing.T, l list.List, part string) list.Row {
	t.Helper()
	matching := l.Matching(list.Filter(part))
	if matching.Len == 0 {
		t.Fatalf("no row has %q:\n%s", part, text(l))
	}
	return matching.Row(0)
}

// commandOf returns the command to which an intent leads on a row, or nil.
func commandOf(t fataler, row list.Row, intent list.Intent) command.Command {
	t.Helper()
	switch action := row.Acts[intent].(type) {
	case Run:
		return action.Command
	case Prepare:
		cmd, err := action()
		if err != nil {
			t.Fatalf("%s: %v", row.Line, err)
		}
		return cmd
	}
	return nil
}

func TestRowsLeadToCommands(t *testing.T) {
	s := sceneAfter(t, "figure2", "until optimal", "mark done", "break OLSR:15", "node A")
	for _, c := range []struct {
		rows   func(Scene, list.Look) list.List
		row    string
		intent list.Intent
		want   string
	}{
		{sourceLines, " 15 ", list.Break, "delete 1"},
		{sourceLines, " 16 ", list.Break, "break OLSR:16"},
		{sourceLines, " 16 ", list.Why, "why A OLSR:16"},
		{bases, "Routes", list.Watch, "watch A.rs"},
		{bases, "C     B", list.Origin, "origin A.rs where it = (C, B, 2)"},
		{valuation, "hello_time", list.Origin, "origin A.hello_time"},
		{network, "C  B   2", list.Why, "route A C"},
		{network, "C  B   2", list.Origin, "origin A.rs where it = (C, B, 2)"},
		{network, "C  B   2", list.Remove, "connect A C"},
		{network, "B  B   1", list.Remove, "disconnect A B"},
		{steps, "start", list.Choose, "goto 0"},
		{steps, "start", list.Compare, "diff 0"},
		{branches, "»", list.Choose, "switch 1"},
		{branches, "◆ done", list.Remove, "unmark done"},
		{stops, "OLSR:15", list.Choose, "disable 1"},
		{properties, "loopfree", list.Watch, "watch loopfree"},
	} {
		got := commandOf(t, rowWith(t, c.rows(s, roomy), c.row), c.intent)
		if fmt.Sprint(got) != c.want {
			t.Errorf("on the row with %q: got %v, want %s", c.row, got, c.want)
		}
	}
}

// Whatever a pane is asked for, it has its rows, changes nothing, and offers only what a script could say too.
func TestEveryPaneAtAnySize(t *testing.T) {
	scenes := []Scene{
		sceneAfter(t, "figure3", "tick 30", "mark m", "back 40", "disconnect S A", "watch time", "step 7"),
		sceneAfter(t, "discovery", "tick 8", "node D"),
		sceneAfter(t, "election", "step 9"),
		sceneAfter(t, "line:1"),
	}
	rapid.Check(t, func(t *rapid.T) {
		s := scenes[rapid.IntRange(0, len(scenes)-1).Draw(t, "scene")]
		p := rapid.SampledFrom(Table()).Draw(t, "pane")
		l := p.Rows(s, list.Look{
			W:      rapid.IntRange(0, 120).Draw(t, "w"),
			H:      rapid.IntRange(0, 40).Draw(t, "h"),
			Mode:   rapid.IntRange(0, 3).Draw(t, "mode"),
			Filter: rapid.SampledFrom([]list.Filter{"", "A", "ls", "?"}).Draw(t, "filter"),
		})
		for i := range min(l.Len, 40) {
			row := l.Row(i)
			for intent := range row.Acts {
				if cmd := commandOf(t, row, intent); cmd != nil {
					checkScriptable(t, s, cmd)
				}
			}
		}
		if s.Net.Digest(s.Session.Now()) != s.Net.Digest(s.Now) {
			t.Fatalf("%s has changed the session", p.Name)
		}
	})
}

func checkScriptable(t fataler, s Scene, cmd command.Command) {
	parsed, err := command.Parse(s.Session, cmd.String())
	if err != nil || fmt.Sprintf("%T", parsed) != fmt.Sprintf("%T", cmd) {
		t.Fatalf("%q is read as %#v, %v", cmd, parsed, err)
	}
}

func TestTheNetworkShowsAnyModelsViews(t *testing.T) {
	election := sceneAfter(t, "election", "tick 20")
	shows(t, network(election, roomy), "(A:D)", " B:D ", "A leader D", "to its leader link", "B  D          ↔1", "!via")
	shows(t, network(election, list.Look{W: 28, H: 9}), "(A)", "!:D", "A leader D")
	shows(t, network(election, list.Look{W: 29, H: 9}), "(A:D)", "E:D", "!…")

	discovery := sceneAfter(t, "discovery", "tick 8", "node B")
	shows(t, network(discovery, roomy), "to via cost link users", "A  A   1    ↔1   ✓", "✗ C  –", "━")
}

func TestTheNetworkSaysWhichViewsFail(t *testing.T) {
	t.Chdir(t.TempDir())
	const model = `VARIABLES: n: Int
proc P(n) := [false] P(n)
NODE: P(index(self))
VIEWS:
    routes := {(a, b, 7) | a in nodes, b in range(self)}
    share := 6 / n
`
	write(t, "s.toml", "model = 'm.awn'\ntopology = 'line:3'")
	write(t, "m.awn", model)
	onA := network(sceneAfter(t, "s.toml"), roomy)
	shows(t, onA, "✗ the view share fails on A", "its share", "B  B   7    ↔1   6")
	if full := onA.Row(0).Full(); !strings.HasPrefix(full, "m.awn:6:14: ") {
		t.Errorf("in full, the fault is %q", full)
	}
	shows(t, network(sceneAfter(t, "s.toml", "node B"), roomy), "A  A,C 7,7  ↔1   ?", "!fails")

	write(t, "m.awn", strings.Replace(model, "(a, b, 7)", "(a, b)", 1))
	shows(t, network(sceneAfter(t, "s.toml", "node B"), roomy), "✗ the view routes: found", "A  ?", "!–")
}

func TestTheOriginOfARouteThatAViewWorksOut(t *testing.T) {
	t.Chdir(t.TempDir())
	const model = `VARIABLES: known: Pow(IP x IP x Int)
proc P(known) := [false] P(known)
NODE: P({(a, b, 1) | a in nodes, b in nodes, index(b) = index(a) + 1})
VIEWS: routes := min(shortestRoutes(self, known))
`
	write(t, "s.toml", "model = 'm.awn'\ntopology = 'line:3'")
	write(t, "m.awn", model+"    links := known")
	row := rowWith(t, network(sceneAfter(t, "s.toml"), roomy), "C  B   2")
	if got := commandOf(t, row, list.Origin).String(); got != "origin A.known where it = (B, C, 1)" {
		t.Errorf("with a view of the links: %s", got)
	}

	write(t, "m.awn", model)
	row = rowWith(t, network(sceneAfter(t, "s.toml"), roomy), "C  B   2")
	if cmd, err := row.Acts[list.Origin].(Prepare)(); err == nil {
		t.Errorf("without one, it offers %s", cmd)
	}
}

func TestQueuesSayWhenThereAreNone(t *testing.T) {
	shows(t, queues(sceneAfter(t, "figure2"), roomy), "queue of QUEUE, empty", "!Nothing is queued")

	t.Chdir(t.TempDir())
	write(t, "s.toml", "model = 'm.awn'\ntopology = 'line:2'")
	write(t, "m.awn", "VARIABLES: n: Int\nproc P(n) := [false] P(n)\nNODE: P(0)")
	shows(t, queues(sceneAfter(t, "s.toml"), roomy), "Nothing is queued or being sent.")
}

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestThePickerOfOptionsGrowsOnDemand(t *testing.T) {
	s := sceneAfter(t, "figure2", "break PROCESS_HELLO:1", "continue")
	picker := Options(s, 0)
	first := picker.Rows(s, roomy)
	extend, asks := first.Row(first.Len - 1).Acts[list.Visit].(Extend)
	if first.Len != 100 || !asks || first.Row(0).Acts[list.Visit] != nil {
		t.Fatalf("it has %d options, and the last asks for %v", first.Len, extend)
	}
	if longer := picker.Rows(s, list.Look{W: 70, Wanted: extend.To}); longer.Len != 200 {
		t.Errorf("it has grown to %d options", longer.Len)
	}
}

func TestKeysDoNotActOnAnotherProcessesVariable(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "s.toml", "model = 'm.awn'\ntopology = 'line:1'")
	write(t, "m.awn", "VARIABLES: n: Int\nproc P(n) := [false] P(n)\nproc Q(n) := [false] Q(n)\nNODE: P(1) << Q(2)")
	rows := valuation(sceneAfter(t, "s.toml"), roomy)
	if got := commandOf(t, rowWith(t, rows, "n   1"), list.Trace); got.String() != "trace A.n" {
		t.Errorf("on P's, H runs %s", got)
	}
	for _, intent := range []list.Intent{list.Trace, list.Assign, list.Origin, list.Watch} {
		if _, err := rowWith(t, rows, "n   2").Acts[intent].(Prepare)(); err == nil || !strings.Contains(err.Error(), "that of P") {
			t.Errorf("on Q's, intent %d gives %v", intent, err)
		}
	}
}

func TestARouteThatLeadsIntoALoopIsDrawnAndMarked(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "s.toml", "model = 'm.awn'\ntopology = 'line:4'")
	write(t, "m.awn", `proc P() := [false] P()
NODE: P()
VIEWS: routes := {(d, n, 3) | d in nodes, n in nodes, index(d) = 3, index(n) = (if index(self) = 1 then 2 else 1)}`)
	l := network(sceneAfter(t, "s.toml"), list.Look{W: 70, H: 20, Focused: true})
	l.Home = 2
	shows(t, l, "✗ D  B   3         loopfree", "B↺", "═»")
	if foot := l.Foot(2)[0].String(); !strings.Contains(foot, "A ═1» B ═1» C ═1» B  loop") {
		t.Errorf("the path is %q", foot)
	}
}

func TestARouteThatBreaksAPropertyIsMarkedInItsTable(t *testing.T) {
	rows := bases(sceneAfter(t, "figure3-rfc", "tick 60", "node S"), list.Look{W: 70, H: 20, Filter: "rs"})
	shows(t, rows, "D     A     7     ✗ not optimal", "!6     ✗")
	if got := commandOf(t, rowWith(t, rows, "not optimal"), list.Why); got.String() != "route S D" {
		t.Errorf("w runs %s", got)
	}
}
