package tui

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"awndb/snapshots"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/pane"
)

func TestEachStopOfATourShowsItsTextAndItsRow(t *testing.T) {
	for _, tour := range snapshots.Examples() {
		a := start(t, tour.Name, 80, 24)
		marks := a.scene.Session.Marks()
		for i, mark := range marks {
			screen := strings.Join(strings.Fields(a.View()), " ")
			if want := fmt.Sprintf("stop %d/%d", i+1, len(marks)); !strings.Contains(screen, want) || !strings.Contains(screen, mark.Note) {
				t.Fatalf("%s: want %s with all its text:\n%s", tour.Name, want, a.View())
			}
			row := a.focus.window.Current()
			inPane := mark.Pane == a.focus.pane.Name || mark.Pane == a.focus.pane.Short
			if !inPane || row.Name != mark.Row && !strings.Contains(row.Line.String(), strings.TrimPrefix(mark.Row, "/")) {
				t.Fatalf("%s: %s does not select %s %s:\n%s", tour.Name, mark.Name, mark.Pane, mark.Row, a.View())
			}
			if i == len(marks)-1 {
				sees(t, a, "", "the last", "Try:", "!next stop")
			}
			a.typeIn("}")
		}
		sees(t, a, "", "the tour is over; { returns")
	}
}

func TestAMarkCanPointAtEachPane(t *testing.T) {
	for i, p := range pane.Table() {
		if command.Panes[i] != p.Name && command.Panes[i] != p.Short {
			t.Errorf("point calls the pane %s %s", p.Name, command.Panes[i])
		}
	}
}

func TestRunsPauseAndGoOn(t *testing.T) {
	a := start(t, "election", 80, 24)
	sees(t, a, "utime = 450<enter>", "time 200 ", "until time = 450: paused after 200 ticks · c goes on")
	sees(t, a, "c", "time 400 ", "paused")
	sees(t, a, "c", "time = 450 holds here")
	sees(t, a, "c", "Nothing would stop it")
	sees(t, a, ":until false within 300<enter>", "time 750 ", "gave up after 300 ticks")
	sees(t, a, ":watch false<enter>c", "time 950 ", "continue: paused")

	for _, keys := range []string{"d", "N", ":decide<enter>"} {
		before := a.cursor()
		sees(t, a, keys, "time 950 ", "lies ahead within 200 ticks")
		if a.cursor() != before || a.scene.Session.Branch().Len() != before {
			t.Errorf("%s has run on to step %d", keys, a.scene.Session.Branch().Len())
		}
	}
}

func TestBranchesAreComparedAtOneTime(t *testing.T) {
	a := start(t, "figure2", 100, 30)
	a.typeIn(":tick 30<enter>:goto time 5<enter>:disconnect A B<enter>:tick 5<enter>")
	sees(t, a, ":diff branch 1<enter>", "both at time 10", "branch 1 (time 10) to step")
	sees(t, a, "<esc>:diff branch 1 end<enter>", "branch 1 (time 30)")
	sees(t, a, "<esc>:diff branch 1 time 7<enter>", "branch 1 (time 7)")
	sees(t, a, "<esc>:switch 1<enter>9GD", "both at time 10, where branch 2 ends", "of branch 1 (time 10):")
	sees(t, a, "<esc>:goto 3<enter>9GD", "are one up to here", "no variable differs")
}

func TestEachKeySaysWhatItDid(t *testing.T) {
	t.Chdir(t.TempDir())
	a := start(t, "figure2", 80, 24)
	sees(t, a, "t", "went on 8 steps, to step 8, time 1")
	sees(t, a, "R", "reloaded")
	sees(t, a, "B", "A is back in its first state, and [HELLO(")
	sees(t, a, "OB<enter>", "link A → B is cut", "(A)◀")
	sees(t, a, "6O", "link A → B has metric 1")
	sees(t, a, "4/sqn<enter>S", ":set A.sqn = 0")
	sees(t, a, "7<enter>", "sqn 0 → 7")
	sees(t, a, "<esc>T", "went back 8 steps")
	sees(t, a, "%", "5 of 84 lines have been passed", "0× ▷  1")
	sees(t, a, "Z", "Z does nothing")
	sees(t, a, ":load election<enter>", "opened election", "U, or :revert, returns")
	sees(t, a, "U", "back in the session", "figure2")
}

func TestEnterAlwaysFoldsOrUnfoldsATable(t *testing.T) {
	a := start(t, "grid:5x5", 120, 40)
	sees(t, a, ":tick 60<enter>3z/rxs<enter><esc>")
	a.focus.window.Select("rs")
	sees(t, a, "", "Routes  rs, 24 ", "!folded", "+ B     B ")
	sees(t, a, "<enter>", "rs, 24 folded")
	a.typeIn("<enter><space>")
	a.focus.window.Select("rs")
	sees(t, a, "", "rs, 24 folded")
	sees(t, a, "<enter>", "Routes  rs, 24 ", "!Routes  rs, 24 folded", "dest  next  cost")
}

func TestEnterInTheHelpRunsTheEntry(t *testing.T) {
	a := start(t, "figure2", 80, 24)
	sees(t, a, "?/end of the next tick<enter><enter>", "time 1 ", "!Help")
	sees(t, a, "?/takes N steps<enter><enter>", "step 9 ", "!Help")
	sees(t, a, "?/until EXPR<enter><enter>", ":until", "!Help")
}

