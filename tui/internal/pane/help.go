package pane

import (
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/list"
)

// A HelpEntry is a key, a sign or a command; or the title above some.
type HelpEntry struct {
	Title       string
	Name, About string
	Action      canvas.Action // what Enter does; may be nil
}

// Help returns an overlay with entries that Enter runs.
func Help(entries []HelpEntry) Overlay {
	return Overlay{Title: "Help", Rows: func(_ Scene, look list.Look) list.List {
		const nameWidth = 9
		var rows []list.Row
		var heading []canvas.Line
		for _, e := range entries {
			if e.Title != "" {
				heading = []canvas.Line{{canvas.Accent.Of(e.Title)}}
				rows = append(rows, list.Row{Line: heading[0], Heading: heading})
				continue
			}
			name := look.Charset.Spell(e.Name)
			name = canvas.Fit(name, max(nameWidth, canvas.Width(name)+2))
			rows = append(rows, list.Row{
				Line:    canvas.Line{canvas.Bold.Of("  " + name), canvas.Plain.Of(e.About)},
				Heading: heading,
				Acts:    list.Acts{list.Choose: e.Action},
			})
		}
		l := list.List{Home: 1, Hints: "↑↓ select · enter runs it · / search"}
		return wrapRows(l.Of(rows...), nameWidth+2, look)
	}}
}
