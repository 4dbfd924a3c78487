package tui

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"
	"pgregory.net/rapid"

	"awndb/snapshots"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/pane"
)

const awkward = `title = "\u001b[2J\u0007 a title"
links = [
  { from = "東京の屋根の上のルーター", to = "Büro 'süd'" },
  { from = "Büro 'süd'", to = "fe80::1ff:fe23:4567:890a%a-very-long-interface-name", metric = 40000 },
  { from = "🛰️", to = "東京の屋根の上のルーター", oneway = true },
  { from = "time", to = "Büro 'süd'" },
]`

var styling = regexp.MustCompile("\x1b\\[[0-9;]*m")

func TestNoFrameExceedsItsTerminal(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("awkward.toml", []byte(awkward), 0o666); err != nil {
		t.Fatal(err)
	}
	keys := []string{"<enter>", "<enter>", "<space>", "<left>", "<right>", "<up>", "<down>", "<tab>", "<esc>", "<pgdown>", "<backspace>",
		":tick 9<enter>", ":decide<enter>", ":mark 名前 \x1b[31m<enter>", ":print \"\\x1b[2J\"<enter>", "<click 5 3>", "<click 70 10>", "<wheel 9 12>"}
	keys = append(keys, strings.Split("ntTcrbwoWxDPvza[]{}<>/?:=@lsCXG0123456789iHySOBUJKA%()", "")...)
	palette := canvas.NewPalette(termenv.ANSI256)
	sources := rapid.SampledFrom([]string{"awkward.toml", "figure3", "discovery", "election", "complete:4", "line:1"})
	size := rapid.OneOf(rapid.IntRange(1, 12), rapid.IntRange(1, 170))
	rapid.Check(t, func(t *rapid.T) {
		a := start(t, sources.Draw(t, "source"), 80, 24)
		a.palette = palette
		a.patience = 10
		for range 25 {
			if rapid.IntRange(0, 3).Draw(t, "resize") == 0 {
				a.Update(tea.WindowSizeMsg{Width: size.Draw(t, "width"), Height: 1 + size.Draw(t, "height")/3})
			}
			frame := strings.TrimSuffix(a.typeIn(rapid.SampledFrom(keys).Draw(t, "key")), "\n")
			lines := strings.Split(styling.ReplaceAllString(frame, ""), "\n")
			if len(lines) > a.height || strings.Contains(a.status.Text, "internal error") {
				t.Fatalf("%d lines in %d; status %q", len(lines), a.height, a.status.Text)
			}
			for _, line := range lines {
				if ansi.StringWidth(line) > a.width || strings.ContainsAny(line, "\x1b\a\r") {
					t.Fatalf("%q in %d columns", line, a.width)
				}
			}
		}
	})
}

func TestKeysThatArriveTogether(t *testing.T) {
	a := start(t, "figure2", 80, 24)
	a.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("ttt")})
	if a.scene.Now.Time != 3 {
		t.Errorf("ttt led to time %d", a.scene.Now.Time)
	}
	a.typeIn(":mark ")
	a.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("up")})
	a.typeIn("<enter>")
	if len(a.scene.Session.Marks()) != 1 || a.scene.Session.Marks()[0].Name != "up" {
		t.Errorf("marks: %v", a.scene.Session.Marks())
	}
}

func TestWithoutColours(t *testing.T) {
	a := start(t, "figure2", 80, 24)
	a.palette = canvas.NewPalette(termenv.Ascii)
	codes := styling.FindAllString(a.typeIn("ttt"), -1)
	for _, code := range codes {
		if !strings.Contains("0 1 2 4;4 7", code[2:len(code)-1]) {
			t.Fatalf("%q is more than bold, faint, underlined or reverse", code)
		}
	}
	if codes == nil {
		t.Error("the selection is not even reversed")
	}
	sees(t, a, ":source L_status<enter>", "\x1b[1mif\x1b[0m", "\x1b[4;4mL_heard_time\x1b[0m")
}

func TestPlay(t *testing.T) {
	a := start(t, "figure2", 80, 24)
	a.typeIn(":break OLSR:30<enter>p")
	stale := a.player.round
	a.typeIn("p")
	if a.cursor() != 1 {
		t.Fatalf("play and pause took %d steps", a.cursor())
	}
	a.typeIn("p")
	a.Update(stale)
	if a.cursor() != 2 {
		t.Fatalf("a beat from before the pause led to step %d", a.cursor())
	}
	for range 50 {
		a.Update(a.player.round)
	}
	if a.player.on || a.cursor() != 7 {
		t.Errorf("playing %t at step %d, want a pause at the breakpoint after step 7", a.player.on, a.cursor())
	}
}

