// Package source reads text files as people save them and reports errors at
// places in them.
package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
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

// Errorf returns an error at s.
func (s Span) Errorf(format string, args ...any) *Error {
	return &Error{s, fmt.Sprintf(format, args...)}
}

// An Error is a cause at a place.
type Error struct {
	At    Span
	Cause string
}

// Error gives file, line, column and cause, then the line with the place underlined.
func (e *Error) Error() string {
	if e.At.File == nil {
		return e.Cause
	}
	const context = 60 // characters shown on each side of the place
	line := e.At.File.Line(e.At.Line())
	column := utf8.RuneCountInString(line.File.Text[line.Start:e.At.Start]) + 1
	place := fmt.Sprintf("%s:%d:%d", e.At.File.Name, e.At.Line(), column)
	if e.At.File.Name == "" {
		place = fmt.Sprintf("column %d", column)
	}
	before := []rune(line.File.Text[max(line.Start, e.At.Start-context*utf8.UTFMax):e.At.Start])
	after := []rune(line.File.Text[e.At.Start:min(line.End, e.At.Start+context*utf8.UTFMax)])
	before, after = before[max(0, len(before)-context):], after[:min(len(after), context)]
	marked := after[:min(len(after), utf8.RuneCountInString(e.At.Text()))]
	left := strings.TrimLeft(Printable(string(before)), " ")
	return fmt.Sprintf("%s: %s\n    %s%s\n    %s%s", Printable(place), e.Cause, left, Printable(string(after)),
		strings.Repeat(" ", uniseg.StringWidth(left)), strings.Repeat("^", max(1, uniseg.StringWidth(string(marked)))))
}

// Errors collects the first few errors of a run.
type Errors []*Error

const maxErrors = 20

// Add records e, unless its place has an error already or the list is full.
func (l *Errors) Add(e *Error) {
	if !l.Full() && !slices.ContainsFunc(*l, func(o *Error) bool { return o.At == e.At && (e.At.File != nil || o.Cause == e.Cause) }) {
		*l = append(*l, e)
	}
}

// Addf records an error at a place.
func (l *Errors) Addf(at Span, format string, args ...any) { l.Add(at.Errorf(format, args...)) }

// Full reports whether further errors are dropped.
func (l Errors) Full() bool { return len(l) >= maxErrors }

// Err returns the errors in the order of the text, or nil if there are none.
func (l Errors) Err() error {
	if len(l) == 0 {
		return nil
	}
	name := func(e *Error) string { return cmp.Or(e.At.File, &File{}).Name }
	slices.SortStableFunc(l, func(a, b *Error) int {
		return cmp.Or(cmp.Compare(name(a), name(b)), cmp.Compare(a.At.Start, b.At.Start))
	})
	return l
}

func (l Errors) Error() string {
	var lines []string
	for _, e := range l {
		lines = append(lines, e.Error())
	}
	if len(l) == maxErrors { // a longer list was not made by Add
		lines = append(lines, "too many errors")
	}
	return strings.Join(lines, "\n")
}

// Cause returns the first thing that err has to say, without its place.
func Cause(err error) string {
	switch err := err.(type) {
	case Errors:
		return err[0].Cause
	case *Error:
		return err.Cause
	}
	return err.Error()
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
