package snapshots

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/scenarios/document"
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

var awkward = []string{"A", "a b", `"q"`, "it's", "''", "'''''", `'\'`, `\`, "10.0.0.1", "7", "Büro", "路由器", "#2", "tick", "if", "=", "{,}", "\u00a0", "📡"}

// play does something at random that a user might do.
func play(t *rapid.T, w *Work) {
	word := func() string { return rapid.SampledFrom(awkward).Draw(t, "word") }
	node := func() string { return strconv.Quote(rapid.SampledFrom(w.Net.Nodes).Draw(t, "node")) }
	upTo := func(n int) int { return rapid.IntRange(0, n).Draw(t, "n") }
	switch what := rapid.SampledFrom(strings.Fields("step tick tick choose choose goto policy connect disconnect inject mark stop")).Draw(t, "what"); what {
	case "step":
		must(w.Step(ctx, upTo(40)))
	case "tick":
		must(w.Tick(ctx, upTo(12)))
	case "choose": // run to a move with several options, and take another than the first
		for range 200 {
			step := must(w.Choose(nil))
			picks := must(w.Machine().Options(step.Move, 4))
			if step.Pick = picks[len(picks)-1]; w.Net.Open(step.Move) {
				step.Pick = value.Int(int64(1 + upTo(1<<40)))
			}
			if must(w.Take(step)); len(picks) > 1 {
				break
			}
		}
	case "goto":
		b := rapid.SampledFrom(w.Branches()).Draw(t, "branch")
		ok(w.Goto(b, upTo(b.Len())))
	case "policy":
		w.Policy = debug.Policy{Random: true, Seed: rapid.Uint64().Draw(t, "seed")}
	case "mark":
		w.SetMark(word(), word(), word())
	case "stop":
		command := "watch " + node() + ".now"
		if upTo(1) == 0 {
			command = fmt.Sprintf("break QUEUE:1 on %s if now > %d", node(), upTo(9))
		}
		stop := must(w.ParseStop(command))
		stop.Disabled, w.LastID = upTo(1) == 0, w.LastID+upTo(1) // as if one had been deleted
		w.AddStop(stop)
	default:
		middle := map[string]string{"inject": strconv.Quote(word())}[what]
		metrics := map[string]string{"connect": "3 4"[:upTo(3)]}[what]
		if step, err := w.Net.ParseMove(strings.Join([]string{what, node(), middle, node(), metrics}, " ")); err == nil {
			_, _ = w.Take(step) // a node may not be ready for a packet
		}
	}
}

func TestASessionReopensAsItWas(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfNDistinct(rapid.SampledFrom(awkward), 2, 5, rapid.ID).Draw(t, "names")
		model := rapid.SampledFrom([]string{"olsr", "discovery", "election"}).Draw(t, "model")
		scenario := fmt.Sprintf("model = %q\ntitle = %s\n", model, document.Quote(names[0]))
		for i, name := range names[1:] {
			scenario += fmt.Sprintf("[[links]]\nfrom = %s\nto = %s\n", document.Quote(names[i/2]), document.Quote(name))
		}
		event := map[bool]string{true: "inject %q \"'''\" %q", false: "connect %q %q 2"}[model == "discovery"]
		scenario += "[[event]]\nat = 3\ndo = " + document.Quote(fmt.Sprintf(event, names[0], names[len(names)-1]))
		w := open(write(filepath.Join(dir, "scenario.toml"), scenario))
		for range rapid.IntRange(0, 30).Draw(t, "actions") {
			play(t, w)
		}
		again, err := reopen(text(w))
		if err != nil || again.Warning != "" {
			t.Fatalf("%v %v", err, again)
		}
		if text(again) != text(w) || !slices.Equal(ends(again), ends(w)) || !slices.Equal(again.Marks, w.Marks) {
			t.Fatalf("this reopens as another session:\n%s", text(w))
		}
		must(w.Step(ctx, 30))
		if must(again.Step(ctx, 30)); text(again) != text(w) {
			t.Fatalf("this goes on differently:\n%s", text(w))
		}
	})
}

func TestLargePicksAreSavedAsChanges(t *testing.T) {
	w := open("grid:5x4")
	w.Policy = debug.Policy{Random: true, Seed: 1}
	must(w.Tick(ctx, 70))
	saved := text(w)
	wantText(t, saved, " as before - ")
	if again := must(reopen(saved)); again.Warning != "" || text(again) != saved {
		t.Errorf("it reopens as another session: %s", again.Warning)
	}
}

// The files were saved by the first release. Later ones must open them as they are: never write them again.
func TestFormatVersion1(t *testing.T) {
	for name, want := range map[string]string{
		"version1-olsr.toml": `mesh at 2:162 of [647 167], time 11, random 42, marks [{late on After the first TCs.  1 647}], ` +
			`stops [1 false break OLSR:15 on "10.0.0.1" if now > 3 3 true watch routed]`,
		"version1-discovery.toml": "discovery at 1:127 of [127 84], time 9, first, marks [], stops []",
		"version1-sets.toml":      "sets at 1:57 of [57], time 0, first, marks [], stops []",
	} {
		w := open(filepath.Join("testdata", name))
		var stops []string
		for _, stop := range w.Stops {
			stops = append(stops, fmt.Sprint(stop.ID, stop.Disabled, " ", w.Describe(stop)))
		}
		var lengths []int
		for _, b := range w.Branches() {
			lengths = append(lengths, b.Len())
		}
		got := fmt.Sprintf("%s at %d:%d of %v, time %d, %v, marks %v, stops %v", w.Scenario.Name, w.Branch().ID, w.Cursor(), lengths, w.Machine().Time, w.Policy, w.Marks, stops)
		if got != want || w.Warning != "" {
			t.Errorf("%s:\n got %s\nwant %s\n%s", name, got, want, w.Warning)
		}
	}
}

func TestSnapshotsAsPeopleSaveThem(t *testing.T) {
	want := text(small())
	for how, edit := range map[string]*strings.Replacer{
		"CRLF":            strings.NewReplacer("\n", "\r\n"),
		"CR":              strings.NewReplacer("\n", "\r"),
		"a mark":          strings.NewReplacer("format =", "\ufeffformat ="),
		"comments":        strings.NewReplacer("format =", "# for Ren\xe9\n\nFormat ="),
		"sorted keys":     strings.NewReplacer("format =", "version = 1\nformat =", "version = 1\n", ""),
		"other quotation": strings.NewReplacer("'''", `"""`),
		"indented steps":  strings.NewReplacer("\ntick\n", "\n\n  tick \n"),
	} {
		if w, err := Open(ctx, write(filepath.Join(t.TempDir(), "s.toml"), edit.Replace(want)), Options{}); err != nil {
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

// small returns a short session with two branches, a mark and a stop.
func small() *Work {
	w := open("testdata/count.toml")
	must(w.Tick(ctx, 3))
	w.SetMark("end", "", "")
	w.AddStop(must(w.ParseStop("watch A.n")))
	ok(w.Goto(w.Branch(), 11))
	must(w.Take(must(w.Net.ParseMove("connect A Büro 12"))))
	must(w.Tick(ctx, 1))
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
