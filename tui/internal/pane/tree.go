package pane

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// Explanation returns an overlay with a tree of reasons, which unfolds.
func Explanation(title string, e debug.Explanation) Overlay {
	return Overlay{Title: title, Rows: func(_ Scene, look list.Look) list.List {
		t := reasonTree{look: look, allOpen: look.Mode%2 == 1 || look.Filter != ""}
		for line := range strings.Lines(e.Heading) {
			heading := list.Row{Line: canvas.Line{canvas.Bold.Of(strings.TrimSpace(line))}}
			t.rows = append(t.rows, wrapRow(heading, 6, look)...)
		}
		for i, r := range e.Reasons {
			t.add(r, treePlace{path: fmt.Sprint(i), filter: look.Filter})
		}
		return list.List{
			Hints:    "enter unfolds · a unfolds all · v values in full · i definition · y copies",
			Acts:     list.Acts{list.OtherView: NextMode{}},
			Text:     func() string { return e.Text },
			Filtered: true,
		}.Of(t.rows...)
	}}
}

// A reasonTree collects the rows of the reasons that are in sight.
type reasonTree struct {
	look    list.Look
	allOpen bool
	rows    []list.Row
}

// A treePlace says where in the tree a reason is.
type treePlace struct {
	path         string // its own
	depth        int
	inDerivation bool        // it is a part of a reason that is no formula
	filter       list.Filter // that it has to match; "" below a reason that does
}

// add adds a reason, and its parts unless it is folded.
func (t *reasonTree) add(r awn.Reason, at treePlace) {
	if !mentions(r, at.filter) {
		return
	}
	speaksForItself := at.inDerivation && !r.Plain && r.Holds && r.Facts != nil // its facts have the values that decided
	open := t.allOpen || !r.Aside && !speaksForItself
	toggle := Toggle{fmt.Sprint(t.allOpen, at.path)} // what is folded in one view does not count in the other
	if t.look.Toggled[toggle.Part] {
		open = !open
	}

	row := list.Row{ID: at.path, At: r.At, Full: func() string { return describe.InFull(r) }, Acts: list.Acts{}}
	handle := canvas.Dim.Of("  ")
	switch {
	case len(r.Parts) == 0:
		row.Acts[list.Choose] = ShowAll{}
	case open:
		handle.Text = "▿ "
		row.Acts = list.Acts{list.Choose: toggle, list.Fold: toggle}
	default:
		handle = canvas.Accent.Of("▹ ")
		row.Acts = list.Acts{list.Choose: toggle, list.Unfold: toggle}
	}

	indent := strings.Repeat("  ", at.depth)
	row.Line = append(canvas.Line{canvas.Plain.Of(indent), handle}, reasonLine(r, at.depth)...)
	t.rows = append(t.rows, wrapRow(row, len(indent)+4, t.look)...)
	row.ID = ""
	for _, fact := range r.Facts {
		row.Line = canvas.Line{canvas.Plain.Of(indent + "      "), canvas.Literal.Of(fact)}
		t.rows = append(t.rows, wrapRow(row, len(indent)+8, t.look)...)
	}
	if !open {
		return
	}
	if at.filter.Matches(r.Text) {
		at.filter = ""
	}
	for i, part := range r.Parts {
		t.add(part, treePlace{fmt.Sprint(at.path, ".", i), at.depth + 1, r.Plain, at.filter})
	}
}

// mentions reports whether a filter matches a reason, or any of its parts.
func mentions(r awn.Reason, filter list.Filter) bool {
	inPart := func(part awn.Reason) bool { return mentions(part, filter) }
	return filter.Matches(r.Text) || slices.ContainsFunc(r.Facts, filter.Matches) || slices.ContainsFunc(r.Parts, inPart)
}

func reasonLine(r awn.Reason, depth int) canvas.Line {
	switch {
	case r.Plain && depth == 0:
		return canvas.Line{canvas.Bold.Of(r.Text)}
	case r.Plain:
		return canvas.Line{canvas.Plain.Of(r.Text)}
	case r.Holds:
		return canvas.Line{canvas.Good.Of("✓ "), canvas.Plain.Of(r.Text)}
	}
	return canvas.Line{canvas.Bad.Of("✗ "), canvas.Plain.Of(r.Text)}
}
