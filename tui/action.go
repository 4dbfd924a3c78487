package tui

import (
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/list"
	"awndb/tui/internal/pane"
)

// onPanes closes the overlays, and then does an action.
type onPanes struct{ canvas.Action }

// do carries out an action of a row of a panel. A nil action does nothing.
func (a *app) do(p *panel, action canvas.Action) {
	switch action := action.(type) {
	case nil:
	case pane.Run:
		a.run(action.Command)
	case pane.Prepare:
		a.runOrFail(action())
	case pane.Ask:
		a.ask(command.Draft(action))
	case pane.AskValue:
		a.askValue(action)
	case pane.Take:
		a.take(action.Transition)
	case pane.Point:
		a.point(action.Transition)
	case pane.Select:
		a.closeOverlay()
		a.pin(action.Node)
	case pane.Focus:
		a.goTo(action.Pane)
	case pane.Press:
		a.press(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(action.Key)})
	case pane.Toggle:
		p.window.Toggle(action.Part)
	case pane.NextMode:
		p.window.NextMode()
	case pane.Extend:
		p.window.Extend(action.To)
	case pane.ShowAll:
		a.openRow()
	case pane.Open:
		if p.picker {
			a.closeOverlay()
		}
		a.openOverlay(action.Overlay)
	case pane.SetFilter:
		a.setFilter(p, list.Filter(action.To))
	case onPanes:
		a.overlays = nil
		a.do(a.active(), action.Action)
	case pane.Close:
		a.closeOverlay()
	default:
		panic(fmt.Sprintf("no screen does %T", action))
	}
}

// take takes a transition, or lets the user pick among its options.
func (a *app) take(transition int) {
	picks, err := a.scene.Session.Machine().Options(a.scene.Moves[transition], 2)
	if err == nil && len(picks) == 1 {
		a.takeFirstOption(transition)
	} else {
		a.openOverlay(pane.Options(a.scene, transition))
	}
}

func (a *app) takeFirstOption(transition int) {
	a.run(command.Take{Transition: command.Transition(transition + 1), Option: 1})
}

// openRow shows all of the selected row.
func (a *app) openRow() {
	p := a.active()
	if text := rowText(p); text != "" && !p.window.List().Prose {
		a.openOverlay(pane.Text(p.pane.Name, text))
	} else {
		a.tell("There is no more to it than shows.")
	}
}

// rowText returns all that there is to the selected row of a panel.
func rowText(p *panel) string {
	row := p.window.Current()
	if row.Full != nil {
		return row.Full()
	}
	return strings.TrimSpace(row.Line.String())
}

// selectedText returns the text of the model that the selected row is about or, if that is
// about none, that of the selected transition. It is the zero Span if there is neither.
func (a *app) selectedText() source.Span {
	at := a.active().window.Current().At
	move := a.selectedMove()
	if at.File == nil && !a.overlaid() && move.Kind.OfProcess() {
		return a.scene.Net.Site(move).At
	}
	return at
}

// into goes from a name on the selected line to its definition.
func (a *app) into() {
	at := a.selectedText()
	if at.File == nil {
		a.ask(command.Draft{Start: "source "})
		return
	}
	if definition, found := pane.Into(a.scene, at); found {
		a.openOverlay(definition)
	} else {
		a.tell("No name on this line is defined anywhere else.")
	}
}
