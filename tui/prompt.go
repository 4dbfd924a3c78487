package tui

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/list"
	"awndb/tui/internal/pane"
)

// A promptKind says what a prompt reads.
type promptKind uint8

const (
	oneLine  promptKind = iota
	commands            // it completes and recalls them, and takes a paste of several
	question            // y accepts, and any other key cancels
)

// A prompt reads a line at the bottom of the screen.
type prompt struct {
	kind        promptKind
	label, help string
	accept      func(text string)
	changed     func(text string) // may be nil
	cancel      func()            // may be nil

	input    textinput.Model
	recalled int      // how far back among the commands
	cycle    []string // the lines that tab goes through
	offered  string   // the end of the line, which typing replaces
}

func (a *app) open(p *prompt) {
	p.input = textinput.New()
	p.input.Cursor.SetMode(cursor.CursorStatic)
	p.input.Focus()
	a.prompt = p
	a.player.on = false
}

// set replaces the line, and puts the cursor at its end.
func (p *prompt) set(text string) {
	p.input.SetValue(text)
	p.input.CursorEnd()
	p.notify()
}

func (p *prompt) notify() {
	if p.changed != nil {
		p.changed(p.input.Value())
	}
}

func (a *app) askFilter() {
	p := a.active()
	old := p.window.Filter()
	a.open(&prompt{
		label:   "/",
		help:    "keeps the rows with this text · enter keeps the filter · esc cancels",
		changed: func(text string) { a.setFilter(p, list.Filter(text)) },
		accept:  func(string) { a.move(p, 0) },
		cancel:  func() { a.setFilter(p, old) },
	})
	a.prompt.set("")
}

func (a *app) askValue(v pane.AskValue) {
	a.open(&prompt{label: v.Label, help: v.Help, accept: func(text string) { a.runOrFail(v.Parse(text)) }})
}

// edit hands a key to the prompt.
func (a *app) edit(k tea.KeyMsg) {
	p := a.prompt
	cycle, offered := p.cycle, p.offered // these last for one key
	p.cycle = nil
	p.offered = ""
	switch {
	case p.acceptedBy(k):
		a.prompt = nil
		p.accept(p.input.Value())
	case p.cancelledBy(k):
		a.prompt = nil
		if p.cancel != nil {
			p.cancel()
		}
	case k.Alt && !p.editsByWords(k):
	case k.Type == tea.KeyTab && p.kind == commands:
		a.complete(cycle)
	case k.Type == tea.KeyUp:
		a.arrowKey(-1)
	case k.Type == tea.KeyDown:
		a.arrowKey(+1)
	default:
		p.typeIn(k, offered)
	}
}

func (p *prompt) acceptedBy(k tea.KeyMsg) bool {
	if p.kind == question {
		return strings.EqualFold(k.String(), "y")
	}
	return k.String() == "enter"
}

func (p *prompt) cancelledBy(k tea.KeyMsg) bool {
	name := k.String()
	erasesNothing := name == "backspace" && p.input.Value() == ""
	return p.kind == question || name == "esc" || name == "ctrl+c" || erasesNothing
}

func (p *prompt) editsByWords(k tea.KeyMsg) bool {
	keys := p.input.KeyMap
	return key.Matches(k, keys.WordForward, keys.WordBackward, keys.DeleteWordForward, keys.DeleteWordBackward)
}

// arrowKey goes through the earlier commands or, at another prompt, through the rows.
func (a *app) arrowKey(down int) {
	if a.prompt.kind == commands {
		a.recall(-down)
	} else {
		a.move(a.active(), down)
	}
}

// typeIn edits the line. Letters take the place of what was offered.
func (p *prompt) typeIn(k tea.KeyMsg, offered string) {
	if k.Paste {
		k.Runes = []rune(p.pasted(string(k.Runes)))
	}
	if k.Type == tea.KeyRunes && !k.Alt && offered != "" {
		p.set(strings.TrimSuffix(p.input.Value(), offered))
	}
	before := p.input.Value()
	p.input, _ = p.input.Update(k) // its commands blink the cursor and read the clipboard
	if p.input.Value() != before {
		p.notify()
	}
}

// pasted returns what a paste puts into the prompt: all its lines if those are commands, and otherwise the first.
func (p *prompt) pasted(text string) string {
	isLineEnd := func(r rune) bool { return r == '\n' || r == '\r' }
	lines := strings.FieldsFunc(text, isLineEnd)
	if p.kind != commands && len(lines) > 1 {
		p.help = fmt.Sprintf("only the first of %d pasted lines is taken · %s", len(lines), p.help)
		return lines[0]
	}
	joined := strings.Join(lines, lineEnd)
	endsLine := strings.TrimRightFunc(text, isLineEnd) != text
	if p.kind == commands && endsLine { // so that what comes next is a line of its own
		joined += lineEnd
	}
	return joined
}

// view draws the line, with as much of it around the cursor as fits.
func (p *prompt) view(palette *canvas.Palette, charset *canvas.Charset, width int) string {
	shown := p.input
	shown.Prompt = " " + p.label
	shown.PromptStyle = palette.Gloss(canvas.Accent)
	shown.Cursor.Style = palette.Gloss(canvas.Selected)

	// A text input can scroll by itself, but does not mark what it hides.
	room := width - canvas.Width(shown.Prompt) - 1 // the cursor may stand after the text
	text, at := excerpt([]rune(source.Printable(p.input.Value())), p.input.Position(), room)
	shown.SetValue(text)
	shown.SetCursor(at)
	return ansi.Truncate(charset.Spell(shown.View()), width, "")
}

// excerpt returns the part of a line around a cursor that fits a width, with "…" where
// it is cut, and the cursor's place in that. It shows as much as it can before the cursor.
func excerpt(line []rune, cursor, width int) (text string, at int) {
	const ahead = 4 // letters that show after the cursor in any case
	cursor = min(cursor, len(line))
	from, to := cursor, min(cursor+ahead, len(line))
	marked := func(from, to int) string {
		return cutSign(from > 0) + string(line[from:to]) + cutSign(to < len(line))
	}
	for from > 0 && canvas.Width(marked(from-1, to)) <= width {
		from--
	}
	for to < len(line) && canvas.Width(marked(from, to+1)) <= width {
		to++
	}
	return marked(from, to), utf8.RuneCountInString(cutSign(from > 0)) + cursor - from
}

func cutSign(cut bool) string {
	if cut {
		return "…"
	}
	return ""
}
