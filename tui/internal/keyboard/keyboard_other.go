//go:build !unix

package keyboard

import (
	"io"
	"os"
)

// New returns the terminal as it is: here its events come whole.
func New(f *os.File) io.Reader { return f }
