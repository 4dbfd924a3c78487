package snapshots

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"awndb/scenarios"
)

// workshop copies the small model and its scenario to own/ in a new working folder, and runs them.
func workshop(t *testing.T) *Work {
	files := os.DirFS(must(os.Getwd()) + "/testdata")
	t.Chdir(t.TempDir())
	ok(os.CopyFS("own", files))
	w := open("own/count.toml")
	must(w.Tick(ctx, 3))
	w.SetMark("end", "", "")
	ok(w.Goto(w.Branch(), 20))
	return w
}

func edit(path, old, new string) { write(path, strings.Replace(read(path), old, new, 1)) }

func count(w *Work) int64 { return w.Machine().Var(0, w.Net.Var("n").Slot).Int() }

func TestReload(t *testing.T) {
	for _, c := range []struct {
		file, old, new string
		cursor         int // -1 if the reload is refused
		count          int64
		message        []string
	}{
		{"count.awn", "proc", "-- A comment moves no line.\n\nproc", 20, 3, nil},
		{"count.awn", "n + k", "n + 10 * k", 20, 30, nil},
		{"count.awn", "n := 0", "n := 5", 20, 8, nil},
		{"count.toml", `"A", "Büro"]`, `"Büro", "A"]` + "\nvalues.n = 7", 20, 10, nil},
		{"count.awn", "{1, most}", "{1 + n, most}", 8, 1, []string{
			"branch 1 stops before step 9", "was:     guard A COUNT:2 = 1", "enabled: guard A COUNT:2 = 2", "the mark end is left out",
		}},
		{"count.toml", "Büro", "B", 3, 1, []string{`step 4: there is no node "Büro"`}},
		{"count.awn", "n + k", "n + j", -1, 0, []string{"count.awn:10:"}},
		{"count.toml", "nodes", "nodse", -1, 0, []string{"count.toml:2:1:"}},
	} {
		t.Run(c.new, func(t *testing.T) {
			w := workshop(t)
			before := text(w)
			edit("own/"+c.file, c.old, c.new)
			again, err := w.Reload(ctx, Options{})
			switch {
			case err != nil && c.cursor < 0:
				wantText(t, err, c.message...)
			case err != nil:
				t.Error(err)
			default:
				wantText(t, again.Warning, c.message...)
				strayWarning := c.message == nil && again.Warning != ""
				if again.Cursor() != c.cursor || count(again) != c.count || strayWarning {
					t.Errorf("at step %d the count is %d, want step %d and %d\n%s",
						again.Cursor(), count(again), c.cursor, c.count, again.Warning)
				}
			}
			if text(w) != before {
				t.Error("the old session has changed")
			}
		})
	}
}

func TestReloadFindsItsFiles(t *testing.T) {
	w := workshop(t)
	ok(w.Capture().Save("own/beside.toml"))
	ok(w.Capture().Save("apart.toml"))
	write("other.awn", read("own/count.awn"))
	ok(must(Open(ctx, "own/count.toml", Options{Model: "other.awn"})).Capture().Save("other.toml"))
	ok(os.Mkdir("state", 0o777))
	ok(w.CaptureLocal().Save("state/session.toml"))
	ok(open("own/beside.toml").CaptureLocal().Save("state/snapshot.toml"))

	edit("own/count.awn", "n + k", "n + 10 * k")
	for _, path := range []string{"own/beside.toml", "apart.toml", "state/session.toml", "state/snapshot.toml"} {
		opened := open(path)
		reloaded := must(opened.Reload(ctx, Options{}))
		if count(opened) != 3 || count(reloaded) != 30 {
			t.Errorf("%s does not run its own model until it is reloaded", path)
		}
	}
	wantText(t, must(open("other.toml").Reload(ctx, Options{})).Net.Files[0].Name, "other.awn")

	write("apart.toml", text(w)) // with the path as the scenario has it
	_, err := open("apart.toml").Reload(ctx, Options{})
	wantText(t, err, "count.awn", "reload FILE")
	told := must(open("apart.toml").Reload(ctx, Options{Model: "own/count.awn"}))
	again := must(told.Reload(ctx, Options{}))
	if count(again) != 30 || text(again) != text(told) {
		t.Errorf("a second reload forgets the model: %s", text(again))
	}
}

