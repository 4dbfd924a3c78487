package tui

import (
	"fmt"

	"awndb/tui/internal/canvas"
)

// stops lists the breakpoints and watches.
func (a *app) stops(*pane, int, int) list {
	var rows []row
	for _, s := range a.Stops {
		sign, toggle := canvas.Bad.Of("● "), "disable"
		if s.Disabled {
			sign, toggle = canvas.Dim.Of("○ "), "enable"
		}
		rows = append(rows, row{
			line: canvas.Line{sign, canvas.Plain.Of(fmt.Sprint(s.ID, " ", a.Status(s)))},
			acts: acts{choose: a.runs("%s %d", toggle, s.ID), remove: a.runs("delete %d", s.ID)},
		})
	}
	if rows == nil {
		rows = []row{note("None yet: b sets one, W watches.")}
	}
	return list{hints: "enter switches it off or on · x deletes · b, W add one · c, r run to one"}.of(rows)
}
