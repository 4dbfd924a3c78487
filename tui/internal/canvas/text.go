package canvas

import (
	"fmt"
	"iter"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/rivo/uniseg"

	"awndb/awn/source"
)

// A Span is text in one style. Click is what a click on it means, if anything.
type Span struct {
	Text  string
	Style Style
	Click string
}

// A Line is a row of text.
type Line []Span

// Of returns text in a style.
func (s Style) Of(text string) Span { return Span{Text: text, Style: s} }

// F is Of with a format.
func (s Style) F(format string, args ...any) Span { return s.Of(fmt.Sprintf(format, args...)) }

// On returns the span with a meaning for clicks.
func (s Span) On(click string) Span {
	s.Click = click
	return s
}

func (l Line) String() string {
	var b strings.Builder
	for _, s := range l {
		b.WriteString(s.Text)
	}
	return b.String()
}

// Width returns the number of cells that a line takes.
func (l Line) Width() (n int) {
	for _, s := range l {
		n += Width(s.Text)
	}
	return n
}

// In returns the line in one style.
func (l Line) In(style Style) (out Line) {
	for _, s := range l {
		out = append(out, Span{s.Text, style, s.Click})
	}
	return out
}

// glyphs yields what text shows, with the cells that each takes. Control characters show as �.
func glyphs(text string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for text := source.Printable(text); text != ""; {
			glyph, width := text[:1], 1
			if text[0] >= 0x80 || len(text) > 1 && text[1] >= 0x80 {
				glyph, _, _, _ = uniseg.FirstGraphemeClusterInString(text, -1)
				width = ansi.StringWidth(glyph)
			}
			if text = text[len(glyph):]; width > 0 && !yield(glyph, width) {
				return
			}
		}
	}
}

// Width returns the number of cells that a text takes.
func Width(text string) (n int) {
	for _, w := range glyphs(text) {
		n += w
	}
	return n
}

// Fit cuts a text short or pads it, to a width.
func Fit(text string, width int) string {
	if Width(text) > width {
		text = ansi.Truncate(source.Printable(text), width, "…")
	}
	return text + strings.Repeat(" ", max(0, width-Width(text)))
}

// Wrap breaks a text into lines of at most a width, at spaces where it can.
// A line that is broken goes on a little further in than it began.
func Wrap(text string, width int) (lines []string) {
	for line := range strings.Lines(text) {
		line = source.Printable(strings.TrimRight(line, "\n"))
		rest := strings.TrimLeft(line, " ")
		indent := line[:min(len(line)-len(rest), max(0, width/2))]
		if Width(line) <= width {
			lines = append(lines, line)
			continue
		}
		for i, part := range strings.Split(ansi.Wrap(rest, max(2, width-len(indent)-2), ""), "\n") {
			lines = append(lines, indent+"  "[:2*min(i, 1)]+part)
		}
	}
	return lines
}
