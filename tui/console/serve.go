package console

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"awndb/awn/source"
)

// A Dialogue says how Serve talks.
type Dialogue struct {
	In       io.Reader
	Out, Err io.Writer
	JSON     bool // one line of JSON for each command, and nothing else
	Terminal bool // a person is typing, and gets a prompt
}

// forPerson reports whether there is a prompt, and progress is shown.
func (d Dialogue) forPerson() bool { return d.Terminal && !d.JSON }

// ErrFailed says that some command has failed, and has said why.
var ErrFailed = errors.New("a command failed")

// Serve runs commands, one a line, until the input ends or one of them is quit. An interrupt
// signal during a command stops only that command, and at a terminal's prompt only clears the line.
func (c *Console) Serve(ctx context.Context, d Dialogue) (failed error) {
	p := &prompter{Dialogue: d}
	if d.Terminal {
		defer p.listen()()
	}
	p.wait()
	in := d.reader()
	for n := 1; ; n++ {
		line, err := readLine(in)
		if err == io.EOF {
			p.leave()
			return failed
		} else if err != nil && err != errLong {
			return err
		}
		var reply Reply
		if err == nil {
			reply, err = c.interruptibly(ctx, p, line)
		}
		if broken := d.answer(n, reply, err); broken != nil {
			return broken
		}
		switch {
		case err == ErrQuit:
			return failed
		case err != nil:
			failed = ErrFailed
		}
		p.wait()
	}
}

// reader decodes a script as people save it. It does not look ahead on a terminal, which would swallow a first Ctrl-D.
func (d Dialogue) reader() *bufio.Reader {
	if d.Terminal {
		return bufio.NewReader(d.In)
	}
	return bufio.NewReader(source.NewReader(d.In))
}

// answer writes what has come of the command on line n.
func (d Dialogue) answer(n int, reply Reply, failure error) (err error) {
	encoder := json.NewEncoder(d.Out)
	encoder.SetEscapeHTML(false)
	switch {
	case failure == ErrQuit && d.JSON:
		return encoder.Encode(struct{}{})
	case failure == ErrQuit:
	case failure != nil && d.JSON:
		return encoder.Encode(map[string]string{"error": failure.Error()})
	case failure != nil && d.Terminal:
		fmt.Fprintln(d.Err, Safe(failure.Error()))
	case failure != nil:
		fmt.Fprintf(d.Err, "line %d: %s\n", n, Safe(failure.Error()))
	case reply != nil && d.JSON:
		return encoder.Encode(reply)
	case reply != nil:
		_, err = fmt.Fprintln(d.Out, Safe(reply.String()))
		if warning := Warning(reply); warning != "" {
			fmt.Fprintln(d.Err, Safe(warning))
		}
	}
	return err
}

// interruptibly runs a command that Ctrl-C can stop, and shows a person its progress.
func (c *Console) interruptibly(ctx context.Context, p *prompter, line string) (Reply, error) {
	ctx, stop := p.work(ctx)
	defer stop()
	if p.forPerson() {
		m := &meter{out: p.Err, last: time.Now()}
		c.Progress = m.show
		defer m.clear()
	}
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
