package pane

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// Text returns an overlay with a text to read.
func Text(title, text string) Overlay {
	const most = 1 << 20 // bytes
	whole := text
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "\n… awndb console prints the rest"
	}
	return Overlay{Title: title, Rows: func(_ Scene, look list.Look) list.List {
		lines := look.Charset.Wrap(fitExcerpts(entries(text, look.Filter), look.W-1), look.W-1)
		return list.List{
			Len:      len(lines),
			Row:      func(i int) list.Row { return list.Row{Line: signed(lines[i])} },
			Acts:     list.Acts{list.Choose: Close{}},
			Hints:    "↑↓ scroll · / search · y copies",
			Text:     func() string { return whole },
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

// fitExcerpts cuts down each line that has carets under it, as in an error, so that the two fit a width and stay together.
func fitExcerpts(text string, width int) string {
	lines := strings.Split(text, "\n")
	for i := 1; i < len(lines); i++ {
		start := strings.Index(lines[i], "^")
		isUnderline := start >= 0 && strings.Trim(lines[i], " ^") == ""
		if !isUnderline || canvas.Width(lines[i-1]) <= width {
			continue
		}
		if skipped := start - width/2; skipped > 0 {
			lines[i-1] = ansi.TruncateLeft(lines[i-1], skipped+1, "…")
			lines[i] = lines[i][skipped:]
		}
		lines[i-1] = ansi.Truncate(lines[i-1], width, "…")
		lines[i] = ansi.Truncate(lines[i], width, "")
	}
	return strings.Join(lines, "\n")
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
func wrapped(style canvas.Style, text string, look list.Look) (lines []canvas.Line) {
	for _, line := range look.Charset.Wrap(text, look.W) {
		lines = append(lines, canvas.Line{style.Of(line)})
	}
	return lines
}

// wrapRow returns a row for each line that one takes, those after the first indented by some cells.
func wrapRow(row list.Row, indent int, look list.Look) (rows []list.Row) {
	whole := row.Line
	if row.Full == nil {
		row.Full = func() string { return strings.TrimSpace(whole.String()) }
	}
	for _, line := range look.Charset.Line(whole).Wrap(look.W-1, strings.Repeat(" ", indent)) {
		row.Line = line
		rows = append(rows, row)
		row.ID, row.Name, row.Continues = "", "", true
	}
	return rows
}

// wrapRows is wrapRow for all rows of a list. It applies the filter first, so that a row is kept or dropped whole.
func wrapRows(l list.List, indent int, look list.Look) list.List {
	if look.Filter != "" {
		l = l.Matching(look.Filter)
	}
	var rows []list.Row
	home := 0
	for i := range l.Len {
		if i == l.Home {
			home = len(rows)
		}
		rows = append(rows, wrapRow(l.Row(i), indent, look)...)
	}
	l.Home = home
	return l.Of(rows...)
}

// Entries returns an overlay with the lines of a reply, each of which opens in full.
func Entries(title string, entries []describe.Entry, text func() string) Overlay {
	return Overlay{Title: title, Rows: func(_ Scene, look list.Look) list.List {
		const few = 1000 // entries, up to which each is wrapped
		l := list.List{
			Len:   len(entries),
			Row:   func(i int) list.Row { return list.Row{Line: signed(entries[i].Text), Full: entries[i].Full} },
			Acts:  list.Acts{list.Choose: ShowAll{}},
			Hints: "enter shows a line in full, with the names of its fields · / search · y copies",
			Text:  text,
		}
		if l.Len <= few {
			return wrapRows(l, 4, look)
		}
		return l
	}}
}
