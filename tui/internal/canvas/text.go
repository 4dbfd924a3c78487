package canvas

import (
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
	"github.com/rivo/uniseg"

	"awndb/awn/source"
)

// A Span is text in one style.
type Span struct {
	Text  string
	Style Style
	Click Action // may be nil
}

// An Action is what a click or a key leads to. A canvas only keeps it.
type Action interface{ IsAction() }

// A Line is a row of text.
type Line []Span

// Of returns text in a style.
func (s Style) Of(text string) Span { return Span{Text: text, Style: s} }

// F is Of with a format.
func (s Style) F(format string, args ...any) Span { return s.Of(fmt.Sprintf(format, args...)) }

// On returns the span with a meaning for clicks.
func (s Span) On(click Action) Span {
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
		rest := source.Printable(text)
		for rest != "" {
			glyph, width := firstGlyph(rest)
			rest = rest[len(glyph):]
			if width == 0 {
				continue
			}
			if !yield(glyph, width) {
				return
			}
		}
	}
}

func firstGlyph(text string) (glyph string, width int) {
	isASCII := func(i int) bool { return i == len(text) || text[i] < utf8.RuneSelf }
	if isASCII(0) && isASCII(1) { // so no accent follows it
		return text[:1], 1
	}
	glyph, _, _, _ = uniseg.FirstGraphemeClusterInString(text, -1)
	return glyph, ansi.StringWidth(glyph)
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
		if Width(line) <= width {
			lines = append(lines, line)
		} else {
			lines = append(lines, breakLine(line, width)...)
		}
	}
	return lines
}

func breakLine(line string, width int) []string {
	const hang = "  "
	words := strings.TrimLeft(line, " ")
	indent := line[:Clamp(len(line)-len(words), 0, width/2)]
	room := max(2, width-len(indent)-len(hang))
	parts := strings.Split(ansi.Wrap(words, room, ""), "\n")
	parts[0] = indent + parts[0]
	for i := 1; i < len(parts); i++ {
		parts[i] = indent + hang + parts[i]
	}
	return parts
}

// Wrap breaks a line after spaces, or where it must, into lines of at most a width. All but the first begin with hang.
func (l Line) Wrap(width int, hang string) (lines []Line) {
	if Width(hang) > width/2 {
		hang = strings.Repeat(" ", width/2)
	}
	var line Line
	used, start := 0, 0 // cells of line: in all, and before its first word
	for _, word := range l.words(max(2, width-Width(hang))) {
		text := word.String()
		if used > start && used+Width(strings.TrimRight(text, " ")) > width {
			lines = append(lines, line)
			line = Line{Dim.Of(hang)}
			used, start = Width(hang), Width(hang)
		}
		line = append(line, word...)
		used += Width(text)
	}
	return append(lines, line)
}

// words splits a line after each run of spaces, and within a word that is longer than a width.
func (l Line) words(width int) (words []Line) {
	var word Line
	used, afterSpace := 0, false
	for _, span := range l {
		piece := Span{Style: span.Style, Click: span.Click}
		for glyph, glyphWidth := range glyphs(span.Text) {
			if glyph != " " && (afterSpace || used+glyphWidth > width) {
				words = append(words, append(word, piece))
				word, piece.Text, used = nil, "", 0
			}
			piece.Text += glyph
			used += glyphWidth
			afterSpace = glyph == " "
		}
		word = append(word, piece)
	}
	return append(words, word)
}
