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
	f := &File{Name: name, Text: text, starts: make([]int32, 1, 1+strings.Count(text, "\n"))}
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
	n = min(max(n, 1), len(f.starts))
	end := len(f.Text)
	if n < len(f.starts) {
		end = int(f.starts[n]) - 1
	}
	return Span{f, int(f.starts[n-1]), end}
}

// At returns the empty span at a byte offset.
func (f *File) At(offset int) Span {
	offset = min(max(offset, 0), len(f.Text))
	return Span{f, offset, offset}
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
		if code, _, ok := strings.Cut(line, "--"); ok && strings.Count(code, `"`)%2 == 0 {
			line = code
		}
		words = append(words, strings.Fields(line)...)
	}
	return Printable(strings.Join(words, " "))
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
