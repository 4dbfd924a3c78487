package tui

import (
	"slices"

	"github.com/charmbracelet/bubbles/help"
	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/x/ansi"

	"awndb/tui/internal/canvas"
)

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
	{"JK", "node", 14},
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
	f := footer(slices.Clone(paneHints))
	if a.overlaid() {
		f = slices.Clone(overlayHints)
	}
	for i := range f {
		f[i].keys = a.charset.Spell(f[i].keys)
	}
	for rank := len(f); rank > 0 && f.width() > a.width; rank-- {
		f = slices.DeleteFunc(f, func(h hint) bool { return h.rank == rank })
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

func (f footer) view(p *canvas.Palette, charset *canvas.Charset, width int) string {
	var keys []key.Binding
	for _, h := range f {
		keys = append(keys, key.NewBinding(key.WithKeys(h.keys), key.WithHelp(h.keys, h.what)))
	}
	lister := help.Model{ShortSeparator: hintGap, Styles: help.Styles{ShortKey: p.Gloss(canvas.Accent)}}
	return ansi.Truncate(" "+lister.ShortHelpView(keys), width, charset.Spell("…"))
}
