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
			reply, err = c.interruptibly(ctx, line)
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

func (c *Console) interruptibly(ctx context.Context, line string) (Reply, error) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	return c.Run(ctx, line)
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
