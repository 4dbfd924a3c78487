package snapshots

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestCutOffAtAnyByte(t *testing.T) {
	t.Run("by hand", func(t *testing.T) { cutOffAtAnyByte(t, small()) })
	t.Run("by the policy", func(t *testing.T) { cutOffAtAnyByte(t, counted()) })
}

func cutOffAtAnyByte(t *testing.T, whole *Work) {
	saved := text(whole)
	all := steps(whole)
	path := filepath.Join(t.TempDir(), "s.toml")
	const opening = "steps = '''\n"
	firstStep := strings.Index(saved, opening) + len(opening)
	firstLineEnd := strings.Index(saved, "\n")
	firstBranch := strings.Index(saved, "[[branch]]")
	most := 0 // steps so far
	for n := range len(saved) {
		w, err := Open(ctx, write(path, saved[:n]), Options{})
		if err != nil {
			if n >= firstStep || !strings.HasPrefix(err.Error(), path+":") {
				t.Fatalf("at byte %d: %v", n, err)
			}
			if firstLineEnd < n && n < firstBranch {
				wantText(t, err, "cut short")
			}
			continue
		}
		got := steps(w)
		isPrefix := slices.Equal(got, all[:len(got)])
		lostSilently := len(got) < len(all) && w.Warning == ""
		if len(got) < most || !isPrefix || lostSilently {
			t.Fatalf("at byte %d it has %d steps, after %d, and the warning %q", n, len(got), most, w.Warning)
		}
		most = len(got)
	}
	if most != len(all) {
		t.Errorf("without its last byte it has %d steps of %d", most, len(all))
	}
}

func TestDamageLeavesTheGoodPrefix(t *testing.T) {
	saved := text(small())
	for _, c := range []struct {
		old, new string
		steps    int
		warning  []string
	}{
		{"assign A COUNT:3", "assign A COUNT:9", 2, []string{
			"s.toml:69: branch 1 stops before step 3", "was:     assign A COUNT:9", "enabled: assign A COUNT:3",
			"branch 2 is left out", "the mark end is left out",
		}},
		{"COUNT:2 = 1", "COUNT:2 = 5", 1, []string{"step 2: this value is not among the options", "enabled: guard A COUNT:2 = 1"}},
		{"tick\n", "\x00\x00\x00\x00\n", 6, []string{"step 7"}},
		{"tick\n", "ti'''ck\n", 6, []string{"step 7 is missing"}},
		{"'''\n\n[[branch]]\nid = 2", "\x00\x00\x00", 27, []string{"cut short after 1 of its 2 branches"}},
		{"parent = 1", "parent = ?", 27, []string{"found ?"}},
		{"parent = 1", "praent = 1", 27, []string{"the nearest known one is parent", "left out"}},
		{"fork = 11", "fork = 11\n[[branch]]\nid = 3", 27, []string{"it ends before its steps"}},
		{"id = 2", "id = 1", 27, []string{"there is a branch 1 already"}},
		{"fork = 11", "fork = 99", 27, []string{"branch 2 is left out"}},
		{"COUNT:2 = 1", "COUNT:2 = 2", 37, []string{"another state than the one that was saved"}},
		{"watch A.n", "watch A.nn", 37, []string{`"watch A.nn" is left out`}},
		{"branch = 2, step = ", "branch = 2, step = 9", 37, []string{"the cursor is at a step"}},
	} {
		w, err := reopen(strings.Replace(saved, c.old, c.new, 1))
		if err != nil {
			t.Errorf("with %q: %v", c.new, err)
			continue
		}
		if len(steps(w)) != c.steps {
			t.Errorf("with %q it has %d steps, want %d", c.new, len(steps(w)), c.steps)
		}
		wantText(t, w.Warning, c.warning...)
	}
}

func TestRefusals(t *testing.T) {
	saved := text(small())
	largeModel := strings.Repeat("[[model]]\ntext = '--"+strings.Repeat("x", 3<<20)+"'\n", 3)
	for _, c := range []struct{ old, new, want string }{
		{"version = 2", "version = 3\nnovelty = 1", "s.toml:2:11: this snapshot has format version 3"},
		{"version = 2", "", "version is missing"},
		{"policy", "polisy", "s.toml:4:1: unknown key"},
		{`"first"`, `"last"`, `s.toml:4:10: found "last"`},
		{"LB = 1", "LB = 0", "s.toml:19:6: LB: found 0"},
		{"n + k", "n + j", "the model in this snapshot does not check:\ncount.awn:10:"},
		{"NODE:\n    COUNT(n, now)", "", "s.toml: its model cannot run yet"},
		{"id = 1\nlength", "di = 1\nlength", "unknown key"},
		{"[[model]]", largeModel + "[[model]]", "the model: larger than the limit of 8 MiB"},
		{"step = 27", "step = -1", "step: found -1"},
	} {
		_, err := reopen(strings.Replace(saved, c.old, c.new, 1))
		wantText(t, err, c.want)
	}
	huge := write(filepath.Join(t.TempDir(), "huge.toml"), saved)
	ok(os.Truncate(huge, maxSize+1))
	_, err := Open(ctx, huge, Options{})
	wantText(t, err, "limit of 512 MiB")
}

func FuzzSnapshot(f *testing.F) {
	f.Add(text(small()))
	f.Add(text(counted()))
	f.Add(read("testdata/version1-discovery.toml"))
	f.Fuzz(func(t *testing.T, saved string) {
		w, err := reopen(saved)
		if err != nil {
			wantText(t, err, "s.toml")
			return
		}
		again, err := reopen(text(w))
		if err != nil || again.Warning != "" || !slices.Equal(ends(again), ends(w)) {
			t.Errorf("what was opened does not save whole: %v %v", err, again)
		}
	})
}

func TestManyWarningsAreCutShort(t *testing.T) {
	const lost = "[[mark]]\nname = 'lost'\nbranch = 9\nstep = 0\n"
	for _, c := range []struct {
		marks, lines int
		cut          bool
	}{{10, 10, false}, {11, 11, true}, {30, 11, true}} {
		warning := must(reopen(text(small()) + strings.Repeat(lost, c.marks))).Warning
		got := strings.Count(warning, "\n") + 1
		cut := strings.HasSuffix(warning, "more like these")
		if got != c.lines || cut != c.cut {
			t.Errorf("for %d marks:\n%s", c.marks, warning)
		}
	}
}

// However few its steps are: they may be slow.
func TestReplayingShowsItsProgressAndStopsAtTheNextStep(t *testing.T) {
	stopped, stop := context.WithCancel(ctx)
	var reports []string
	_, err := counted().Reload(stopped, Options{Progress: func(text string) {
		reports = append(reports, text)
		stop()
	}})
	const at = "replaying step 0 of 286 on branch 1 of 2"
	if !slices.Equal(reports, []string{at}) {
		t.Errorf("got %q", reports)
	}
	wantText(t, err, "interrupted while "+at)
}
