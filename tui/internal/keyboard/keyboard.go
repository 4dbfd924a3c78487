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
	const longest = 64       // more than any sequence takes
	if len(p) <= 2*longest { // too small to hold that much room back
		return from.Read(p)
	}
	n, err := from.Read(p[:len(p)-longest])
	most := len(p) - 1 // so that the buffer is never full
	for err == nil && n < most && unfinished(p[:n]) {
		if !from.ready(patience(p[:n])) {
			break
		}
		var more int
		more, err = from.Read(p[n : n+1])
		n += more
	}
	n = copy(p, withoutEscBeforeMouse(p[:n]))
	return n, err
}

// patience returns how long to wait for the rest of some input.
func patience(input []byte) time.Duration {
	if len(input) == 1 && input[0] == esc { // the key itself must not lag
		return 0
	}
	return 100 * time.Millisecond
}

// withoutEscBeforeMouse drops an Esc that comes just before a mouse event.
// Bubble Tea would take the start of the event for a second Esc.
func withoutEscBeforeMouse(input []byte) []byte {
	const mouse = "\x1b[<"
	return bytes.ReplaceAll(input, []byte("\x1b"+mouse), []byte(mouse))
}

// unfinished reports whether input ends within a character or a control sequence.
func unfinished(input []byte) bool { return endsInCharacter(input) || endsInSequence(input) }

// endsInCharacter reports whether the last character of input lacks some of its bytes.
func endsInCharacter(input []byte) bool {
	if len(input) == 0 {
		return false
	}
	start := len(input) - 1
	for start > 0 && !utf8.RuneStart(input[start]) {
		start--
	}
	return !utf8.FullRune(input[start:])
}

// endsInSequence reports whether what follows the last Esc of input lacks its end.
func endsInSequence(input []byte) bool {
	i := bytes.LastIndexByte(input, esc)
	if i < 0 {
		return false
	}
	rest := input[i+1:]
	switch {
	case len(rest) == 0:
		return true
	case rest[0] == 'O': // one letter follows, as in Esc O A for an arrow
		return len(rest) == 1
	case bytes.HasPrefix(rest, []byte("[M")): // a mouse event of the old kind: button, x and y follow
		return len(rest) < len("[Mbxy")
	case rest[0] == '[': // digits and signs follow, up to a final byte, as in Esc [ 1 ; 5 C
		isFinal := func(r rune) bool { return r >= '@' }
		return !bytes.ContainsFunc(rest[1:], isFinal)
	}
	return false // a key with Alt
}
