package source

import (
	"fmt"
	"strconv"
	"strings"
)

// Count writes a number with its noun, as in "1 tick" and "2 ticks".
func Count(n int, noun string) string {
	if n != 1 {
		noun = plural(noun)
	}
	return fmt.Sprint(n, " ", noun)
}

func plural(noun string) string {
	if strings.HasSuffix(noun, "s") {
		return noun + "es"
	}
	return noun + "s"
}

// CutWord splits a quoted text, or else all up to the first space, off the start of s.
func CutWord(s string) (word, rest string) {
	if quoted, err := strconv.QuotedPrefix(s); err == nil && quoted[0] == '"' {
		word, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
		return word, s[len(quoted):]
	}
	word, rest, _ = strings.Cut(s, " ")
	return word, rest
}

// Clip returns a text for a message: whole if it is short, and otherwise its start and "…".
func Clip(text string) string {
	const most = 60 // characters
	n := 0
	for i := range text {
		if n == most {
			return text[:i] + "…"
		}
		n++
	}
	return text
}