func TestASnapshotWithAnotherModel(t *testing.T) {
	w := workshop(t)
	ok(w.Capture().Save("s.toml"))
	edit("own/count.awn", "most: Int := 2", "top: Int := 3")
	edit("own/count.awn", "most", "top")
	edit("own/count.awn", "n + k", "n - k")
	again := must(Open(ctx, "s.toml", Options{Model: "own/count.awn"}))
	wantText(t, again.Scenario.Note, "no use for: most")
	if again.Warning != "" || !slices.Equal(steps(again), steps(w)) || count(again) != -3 {
		t.Errorf("the count is %d\n%s", count(again), again.Warning)
	}
	unrelated := must(Open(ctx, "s.toml", Options{Model: "olsr"}))
	wantText(t, unrelated.Warning, "stops before step 1: the guard that was at COUNT:1 is gone from the model")
}

func TestReloadFollowsMovedLinesAndNotesChangedLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	ok(os.Mkdir("o", 0o777))
	for path, text := range must(scenarios.Starter("o", "olsr")) {
		write(path, text)
	}
	w := open("o.toml")
	tickByHand(w, 10)
	edit("o/olsr.awn", "⟦sqn := sqn + 1⟧", "⟦sqn := sqn + 1⟧\n        ⟦sqn := sqn⟧")
	again := must(w.Reload(ctx, Options{}))
	if again.Warning != "" || again.Cursor() != w.Cursor() || !strings.Contains(text(again), "transmit A OLSR:31") {
		t.Errorf("at step %d of %d: %s", again.Cursor(), w.Cursor(), again.Warning)
	}
	edit("o.toml", `to = "B"`, `to = "B", metric = 5`)
	wantText(t, must(again.Reload(ctx, Options{})).Warning, "keep the metrics that they picked")
}

func TestAKeptSessionFindsItsScenarioFromAnyFolder(t *testing.T) {
	kept := filepath.Join(t.TempDir(), "session.toml")
	ok(workshop(t).CaptureLocal().Save(kept))
	edit("own/count.toml", "nodes", "title = \"new\"\nnodes")
	ok(os.Mkdir("elsewhere", 0o777))
	t.Chdir("elsewhere")
	wantText(t, must(open(kept).Reload(ctx, Options{})).Note, "count.awn, which is as it was", "count.toml, which has changed")
}

func TestChangedLinksMatterOnlyToStepsThatWereTaken(t *testing.T) {
	t.Chdir(t.TempDir())
	w := open(write("s.toml", `links = [{ from = "A", to = "B" }]`))
	edit("s.toml", `"B"`, `"B", metric = 5`)
	if warning := must(w.Reload(ctx, Options{})).Warning; warning != "" {
		t.Error(warning)
	}
}

func TestAStepThatFailsIsShownBesideWhatIsEnabled(t *testing.T) {
	const deaf = "CONSTANTS: m: MSG\nVARIABLES: k: Int\nproc P() := broadcast(m). P()\nproc Q() := [k in {1, 2}] Q()\nNODE: P()"
	t.Chdir(t.TempDir())
	w := must(Open(ctx, "line:2", Options{Model: write("deaf.awn", deaf)}))
	must(w.Tick(ctx, 5))
	stuck := strings.Replace(text(w), "tick\nstate", "tick\ntick\nstate", 1)
	wantText(t, must(reopen(stuck)).Warning, "was:     tick", "enabled: nothing")
}

func TestManyRewrittenStatementsAreCutShort(t *testing.T) {
	model := func(lines int, change string) string {
		return "VARIABLES: n: Int\nproc P(n) :=\n" + strings.Repeat("[[n := n "+change+" 1]]\n", lines) + "[false] P(n)\nNODE: P(0)"
	}
	t.Chdir(t.TempDir())
	for lines, last := range map[int]string{5: "now take P:5 [[n := n - 1]]", 7: "and 2 more like these"} {
		w := must(Open(ctx, "line:1", Options{Model: write("m.awn", model(lines, "+"))}))
		must(w.Tick(ctx, 1))
		write("m.awn", model(lines, "-"))
		if note := must(w.Reload(ctx, Options{})).Note; !strings.HasSuffix(note, last) {
			t.Errorf("got %s", note)
		}
	}
}

func TestAReloadKeepsTheNameOfAModelThatWasGiven(t *testing.T) {
	w := workshop(t)
	write("other.awn", read("own/count.awn"))
	w = must(w.Reload(ctx, Options{Model: "other.awn"}))
	wantText(t, text(must(w.Reload(ctx, Options{}))), `model = "other.awn"`)
}
