// Package keyboard reads a terminal in whole sequences.
//
// Bubble Tea 1.3 takes each read to end where a key or a mouse event does. When a
// burst of them fills its buffer, it makes Esc and letters of the one that is cut.
package keyboard

import (
	"bytes"
	"io"
	"time"
	"unicode/utf8"
)

const esc = 0x1b

// A source is a terminal's input.
type source interface {
	io.Reader
	// ready reports whether there is input to read within some time.
	ready(within time.Duration) bool
}

// read reads less than p has room for, and then on to the end of a sequence.
// It keeps nothing back, since Bubble Tea waits for the terminal before each read.
func read(from source, p []byte) (int, error) {
	const longest = 64 // more than any sequence takes
	if len(p) <= 2*longest {
		return from.Read(p)
	}
	n, err := from.Read(p[:len(p)-longest])
	for err == nil && n < len(p)-1 && unfinished(p[:n]) {
		patience := 100 * time.Millisecond
		if n == 1 && p[0] == esc { // the key itself must not lag
			patience = 0
		}
		if !from.ready(patience) {
			break
		}
		var more int
		more, err = from.Read(p[n : n+1])
		n += more
	}
	// Esc just before a mouse event would take the start of that for a second Esc.
	return copy(p, bytes.ReplaceAll(p[:n], []byte("\x1b\x1b[<"), []byte("\x1b[<"))), err
}

// unfinished reports whether input ends within a character or a control sequence.
func unfinished(input []byte) bool {
	start := max(0, len(input)-1)
	for start > 0 && !utf8.RuneStart(input[start]) {
		start--
	}
	if len(input) > 0 && !utf8.FullRune(input[start:]) {
		return true
	}
	i := bytes.LastIndexByte(input, esc)
	if i < 0 {
		return false
	}
	switch rest := input[i+1:]; {
	case len(rest) == 0:
		return true
	case rest[0] == 'O':
		return len(rest) == 1
	case rest[0] != '[':
		return false
	case bytes.HasPrefix(rest, []byte("[M")): // a mouse event of the old kind
		return len(rest) < len("[Mbxy")
	default:
		return !bytes.ContainsFunc(rest[1:], func(r rune) bool { return r >= '@' })
	}
}
