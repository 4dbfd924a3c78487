package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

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
	const indent = "\n    "
	line, underline := e.At.excerpt()
	return e.At.Position() + ": " + e.Cause + indent + line + indent + underline
}

// Position says where s starts: "m.awn:2:8", or "column 8" in a file without a name. s must be somewhere.
func (s Span) Position() string {
	line := s.File.Line(s.Line())
	column := utf8.RuneCountInString(s.File.Text[line.Start:s.Start]) + 1
	if s.File.Name == "" {
		return fmt.Sprintf("column %d", column)
	}
	return fmt.Sprintf("%s:%d:%d", Printable(s.File.Name), s.Line(), column)
}

// excerpt returns the line on which s starts, and one to go below it that has carets under s.
func (s Span) excerpt() (line, underline string) {
	before, after := s.surroundings()
	left := strings.TrimLeft(Printable(string(before)), " ")
	right := Printable(string(after))

	length := utf8.RuneCountInString(s.Text())
	marked := after[:min(length, len(after))]
	carets := max(uniseg.StringWidth(string(marked)), 1) // an empty span gets one too
	return left + right, strings.Repeat(" ", uniseg.StringWidth(left)) + strings.Repeat("^", carets)
}

// surroundings returns some characters of its line before the start of s, and some from there on.
func (s Span) surroundings() (before, after []rune) {
	const (
		context      = 60                    // characters on each side
		contextBytes = context * utf8.UTFMax // the most that they take; the line may be huge
	)
	line := s.File.Line(s.Line())
	from := max(line.Start, s.Start-contextBytes)
	to := min(line.End, s.Start+contextBytes)
	before = []rune(s.File.Text[from:s.Start])
	after = []rune(s.File.Text[s.Start:to])
	if len(before) > context {
		before = before[len(before)-context:]
	}
	if len(after) > context {
		after = after[:context]
	}
	return before, after
}

// Errors collects the first few errors of a run.
type Errors []*Error

const maxErrors = 20

// Add records e, unless its place has an error already or the list is full.
func (l *Errors) Add(e *Error) {
	if l.Full() || slices.ContainsFunc(*l, e.repeats) {
		return
	}
	*l = append(*l, e)
}

// repeats reports whether two errors have the same place or, if they have none, the same cause.
func (e *Error) repeats(earlier *Error) bool {
	if e.At != earlier.At {
		return false
	}
	hasPlace := e.At.File != nil
	return hasPlace || e.Cause == earlier.Cause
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
	slices.SortStableFunc(l, func(a, b *Error) int {
		return cmp.Or(cmp.Compare(a.fileName(), b.fileName()), cmp.Compare(a.At.Start, b.At.Start))
	})
	return l
}

func (e *Error) fileName() string {
	if e.At.File == nil {
		return ""
	}
	return e.At.File.Name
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
