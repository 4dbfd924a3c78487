package syntax

import (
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
	column     int32 // from 0, with tab stops every 8
	start, end int32
	text       string
}

// symbols maps each operator to the one spelling that the parser knows.
var symbols = func() map[string]string {
	m := map[string]string{
		"∧": "&", "&&": "&", "∨": "|", "||": "|", "¬": "!", "⇒": "->", "⟹": "->", "→": "->", "=>": "->",
		"⇔": "<->", "↔": "<->", "<=>": "<->", "⇀": "+->", "==": "=", "≠": "!=", "≤": "<=", "≥": ">=",
		"≡": ":=", "≔": ":=", "−": "-", "∖": `\`, "⟨⟨": "<<", "≪": "<<", "::": ":", "▶": ">", "▸": ">",
	}
	for s := range strings.FieldsSeq(`<-> +-> -> != <= >= := << ++ .. & | ! = < > + - * / % \ : . , ; ( ) [ ] { } ⟦ ⟧ ∈ ∉ ⊆ ∪ ∩ ×`) {
		m[s] = s
	}
	return m
}()

// signs are the paper's symbols for words.
var signs = map[rune]string{'∀': "forall", '∃': "exists", '∞': "infinity", '∅': "emptySet"}

func inWord(r rune) bool {
	return r == '_' || r == '\'' || r == '′' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
}

// scan splits a stretch of a file into tokens, the last of kind end.
func scan(in source.Span) []token {
	var tokens []token
	text, first, column := in.File.Text[:in.End], true, 0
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
			column++
			switch r {
			case '\n':
				first, column = true, 0
			case '\t':
				column = (column + 7) &^ 7
			}
		}
		i += n
	}
	last := int32(in.Start + len(strings.TrimRight(in.Text(), " \t\n")))
	return append(tokens, token{first: true, start: last, end: last})
}

// next returns the token at the start of s and its length.
// For a space or a comment, the kind is end.
func next(s string) (token, int) {
	r, size := utf8.DecodeRuneInString(s)
	lineLength := func() int {
		line, _, _ := strings.Cut(s, "\n")
		return len(line)
	}
	switch {
	case unicode.IsSpace(r) || r == '\ufeff':
		return token{}, size
	case strings.HasPrefix(s, "--"):
		return token{}, lineLength()
	case strings.HasPrefix(s, "{*"):
		if n := strings.Index(s[2:], "*}"); n >= 0 {
			return token{}, n + 4
		}
		return token{kind: invalid, text: "this comment never ends; want *}"}, len(s)
	case r == '"':
		return scanQuoted(s)
	case signs[r] != "":
		return token{kind: word, text: signs[r]}, size
	case inWord(r):
		w := s[:len(s)-len(strings.TrimLeftFunc(s, inWord))]
		if len(w) > maxWord {
			return token{kind: invalid, text: "this word is longer than the limit of 256 bytes"}, len(w)
		}
		if strings.Trim(w, "0123456789") == "" {
			return token{kind: number, text: w}, len(w)
		}
		return token{kind: word, text: norm.NFC.String(strings.ReplaceAll(w, "′", "'"))}, len(w)
	case r == utf8.RuneError && size == 1:
		return token{kind: invalid, text: source.NotUnicode}, 1
	}
	for n := min(len("⟨⟨"), len(s)); n > 0; n-- {
		if text, ok := symbols[s[:n]]; ok {
			return token{kind: symbol, text: text}, n
		}
	}
	return token{kind: invalid, text: "the character " + strconv.QuoteRune(r) + " has no meaning here"}, size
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
