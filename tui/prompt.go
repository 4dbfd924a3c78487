package tui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"awndb/tui/console"
	"awndb/tui/internal/canvas"
)

// A prompt reads a line at the bottom of the screen.
type prompt struct {
	textinput.Model
	label, help string
	changed     func(text string) // may be nil
	accept      func(text string)
	cancel      func() // may be nil

	oneKey   bool     // y accepts, and any other key cancels
	commands bool     // it completes and recalls them
	recalled int      // how far back
	cycle    []string // the lines that tab goes through
	offered  string   // the end of the line, which typing replaces
}

func (a *app) open(p *prompt, text string) {
	p.Model, a.prompt, a.player.on = textinput.New(), p, false
	p.Cursor.SetMode(cursor.CursorStatic)
	p.Focus()
	p.set(text)
}

func (p *prompt) set(text string) {
	p.SetValue(text)
	if p.CursorEnd(); p.changed != nil {
		p.changed(p.Value())
	}
}

// offer adds a suggestion, which enter accepts and typing replaces.
func (p *prompt) offer(text string) {
	p.offered = text
	p.set(p.Value() + text)
}

// ask opens the prompt for a command.
func (a *app) ask(start string) {
	p := &prompt{label: ":", commands: true, accept: func(text string) {
		if lines := commandLines(text); len(lines) > 0 {
			a.typed = append(slices.DeleteFunc(a.typed, func(old string) bool { return old == text }), text)
			a.start(&job{line: lines[0], script: lines[1:]})
		}
	}}
	p.changed = func(line string) {
		p.help = "tab completes · ↑ recalls · help lists the commands · esc cancels"
		for _, c := range console.Commands() {
			if c.Name() == console.Name(line) && strings.Contains(line, " ") {
				p.help = c.Usage() + " · " + c.Summary()
			}
		}
		if n := len(commandLines(line)); n > 1 {
			p.help = fmt.Sprintf("%d commands; enter runs them in turn, up to the first that fails · esc cancels", n)
		}
	}
	a.open(p, start)
}

// lineEnd stands in the prompt for the end of a pasted line.
const lineEnd = "⏎"

func commandLines(text string) []string {
	return slices.DeleteFunc(strings.Split(text, lineEnd), func(line string) bool { return strings.TrimSpace(line) == "" })
}

// pasted returns what a paste puts into the prompt: all its lines if those are commands, and otherwise the first.
func (p *prompt) pasted(text string) []rune {
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
	if !p.commands && len(lines) > 1 {
		p.help = fmt.Sprintf("only the first of %d pasted lines is taken · %s", len(lines), p.help)
		lines = lines[:1]
	}
	joined := strings.Join(lines, lineEnd)
	if p.commands && strings.TrimRight(text, "\r\n") != text { // so that what comes next is a line of its own
		joined += lineEnd
	}
	return []rune(joined)
}

func (a *app) askFilter() {
	pane := a.active()
	old := pane.filter
	a.open(&prompt{
		label: "/", help: "keeps the rows with this text · enter keeps the filter · esc cancels",
		changed: pane.setFilter, accept: func(string) { pane.move(0) }, cancel: func() { pane.setFilter(old) },
	}, "")
}

func (a *app) edit(k tea.KeyMsg) {
	p := a.prompt
	cycle, offered := p.cycle, p.offered
	p.cycle, p.offered = nil, ""
	switch name := k.String(); {
	case p.oneKey && (name == "y" || name == "Y"), !p.oneKey && name == "enter":
		a.prompt = nil
		p.accept(p.Value())
	case p.oneKey || name == "esc" || name == "ctrl+c" || name == "backspace" && p.Value() == "":
		a.prompt = nil
		if p.cancel != nil {
			p.cancel()
		}
	case k.Alt && !p.editsByWords(k):
	case k.Type == tea.KeyTab && p.commands:
		a.complete(cycle)
	case k.Type == tea.KeyUp:
		a.arrowKey(-1)
	case k.Type == tea.KeyDown:
		a.arrowKey(+1)
	default:
		if k.Paste {
			k.Runes = p.pasted(string(k.Runes))
		}
		if k.Type == tea.KeyRunes && !k.Alt && offered != "" {
			p.set(strings.TrimSuffix(p.Value(), offered))
		}
		before := p.Value()
		p.Model, _ = p.Update(k) // its commands blink the cursor and read the clipboard
		if p.changed != nil && p.Value() != before {
			p.changed(p.Value())
		}
	}
}

func (p *prompt) editsByWords(k tea.KeyMsg) bool {
	keys := p.KeyMap
	return key.Matches(k, keys.WordForward, keys.WordBackward, keys.DeleteWordForward, keys.DeleteWordBackward)
}

// arrowKey goes through the earlier commands or, at another prompt, through the rows.
func (a *app) arrowKey(down int) {
	if p := a.prompt; p.commands {
		p.recalled = min(max(p.recalled-down, 0), len(a.typed))
		p.set(append(slices.Clip(a.typed), "")[len(a.typed)-p.recalled])
	} else {
		a.active().move(down)
	}
}

// complete adds what all completions share; pressed again, it goes through them.
func (a *app) complete(cycle []string) {
	p := a.prompt
	if cycle != nil {
		help := p.help
		p.set(cycle[0])
		p.cycle, p.help = append(cycle[1:], cycle[0]), help
		return
	}
	before, words := a.Complete(p.Value())
	if len(words) == 0 {
		p.help = "nothing to complete"
		return
	}
	common := words[0]
	for !strings.HasPrefix(words[len(words)-1], common) { // they are sorted
		common = strings.ToValidUTF8(common[:len(common)-1], "")
	}
	if len(words) == 1 && before == "" {
		common += " "
	}
	if p.set(before + common); len(words) > 1 {
		p.help = strings.Join(words[:min(len(words), 100)], "  ")
		for _, w := range words {
			p.cycle = append(p.cycle, before+w)
		}
	}
}

func (p *prompt) draw(c *canvas.Canvas, y int) {
	text := []rune(p.Value() + " ")
	before := canvas.Line{canvas.Accent.Of(" " + p.label), canvas.Plain.Of(string(text[:p.Position()]))}
	line := append(before, canvas.Selected.Of(string(text[p.Position()])), canvas.Plain.Of(string(text[p.Position()+1:])))
	c.Put(0, y, c.W, line, max(0, before.Width()+4-c.W))
}
