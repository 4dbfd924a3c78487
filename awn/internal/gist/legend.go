package gist

import (
	"fmt"

	"awndb/awn/value"
)

// A Legend tells apart values whose texts are alike, by a number. The zero Legend is ready.
type Legend struct {
	numbers map[reading]int
	counts  map[string]int // of the values that have had each text
}

// A reading is a text and the hash of a value for which it stands.
type reading struct {
	text string
	hash uint64
}

// Number returns the text for a value, with "#2" after it if this is the second value to have it, and so on.
func (l *Legend) Number(text string, v value.Value) string {
	if l.numbers == nil {
		l.numbers = map[reading]int{}
		l.counts = map[string]int{}
	}
	key := reading{text, v.Hash()}
	if l.numbers[key] == 0 {
		l.counts[text]++
		l.numbers[key] = l.counts[text]
	}
	if n := l.numbers[key]; n > 1 {
		return fmt.Sprintf("%s #%d", text, n)
	}
	return text
}
