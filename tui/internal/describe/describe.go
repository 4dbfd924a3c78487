// Package describe puts a session into words. The replies of commands and the
// panes of the screen both use it, so they say the same thing in the same way.
package describe

import (
	"errors"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"awndb/awn/source"
)

// ClockSlot is where a process keeps its variable now.
const ClockSlot = 0

// Lines joins the texts that are not empty.
func Lines(texts ...string) string {
	isEmpty := func(s string) bool { return s == "" }
	return strings.Join(slices.DeleteFunc(slices.Clone(texts), isEmpty), "\n")
}

// Table lines up the cells of rows. A column whose cells are all empty takes no room.
func Table(rows [][]string) string {
	const gap = 2
	widths := columnWidths(rows)
	var out []string
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			if widths[i] > 0 {
				line.WriteString(cell)
				line.WriteString(strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell)+gap))
			}
		}
		out = append(out, strings.TrimRight(line.String(), " "))
	}
	return strings.Join(out, "\n")
}

func columnWidths(rows [][]string) (widths []int) {
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], uniseg.StringWidth(cell))
		}
	}
	return widths
}

// PlaceOf returns where in a file the first cause of an error is, or the zero Span.
func PlaceOf(err error) source.Span {
	var at source.Span
	if list, ok := errors.AsType[source.Errors](err); ok {
		at = list[0].At
	} else if one, ok := errors.AsType[*source.Error](err); ok {
		at = one.At
	}
	if at.File == nil || at.File.Name == "" { // it is in what the user has typed
		return source.Span{}
	}
	return at
}
