package tui

import (
	tea "github.com/charmbracelet/bubbletea"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/list"
	"awndb/tui/internal/pane"
)

func (a *app) mouse(m tea.MouseMsg) {
	if a.job != nil || a.prompt != nil || a.frame == nil || m.Action != tea.MouseActionPress {
		return
	}
	under := a.panelAt(m.X, m.Y)
	switch m.Button {
	case tea.MouseButtonWheelUp:
		a.move(under, -notch(under))
	case tea.MouseButtonWheelDown:
		a.move(under, notch(under))
	case tea.MouseButtonLeft:
		a.click(under, m.X, m.Y)
	}
}

// panelAt returns the panel at a cell, or else the active one. An overlay counts as being everywhere.
func (a *app) panelAt(x, y int) *panel {
	if !a.overlaid() {
		for _, p := range a.panels {
			if p.box.Has(x, y) {
				return p
			}
		}
	}
	return a.active()
}

// notch returns the rows by which a notch of the wheel moves: more in a long list.
func notch(p *panel) int { return min(3, 1+p.window.List().Len/20) }

func (a *app) click(under *panel, x, y int) {
	a.status = canvas.Span{}
	action := a.frame.Click(x, y)
	switch {
	case a.overlaid() && !under.box.Has(x, y):
		a.closeOverlay()
	case y == a.height-1:
		a.do(under, pane.Press{Key: a.footer().keyAt(x)})
	case action != nil:
		a.do(under, action)
	default:
		a.clickRow(under, x, y)
	}
}

// clickRow selects a row, or acts on one that was selected already.
func (a *app) clickRow(p *panel, x, y int) {
	distance, onRow := p.window.Distance(x, y)
	wasActive := p == a.active()
	if !wasActive {
		a.setFocus(p)
	}
	if !onRow {
		return
	}
	if action := p.window.Action(list.Choose); wasActive && distance == 0 && action != nil {
		a.do(p, action)
	} else {
		a.move(p, distance)
	}
}
