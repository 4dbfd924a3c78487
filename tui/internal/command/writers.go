package command

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"awndb/awn/memory"
)

// A counter counts the characters written to it.
type counter struct{ characters int }

func (c *counter) Write(p []byte) (int, error) {
	for _, b := range p {
		if utf8.RuneStart(b) {
			c.characters++
		}
	}
	return len(p), nil
}

// inMemory returns what write writes, if there is room for that.
func inMemory(write func(io.Writer) error) (string, error) {
	var text boundedText
	if err := write(&text); err != nil {
		return "", fmt.Errorf("%w; export to a FILE, which takes none", err)
	}
	return strings.TrimSpace(text.text.String()), nil
}

// A boundedText is a text that grows only within the memory budget.
type boundedText struct{ text strings.Builder }

func (b *boundedText) Write(p []byte) (int, error) {
	const copies = 6 // made while it grows, and on its way to the user
	if size := b.text.Len() + len(p); size > b.text.Cap() {
		if err := memory.Claim(uint64(copies * size)); err != nil {
			return 0, err
		}
	}
	return b.text.Write(p)
}
