package pane

import (
	"strings"

	"awndb/awn/value"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/list"
)

// Text returns an overlay with a text to read.
func Text(title, text string) Overlay {
	const most = 1 << 20 // bytes
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "\n… awndb console prints the rest"
	}
	return Overlay{Title: title, Rows: func(_ Scene, look list.Look) list.List {
		lines := canvas.Wrap(entries(text, look.Filter), look.W-1)
		return list.List{
			Len:      len(lines),
			Row:      func(i int) list.Row { return list.Row{Line: signed(lines[i])} },
			Acts:     list.Acts{list.Choose: Close{}},
			Hints:    "↑↓ scroll · / search",
			Prose:    true,
			Filtered: true,
		}
	}}
}

// entries keeps the lines of a text that match a filter, each with those indented below it.
func entries(text string, filter list.Filter) string {
	const none = -1
	var kept strings.Builder
	matched := none // the indentation of the entry that the line may belong to
	for line := range strings.Lines(text) {
		indent := len(line) - len(strings.TrimLeft(line, " "))
		switch {
		case matched != none && indent > matched:
			kept.WriteString(line)
		case filter.Matches(line):
			matched = indent
			kept.WriteString(line)
		default:
			matched = none
		}
	}
	return kept.String()
}

// signed colours the ✓ or ✗ that begins a line.
func signed(text string) canvas.Line {
	for _, sign := range []canvas.Span{canvas.Good.Of("✓"), canvas.Bad.Of("✗")} {
		before, after, found := strings.Cut(text, sign.Text)
		if found && strings.TrimSpace(before) == "" {
			return canvas.Line{canvas.Plain.Of(before), sign, canvas.Plain.Of(after)}
		}
	}
	return canvas.Line{canvas.Plain.Of(text)}
}

// wrapped breaks a text into lines of one style.
func wrapped(style canvas.Style, text string, width int) (lines []canvas.Line) {
	for _, line := range canvas.Wrap(text, width) {
		lines = append(lines, canvas.Line{style.Of(line)})
	}
	return lines
}

// unfold writes a message, or any value that is long, with its parts on lines of their own.
func unfold(v value.Value, indent string) string {
	isMessage := v.Kind() == value.DataKind
	isLong := strings.HasSuffix(v.Brief(60), "…")
	if v.Parts() == nil || !isMessage && !isLong {
		return v.String()
	}
	var b strings.Builder
	var names []string
	if isMessage {
		names = v.Tag().Fields
		b.WriteString(v.Tag().Name)
	}
	indent += "  "
	for i, part := range v.Parts() {
		b.WriteString("\n" + indent)
		if i < len(names) && names[i] != "" {
			b.WriteString(names[i] + ": ")
		}
		if part.Kind() == value.TupleKind {
			b.WriteString(part.String())
		} else {
			b.WriteString(unfold(part, indent))
		}
	}
	return b.String()
}
