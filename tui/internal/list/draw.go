package list

import (
	"slices"

	"awndb/tui/internal/canvas"
)

// gutter is the width of the column that has the cursor's sign.
const gutter = 1

// A Cursor says how to show the selected row.
type Cursor uint8

// The cursors.
const (
	Hidden  Cursor = iota
	Pointer        // a sign beside it
	Bar            // that, and the whole row reversed
)

// An Overflow says what a window could not show.
type Overflow struct {
	Above, Below int  // rows
	Cut          bool // some line was too long
}

// A frame is what stays above and below the rows for one place of the cursor, kept since it may be costly to make.
type frame struct {
	made       bool
	cursor     int
	head, foot []canvas.Line
}

// framed returns the lines above and below the rows. An empty list has no foot.
func (w *Window) framed() frame {
	l := w.List()
	if w.frame.made && w.frame.cursor == w.cursor {
		return w.frame
	}
	w.frame = frame{made: true, cursor: w.cursor, head: l.Head}
	if l.Top != nil {
		w.frame.head = slices.Concat(l.Top(min(w.cursor, l.Len-1)), l.Head)
	}
	if l.Foot != nil && l.Len > 0 {
		w.frame.foot = l.Foot(w.cursor)
	}
	return w.frame
}

// Height returns the number of lines that it takes to show everything.
func (w *Window) Height() int {
	f := w.framed()
	return len(f.head) + max(w.List().Len, 1) + len(f.foot)
}

// Draw fills a rectangle, which is as wide as the one that Resize was given.
func (w *Window) Draw(c *canvas.Canvas, r canvas.Rect, cursor Cursor) (over Overflow) {
	l := w.List()
	put := func(y int, line canvas.Line) {
		if c.Put(r.X+gutter, y, r.W-gutter, line, w.left) {
			over.Cut = true
		}
	}

	head := clip(w.framed().head, r.H)
	foot := clip(w.framed().foot, r.H-len(head)-1) // that leaves room for one row
	w.area = canvas.Rect{X: r.X, Y: r.Y + len(head), W: r.W, H: r.H - len(head) - len(foot)}
	for i, line := range head {
		put(r.Y+i, line)
	}
	for i, line := range foot {
		put(w.area.Y+w.area.H+i, line)
	}

	w.scroll()
	end := min(l.Len, w.top+w.area.H)
	heading := w.heading()
	for i, line := range heading {
		put(w.area.Y+i, line)
	}
	for i := w.top + len(heading); i < end; i++ {
		line := l.Row(i).Line
		y := w.area.Y + i - w.top
		if i == w.cursor && !l.Prose {
			line = drawCursor(c, canvas.Rect{X: r.X, Y: y, W: r.W, H: 1}, cursor, line)
		}
		put(y, line)
	}
	if l.Len == 0 && w.look.Filter != "" && w.area.H > 0 {
		put(w.area.Y, Note("nothing matches; esc drops the filter").Line)
	}
	over.Above = w.top
	over.Below = l.Len - end
	return over
}

// heading returns the lines that take the place of the first rows in sight: the
// heading of their part, once that has been scrolled away. It never covers the cursor.
func (w *Window) heading() []canvas.Line {
	l := w.List()
	if w.top == 0 || w.top >= l.Len {
		return nil
	}
	heading := l.Row(w.top).Heading
	inSamePart := func(row int) bool {
		other := l.Row(row).Heading
		return len(other) > 0 && &other[0] == &heading[0]
	}
	if len(heading) == 0 || !inSamePart(w.top-1) { // then its own heading is in sight
		return nil
	}
	covered := 0
	for covered < len(heading) && w.top+covered < w.cursor && inSamePart(w.top+covered) {
		covered++
	}
	return heading[:covered]
}

// clip returns as many lines as there is room for.
func clip(lines []canvas.Line, room int) []canvas.Line {
	return lines[:canvas.Clamp(room, 0, len(lines))]
}

// scroll brings the cursor into sight, with some rows on either side of it.
func (w *Window) scroll() {
	if !w.list.Prose {
		margin := min(2, (w.area.H-1)/2)
		w.top = max(w.top, w.list.endOf(w.cursor)+margin+1-w.area.H)
		w.top = min(w.top, w.cursor-margin)
	}
	w.top = canvas.Clamp(w.top, 0, w.list.Len-w.area.H)
	w.homing = false
	w.wanted = ""
}

// drawCursor marks the cells of the selected row, and returns its line as it is to be written there.
func drawCursor(c *canvas.Canvas, row canvas.Rect, cursor Cursor, line canvas.Line) canvas.Line {
	if cursor == Bar {
		c.Fill(row, canvas.Selected.Of(" "))
		line = line.In(canvas.Selected)
	}
	if cursor != Hidden {
		c.Put(row.X, row.Y, row.W, canvas.Line{canvas.Accent.Of("▸")}, 0)
	}
	return line
}
