package snapshots

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"awndb/awn/debug"
)

func lengths(w *Work) (list []int) {
	for _, b := range w.Branches() {
		list = append(list, b.Len())
	}
	return list
}

// These files pin what each policy chooses, and how steps and states are hashed. Never write them again:
// if one fails to open, so do the files that users have saved.
func TestFormatVersion2(t *testing.T) {
	for name, want := range map[string][]int{
		"version2-dice.toml": {753, 1400, 1360}, // every kind of guard, receive and delay
		"version2-olsr.toml": {25433, 29550},    // MPR sets of many neighbours and of few, ties among routes, the user's moves
		"version2-aodv.toml": {179, 180},
	} {
		w := open(filepath.Join("testdata", name))
		if !slices.Equal(lengths(w), want) || w.Warning != "" {
			t.Errorf("%s has branches of %v steps, want %v\n%s", name, lengths(w), want, w.Warning)
		}
	}
}

func stepsText(w *Work) string {
	_, branches, _ := strings.Cut(text(w), "[[branch]]")
	return regexp.MustCompile(`, digest \w+`).ReplaceAllString(branches, "")
}

func TestOnlyWhatAPersonDecidedIsWrittenOut(t *testing.T) {
	w := open("testdata/count.toml")
	must(w.Take(must(w.Choose(nil))))
	must(w.Step(ctx, 2))
	must(w.Take(must(w.Net.ParseMove("connect A Büro 12"))))
	must(w.Step(ctx, 10))
	must(w.Step(ctx, 1))
	w.Policy = debug.Policy{Random: true, Seed: 5}
	must(w.Step(ctx, 100))
	wantText(t, stepsText(w), `steps = '''
guard A COUNT:1
guard A COUNT:2 = 1
assign A COUNT:3
connect A Büro 12 12
11 steps by first
85 steps by random 5
state 100
15 steps by random 5
state 115
'''`)
}

func TestALongRunTakesFewLines(t *testing.T) {
	w := open("testdata/count.toml")
	must(w.Step(ctx, 1_020_000))
	saved := stepsText(w)
	wantText(t, saved, "100 steps by first\nstate 10000\n1000 steps by first\n", "state 1000000\n10000 steps by first\n")
	if size := len(text(w)); size > 100<<10 {
		t.Errorf("it takes %d bytes", size)
	}
}

func TestFormatVersion1ShrinksWhenItIsSavedAgain(t *testing.T) {
	old := open("testdata/version1-olsr.toml")
	wantText(t, stepsText(old), " steps by first", " steps by random 42")
	again := must(reopen(text(old)))
	if again.Warning != "" || !slices.Equal(ends(again), ends(old)) {
		t.Errorf("it reopens as another session: %s", again.Warning)
	}
}

func TestDamageAmongTallies(t *testing.T) {
	saved := text(counted())
	for _, c := range []struct {
		old, new string // a regular expression, and what takes the place of its first match
		lengths  []int
		warning  string
	}{
		{`(state 100.*\n)100`, "${1}101", []int{100, 119},
			"s.toml:69: branch 1 stops before step 101: among the steps 101 to 201, the policy takes other steps"},
		{`(state 100.*\n)100 steps by first`, "${1}100 steps by random 1", []int{100, 119}, "takes other steps"},
		{`(state 100.*\n)100 steps by first`, "${1}100 steps by frist", []int{100, 119}, `step 101: found "frist"`},
		{`(state 100.*\n)100 steps`, "${1}100001 steps", []int{100, 119}, "want at most 100000"},
		{`(state 100.*\n100 steps by first).*`, "${1}", []int{100, 119}, "want N steps by POLICY, digest DIGEST"},
		{`state 200, digest \w+`, "state 200, digest 00000000", []int{286, 119},
			"s.toml:70: the steps 101 to 200 of branch 1 lead to another state"},
		{`state 200`, "state 2o0", []int{286, 119}, "s.toml:70: found \"state 2o0"},
		{`state 200`, "state 201", []int{286, 119}, "s.toml:70: this line is for state 201, but branch 1 has 200 steps before it"},
		{`Büro 12`, `Büro 13`, []int{286, 119}, "the steps 12 to 100 of branch 2 lead to another state"},

		// The model in the file is edited.
		{`n \+ k`, "n + k + n / 20", []int{286, 119}, "s.toml:70: the steps 101 to 200 of branch 1 lead to another state"},
		{`n \+ k`, "n + k + n / 39", []int{286, 119}, "s.toml:72: the steps 201 to 286 of branch 1 lead to another state"},
		{`\{1, most\}`, "{1 + n / 20, most}", []int{100, 119}, "among the steps 101 to 200, the policy takes other steps"},
		{`n \+ k`, "n + k + n / 20 * 9223372036854775807", []int{100, 119}, "the policy fails in step 143: integer overflow"},
	} {
		old := regexp.MustCompile(c.old)
		match := old.FindString(saved)
		w := must(reopen(strings.Replace(saved, match, old.ReplaceAllString(match, c.new), 1)))
		if !slices.Equal(lengths(w), c.lengths) {
			t.Errorf("with %q it has branches of %v steps, want %v", c.new, lengths(w), c.lengths)
		}
		wantText(t, w.Warning, c.warning)
		if strings.Count(w.Warning, "another state") > 1 {
			t.Errorf("with %q it repeats itself: %s", c.new, w.Warning)
		}
	}
}

// onEdited opens a snapshot on its model with a change.
func onEdited(t *testing.T, saved, old, new string) *Work {
	model := write(filepath.Join(t.TempDir(), "m.awn"), strings.Replace(read("testdata/count.awn"), old, new, 1))
	return must(Open(ctx, write(filepath.Join(t.TempDir(), "s.toml"), saved), Options{Model: model}))
}

