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
