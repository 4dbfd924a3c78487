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

type whole struct{ *os.File }

func (w whole) Read(p []byte) (int, error) { return read(terminal(w), p) }

type terminal struct{ *os.File }

func (t terminal) ready(within time.Duration) bool {
	for {
		var files unix.FdSet
		files.Set(int(t.Fd()))
		n, err := unix.Select(int(t.Fd())+1, &files, nil, nil, new(unix.NsecToTimeval(within.Nanoseconds())))
		if err != unix.EINTR {
			return n > 0
		}
	}
}
