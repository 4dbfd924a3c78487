// Package list has the one widget of the screen. A [List] is some rows, each with what
// the keys do on it, and a [Window] shows a list with a cursor. A window asks only for
// the rows that are in sight, so a list of millions costs no more than one of ten.
package list

import (
	"slices"
	"strings"

	"awndb/awn/source"
	"awndb/tui/internal/canvas"
)

// An Intent is a key whose effect depends on the row under the cursor.
type Intent uint8

// The intents.
const (
	None      Intent = iota
	Choose           // enter
	Break            // b
	Why              // w
	Origin           // o
	Watch            // W
	Remove           // x
	Compare          // D
	OtherView        // a
	Trace            // H
	Assign           // S
	OneWay           // O
	Unfold           // → in an overlay
	Fold             // ← in an overlay
	TypeValue        // = in a picker
	Visit            // no key: the cursor has come to the row
)

// Acts says what the intents lead to.
type Acts map[Intent]canvas.Action

// A Row is a line, with what the keys do on it.
type Row struct {
	Line canvas.Line
	Full func() string // all that there is to it, if that is more than the line
	Acts Acts
	At   source.Span // the text of the model that it shows or is about, if any

	// Name tells it from the other rows, and may be "". By it a mark points at the
	// row, and the cursor finds it again when the list is laid out for another size.
	Name string

	// Continues says that it is the rest of the row above, which was too long. The cursor passes over it.
	Continues bool

	// Heading is that of the part which the row is in. It stays in sight while the part does.
	Heading []canvas.Line

	// ID may be "". If it is not, the cursor stays on this row while there is one with that ID, and does not go home.
	ID string
}

// Note returns a row that is only a remark.
func Note(text string) Row { return Row{Line: canvas.Line{canvas.Dim.Of(text)}} }

// A List is the content of a window.
type List struct {
	Len  int
	Row  func(i int) Row
	Home int  // the row of most interest, where the cursor starts
	Acts Acts // for the rows that have none of their own

	About string                         // goes with the window's name
	Hints string                         // what the keys do here
	Top   func(cursor int) []canvas.Line // stays above the head; may be nil. The cursor is -1 if there are no rows.
	Head  []canvas.Line                  // stays above the rows
	Foot  func(cursor int) []canvas.Line // stays below them; may be nil

	Text func() string // all of it, if it is a text that is copied as one; may be nil

	Filtered bool // it has applied the filter itself; otherwise the window does, to the text of each row
	Prose    bool // it scrolls, with no cursor
}

// Of returns the list with rows that are all at hand.
func (l List) Of(rows ...Row) List {
	l.Len = len(rows)
	l.Row = func(i int) Row { return rows[i] }
	return l
}

// find returns the index of the row with an ID, or -1. It is most likely still where it was.
func (l List) find(id string, was int) int {
	if id == "" {
		return -1
	}
	if was < l.Len && l.Row(was).ID == id {
		return was
	}
	for i := range l.Len {
		if l.Row(i).ID == id {
			return i
		}
	}
	return -1
}

// moved returns where a cursor comes to that moves down by some rows. That is never the rest of a row.
func (l List) moved(cursor, by int) int {
	to := canvas.Clamp(cursor+by, 0, l.Len-1)
	for to > 0 && l.Row(to).Continues {
		to--
	}
	if next := l.endOf(cursor) + 1; by > 0 && to == cursor && next < l.Len {
		return next
	}
	return to
}

// endOf returns the last of the rows that continue one, or else that row.
func (l List) endOf(row int) int {
	for row+1 < l.Len && l.Row(row+1).Continues {
		row++
	}
	return row
}

// named returns the index of the row with a name, or else of the first that has it in its text, or -1.
func (l List) named(name string) int {
	const searched = 10_000
	for _, matches := range []func(Row) bool{
		func(r Row) bool { return r.Name == name },
		func(r Row) bool { return strings.Contains(strings.Join(strings.Fields(r.Line.String()), " "), name) },
	} {
		for i := range min(l.Len, searched) {
			if matches(l.Row(i)) {
				return i
			}
		}
	}
	return -1
}

// Where returns the list with only some of its rows. Its home is the last of those up to the old one.
func (l List) Where(keep func(i int) bool) List {
	var kept []int
	for i := range l.Len {
		if keep(i) {
			kept = append(kept, i)
		}
	}
	upToHome, _ := slices.BinarySearch(kept, l.Home+1)

	part := l
	part.Len = len(kept)
	part.Home = max(0, upToHome-1)
	part.Filtered = true
	part.Row = func(i int) Row { return l.Row(kept[i]) }
	if l.Top != nil {
		part.Top = func(cursor int) []canvas.Line {
			if cursor >= 0 {
				cursor = kept[cursor]
			}
			return l.Top(cursor)
		}
	}
	if l.Foot != nil {
		part.Foot = func(cursor int) []canvas.Line { return l.Foot(kept[cursor]) }
	}
	return part
}

// Matching returns the list with only the rows whose text matches a filter.
func (l List) Matching(filter Filter) List {
	return l.Where(func(i int) bool { return filter.Matches(l.Row(i).Line.String()) })
}

// Joining returns the list with the rows of some others, one after another.
func (l List) Joining(parts []List) List {
	l.Len = 0
	for _, part := range parts {
		l.Len += part.Len
	}
	l.Row = func(i int) Row {
		rest := parts
		for i >= rest[0].Len {
			i -= rest[0].Len
			rest = rest[1:]
		}
		return rest[0].Row(i)
	}
	return l
}

// A Filter is a text that the user is looking for.
type Filter string

// Matches reports whether a text has the filter's in it, in upper or lower case.
func (f Filter) Matches(text string) bool {
	return strings.Contains(strings.ToLower(text), strings.ToLower(string(f)))
}

// A Look is how the user looks at a list: the room that it has, and what has been asked of it.
type Look struct {
	W, H    int
	Wide    bool // the screen is, so its header and footer say more
	Focused bool
	Charset *canvas.Charset // for text that is to be wrapped or measured

	Filter  Filter
	Mode    int             // how often the user has asked for another view
	Wanted  int             // the rows that a list which grows on demand should have by now
	Toggled map[string]bool // the parts that the user has folded or unfolded
}
