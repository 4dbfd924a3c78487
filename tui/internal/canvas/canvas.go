// Package canvas draws on a grid of terminal cells. Whatever is drawn, the result
// fits the grid and holds no control sequences but those of its own styles.
package canvas

import (
	"slices"
	"strings"
)

// A Rect is a rectangle of cells.
type Rect struct{ X, Y, W, H int }

// Has reports whether a cell is inside r.
func (r Rect) Has(x, y int) bool { return r.X <= x && x < r.X+r.W && r.Y <= y && y < r.Y+r.H }

// Inside returns r without its border.
func (r Rect) Inside() Rect { return Rect{r.X + 1, r.Y + 1, max(0, r.W-2), max(0, r.H-2)} }

// Columns divides r from left to right, in proportion to the weights.
func (r Rect) Columns(weights ...int) (parts []Rect) {
	total, sum := 0, 0
	for _, w := range weights {
		total += w
	}
	for _, w := range weights {
		from, to := r.W*sum/total, r.W*(sum+w)/total
		parts, sum = append(parts, Rect{r.X + from, r.Y, to - from, r.H}), sum+w
	}
	return parts
}

// Rows divides r from top to bottom, in proportion to the weights.
func (r Rect) Rows(weights ...int) []Rect {
	flip := func(r Rect) Rect { return Rect{r.Y, r.X, r.H, r.W} }
	parts := flip(r).Columns(weights...)
	for i := range parts {
		parts[i] = flip(parts[i])
	}
	return parts
}

// A Canvas is a grid of cells. A wide glyph has empty cells to its right.
type Canvas struct {
	Rect
	cells []Span
}

var blank = Span{Text: " "}

// New returns a blank canvas.
func New(w, h int) *Canvas {
	w, h = max(w, 0), max(h, 0)
	return &Canvas{Rect{W: w, H: h}, slices.Repeat([]Span{blank}, w*h)}
}

func (c *Canvas) row(y int) []Span { return c.cells[y*c.W:][:c.W] }

// set puts a glyph in some cells, and blanks what is left of the wide ones that it overlaps.
func (c *Canvas) set(x, y int, glyph Span, width int) {
	if !c.Has(x, y) || x+width > c.W {
		return
	}
	row := c.row(y)
	for i, inside := x-1, row[x].Text == ""; inside; i-- {
		inside, row[i] = row[i].Text == "", blank
	}
	for i := x + width; i < c.W && row[i].Text == ""; i++ {
		row[i] = blank
	}
	for i := range width {
		row[x+i], glyph.Text = glyph, ""
	}
}

// Put writes a line at (x, y), from its column skip on, in at most width cells.
// It reports whether it had to cut the line short, which it marks with "…".
func (c *Canvas) Put(x, y, width int, line Line, skip int) (cut bool) {
	at := -skip
	for _, span := range line {
		for glyph, w := range glyphs(span.Text) {
			if at+w > width && glyph != " " {
				if width > 0 {
					c.set(x+width-1, y, span.Style.Of("…"), 1)
				}
				return true
			} else if at >= 0 && at+w <= width {
				c.set(x+at, y, Span{glyph, span.Style, span.Click}, w)
			}
			at += w
		}
	}
	return false
}

// Write is Put with all the room that there is.
func (c *Canvas) Write(x, y int, spans ...Span) { c.Put(x, y, c.W-x, spans, 0) }

// Fill covers a rectangle with a narrow glyph.
func (c *Canvas) Fill(r Rect, glyph Span) {
	for y := r.Y; y < r.Y+r.H; y++ {
		for x := r.X; x < r.X+r.W; x++ {
			c.set(x, y, glyph, 1)
		}
	}
}

// Box clears a rectangle and draws its border, with the glyphs ─ │ ╭ ╮ ╰ ╯ or others in that order.
func (c *Canvas) Box(r Rect, border string, style Style) {
	g := strings.Split(border, "")
	c.Fill(r, style.Of(g[0]))
	c.Fill(Rect{r.X, r.Y + 1, r.W, r.H - 2}, style.Of(g[1]))
	c.Fill(r.Inside(), blank)
	for i := 0; i < 4 && r.W > 1 && r.H > 1; i++ {
		c.set(r.X+i%2*(r.W-1), r.Y+i/2*(r.H-1), style.Of(g[2+i]), 1)
	}
}

// Click returns what a click on a cell means, or "".
func (c *Canvas) Click(x, y int) string {
	if !c.Has(x, y) {
		return ""
	}
	return c.row(y)[x].Click
}

// Line returns a row, without the blanks that end it.
func (c *Canvas) Line(y int) Line {
	row := c.row(y)
	for len(row) > 0 && row[len(row)-1] == blank {
		row = row[:len(row)-1]
	}
	return row
}

// Render returns the rows for a terminal.
func (c *Canvas) Render(p *Palette) string {
	var b strings.Builder
	for y := range c.H {
		if y > 0 {
			b.WriteByte('\n')
		}
		style := Plain
		for _, cell := range c.Line(y) {
			if cell.Style != style {
				b.WriteString(p[style].off)
				b.WriteString(p[cell.Style].on)
				style = cell.Style
			}
			b.WriteString(cell.Text)
		}
		b.WriteString(p[style].off)
	}
	return b.String()
}
