package pane

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// Into returns the definition of the one name in a stretch of text, or a picker of several. It is not ok if there is none.
func Into(s Scene, at source.Span) (o Overlay, ok bool) {
	found := s.library.definitionsIn(at)
	switch len(found) {
	case 0:
		return o, false
	case 1:
		return Definitions(found...), true
	}
	var rows []list.Row
	width := 0
	for _, d := range found {
		width = max(width, canvas.Width(d.Name))
	}
	for _, d := range found {
		rows = append(rows, list.Row{
			Line: canvas.Line{canvas.Bold.Of(canvas.Fit(d.Name, width+2)), canvas.Dim.Of(d.Kind)},
			Acts: list.Acts{list.Choose: Open{Definitions(d)}},
			Full: func() string { return describe.Definition(d) },
		})
	}
	return Overlay{Title: "Go to the definition of", Picker: true, Rows: func(Scene, list.Look) list.List {
		return list.List{Hints: "enter opens it · letters filter · esc goes back"}.Of(rows...)
	}}, true
}

// Definitions returns an overlay with the text of what a name stands for.
func Definitions(all ...awn.Definition) Overlay {
	title := describe.DefinitionTitle(all[0])
	if len(all) > 1 {
		title = all[0].Name
	}
	var texts []string
	for _, d := range all {
		texts = append(texts, describe.Definition(d))
	}
	return Overlay{Title: title, Rows: func(s Scene, look list.Look) list.List {
		var rows []list.Row
		for _, d := range all {
			if len(all) > 1 {
				rows = append(rows, list.Row{Line: canvas.Line{canvas.Accent.Of(describe.DefinitionTitle(d))}})
			}
			rows = append(rows, definitionRows(s, d, look)...)
		}
		return list.List{
			Hints: "i or enter follows a name on this line · esc goes back · E edits · y copies",
			Acts:  list.Acts{list.Choose: Press{Key: "i"}},
			Text:  func() string { return strings.Join(texts, "\n") },
		}.Of(rows...)
	}}
}

func definitionRows(s Scene, d awn.Definition, look list.Look) (rows []list.Row) {
	process := describe.ProcessOf(s.Net, d)
	for _, code := range describe.DefinitionLines(d) {
		lead := strings.Repeat(" ", code.Indent)
		if process != nil {
			lead = fmt.Sprintf("%3.d %s", 1+slices.Index(process.Lines, code.Code.Line()), lead)
		}
		line := append(canvas.Line{canvas.Dim.Of(lead)}, s.library.highlight(code.Code, canvas.Plain)...)
		rows = append(rows, wrapRow(list.Row{Line: line, At: code.Code}, len(lead)+4, look)...)
	}
	for remark := range strings.Lines(d.Remark) {
		rows = append(rows, wrapRow(list.Row{Line: canvas.Line{canvas.Changed.Of(strings.TrimSpace(remark))}}, 2, look)...)
	}
	return rows
}
