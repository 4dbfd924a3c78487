package gist

import (
	"fmt"

	"awndb/awn/value"
)

// A Legend tells apart values whose texts are alike, by a number. The zero Legend is ready.
type Legend struct {
	numbered map[reading][]numbered
	counts   map[string]int // of the values that have had each text
}

// A reading is a text and the hash of a value for which it stands. Different values may share one.
type reading struct {
	text string
	hash uint64
}

type numbered struct {
	value  value.Value
	number int
}

// Number returns the text for a value, with "#2" after it if this is the second value to have it, and so on.
func (l *Legend) Number(text string, v value.Value) string {
	if n := l.number(text, v); n > 1 {
		return fmt.Sprintf("%s #%d", text, n)
	}
	return text
}

func (l *Legend) number(text string, v value.Value) int {
	if l.numbered == nil {
		l.numbered = map[reading][]numbered{}
		l.counts = map[string]int{}
	}
	key := reading{text, v.Hash()}
	for _, known := range l.numbered[key] {
		if value.Equal(known.value, v) {
			return known.number
		}
	}
	l.counts[text]++
	l.numbered[key] = append(l.numbered[key], numbered{v, l.counts[text]})
	return l.counts[text]
}
