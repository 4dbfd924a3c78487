package tui

import (
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/pane"
)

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
	row := p.window.Current()
	switch {
	case row.Full != nil:
		a.openOverlay(pane.Text(p.pane.Name, row.Full()))
	case row.Line != nil && !p.window.List().Prose:
		a.openOverlay(pane.Text(p.pane.Name, strings.TrimSpace(row.Line.String())))
	}
}