// TestWorkBehindTheScreen is meant for the race detector too.
func TestWorkBehindTheScreen(t *testing.T) {
	for _, command := range []string{"until false", "find false within 900", "sample false within 900 runs 99999",
		"estimate false within 900 runs 99999", "sweep false within 900 nodes 6"} {
		a := start(t, "figure1", 100, 30)
		a.shelf.Dir = t.TempDir()
		keeper := a.shelf.NewKeeper(func(err error) { must(0, err) })
		a.keep = keeper.Offer
		a.typeIn("ttttt")
		a.brief = 0
		a.typeIn(":" + command + "<enter>")
		for a.job.progress.Load() == nil {
			a.Update(tea.WindowSizeMsg{Width: 90, Height: 25})
			a.typeIn("<click 3 3>")
			a.Update(a.job.spinner.Tick())
		}
		if screen := a.typeIn("j"); !strings.Contains(screen, "esc stops it") {
			t.Fatalf("%s shows no progress:\n%s", command, screen)
		}
		j := a.job
		a.typeIn("<esc>")
		j.wait(time.Hour)
		a.Update(j)
		if screen := a.View(); !strings.Contains(screen, "interrupted") || a.scene.Now.Time < 5 {
			t.Errorf("after stopping %s:\n%s", command, screen)
		}
		if err := keeper.Close(); err != nil {
			t.Fatal(err)
		}
		w, err := snapshots.Open(t.Context(), a.shelf.Recent()[0].Path, snapshots.Options{})
		if err != nil || w.Warning != "" || w.Cursor() != a.cursor() {
			t.Errorf("the kept session is not the one at step %d: %v", a.cursor(), err)
		}
	}
}

func TestLayoutTilesTheRoom(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		room := canvas.Rect{Y: 1, W: rapid.IntRange(smallWidth, 220).Draw(t, "w"), H: rapid.IntRange(smallHeight, 70).Draw(t, "h")}
		x := rapid.IntRange(0, room.W-1).Draw(t, "x")
		y := rapid.IntRange(1, room.H).Draw(t, "y")
		focus := rapid.SampledFrom(pane.Table()).Draw(t, "focus")
		covering, holding := 0, 0
		for _, b := range layout(room, focus.Place) {
			if b.Has(x, y) {
				covering++
			}
			if slices.Contains(b.places, focus.Place) {
				holding++
			}
		}
		if covering != 1 || holding != 1 {
			t.Fatalf("%d boxes cover (%d, %d), and %d hold %s", covering, x, y, holding, focus.Name)
		}
	})
}

func TestSpaceTakesTheTransitionThatAFilterShows(t *testing.T) {
	a := start(t, "figure1", 80, 24)
	a.typeIn("/E<enter><space><space>")
	if a.cursor() != 2 || a.mover(2) != "E" {
		t.Errorf("step %d was %v", a.cursor(), a.scene.Session.Branch().Move(a.cursor()))
	}
}

func TestOriginOfARouteInTheNetworkPaneIsOfTheRouteShown(t *testing.T) {
	a := start(t, "link-break", 160, 48) // A's route to B has gone by D meanwhile
	sees(t, a, ":tick 200<enter>:node A<enter>6o", "rs + (B, B, 1)", "!rs + (B, D, 3)")
}

// Only the first of the keys that are pressed during a long command may be a q that stops it.
func TestKeysThatStopACommand(t *testing.T) {
	for keys, stops := range map[string]bool{"<esc>": true, "<ctrl+c>": true, "q": true, "qj": true, "j": false, ":q": false} {
		a := start(t, "figure1", 80, 24)
		a.brief = 0
		a.typeIn(":until false<enter>" + keys)
		if a.job.stopped != stops {
			t.Errorf("after %s, stopped is %t", keys, a.job.stopped)
		}
		a.abandon()
		select {
		case <-a.job.done:
		default:
			t.Error("it runs on after the screen has gone")
		}
	}
}

func TestPlayWaitsWhileSomethingIsOpen(t *testing.T) {
	a := start(t, "figure2", 80, 24)
	a.typeIn("p?")
	a.Update(a.player.round)
	if a.cursor() != 1 {
		t.Errorf("it has played on to step %d", a.cursor())
	}
	sees(t, a, "<esc>", "!playing")
	sees(t, a, "p<space>", "!playing")
}

func TestADeepTreeOfBranchesKeepsItsRowsInSight(t *testing.T) {
	a := start(t, "discovery", 72, 13)
	a.typeIn(strings.Repeat(":step 2<enter><left>:inject A x B<enter>", 20))
	sees(t, a, "9", "┃▸…  ", "─21 » ")
}

func TestALongCommandLeavesTheLastFrameBehindItsProgress(t *testing.T) {
	a := start(t, "figure1", 80, 24)
	a.brief = 0
	a.typeIn(":until false<enter>")
	defer a.abandon()
	for a.job.progress.Load() == nil {
		a.job.wait(time.Millisecond)
	}
	sees(t, a, "", "Transitions · figure1", "until false: time ")
}

func TestAVeryLongReplyIsCutShort(t *testing.T) {
	a := start(t, "figure2", 80, 24)
	for last, text := range map[string]string{"the end": "", "awndb console prints the rest": "x"} {
		a.openOverlay(pane.Text("reply", strings.Repeat("1234567\n", 1<<17-1)+"the end\n"+text))
		sees(t, a, "G", last)
	}
}
