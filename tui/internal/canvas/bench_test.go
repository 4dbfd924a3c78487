package canvas

import (
	"fmt"
	"strings"
	"testing"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"
)

// BenchmarkFrame fills 160×48 cells with eight boxes of styled rows, on a canvas and with Lip Gloss alone.
func BenchmarkFrame(b *testing.B) {
	palette := NewPalette(termenv.ANSI256)
	screen := Rect{W: 160, H: 48}
	var row Line
	for i := range 10 {
		row = append(row, Style(i%int(styles)).Of(fmt.Sprintf("cell %d → ", i)))
	}

	b.Run("canvas", func(b *testing.B) {
		for b.Loop() {
			c := New(screen.W, screen.H)
			for _, column := range screen.Columns(1, 1) {
				for _, box := range column.Rows(1, 1, 1, 1) {
					drawBox(c, box, row)
				}
			}
			c.Render(palette)
		}
	})
	b.Run("lipgloss", func(b *testing.B) {
		for b.Loop() {
			var columns []string
			for _, column := range screen.Columns(1, 1) {
				var boxes []string
				for _, box := range column.Rows(1, 1, 1, 1) {
					boxes = append(boxes, glossBox(palette, box, row))
				}
				columns = append(columns, lipgloss.JoinVertical(lipgloss.Left, boxes...))
			}
			lipgloss.JoinHorizontal(lipgloss.Top, columns...)
		}
	})
}

func drawBox(c *Canvas, box Rect, row Line) {
	c.Box(box, lipgloss.RoundedBorder(), Dim)
	inside := box.Inside()
	for y := range inside.H {
		c.Put(inside.X, inside.Y+y, inside.W, row, 0)
	}
}

func glossBox(p *Palette, box Rect, row Line) string {
	inside := box.Inside()
	var lines []string
	for range inside.H {
		var line strings.Builder
		for _, span := range row {
			line.WriteString(p.Gloss(span.Style).Render(span.Text))
		}
		lines = append(lines, ansi.Truncate(line.String(), inside.W, "…"))
	}
	frame := p.Gloss(Plain).Border(lipgloss.RoundedBorder()).BorderForeground(p.Gloss(Dim).GetForeground())
	return frame.Width(inside.W).Render(strings.Join(lines, "\n"))
}
