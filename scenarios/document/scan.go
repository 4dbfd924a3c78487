package document

import (
	"strings"

	"awndb/awn/source"
)

// A scanner moves through the characters of TOML: its spaces, comments, strings and bare words.
type scanner struct {
	file *source.File
	text []byte // the file, with comments blanked
	pos  int
}

func (s *scanner) atEnd() bool { return s.pos >= len(s.text) }

// since returns the span from start to where the scanner is.
func (s *scanner) since(start int) source.Span {
	return source.Span{File: s.file, Start: start, End: s.pos}
}

// sees reports whether a text comes next.
func (s *scanner) sees(text string) bool { return strings.HasPrefix(s.file.Text[s.pos:], text) }

// pass moves past a text, if that comes next.
func (s *scanner) pass(text string) {
	if s.sees(text) {
		s.pos += len(text)
	}
}

// passByte moves past the next byte, if there is one.
func (s *scanner) passByte() {
	if !s.atEnd() {
		s.pos++
	}
}

// skip passes spaces and comments.
func (s *scanner) skip() {
	for !s.atEnd() {
		switch s.text[s.pos] {
		case ' ', '\t', '\n':
			s.pos++
		case '#':
			s.blankComment()
		default:
			return
		}
	}
}

// blankComment passes a comment and hides it from the decoder, so that it may hold bytes that are not UTF-8.
func (s *scanner) blankComment() {
	for !s.atEnd() && s.text[s.pos] != '\n' {
		s.text[s.pos] = ' '
		s.pos++
	}
}

// token passes a string, or else at least one byte and all up to one of stops.
func (s *scanner) token(stops string) {
	for _, quote := range []string{`"""`, `'''`, `"`, `'`} {
		if s.sees(quote) {
			s.passString(quote)
			return
		}
	}
	s.passByte()
	for !s.atEnd() && !strings.ContainsRune(stops, rune(s.text[s.pos])) {
		s.pos++
	}
}

// passString passes a string that opens with a quote. One that is never closed
// ends with its line or, if it may have several, with the file.
func (s *scanner) passString(quote string) {
	mark := quote[:1]
	multiline := len(quote) > 1
	hasEscapes := mark == `"`

	s.pass(quote)
	if multiline && !hasEscapes { // at once, for it may be huge
		body, _, _ := strings.Cut(s.file.Text[s.pos:], quote)
		s.pos += len(body)
	}
	for !s.atEnd() && !s.sees(quote) {
		if !multiline && s.text[s.pos] == '\n' {
			return
		}
		if hasEscapes {
			s.pass(`\`)
		}
		s.passByte()
	}
	s.pass(quote)
	for multiline && s.sees(mark) { // its text may end in quotation marks of its own
		s.pass(mark)
	}
}
