package snapshots

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
)

var ctx = context.Background()

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func ok(err error) { must(0, err) }

func write(path, text string) string {
	ok(os.MkdirAll(filepath.Dir(path), 0o777))
	ok(os.WriteFile(path, []byte(text), 0o666))
	return path
}

func read(path string) string { return string(must(os.ReadFile(path))) }

func open(name string) *Work { return must(Open(ctx, name, Options{})) }

func reopen(text string) (*Work, error) {
	return decode(ctx, source.Decode("s.toml", []byte(text)), nil, nil, nil)
}

func text(w *Work) string { return must(w.Capture().file()).Text }

// ends returns where each branch forks and the state in which it ends.
func ends(w *Work) (list []string) {
	for _, b := range w.Branches() {
		list = append(list, fmt.Sprint(b.Fork, b.Len(), w.Net.Digest(must(w.State(b, b.Len())))))
	}
	return list
}

func wantText(t *testing.T, got any, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(got), part) {
			t.Errorf("got %.800v\nwant something with %q", got, part)
		}
	}
}

func TestLargePicksAreSavedAsChanges(t *testing.T) {
	w := open("grid:5x4")
	w.Policy = debug.Policy{Random: true, Seed: 1}
	tickByHand(w, 70)
	saved := text(w)
	wantText(t, saved, " as before - ")
	again := must(reopen(saved))
	if again.Warning != "" || text(again) != saved {
		t.Errorf("it reopens as another session: %s", again.Warning)
	}
}

// This file has the moves set, restart and oneway, as steps and as events, and a mark that points. Never write it again.
func TestFormatVersion1WithAllMoves(t *testing.T) {
	w := open(filepath.Join("testdata", "version1-moves.toml"))
	const holds = `A.now = 1 & "Büro".now = 1 & "Büro".n = 8 & metric(A, "Büro") = 3 & metric("Büro", A) = 1`
	if !must(w.Machine().Eval(must(w.Net.Formula(holds)), awn.Home{})).IsTrue() || w.Warning != "" {
		t.Errorf("it opens in another state. %s", w.Warning)
	}
	if m := w.Marks[0]; m.Pane != "Valuation" || m.Row != "n" {
		t.Errorf("its mark is %+v", m)
	}
}

// The files were saved by the first release. Later ones must open them as they are: never write them again.
func TestFormatVersion1(t *testing.T) {
	for name, want := range map[string]string{
		"version1-olsr.toml": `mesh at 2:162 of [647 167], time 11, random 42, marks [{late on After the first TCs.  1 647}], ` +
			`stops [1 false break OLSR:15 on "10.0.0.1" if now > 3 3 true watch routed]`,
		"version1-discovery.toml": "discovery at 1:127 of [127 84], time 9, first, marks [], stops []",
		"version1-sets.toml":      "sets at 1:57 of [57], time 0, first, marks [], stops []",
		"version1-data.toml":      "log at 1:5 of [5], time 2, first, marks [], stops []", // its constructors of DATA were texts
	} {
		w := open(filepath.Join("testdata", name))
		var marks []string
		for _, m := range w.Marks {
			marks = append(marks, fmt.Sprintf("{%s %s %s %d %d}", m.Name, m.Note, m.Node, m.Branch, m.Step))
		}
		var stops []string
		for _, stop := range w.Stops {
			stops = append(stops, fmt.Sprint(stop.ID, stop.Disabled, " ", w.Describe(stop)))
		}
		var lengths []int
		for _, b := range w.Branches() {
			lengths = append(lengths, b.Len())
		}
		got := fmt.Sprintf("%s at %d:%d of %v, time %d, %v, marks %v, stops %v",
			w.Scenario.Name, w.Branch().ID, w.Cursor(), lengths, w.Machine().Time, w.Policy, marks, stops)
		if got != want || w.Warning != "" {
			t.Errorf("%s:\n got %s\nwant %s\n%s", name, got, want, w.Warning)
		}
	}
}

func TestSnapshotsAsPeopleSaveThem(t *testing.T) {
	w := small()
	tickByPolicy(w, 20)
	want := text(w)
	for how, edit := range map[string]*strings.Replacer{
		"CRLF":            strings.NewReplacer("\n", "\r\n"),
		"CR":              strings.NewReplacer("\n", "\r"),
		"a mark":          strings.NewReplacer("format =", "\ufeffformat ="),
		"comments":        strings.NewReplacer("format =", "# for Ren\xe9\n\nFormat ="),
		"sorted keys":     strings.NewReplacer("format =", "version = 2\nformat =", "version = 2\n", ""),
		"other quotation": strings.NewReplacer("'''", `"""`),
		"loose tallies":   strings.NewReplacer(" steps by ", "  steps  by\t", "\nstate ", "\n  state  "),
		"indented steps":  strings.NewReplacer("\ntick\n", "\n\n  tick \n"),
	} {
		path := write(filepath.Join(t.TempDir(), "s.toml"), edit.Replace(want))
		if w, err := Open(ctx, path, Options{}); err != nil {
			t.Errorf("with %s: %v", how, err)
		} else if w.Warning != "" || text(w) != want {
			t.Errorf("with %s: %s\n%s", how, w.Warning, text(w))
		}
	}
}

func TestOpenNamesTheNearestBuiltin(t *testing.T) {
	_, err := Open(ctx, "tour-helo", Options{})
	wantText(t, err, "did you mean tour-hello?")
}

func TestOpeningCanBeInterrupted(t *testing.T) {
	stopped, stop := context.WithCancel(ctx)
	_, err := Open(stopped, "testdata/version1-olsr.toml", Options{Progress: func(string) { stop() }})
	wantText(t, err, "interrupted")
}

// tickByHand takes the policy's steps as a person would, up to the settled state after some more ticks.
func tickByHand(w *Work, ticks int) {
	end := w.Machine().Time + ticks
	for {
		step := must(w.Choose(nil))
		if step.Kind == awn.Tick && w.Machine().Time == end {
			return
		}
		must(w.Take(step))
	}
}

func tickByPolicy(w *Work, ticks int) { must(w.Tick(ctx, ticks)) }

// small returns a short session by hand, with two branches, a mark and a stop.
func small() *Work { return twoBranches(tickByHand, 3, 1) }

// counted is like small, but longer, and by the policy.
func counted() *Work { return twoBranches(tickByPolicy, 40, 15) }

func twoBranches(tick func(*Work, int), first, second int) *Work {
	w := open("testdata/count.toml")
	tick(w, first)
	w.SetMark("end", "", "")
	w.AddStop(must(w.ParseStop("watch A.n")))
	ok(w.Goto(w.Branch(), 11))
	must(w.Take(must(w.Net.ParseMove("connect A Büro 12"))))
	tick(w, second)
	return w
}

// steps lists all steps, branch after branch.
func steps(w *Work) (list []awn.Move) {
	for _, b := range w.Branches() {
		for n := b.Fork + 1; n <= b.Len(); n++ {
			list = append(list, b.Move(n))
		}
	}
	return list
}