func TestAnEditedModelTakesTheSavedStepsAndNotItsOwn(t *testing.T) {
	w := counted()
	again := onEdited(t, text(w), "{1, most}", "{1, most, 1 - n / 30}") // from 30 on, the first policy would pick 0
	if again.Warning != "" || !slices.Equal(ends(again), ends(w)) {
		t.Errorf("it opens as another session: %s", again.Warning)
	}
	wantText(t, stepsText(again), "100 steps by first\nstate 200\n11 steps by first\nguard A COUNT:2 = 1\n")

	again = onEdited(t, text(w), "{1, most}", "{1 + n / 20, most}")
	wantText(t, again.Warning, "branch 1 stops before step 142", "was:     guard A COUNT:2 = 1", "enabled: guard A COUNT:2 = 2")
	if want := []int{141, 119}; !slices.Equal(lengths(again), want) {
		t.Errorf("it has branches of %v steps, want %v", lengths(again), want)
	}
}

func TestDamageIsFoundOnAnEditedModelToo(t *testing.T) {
	damaged := strings.Replace(text(counted()), "86 steps", "85 steps", 1)
	for _, edit := range []string{"{1, most} ", "{1 + n / 35, most}"} {
		w := onEdited(t, damaged, "{1, most}", edit)
		wantText(t, w.Warning, "branch 1 stops before step 201: among the steps 201 to 285")
		if want := []int{200, 119}; !slices.Equal(lengths(w), want) {
			t.Errorf("it has branches of %v steps, want %v", lengths(w), want)
		}
	}
}

func TestANoteSaysWhereAnEditedRunFirstDiffers(t *testing.T) {
	saved := text(counted())
	for _, c := range []struct {
		old, new string
		want     []string
	}{
		{"n + k", "k + n", nil},
		{"n + k", "n + 10 * k", []string{"branch 1 first differs after step 3: A.n is 10, and was 1"}},
		{"n + k", "n + k + n / 30", []string{"branch 1 first differs after step 213: A.n is 32, and was 31"}},
		{"n + k", "n + k + n / 10", []string{
			"branch 1 first differs after step 73: A.n is 12, and was 11",
			"branch 2 first differs after step 74: A.n is 12, and was 11",
		}},
		{"COUNT(n, now)\n", "COUNT(n, now - 1)\n", []string{"the run differs from the start: A.due is -1, and was 0"}},
	} {
		note := onEdited(t, saved, c.old, c.new).Note
		got := regexp.MustCompile(`.* differs .*`).FindAllString(note, -1)
		if !slices.Equal(got, c.want) {
			t.Errorf("with %s: got %q, want %q", c.new, got, c.want)
		}
	}
}

func TestADifferenceIsFoundWhereAMessageArrives(t *testing.T) {
	model := func(kinds string, size int) string {
		return fmt.Sprintf("TYPES: MSG = %s\nVARIABLES: m: MSG\nproc P() := broadcast(box(%d)). P()\n"+
			"proc Q(m) := receive(m). Q(m)\nNODE: P() << Q(none)", kinds, size)
	}
	t.Chdir(t.TempDir())
	w := must(Open(ctx, "line:2", Options{Model: write("m.awn", model("none | box(size: Int)", 1))}))
	tickByPolicy(w, 5)

	write("m.awn", model("box(size: Int) | none", 1))
	if note := must(w.Reload(ctx, Options{})).Note; strings.Contains(note, "differs") {
		t.Errorf("the order of constructors makes a difference: %s", note)
	}
	write("m.awn", model("none | box(size: Int)", 2))
	wantText(t, must(w.Reload(ctx, Options{})).Note, "first differs after step 4: B.m is box(2), and was box(1)")
}

func TestValuesAreComparedByWhatTheyMean(t *testing.T) {
	model := func(colours, expr string) string {
		return fmt.Sprintf("TYPES: C = %s\nVARIABLES: v: %s\nproc P(v) := [now > 0] [[v := %s]] [false] P(v)\nNODE: P(%[3]s)",
			colours, map[string]string{"min(C)": "C", "C": "Pow(C)", "0": "Int", "self": "IP", "[(red, 1)]": "[C x Int]"}[expr], expr)
	}
	t.Chdir(t.TempDir())
	for _, c := range []struct{ before, after, want string }{
		{"min(C)", "min(C)", "A.v is green, and was red"},
		{"C", "C", ""},
		{"[(red, 1)]", "[(red, 1)]", ""},
		{"0", "self", "A.v is A, and was 0"},
	} {
		w := must(Open(ctx, "line:1", Options{Model: write("m.awn", model("red | green", c.before))}))
		tickByPolicy(w, 2)
		write("m.awn", model("green | red", c.after))
		got := regexp.MustCompile(`A\.v is .*`).FindString(must(w.Reload(ctx, Options{})).Note)
		if got != c.want {
			t.Errorf("from %s to %s: got %q, want %q", c.before, c.after, got, c.want)
		}
	}
}

func TestTheNoteNamesTheProcessIfSeveralHaveTheVariable(t *testing.T) {
	const model = "VARIABLES: n: Int\nproc P(n) := [false] P(n)\nproc Q(n) := [false] Q(n)\nNODE: P(0) << Q(%d)"
	t.Chdir(t.TempDir())
	w := must(Open(ctx, "line:1", Options{Model: write("m.awn", fmt.Sprintf(model, 1))}))
	write("m.awn", fmt.Sprintf(model, 2))
	wantText(t, must(w.Reload(ctx, Options{})).Note, "A.n in its process 2, Q, is 2, and was 1")
}
