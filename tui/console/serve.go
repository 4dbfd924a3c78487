package console

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
)

// A Dialogue says how Serve talks.
type Dialogue struct {
	In       io.Reader
	Out, Err io.Writer
	JSON     bool // one line of JSON for each command, and nothing else
	ASCII    bool // signs in replies for people are spelled out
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
		stopListening := onInterrupt(p.interrupt)
		defer stopListening()
	}
	in := d.reader()
	for n := 1; ; n++ {
		p.wait()
		var out command.Outcome
		line, err := readLine(in)
		switch err {
		case nil:
			out, err = c.interruptibly(ctx, p, line)
		case errLong: // only this line fails
		case io.EOF:
			p.leave()
			return failed
		default:
			return err
		}
		if broken := d.answer(n, out, err, c.charset(d)); broken != nil {
			return broken
		}
		if err == ErrQuit {
			return failed
		}
		if err != nil {
			failed = ErrFailed
		}
	}
}

// reader decodes a script as people save it. It does not look ahead on a terminal, which would swallow a first Ctrl-D.
func (d Dialogue) reader() *bufio.Reader {
	if d.Terminal {
		return bufio.NewReader(d.In)
	}
	return bufio.NewReader(source.NewReader(d.In))
}

func (c *Console) charset(d Dialogue) *canvas.Charset {
	if d.ASCII {
		return canvas.ASCII(c.Net.Nodes...)
	}
	return nil
}

// answer writes what has come of the command on line n.
func (d Dialogue) answer(n int, out command.Outcome, failure error, charset *canvas.Charset) error {
	safe := func(text string) string { return charset.Spell(Safe(text)) }
	if out.Doubts != "" {
		fmt.Fprintln(d.Err, safe(out.Doubts))
	}
	switch {
	case d.JSON:
		return d.answerInJSON(out.Reply, failure)
	case failure == ErrQuit:
	case failure != nil && d.Terminal:
		fmt.Fprintln(d.Err, safe(failure.Error()))
	case failure != nil:
		fmt.Fprintf(d.Err, "line %d: %s\n", n, safe(failure.Error()))
	case out.Reply != nil:
		_, err := fmt.Fprintln(d.Out, safe(out.Reply.String()))
		if out.Warning != "" {
			fmt.Fprintln(d.Err, safe(out.Warning))
		}
		return err
	}
	return nil
}

func (d Dialogue) answerInJSON(reply Reply, failure error) error {
	encoder := json.NewEncoder(d.Out)
	encoder.SetEscapeHTML(false)
	switch {
	case failure == ErrQuit:
		return encoder.Encode(struct{}{})
	case failure != nil:
		return encoder.Encode(map[string]string{"error": failure.Error()})
	case reply != nil:
		return encoder.Encode(reply)
	}
	return nil
}

// interruptibly runs a command that Ctrl-C can stop, and shows a person its progress.
func (c *Console) interruptibly(ctx context.Context, p *prompter, line string) (command.Outcome, error) {
	ctx, stop := p.work(ctx)
	defer stop()
	if p.forPerson() {
		m := newMeter(p.Err)
		c.Progress = m.show
		defer m.clear()
	}
	return c.run(ctx, line)
}

const maxLine = 1 << 20

var errLong error = source.TooLarge("this line", maxLine)

// readLine reads up to LF, CR or CRLF. Of a line that is too long, it keeps no more than shows that.
func readLine(in *bufio.Reader) (string, error) {
	var line []byte
	for {
		b, err := in.ReadByte()
		if err != nil && line == nil {
			return "", err
		}
		if b == '\r' {
			skipBufferedLF(in)
		}
		if err != nil || b == '\n' || b == '\r' {
			break
		}
		if len(line) <= maxLine {
			line = append(line, b)
		}
	}
	if len(line) > maxLine {
		return "", errLong
	}
	return string(line), nil
}

// skipBufferedLF drops a line feed that has come already. It never waits for one.
func skipBufferedLF(in *bufio.Reader) {
	if in.Buffered() == 0 {
		return
	}
	if next, _ := in.Peek(1); next[0] == '\n' {
		_, _ = in.Discard(1) // it is buffered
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
