package tui

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"awndb/snapshots"
	"awndb/tui/internal/shelf"
)

func stepsIn(t *testing.T, path string) int {
	t.Helper()
	return must(snapshots.Open(t.Context(), path, snapshots.Options{})).Branch().Len()
}

func TestSavingLeavesOtherSessionsAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	first, second := start(t, "election", 80, 24), start(t, "election", 80, 24)
	sees(t, first, "<space>s<enter>", "saved election.snapshot.toml")
	sees(t, second, "<space><space>s<enter>", "saved election-2.snapshot.toml")
	sees(t, first, "<space><space>s<enter>", "saved election.snapshot.toml")

	const other = "selection.snapshot.toml<enter>"
	sees(t, second, other, "election.snapshot.toml (", " kB) is not this session's own", "replace it? y/n")
	sees(t, second, "<enter>", "election.snapshot.toml stays as it is")
	sees(t, second, other+"n", "stays as it is")
	if got := stepsIn(t, "election.snapshot.toml"); got != 3 {
		t.Fatalf("the first session's file has %d steps", got)
	}
	sees(t, second, other+"y", "saved election.snapshot.toml")

	// The file is no longer the first session's, and is that of one that is opened from it.
	sees(t, first, "s", ":save election-3.snapshot.toml")
	sees(t, start(t, "election.snapshot.toml", 80, 24), "<space>s<enter>", "saved election.snapshot.toml")

	sees(t, first, "<esc>erun.mmd<enter>erun.mmd<enter>", "wrote run.mmd")
	sees(t, first, "s", ":save election-3.snapshot.toml")
	sees(t, second, "erun.mmd<enter>", "replace it?")
	sees(t, second, "Y", "wrote run.mmd")
	sees(t, second, "srun.mmd<enter>", "is not a snapshot", "!replace it?")
}

// shelved runs a screen on a shelf, and returns the sessions there afterwards as their names and last steps.
func shelved(t *testing.T, state shelf.Shelf, source, keys string) string {
	t.Helper()
	a := start(t, source, 80, 24)
	keeper := state.NewKeeper(func(err error) { must(0, err) })
	a.shelf = state
	a.keep = keeper.Offer
	a.record = a.newRecord()
	a.typeIn(keys)
	must(0, keeper.Close())
	var sessions []string
	for _, e := range state.Recent() {
		sessions = append(sessions, fmt.Sprintf("%s:%d", e.Name, stepsIn(t, e.Path)))
	}
	slices.Sort(sessions)
	return strings.Join(sessions, " ")
}

func TestOnlySessionsThatWereWorkedInAreKept(t *testing.T) {
	for keys, want := range map[string]string{
		"":                           "",
		"23]jw<esc>:print 1<enter>R": "",
		":policy random 1<enter>":    "",
		":load figure2<enter>:load discovery<enter>:revert<enter>": "",
		"<space>":                     "election:1",
		"mhere<enter>":                "election:0",
		"b":                           "election:0",
		"<space><space>R<space>":      "election:3",
		"<space>:load figure2<enter>": "election:1",
		"<space>:load figure2<enter><space><space>:revert<enter><space><space>": "election:3 figure2:2",
		"<space>:load election<enter><space><space>":                            "election:1 election:2",
	} {
		if got := shelved(t, shelf.Shelf{Dir: t.TempDir()}, "election", keys); got != want {
			t.Errorf("%s: got %q, want %q", keys, got, want)
		}
	}
}

func TestStepsThatAReloadLosesStayOnTheShelf(t *testing.T) {
	if got := shelved(t, shelf.Shelf{Dir: t.TempDir()}, "line:2", "<space>:reload election<enter>"); got != "line_2:0 line_2:1" {
		t.Errorf("got %s", got)
	}
}

func TestResumingGoesOnInOneFile(t *testing.T) {
	state := shelf.Shelf{Dir: t.TempDir()}
	shelved(t, state, "election", "<space>")
	if got := shelved(t, state, state.Recent()[0].Path, "<space>"); got != "election:2" {
		t.Errorf("after a step: %s", got)
	}
	shelved(t, state, state.Recent()[0].Path, ":policy random 4<enter>")
	if policy := start(t, state.Recent()[0].Path, 80, 24).scene.Session.Policy(); policy.Seed != 4 || len(state.Recent()) != 1 {
		t.Errorf("the policy is %s, in one of %d files", policy, len(state.Recent()))
	}
	if got := shelved(t, state, "figure2", "l↺<enter><space>"); got != "election:3" {
		t.Errorf("after opening it in the picker: %s", got)
	}

	// A file that has lost steps stays beside what is made of it.
	path := state.Recent()[0].Path
	text := string(must(os.ReadFile(path)))
	must(0, os.WriteFile(path, []byte(strings.Replace(text, "length = 3", "length = 4", 1)), 0o666))
	if got := shelved(t, state, path, "<esc><space>"); got != "election:3 election:4" {
		t.Errorf("after resuming a damaged one: %s", got)
	}
}

