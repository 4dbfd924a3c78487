package snapshots

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// Each of these fixtures was saved by a release that gave its model or scenario another meaning.
var earlierRuns = []struct {
	file, variable, was, note string
}{
	{"version2-self-constant.toml", "peers", "{}", "others is {} on every node"},
	{"version2-self-rebound.toml", "table", "{(A, 0), (B, 0), (C, 0)}", "the comprehension ranges over self"},
	{"version2-data-word.toml", "last", `"alarm"`, `the data is the text "alarm"`},
	{"version2-spelled.toml", "last", `"alarm"`, "DATA has no constructors"},
	{"version1-data.toml", "log", `["done", "parcel(3)"]`, `step 1: the data is the text "done"`},
}

func firstNodes(w *Work, variable string) string {
	return w.Machine().Var(0, w.Net.Var(variable).Slot).String()
}

func TestAnEarlierRunIsReplayedAsItRan(t *testing.T) {
	for _, c := range earlierRuns {
		t.Run(c.file, func(t *testing.T) {
			opened := open(filepath.Join("testdata", c.file))
			savedAgain := must(reopen(text(opened)))
			for _, w := range []*Work{opened, savedAgain} {
				if got := firstNodes(w, c.variable); got != c.was || w.Warning != "" {
					t.Errorf("%s is %s, want %s\n%s", c.variable, got, c.was, w.Warning)
				}
				wantText(t, w.Note, "replayed as it ran", c.note)
			}
		})
	}
}

func TestReloadGivesAnEarlierRunTodaysMeaning(t *testing.T) {
	earlier := open(filepath.Join("testdata", "version2-self-rebound.toml"))
	model := write(filepath.Join(t.TempDir(), "model.awn"), earlier.Net.Files[0].Text)
	reloaded := must(earlier.Reload(ctx, Options{Model: model}))
	wantText(t, reloaded.Note, "A.table is {(A, 0)}, and was {(A, 0), (B, 0), (C, 0)}", "now follows today's rules")

	saved := text(reloaded)
	wantText(t, saved, "rules = 2")
	again := must(reopen(saved))
	if got := firstNodes(again, "table"); got != "{(A, 0)}" || again.Note+again.Warning != "" {
		t.Errorf("table is %s\n%s\n%s", got, again.Note, again.Warning)
	}

	_, err := reopen(strings.Replace(saved, "rules = 2", "rules = 3", 1))
	wantText(t, err, "use a newer awndb")
}

func TestTheRulesAreStatedOnlyWhereTheyMatter(t *testing.T) {
	if strings.Contains(text(small()), "rules = ") {
		t.Error("earlier releases could not open this snapshot")
	}
}

func TestASavedWatchOfSelfIsKept(t *testing.T) {
	w := must(reopen(text(small()) + "[[stop]]\nid = 9\ncommand = 'watch self'\nenabled = true\n"))
	if last := w.Stops[len(w.Stops)-1]; w.Describe(last) != "watch self" || w.Warning != "" {
		t.Errorf("got %s\n%s", w.Describe(last), w.Warning)
	}
}

func TestAMissingKeyGetsAWarningWithItsLine(t *testing.T) {
	whole := text(small())
	place := fmt.Sprintf(":%d: ", strings.Count(whole, "\n")+1)
	for table, want := range map[string]string{
		"[[mark]]\nbranch = 1\nstep = 1":                   "this mark has no name",
		"[[mark]]\nname = 'm'\nstep = 1":                   "this mark has no branch",
		"[[mark]]\nname = 'm'\nbranch = 1":                 "this mark has no step",
		"[[stop]]\ncommand = 'watch time'\nenabled = true": "this stop has no id",
		"[[stop]]\nid = 9\nenabled = true":                 "this stop has no command",
		"[[stop]]\nid = 9\ncommand = 'watch time'":         "this stop has no enabled",
	} {
		wantText(t, must(reopen(whole+table+"\n")).Warning, place+want)
	}
	for key, want := range map[string]string{"cursor": "has no cursor", "length": "has no length", "fork": "has no fork"} {
		wantText(t, must(reopen(strings.Replace(whole, "\n"+key, "\n# "+key, 1))).Warning, want)
	}
}

func TestASavedStopWithADoubtfulNameGetsANote(t *testing.T) {
	w := must(reopen(text(small()) + "[[stop]]\nid = 9\ncommand = 'watch {LB + 1 | LB in 1..3}'\nenabled = true\n"))
	wantText(t, w.Note, "stop 9, in {LB + 1 | LB in 1..3}: LB has a value")
}
