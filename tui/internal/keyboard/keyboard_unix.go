//go:build unix

package keyboard

import (
	"io"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// New returns a terminal whose reads end where its sequences do. It is still a file, which can be made raw.
func New(f *os.File) io.Reader { return whole{f} }

// A whole is a terminal that is read in whole sequences.
type whole struct{ *os.File }

func (w whole) Read(p []byte) (int, error) { return read(terminal(w), p) }

// A terminal is the source that a whole reads from.
type terminal struct{ *os.File }

func (t terminal) ready(within time.Duration) bool {
	fd := int(t.Fd())
	for {
		var files unix.FdSet
		files.Set(fd)
		timeout := unix.NsecToTimeval(within.Nanoseconds())
		n, err := unix.Select(fd+1, &files, nil, nil, &timeout)
		if err != unix.EINTR { // a signal is no answer
			return n > 0
		}
	}
}
