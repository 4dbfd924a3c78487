// Package canvas draws on a grid of terminal cells. Whatever is drawn, the result
// fits the grid and holds no control sequences but those of its own styles.
//
// Lip Gloss gives the styles and the borders, but the panes are put together here. It
// joins strings, so it cannot draw a link across a map, lay one box over another, or tell
// what lies under the mouse. It is also slower: BenchmarkFrame draws the same full screen
// both ways, and docs/performance.md has the figures.
package canvas

import (
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
)

// A Canvas is a grid of cells. Each holds one glyph, but the cells that a wide glyph covers to its right are empty.
type Canvas struct {
	Rect
	Charset *Charset // in which all is written
	cells   []Span
}

var blank = Span{Text: " "}

// New returns a blank canvas.
func New(w, h int) *Canvas {
	size := Rect{W: max(w, 0), H: max(h, 0)}
	return &Canvas{Rect: size, cells: slices.Repeat([]Span{blank}, size.W*size.H)}
}

// Renewed is New, in the memory of an old canvas if that has the size. The old one may be nil, and is used up.
func Renewed(old *Canvas, w, h int) *Canvas {
	if old == nil || old.W != w || old.H != h {
		return New(w, h)
	}
	for i := range old.cells {
		old.cells[i] = blank
	}
	return &Canvas{Rect: old.Rect, cells: old.cells}
}

func (c *Canvas) row(y int) []Span { return c.cells[y*c.W:][:c.W] }

// set puts a glyph in some cells, and blanks what is left of the wide ones that it overlaps.
func (c *Canvas) set(x, y int, glyph Span, width int) {
	if !c.Has(x, y) || x+width > c.W {
		return
	}
	row := c.row(y)
	start := x
	for row[start].Text == "" {
		start--
	}
	for i := start; i < x; i++ {
		row[i] = blank
	}
	for i := x + width; i < c.W && row[i].Text == ""; i++ {
		row[i] = blank
	}

	row[x] = glyph
	covered := Span{Style: glyph.Style, Click: glyph.Click}
	for i := x + 1; i < x+width; i++ {
		row[i] = covered
	}
}

// Put writes a line at (x, y), from its column skip on, in at most width cells.
// It reports whether it had to cut the line short, which it marks with "…".
func (c *Canvas) Put(x, y, width int, line Line, skip int) (cut bool) {
	column := -skip
	for _, span := range c.Charset.Line(line) {
		for glyph, glyphWidth := range glyphs(span.Text) {
			fits := column+glyphWidth <= width
			if !fits && glyph != " " {
				if width > 0 {
					c.set(x+width-1, y, span.Style.Of(c.Charset.cutMark()), 1)
				}
				return true
			}
			if fits && column >= 0 {
				c.set(x+column, y, Span{glyph, span.Style, span.Click}, glyphWidth)
			}
			column += glyphWidth
		}
	}
	return false
}

// Write is Put with all the room that there is.
func (c *Canvas) Write(x, y int, spans ...Span) { c.Put(x, y, c.W-x, spans, 0) }

// Fill covers a rectangle with a narrow glyph.
func (c *Canvas) Fill(r Rect, glyph Span) {
	glyph.Text = c.Charset.Spell(glyph.Text)
	for y := r.Y; y < r.Y+r.H; y++ {
		for x := r.X; x < r.X+r.W; x++ {
			c.set(x, y, glyph, 1)
		}
	}
}

// Box clears a rectangle and draws its border.
func (c *Canvas) Box(r Rect, border lipgloss.Border, style Style) {
	right := r.X + r.W - 1
	bottom := r.Y + r.H - 1
	c.Fill(r.Inside(), blank)
	c.Fill(Rect{r.X, r.Y, 1, r.H}, style.Of(border.Left))
	c.Fill(Rect{right, r.Y, 1, r.H}, style.Of(border.Right))
	c.Fill(Rect{r.X, r.Y, r.W, 1}, style.Of(border.Top))
	c.Fill(Rect{r.X, bottom, r.W, 1}, style.Of(border.Bottom))
	if r.W > 1 && r.H > 1 {
		c.Fill(Rect{r.X, r.Y, 1, 1}, style.Of(border.TopLeft))
		c.Fill(Rect{right, r.Y, 1, 1}, style.Of(border.TopRight))
		c.Fill(Rect{r.X, bottom, 1, 1}, style.Of(border.BottomLeft))
		c.Fill(Rect{right, bottom, 1, 1}, style.Of(border.BottomRight))
	}
}

// Click returns what a click on a cell means, or nil.
func (c *Canvas) Click(x, y int) Action {
	if !c.Has(x, y) {
		return nil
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
