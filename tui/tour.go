package tui

import (
	"slices"
	"strings"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// pointAsMarked opens the pane and selects the row that a mark on this state points at, if one does.
func (a *app) pointAsMarked() {
	stop, _ := describe.StopHere(a.scene.Session)
	if stop.Pane == "" {
		return
	}
	isMeant := func(p *panel) bool { return stop.Pane == p.pane.Name || stop.Pane == p.pane.Short }
	i := slices.IndexFunc(a.panels, isMeant)
	if i < 0 {
		return
	}
	p := a.panels[i]
	a.setFocus(p)
	for _, other := range a.panels {
		if other.window.Narrowed() {
			other.window.Widen()
		}
	}
	if filter, filters := strings.CutPrefix(stop.Row, "/"); filters {
		p.window.SetFilter(list.Filter(filter))
	} else {
		p.window.Select(stop.Row)
	}
	if p == a.home() {
		a.move(p, 0) // so that the other panes turn to that transition
	}
}

// banner returns the note of a mark on this state, in at most some lines.
func (a *app) banner(width, most int) (lines []canvas.Line) {
	stop, _ := describe.StopHere(a.scene.Session)
	if stop.Note == "" || most < 1 {
		return nil
	}
	text := canvas.Line{canvas.Good.F(" ◆ %s: ", stop), canvas.Bold.Of(stop.Note)}
	lines = a.charset.Line(text).Wrap(width-1, "   ")
	if len(lines) > most {
		lines = append(lines[:most-1], canvas.Line{canvas.Dim.Of("   … v on this mark in Branches shows the rest")})
	}
	return lines
}

// tourHints says how to go on from a stop of a tour. It returns "" anywhere else.
func (a *app) tourHints() string {
	stop, _ := describe.StopHere(a.scene.Session)
	switch {
	case stop.Note == "" || stop.Of == 1:
		return ""
	case stop.IsLast():
		return "{ or ( goes back · l opens another tour"
	case stop.Number == 1:
		return "} or ) goes to the next stop"
	}
	return "} or ) next stop · { or ( back"
}
