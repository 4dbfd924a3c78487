package tui

import (
	"context"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/snapshots"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/shelf"
)

var update = flag.Bool("update", false, "rewrite the golden screens, and the screen and keys in the docs")

type fataler interface {
	Helper()
	Fatal(...any)
}

// start returns an app without colours that waits for each command to end.
func start(t fataler, source string, width, height int) *app {
	t.Helper()
	w, err := snapshots.Open(context.Background(), source, snapshots.Options{})
	if err != nil {
		t.Fatal(err)
	}
	a := newApp(context.Background(), w, new(canvas.Palette), shelf.Shelf{Dir: os.DevNull})
	a.brief = time.Hour
	a.Update(tea.WindowSizeMsg{Width: width, Height: height})
	a.View()
	return a
}

var keyTypes = func() map[string]tea.KeyType {
	types := map[string]tea.KeyType{}
	for t := tea.KeyF20; t <= tea.KeyBackspace; t++ {
		types[t.String()] = t
	}
	return types
}()

var buttons = map[string]tea.MouseButton{"click": tea.MouseButtonLeft, "wheel": tea.MouseButtonWheelDown, "wheelup": tea.MouseButtonWheelUp}

var typing = regexp.MustCompile(`<([a-z+]{2,})>|<(click|wheel|wheelup|size) (\d+) (\d+)>|.`)

// typeIn presses the keys of a text, and returns the screen. In the text, <enter> is
// that key, <click X Y> the mouse, and <size W H> a change of the terminal's size.
func (a *app) typeIn(text string) string {
	for _, m := range typing.FindAllStringSubmatch(text, -1) {
		var x, y int
		switch fmt.Sscan(m[3]+" "+m[4], &x, &y); {
		case m[2] == "size":
			a.Update(tea.WindowSizeMsg{Width: x, Height: y})
		case m[2] != "":
			a.Update(tea.MouseMsg{X: x, Y: y, Button: buttons[m[2]]})
		case m[1] == "space":
			a.Update(tea.KeyMsg{Type: tea.KeySpace, Runes: []rune{' '}})
		case m[1] != "":
			a.Update(tea.KeyMsg{Type: keyTypes[m[1]]})
		default:
			a.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(m[0])})
		}
		a.View()
	}
	return a.View() + "\n"
}

func compareFile(t *testing.T, path, got string) {
	t.Helper()
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	wanted := strings.Split(string(want), "\n")
	for i, line := range append(strings.Split(got, "\n"), "") {
		if wanted = append(wanted, ""); line != wanted[i] {
			t.Fatalf("%s:%d is stale; go test ./tui -update rewrites it\n got: %s\nwant: %s", path, i+1, line, wanted[i])
		}
	}
}

// replaceBetween compares the part of a document between two marks with what should be there.
func replaceBetween(t *testing.T, path, from, to, text string) {
	t.Helper()
	data, err := os.ReadFile(path)
	before, rest, found := strings.Cut(string(data), from)
	_, after, ended := strings.Cut(rest, to)
	if err != nil || !found || !ended {
		t.Fatalf("%s has no %q: %v", path, from, err)
	}
	compareFile(t, path, before+from+text+to+after)
}

func TestDocs(t *testing.T) {
	screen := start(t, "figure2", 80, 24).typeIn(":break PROCESS_HELLO:4 on B if now > 7<enter>c<enter>")
	replaceBetween(t, "../README.md", "```text\n", "```\n", screen)
	table := ""
	for _, g := range keyGroups() {
		for _, k := range g.bindings {
			if h := k.Help(); h.Desc != "" {
				table += fmt.Sprintf("| `%s` | %s |\n", strings.ReplaceAll(h.Key, " ", "` `"), h.Desc)
			}
		}
	}
	replaceBetween(t, "../docs/screen.md", "| Key | Does |\n|---|---|\n", "\n## ", table)
}
