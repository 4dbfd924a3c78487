// Package source reads text files as people save them and reports errors at
// places in them.
package source

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A File is a named text.
type File struct {
	Name, Text string
	starts     []int32 // the offset of each line
}

// NewFile indexes the lines of text.
func NewFile(name, text string) *File {
	lines := 1 + strings.Count(text, "\n")
	f := &File{Name: name, Text: text, starts: make([]int32, 1, lines)} // the first starts at 0
	for i := range len(text) {
		if text[i] == '\n' {
			f.starts = append(f.starts, int32(i+1))
		}
	}
	return f
}

// Lines returns the number of lines.
func (f *File) Lines() int { return len(f.starts) }

// Line returns line n, counted from 1, without its line break.
func (f *File) Line(n int) Span {
	n = clamp(n, 1, f.Lines())
	end := len(f.Text)
	if n < f.Lines() {
		end = int(f.starts[n]) - 1
	}
	return Span{f, int(f.starts[n-1]), end}
}

// At returns the empty span at a byte offset.
func (f *File) At(offset int) Span {
	offset = clamp(offset, 0, len(f.Text))
	return Span{f, offset, offset}
}

// clamp returns the number from least to most that is nearest to n.
func clamp(n, least, most int) int {
	n = max(n, least)
	return min(n, most)
}

// A Span is a stretch of a file. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int
}

// To returns the span from the start of s to the end of t.
func (s Span) To(t Span) Span {
	if t.File == s.File {
		s.End = max(s.End, t.End)
	}
	return s
}

// Line returns the number of the line on which s starts.
func (s Span) Line() int {
	// That is how many lines start before the byte after its first.
	n, _ := slices.BinarySearch(s.File.starts, int32(s.Start+1))
	return n
}

// Text returns the text of s.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}

// Phrase returns the text of s on one line, without line comments.
func (s Span) Phrase() string {
	var words []string
	for line := range strings.Lines(s.Text()) {
		words = append(words, strings.Fields(withoutComment(line))...)
	}
	return Printable(strings.Join(words, " "))
}

// withoutComment cuts a line at its first "--", unless that is within quotation marks.
func withoutComment(line string) string {
	code, _, _ := strings.Cut(line, "--")
	inString := strings.Count(code, `"`)%2 == 1
	if inString {
		return line
	}
	return code
}

// Printable returns s as one line that cannot steer a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n':
			return ' '
		case unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			return utf8.RuneError
		}
		return r
	}, s)
}
