package syntax

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"awndb/awn/source"
)

const (
	maxTokens = 1_000_000 // in a file
	maxWord   = 256       // bytes in a name or number
	tabWidth  = 8         // columns between tab stops
)

type tokenKind uint8

const (
	end tokenKind = iota
	word
	number
	quoted
	symbol
	invalid // text is the cause
)

type token struct {
	kind       tokenKind
	first      bool  // it begins its line
	column     int32 // from 0, with tabs expanded
	start, end int32
	text       string
}

// is reports whether t is that word or symbol. A text in quotation marks is neither.
func (t token) is(text string) bool { return t.text == text && (t.kind == symbol || t.kind == word) }

func (t token) isAny(texts ...string) bool { return slices.ContainsFunc(texts, t.is) }

// bracket returns 1 for a token that opens a bracket, and -1 for one that closes it.
func (t token) bracket() int {
	switch {
	case t.isAny("(", "[", "{", "⟦"):
		return 1
	case t.isAny(")", "]", "}", "⟧"):
		return -1
	}
	return 0
}

// symbols maps each operator to the one spelling that the parser knows.
var symbols = func() map[string]string {
	m := map[string]string{
		"∧": "&", "&&": "&", "∨": "|", "||": "|", "¬": "!", "⇒": "->", "⟹": "->", "→": "->", "=>": "->",
		"⇔": "<->", "↔": "<->", "<=>": "<->", "⇀": "+->", "==": "=", "≠": "!=", "≤": "<=", "≥": ">=",
		"≡": ":=", "≔": ":=", "−": "-", "∖": `\`, "⟨⟨": "<<", "≪": "<<", "::": ":", "▶": ">", "▸": ">",
	}
	const known = `<-> +-> -> != <= >= := << ++ .. & | ! = < > + - * / % \ : . , ; ( ) [ ] { } ⟦ ⟧ ∈ ∉ ⊆ ∪ ∩ ×`
	for s := range strings.FieldsSeq(known) {
		m[s] = s
	}
	return m
}()

// longestSymbol is the most bytes that a key of symbols has.
const longestSymbol = len("⟨⟨")

// signs are the paper's symbols for words.
var signs = map[rune]string{'∀': "forall", '∃': "exists", '∞': "infinity", '∅': "emptySet"}

func inWord(r rune) bool {
	return r == '_' || r == '\'' || r == '′' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
}

// scan splits a stretch of a file into tokens, the last of kind end.
func scan(in source.Span) []token {
	var tokens []token
	text := in.File.Text[:in.End]
	first := true // the line has no token yet
	column := 0
	for i := in.Start; i < len(text); {
		t, n := next(text[i:])
		if t.kind != end && len(tokens) == maxTokens {
			t = token{kind: invalid, text: "the text is longer than the limit of 1,000,000 words and symbols"}
			n = len(text) - i
		}
		if t.kind != end {
			t.first = first
			t.column = int32(column)
			t.start = int32(i)
			t.end = int32(i + n)
			tokens = append(tokens, t)
			first = false
		}
		for _, r := range text[i : i+n] {
			switch r {
			case '\n':
				first = true
				column = 0
			case '\t':
				column += tabWidth - column%tabWidth
			default:
				column++
			}
		}
		i += n
	}
	last := int32(in.Start + len(strings.TrimRight(in.Text(), " \t\n")))
	return append(tokens, token{kind: end, first: true, start: last, end: last})
}

// next returns the token at the start of s and its length.
// For a space or a comment, the kind is end.
func next(s string) (token, int) {
	const byteOrderMark = '\ufeff'
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case unicode.IsSpace(r) || r == byteOrderMark:
		return token{}, size
	case strings.HasPrefix(s, "--"):
		line, _, _ := strings.Cut(s, "\n")
		return token{}, len(line)
	case strings.HasPrefix(s, "{*"):
		return scanBlockComment(s)
	case r == '"':
		return scanQuoted(s)
	case signs[r] != "":
		return token{kind: word, text: signs[r]}, size
	case inWord(r):
		return scanWord(s)
	case r == utf8.RuneError && size == 1:
		return token{kind: invalid, text: source.NotUnicode}, 1
	}
	for n := min(longestSymbol, len(s)); n > 0; n-- {
		if text, ok := symbols[s[:n]]; ok {
			return token{kind: symbol, text: text}, n
		}
	}
	return token{kind: invalid, text: "the character " + strconv.QuoteRune(r) + " has no meaning here"}, size
}

// scanBlockComment reads {* … *}. Such comments do not nest.
func scanBlockComment(s string) (token, int) {
	_, after, closed := strings.Cut(s[len("{*"):], "*}")
	if !closed {
		return token{kind: invalid, text: "this comment never ends; want *}"}, len(s)
	}
	return token{}, len(s) - len(after)
}

// scanWord reads a name or a number. A name may begin with a digit, as 2hs does.
func scanWord(s string) (token, int) {
	after := strings.TrimLeftFunc(s, inWord)
	w := s[:len(s)-len(after)]
	if len(w) > maxWord {
		return token{kind: invalid, text: "this word is longer than the limit of 256 bytes"}, len(w)
	}
	if strings.Trim(w, "0123456789") == "" {
		return token{kind: number, text: w}, len(w)
	}
	name := norm.NFC.String(strings.ReplaceAll(w, "′", "'"))
	return token{kind: word, text: name}, len(w)
}

// scanQuoted reads a text in quotation marks. It may span lines, as aliases do.
func scanQuoted(s string) (token, int) {
	for i := 1; i < len(s); i++ {
		if s[i] == '\\' {
			i++
		} else if s[i] == '"' {
			text, err := strconv.Unquote(s[:i+1])
			if err != nil {
				text = s[1:i]
			}
			return token{kind: quoted, text: text}, i + 1
		}
	}
	return token{kind: invalid, text: `this quotation never ends; want "`}, len(s)
}
