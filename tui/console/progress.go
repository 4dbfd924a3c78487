package console

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/mattn/go-isatty"

	"awndb/snapshots"
)

// Open is [snapshots.Open] for the start of a program. If standard error is
// a terminal, a long replay shows its progress there, and Ctrl-C stops it.
func Open(ctx context.Context, name string, opts snapshots.Options) (*snapshots.Work, error) {
	if !isatty.IsTerminal(os.Stderr.Fd()) {
		return snapshots.Open(ctx, name, opts)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	// The signal is taken over only once steps are replayed, since reading a pipe cannot be cancelled.
	stopListening := func() {}
	listen := sync.OnceFunc(func() { stopListening = onInterrupt(cancel) })
	defer func() { stopListening() }()

	m := newMeter(os.Stderr)
	defer m.clear()
	opts.Progress = func(text string) {
		listen()
		m.show(text + "; Ctrl-C stops")
	}
	return snapshots.Open(ctx, name, opts)
}

// A meter keeps the latest progress on one line of a terminal.
type meter struct {
	mu    sync.Mutex
	out   io.Writer
	last  time.Time
	shown bool
}

func newMeter(out io.Writer) *meter { return &meter{out: out, last: time.Now()} }

func (m *meter) show(text string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if time.Since(m.last) > 200*time.Millisecond {
		m.last = time.Now()
		m.shown = true
		fmt.Fprint(m.out, "\r"+ansi.EraseLineRight+text)
	}
}

func (m *meter) clear() {
	if m.shown {
		fmt.Fprint(m.out, "\r"+ansi.EraseLineRight)
	}
}