func TestThePickerGoesThroughFolders(t *testing.T) {
	t.Chdir(t.TempDir())
	must(0, os.MkdirAll("nets/old", 0o777))
	must(0, os.WriteFile("nets/mine.toml", []byte("nodes = ['X']"), 0o666))
	must(0, os.WriteFile("nets/.hidden", nil, 0o666))
	a := start(t, "figure2", 80, 24)
	sees(t, a, "lnets", "▸ nets/")
	sees(t, a, "<enter>", "Files in nets/", "▸ old/", "mine.toml", "!hidden", "!figure1")
	sees(t, a, "<enter><enter>", "Files in nets/ ")
	sees(t, a, "min<enter>", "mine  time 0")
	sees(t, a, "lnowhere/", "no such file")
}

func TestCopying(t *testing.T) {
	a := start(t, "figure2", 80, 24)
	var copied string
	a.copy = func(text string) { copied = text }
	sees(t, a, "2jy", "copied 1 line")
	if copied != "⟦pkt := append(pkt, newHELLO(ip, h_hold_time, ls, now))⟧" {
		t.Errorf("of a row, it has copied %q", copied)
	}
	a.typeIn(":source L_status<enter>y")
	if want := must(describe.Lookup(a.scene.Net.Definitions(), "L_status")); copied != describe.Definition(want[0]) {
		t.Errorf("of a text, it has copied %q", copied)
	}
}

func TestEditorsGetTheLineInTheirOwnWay(t *testing.T) {
	for editor, want := range map[string]string{"vim": "+7 m.awn", "/bin/code --wait": "--goto m.awn:7", "hx": "m.awn:7"} {
		if got := strings.Join(editorCommand(editor, "m.awn", 7).Args, " "); !strings.HasSuffix(got, " "+want) {
			t.Errorf("%s is run as %s", editor, got)
		}
	}
}

func TestNoActionNeedsAltGr(t *testing.T) {
	const withAltGr = `@€{}[]\|~#^` + "`" // on a German or a French keyboard
	isPlain := func(key string) bool { return !strings.ContainsAny(key, withAltGr) }
	for _, g := range keyGroups() {
		for _, b := range g.bindings {
			if !slices.ContainsFunc(b.keys, isPlain) {
				t.Errorf("%v needs AltGr", b.keys)
			}
		}
	}
}

func TestASCIIDrawsNothingElse(t *testing.T) {
	t.Chdir(t.TempDir())
	keys := strings.Fields(`<enter> <enter> <esc> <esc> <left> <right> j k G t n w v i H ? l } 1 2 3 4 5 6 7 8 9 0 a z J x P o b m S %
		:state<enter> :source<space>validFMPRs<enter> :trace<space>time<enter> :diff<space>0<enter> <pgdown> <tab>`)
	rapid.Check(t, func(t *rapid.T) {
		source := rapid.SampledFrom([]string{"tour-hello", "tour-bug", "discovery", "election", "triangle", "one-way-link"}).Draw(t, "source")
		a := start(t, source, rapid.SampledFrom([]int{40, 80, 160}).Draw(t, "width"), 40)
		a.ascii = true
		a.opened()
		for _, key := range rapid.SliceOfN(rapid.SampledFrom(keys), 1, 12).Draw(t, "keys") {
			screen := a.typeIn(key)
			if strings.ContainsFunc(screen, func(r rune) bool { return r > unicode.MaxASCII }) {
				t.Fatalf("after %s:\n%s", key, screen)
			}
			for line := range strings.Lines(screen) {
				if canvas.Width(strings.TrimSuffix(line, "\n")) > a.width {
					t.Fatalf("after %s, this is too wide: %s", key, line)
				}
			}
		}
	})
}

func TestHistoryFiltersByWhatItsRowsBeginWith(t *testing.T) {
	a := start(t, "reboot", 100, 30)
	sees(t, a, ":tick 175<enter>7/A PROCESS_TC<enter>", "A PROCESS_TC:", "!nothing matches")
	sees(t, a, "<esc>/restart<enter>", "t150 tick", "B is back in its first state")
	sees(t, a, "<esc>/t149<enter>", "t149 tick", "!t150 tick")
}

func TestAllOfATreeUnfoldsAndAFilterKeepsWhatIsUnderAMatch(t *testing.T) {
	a := start(t, "tour-bug", 160, 48)
	sees(t, a, "}}}wG", "D needs C", "!into validRMPRs")
	sees(t, a, "kk<enter>", "into validRMPRs")
	sees(t, a, "a/d2(y) = 3<enter>G", "if uncorrected_rmpr", "then N2_out_metric(y) = 3", "!nothing depends")
}

func TestAReloadKeepsTheSelectionAndAnErrorItsCarets(t *testing.T) {
	t.Chdir(t.TempDir())
	model := func(name string) []byte {
		return []byte("proc P() := [" + strings.Repeat("now > 9 & ", 12) + name + " > 9" + strings.Repeat(" & now > 9", 9) + "] P()\nNODE: P()")
	}
	must(0, os.WriteFile("m.awn", model("now"), 0o666))
	must(0, os.WriteFile("s.toml", []byte("model = 'm.awn'\ntopology = 'line:3'"), 0o666))
	a := start(t, "s.toml", 80, 24)
	sees(t, a, "tJJ4R", "[Valuation · C]", "reloaded")

	must(0, os.WriteFile("m.awn", model("nwo"), 0o666))
	lines := strings.Split(a.typeIn("R"), "\n")
	i := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, "^^^") })
	before, _, _ := strings.Cut(lines[i-1], "nwo")
	if indent, _, _ := strings.Cut(lines[i], "^"); canvas.Width(indent) != canvas.Width(before) {
		t.Errorf("the carets are not under the name:\n%s\n%s", lines[i-1], lines[i])
	}
}
