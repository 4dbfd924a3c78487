package pane

import (
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// stops lists the breakpoints and watches.
func stops(s Scene, _ list.Look) list.List {
	var rows []list.Row
	for _, stop := range s.Session.Stops() {
		sign := canvas.Bad.Of("● ")
		if stop.Disabled {
			sign = canvas.Dim.Of("○ ")
		}
		id := command.StopID(stop.ID)
		rows = append(rows, list.Row{
			Line: canvas.Line{sign, canvas.Plain.F("%d %s", stop.ID, describe.Stop(s.Session, stop))},
			Full: func() string { return describe.StopInFull(s.Session, stop) },
			Acts: list.Acts{
				list.Choose: Run{command.Enable{ID: id, On: stop.Disabled}},
				list.Remove: Run{command.Delete{ID: id}},
			},
		})
	}
	l := list.List{Hints: "enter switches it off or on · x deletes · b, W add one · c, r run to one"}
	if rows == nil {
		return l.Of(list.Note("None yet: b sets one, W watches."))
	}
	return l.Of(rows...)
}
