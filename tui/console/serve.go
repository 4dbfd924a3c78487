package console

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"

	"awndb/awn/source"
)

// A Dialogue says how Serve talks.
type Dialogue struct {
	In       io.Reader
	Out, Err io.Writer
	JSON     bool // one line of JSON for each command, and nothing else
	Terminal bool // a person is typing, and gets a prompt
}

// ErrFailed says that some command has failed, and has said why.
var ErrFailed = errors.New("a command failed")

// Serve runs commands, one a line, until the input ends or one of them is quit.
// An interrupt signal during a command stops only that command.
func (c *Console) Serve(ctx context.Context, d Dialogue) (failed error) {
	prompt := func() {
		if d.Terminal && !d.JSON {
			fmt.Fprint(d.Out, "(awndb) ")
		}
	}
	prompt()
	in, encoder := bufio.NewReader(source.NewReader(d.In)), json.NewEncoder(d.Out)
	encoder.SetEscapeHTML(false)
	for n := 1; ; n++ {
		line, err := readLine(in)
		if err == io.EOF {
			return failed
		} else if err != nil && err != errLong {
			return err
		}
		var reply Reply
		if err == nil {
			reply, err = c.interruptibly(ctx, d, line)
		}
		var broken error
		switch {
		case err == ErrQuit && d.JSON:
			return errors.Join(failed, encoder.Encode(struct{}{}))
		case err == ErrQuit:
			return failed
		case err != nil && d.JSON:
			failed, broken = ErrFailed, encoder.Encode(map[string]string{"error": err.Error()})
		case err != nil && d.Terminal:
			failed = ErrFailed
			fmt.Fprintln(d.Err, Safe(err.Error()))
		case err != nil:
			failed = ErrFailed
			fmt.Fprintf(d.Err, "line %d: %s\n", n, Safe(err.Error()))
		case reply != nil && d.JSON:
			broken = encoder.Encode(reply)
		case reply != nil:
			_, broken = fmt.Fprintln(d.Out, Safe(reply.String()))
		}
		if broken != nil {
			return broken
		}
		prompt()
	}
}

// interruptibly runs a command that Ctrl-C can stop, and shows a person its progress.
func (c *Console) interruptibly(ctx context.Context, d Dialogue, line string) (Reply, error) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	if d.Terminal && !d.JSON {
		m := &meter{out: d.Err, last: time.Now()}
		c.Progress = m.show
		defer m.clear()
	}
	return c.Run(ctx, line)
}

// A meter keeps the latest progress on one line of a terminal.
type meter struct {
	mu    sync.Mutex
	out   io.Writer
	last  time.Time
	shown bool
}

func (m *meter) show(text string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if time.Since(m.last) > 200*time.Millisecond {
		m.last, m.shown = time.Now(), true
		fmt.Fprint(m.out, "\r"+ansi.EraseLineRight+text)
	}
}

func (m *meter) clear() {
	if m.shown {
		fmt.Fprint(m.out, "\r"+ansi.EraseLineRight)
	}
}

var errLong = source.TooLarge("this line", 1<<20)

// readLine reads up to LF, CR or CRLF, and never waits for what may follow a CR.
func readLine(in *bufio.Reader) (string, error) {
	var line []byte
	for {
		switch b, err := in.ReadByte(); {
		case err != nil && line == nil:
			return "", err
		case err == nil && b != '\n' && b != '\r':
			if len(line) <= 1<<20 {
				line = append(line, b)
			}
		case len(line) > 1<<20:
			return "", errLong
		default:
			if next, _ := in.Peek(min(1, in.Buffered())); b == '\r' && string(next) == "\n" {
				_, _ = in.Discard(1) // it is buffered
			}
			return string(line), nil
		}
	}
}

// Safe returns lines of text that cannot steer a terminal.
func Safe(text string) string {
	rows := strings.Split(text, "\n")
	for i, row := range rows {
		rows[i] = source.Printable(row)
	}
	return strings.Join(rows, "\n")
}
