package pane

import (
	"slices"
	"strings"

	"awndb/tui/internal/canvas"
)

// columns are those of a table.
type columns struct {
	names  []string
	heads  []string // the names, perhaps cut down
	widths []int    // each with the gap after it
}

// A squeeze is a way to save room in a table.
type squeeze struct {
	longest int // see abbreviate
	gap     int // between columns
}

// squeezes go from the mildest to the hardest.
var squeezes = []squeeze{{0, 2}, {12, 2}, {12, 1}, {5, 1}, {3, 1}}

// fitColumns lays out columns whose cells need some widths, as generously as the room allows.
func fitColumns(names []string, needed []int, room int) (c columns) {
	for _, squeeze := range squeezes {
		c = columns{names: names, heads: abbreviate(names, squeeze.longest)}
		total := 0
		for k, head := range c.heads {
			width := max(needed[k], canvas.Width(head)) + squeeze.gap
			c.widths = append(c.widths, width)
			total += width
		}
		if total-squeeze.gap <= room {
			break
		}
	}
	return c
}

// line returns the heads after a lead.
func (c columns) line(lead canvas.Span) canvas.Line {
	line := canvas.Line{lead}
	for k, head := range c.heads {
		line = append(line, canvas.Dim.Of(canvas.Fit(head, c.widths[k])))
	}
	return line
}

// abbreviate cuts down the names that have several words, unless longest is 0.
// "symmetric_time" becomes "symmetric", or "sym" if that is longer than longest.
// Beside a column that is called "symmetric" already, it becomes "stim".
func abbreviate(names []string, longest int) []string {
	heads := slices.Clone(names)
	if longest == 0 {
		return heads
	}
	for i, name := range names {
		first, rest, several := strings.Cut(name, "_")
		switch {
		case !several:
		case slices.Contains(names, first):
			heads[i] = prefix(first, 1) + prefix(rest, 3)
		case len(first) > longest:
			heads[i] = prefix(first, 3)
		default:
			heads[i] = first
		}
	}
	return heads
}

// prefix returns the first n letters of a word, or as many as it has.
func prefix(word string, n int) string {
	letters := []rune(word)
	return string(letters[:min(n, len(letters))])
}
