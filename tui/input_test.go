package tui

import (
	"os"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
)

func (a *app) paste(text string) {
	a.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Paste: true})
}

func (a *app) alt(letters string) {
	for _, r := range letters {
		a.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}, Alt: true})
	}
}

// untouched checks that nothing has stepped, set a stop or written a file.
func untouched(t *testing.T, a *app) {
	t.Helper()
	s := a.session.View()
	files := must(os.ReadDir("."))
	if s.Branch().Len() > 0 || len(s.Stops()) > 0 || len(files) > 0 {
		t.Fatalf("there are %d steps, %d stops and the files %v", s.Branch().Len(), len(s.Stops()), files)
	}
}

func TestLettersFilterAPicker(t *testing.T) {
	t.Chdir(t.TempDir())
	a := start(t, "figure2", 80, 24)
	sees(t, a, "ldiscovery", "▸ discovery", "!figure1")
	sees(t, a, "<enter>", "discovery time 0")
	sees(t, a, "l/<space>tour-bx<backspace>", "▸ tour-bug", "// tour-b ")
	sees(t, a, "<esc>", "figure1")
	sees(t, a, "grid:2x2", "▸ grid:2x2", "Open it by this name")
	sees(t, a, "<enter>", "grid:2x2  time 0")
	sees(t, a, "lfigure3", "▸ figure3 ", "figure3-rfc", "!by this name")
	sees(t, a, "<esc>the<space>rfc", "tour-bug", "!by this name")
	sees(t, a, "<esc>nowhere<enter>", "nowhere: no such file")
	sees(t, a, "<esc>a<space>shape<enter>", ":load grid:4x4")
	sees(t, a, "<esc><esc><esc>@")
	a.paste("C\r\nD")
	sees(t, a, "<enter>", "(C)")
	untouched(t, a)
}

func TestNoKeyGetsPastAnOverlay(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, overlay := range []string{"?", "l", "w", "P", "@", "v", ":state<enter>"} {
		for _, key := range strings.Fields("t T n d N p c b s l R e m u x 3 <space> <left> <right> } z") {
			a := start(t, "election", 80, 24)
			a.typeIn(overlay + key)
			if !a.overlaid() || a.prompt != nil || a.player.on || a.zoomed || a.focus != a.home() {
				t.Fatalf("%s got past %s:\n%s", key, overlay, a.View())
			}
			untouched(t, a)
		}
	}
	a := start(t, "election", 80, 24)
	sees(t, a, "?t", "That key does nothing here")
	sees(t, a, "j", "▸  space")
	sees(t, a, "q", "!Help")
	sees(t, a, "PW", "◉ agreed is false")
}

func TestAltEditsByWords(t *testing.T) {
	t.Chdir(t.TempDir())
	a := start(t, "figure2", 80, 24)
	a.alt("dbt")
	a.typeIn(":print 1 + 22 + 333")
	a.alt("bbbdt")
	sees(t, a, "7", ":print 1 + 7 + 333")
	a.alt("f")
	sees(t, a, " 1 +<enter>", "342")
	untouched(t, a)

	// Esc and a colon that come together are not Alt.
	a.typeIn("?")
	a.alt(":")
	sees(t, a, "print 41 + 1<enter>", "42", "!Help")
}

func TestEachPastedLineIsACommand(t *testing.T) {
	t.Chdir(t.TempDir())
	a := start(t, "figure2", 80, 24)
	a.paste("tick 3\n")
	sees(t, a, "", "A paste runs nothing here")
	a.typeIn(":")
	a.paste("save y.toml\r\n\r\ntick 3\r\n")
	sees(t, a, "", ":save y.toml⏎tick 3⏎", "2 commands")
	untouched(t, a)
	sees(t, a, "mark m<enter>", "time 3 ", "◆ m")
	if got := stepsIn(t, "y.toml"); got != 0 {
		t.Errorf("y.toml has %d steps", got)
	}

	a.typeIn(":")
	a.paste("tick\nnonsense\ntick\ntick")
	sees(t, a, "<enter>", "time 4 ", `2 lines after "nonsense"`, "did not run")

	// The lines after a question wait for its answer.
	for answer, time := range map[string]string{"n": "time 0 ", "y": "time 1 "} {
		other := start(t, "figure2", 80, 24)
		other.typeIn(":")
		other.paste("save y.toml\ntick")
		sees(t, other, "<enter>", "replace it?", "time 0 ")
		sees(t, other, answer, time, "!did not run")
	}

	a.typeIn("/")
	a.paste("A\nB\n")
	sees(t, a, "", "only the first of 2 pasted lines", "/A ", "!⏎")
}

