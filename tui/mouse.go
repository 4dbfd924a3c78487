package tui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/tui/internal/canvas"
)

// pressing begins a click that stands for a key. Any other click is a command.
const pressing = "key "

// mouse selects a row, and acts on one that was selected already.
func (a *app) mouse(m tea.MouseMsg) {
	if a.job != nil || a.prompt != nil || a.frame == nil || m.Action != tea.MouseActionPress {
		return
	}
	under := a.active()
	for _, p := range a.panes {
		if a.overlays == nil && p.box.Has(m.X, m.Y) {
			under = p
		}
	}
	click := a.frame.Click(m.X, m.Y)
	name, isKey := strings.CutPrefix(click, pressing)
	switch {
	case m.Button == tea.MouseButtonWheelUp:
		under.move(-wheel(under))
	case m.Button == tea.MouseButtonWheelDown:
		under.move(wheel(under))
	case m.Button != tea.MouseButtonLeft:
	case a.overlays != nil && !under.box.Has(m.X, m.Y):
		a.closeOverlay()
	case isKey:
		a.press(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)})
	case click != "":
		a.run(click)
	default:
		a.status = canvas.Span{}
		row, again := under.top+m.Y-under.area.Y, under == a.active()
		for i, p := range a.panes {
			if p == under {
				a.setFocus(i)
			}
		}
		if l := under.content(); !under.area.Has(m.X, m.Y) || row >= l.n || l.prose {
			return
		} else if do := under.action(choose); again && row == under.cursor && do != nil {
			do()
		} else {
			under.move(row - under.cursor)
		}
	}
}

func wheel(p *pane) int { return min(3, 1+p.content().n/20) }
