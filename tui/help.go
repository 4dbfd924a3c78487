package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/help"
	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/pane"
)

const signs = `Signs
  ▶ ▷ ✗   a line that can be taken; that waits for a partner; a false guard
  ● ◆     a breakpoint; a mark
  + ~ −   a row that the last step added, changed, removed
  (A) B*  the selected node; a node that is sending
  A:3     a node with a label, which one of the model's views gives it
  ━       a link that a view of the selected node marks, as to an MPR
  ─▶ ··   a one-way link; a link that has been cut
  ─1/3─   metrics to the right or downwards, and back
`

func (a *app) openHelp() {
	text := keysHelp() + signs + "\nCommands, typed after :\n\n" + command.Overview()
	a.openOverlay(pane.Text("Help", text))
}

// keysHelp lists the keys in their groups.
func keysHelp() string {
	keyColumn := lipgloss.NewStyle().PaddingLeft(2).Width(9)
	lister := help.Model{Styles: help.Styles{FullKey: keyColumn}}
	var b strings.Builder
	for _, g := range keyGroups() {
		b.WriteString(g.title + "\n")
		for line := range strings.Lines(lister.FullHelpView([][]key.Binding{g.explained()})) {
			b.WriteString(strings.TrimRight(line, " \n") + "\n")
		}
	}
	return b.String()
}

// explained returns the keys of a group that have a line of help.
func (g keyGroup) explained() (keys []key.Binding) {
	for _, b := range g.bindings {
		if b.help != "" {
			keys = append(keys, b.binding())
		}
	}
	return keys
}

// A hint is a key in the footer. Where room is short, those of the highest rank go first.
type hint struct {
	keys, what string
	rank       int
}

var paneHints = []hint{
	{"↑↓", "select", 10},
	{"enter", "take", 1},
	{"←→", "rewind/redo", 2},
	{"n", "next", 3},
	{"t", "tick", 4},
	{"d", "decide", 11},
	{"c", "continue", 7},
	{"b", "break", 8},
	{"p", "play", 12},
	{"tab", "pane", 13},
	{"[]", "node", 14},
	{"s", "save", 9},
	{"l", "load", 15},
	{":", "command", 5},
	{"q", "quit", 6},
	{"?", "help", 0},
}

var overlayHints = []hint{
	{"esc", "close", 0},
	{":", "command", 2},
	{"ctrl+c", "quit", 1},
	{"?", "help", 0},
}

const hintGap = "  "

// A footer shows the main keys: as many as fit, and always that for help.
type footer []hint

func (a *app) footer() footer {
	f := footer(paneHints)
	if a.overlaid() {
		f = overlayHints
	}
	for rank := len(f); rank > 0 && f.width() > a.width; rank-- {
		f = slices.DeleteFunc(slices.Clone(f), func(h hint) bool { return h.rank == rank })
	}
	return f
}

// width returns the number of cells up to the end of the last hint.
func (f footer) width() int {
	width := 1 - len(hintGap) // the first has a margin in place of a gap
	for _, h := range f {
		width += len(hintGap) + canvas.Width(h.keys+" "+h.what)
	}
	return width
}

// keyAt returns the key whose hint is in a column, or "".
func (f footer) keyAt(x int) string {
	for i, h := range f {
		if x <= f[:i+1].width() {
			return h.keys
		}
	}
	return ""
}

func (f footer) view(p *canvas.Palette, width int) string {
	var keys []key.Binding
	for _, h := range f {
		keys = append(keys, key.NewBinding(key.WithKeys(h.keys), key.WithHelp(h.keys, h.what)))
	}
	lister := help.Model{ShortSeparator: hintGap, Styles: help.Styles{ShortKey: p.Gloss(canvas.Accent)}}
	return ansi.Truncate(" "+lister.ShortHelpView(keys), width, "…")
}