func TestCtrlZSuspendsAnywhere(t *testing.T) {
	for _, keys := range []string{"", ":pri", "?", "l", ":until false<enter>"} {
		a := start(t, "figure2", 80, 24)
		a.brief = 0
		a.typeIn(keys)
		if _, cmd := a.Update(tea.KeyMsg{Type: tea.KeyCtrlZ}); cmd == nil || cmd() != (tea.SuspendMsg{}) {
			t.Errorf("after %q it does not suspend", keys)
		}
		if _, cmd := a.Update(tea.ResumeMsg{}); cmd == nil || cmd() != tea.EnableMouseCellMotion() {
			t.Errorf("after %q the mouse stays off", keys)
		}
		a.abandon()
	}
}

func TestKeysFollowTheBranch(t *testing.T) {
	a := start(t, "figure3", 80, 24)
	a.typeIn(":break UPDATE_INFO:5<enter>c:delete 1<enter>:take 1 2<enter>ttt")
	end, digest := a.cursor(), a.scene.Net.Digest(a.scene.Now)
	a.typeIn("TTTTtttt")
	if len(a.scene.Session.Branches()) != 1 || a.cursor() != end || a.scene.Net.Digest(a.scene.Now) != digest {
		t.Fatalf("t has led to step %d of %d branches, want step %d of one", a.cursor(), len(a.scene.Session.Branches()), end)
	}
	a.typeIn("TTTT")
	for a.cursor() < end && len(a.scene.Session.Branches()) == 1 {
		a.typeIn("n")
	}
	sees(t, a, "", "!branch 2")
	sees(t, a, "TTTTT:tick 2<enter>", "started the new branch 2, which leaves branch 1 after step")
}

func TestThePickerSelectsTheNameThatBeginsSo(t *testing.T) {
	sees(t, start(t, "election", 80, 24), "llink", " one-way-link", "▸ link-break")
}

func TestAFilterSelectsATransitionThatItKeeps(t *testing.T) {
	for keys, node := range map[string]string{"/D<enter>": "D", "G/START<enter>": "D", "G/A<enter>": "A"} {
		a := start(t, "election", 80, 24)
		a.typeIn(keys + "<space>")
		if a.mover(1) != node {
			t.Errorf("%s and space took %v", keys, a.scene.Session.Branch().Move(1))
		}
	}
}

func TestNextRunsTheSelectedNode(t *testing.T) {
	a := start(t, "figure1", 80, 24)
	a.typeIn("jjn")
	if a.mover(1) != "C" {
		t.Errorf("it took %v", a.scene.Session.Branch().Move(1))
	}
}

func TestASnapshotOpensOnTheNodeOfItsMark(t *testing.T) {
	t.Chdir(t.TempDir())
	start(t, "election", 80, 24).typeIn("<space>:node C<enter>mhere<enter>sm.toml<enter>")
	sees(t, start(t, "m.toml", 80, 24), "", "· C]")
}

func TestAClickEndsTheLastMessageAsAKeyDoes(t *testing.T) {
	a := start(t, "figure2", 80, 24)
	sees(t, a, "<left>", "nothing to rewind")
	sees(t, a, "<click 17 17>", "[Messages]", "!nothing to rewind")
}

func TestASecondXJoinsTheLinkThatTheFirstHasCut(t *testing.T) {
	a := start(t, "figure3", 80, 24)
	sees(t, a, ":node A<enter>6jjx", "link A → C is cut", "▸✗ C  –              ·")
	sees(t, a, "x", "link A → C has metric 5", "▸✗ C  –        ↔5")
	sees(t, a, "]", "▸✗ A ")
}

func TestTabsThatDoNotFitKeepTheirKeys(t *testing.T) {
	sees(t, start(t, "figure3", 80, 24), "6", "3 [Bases · S]  4  5 ")
}
