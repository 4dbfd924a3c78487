package tui

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/rogpeppe/go-internal/diff"

	"awndb/snapshots"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/pane"
	"awndb/tui/internal/session"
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
	a := newApp(context.Background(), session.New(w), canvas.Unstyled(), false, shelf.Shelf{Dir: os.DevNull})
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

var buttons = map[string]tea.MouseButton{
	"click":   tea.MouseButtonLeft,
	"wheel":   tea.MouseButtonWheelDown,
	"wheelup": tea.MouseButtonWheelUp,
}

var typing = regexp.MustCompile(`<[a-z+]{2,}>|<(click|wheel|wheelup|size) \d+ \d+>|.`)

// typeIn presses the keys of a text, and returns the screen. In the text, <enter> is
// that key, <click X Y> the mouse, and <size W H> a change of the terminal's size.
func (a *app) typeIn(text string) string {
	for _, typed := range typing.FindAllString(text, -1) {
		a.Update(messageFor(typed))
		a.View()
	}
	return a.View() + "\n"
}

func messageFor(typed string) tea.Msg {
	if utf8.RuneCountInString(typed) == 1 {
		return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(typed)}
	}
	var name string
	var x, y int
	words, _ := fmt.Sscan(strings.Trim(typed, "<>"), &name, &x, &y)
	switch {
	case name == "size":
		return tea.WindowSizeMsg{Width: x, Height: y}
	case words > 1:
		return tea.MouseMsg{X: x, Y: y, Button: buttons[name]}
	case name == "space":
		return tea.KeyMsg{Type: tea.KeySpace, Runes: []rune{' '}}
	}
	return tea.KeyMsg{Type: keyTypes[name]}
}

// sees types, and checks that the screen then has each of some texts, or lacks one that begins with "!".
func sees(t *testing.T, a *app, keys string, texts ...string) {
	t.Helper()
	screen := a.typeIn(keys)
	for _, text := range texts {
		wanted, unwanted := strings.CutPrefix(text, "!")
		if strings.Contains(screen, wanted) == unwanted {
			t.Fatalf("after %q, want %q:\n%s", keys, text, screen)
		}
	}
}

func (a *app) cursor() int { return a.session.View().Cursor() }

// mover returns the name of the node that took step n.
func (a *app) mover(n int) string {
	s := a.session.View()
	return s.Net.Nodes[s.Branch().Move(n).Node]
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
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
	if difference := diff.Diff("file", want, "now", []byte(got)); difference != nil {
		t.Fatalf("%s is stale; if the change is meant, run go test ./tui -update\n%s", path, difference)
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

func TestTheManualListsTheKeys(t *testing.T) {
	table := ""
	for _, g := range keyGroups() {
		for _, k := range g.explained() {
			table += fmt.Sprintf("| `%s` | %s |\n", strings.ReplaceAll(k.label(), " ", "` `"), k.help)
		}
	}
	replaceBetween(t, "../docs/screen.md", "| Key | Does |\n|---|---|\n", "\n## ", table)
}

func TestTheManualListsThePanes(t *testing.T) {
	table := ""
	for _, p := range pane.Table() {
		table += fmt.Sprintf("| `%s` | %s | %s | %s |\n", cmp.Or(p.Key, "tab"), p.Name, p.Shows, p.Enter)
	}
	replaceBetween(t, "../docs/screen.md", "| Key | Pane | Shows | Enter |\n|---|---|---|---|\n", "\nPanes ", table)
}