func TestThePickerListsRecentSessions(t *testing.T) {
	t.Chdir(t.TempDir())
	state := shelf.Shelf{Dir: t.TempDir()}
	for _, source := range []string{"line:1", "line:2", "line:3", "line:4"} {
		shelved(t, state, source, "b")
	}
	must(0, os.Truncate(state.Recent()[3].Path, 2_500_000))
	must(0, os.WriteFile("mine.toml", []byte("nodes = ['X']"), 0o666))
	a := start(t, "figure2", 100, 48)
	a.shelf = state
	screen := a.typeIn("l")
	const session = `↺ line_\d +Session of \d{4}-\d\d-\d\d \d\d:\d\d, [\d.]+ [kM]B, at step 0`
	order := regexp.MustCompile(`(?s)(` + session + `.*){3}mine.toml.*▸ figure2.*tour-bug.*AODV.*tour-aodv-loop.*election.*a shape….*↺ line_`)
	if !order.MatchString(screen) || !strings.Contains(screen, "2.5 MB") {
		t.Fatal(screen)
	}
	sees(t, a, "mine<enter>", "mine  time 0")

	shelved(t, state, "line:5", ":step 3<enter><left>X B<enter><space><space>")
	sees(t, a, "l", "at step 5, 2 branches")
}

func TestAFailureToKeepIsShownWhileItLasts(t *testing.T) {
	a := start(t, "figure2", 80, 24)
	a.Update(kept{os.ErrPermission})
	sees(t, a, "", "cannot be kept for --resume: permission denied")
	a.typeIn("t")
	a.Update(kept{os.ErrPermission})
	sees(t, a, "", "✗ not kept", "!cannot be kept")
	a.Update(kept{})
	sees(t, a, "", "!kept")
}

func TestWhatASweepFindsIsKept(t *testing.T) {
	state := shelf.Shelf{Dir: t.TempDir()}
	shelved(t, state, "line:2", ":sweep time = 3 within 3 nodes 2<enter>")
	kept := state.Recent()
	if len(kept) != 1 || kept[0].Head().Step == 0 {
		t.Errorf("the shelf has %v", kept)
	}
}

func TestAResumedSessionKnowsItsSnapshot(t *testing.T) {
	t.Chdir(t.TempDir())
	state := shelf.Shelf{Dir: t.TempDir()}
	resume := func() *app {
		a := start(t, state.Recent()[0].Path, 80, 24)
		a.shelf = state
		a.record = a.newRecord()
		return a
	}
	shelved(t, state, "election", "<space>smine.toml<enter>")
	sees(t, resume(), "s", ":save mine.toml")

	sees(t, start(t, "mine.toml", 80, 24), "<space>s<enter>", "saved mine.toml")
	sees(t, resume(), "s", ":save election.snapshot.toml")
}

func TestAFileWithStepsThatTheSessionLacksIsNotItsOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	a := start(t, "line:2", 80, 24)
	sees(t, a, "<space>smine.toml<enter>Rs", ":save mine.toml")
	sees(t, a, "<esc>:reload election<enter>", "Not all of it applies", "U, or :revert, returns to the session as it was")
	sees(t, a, "<esc>smine.toml<enter>", "replace it?")
	sees(t, a, "n:revert<enter>s", ":save mine.toml")

	text := string(must(os.ReadFile("mine.toml")))
	must(0, os.WriteFile("mine.toml", []byte(strings.Replace(text, "length = 1", "length = 2", 1)), 0o666))
	damaged := start(t, "mine.toml", 80, 24)
	sees(t, damaged, "", "cut short", "!revert")
	sees(t, damaged, "<esc>smine.toml<enter>", "replace it?")
}

func TestExportOffersAFreeName(t *testing.T) {
	t.Chdir(t.TempDir())
	sees(t, start(t, "election", 80, 24), "e<enter>", "wrote election.mmd")
	sees(t, start(t, "election", 80, 24), "e<enter>e<enter>", "wrote election-2.mmd")
	sees(t, start(t, "election", 80, 24), "eh.txt<enter>", "name a format")
}
