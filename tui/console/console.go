// Package console is the debugger's command language for scripts and other programs:
// a line of text goes in, and a reply comes out, as words or as JSON.
package console

import (
	"context"
	"errors"

	"awndb/snapshots"
	"awndb/tui/internal/command"
	"awndb/tui/internal/session"
)

// A Console runs commands on a session, one at a time.
type Console struct {
	*snapshots.Work
	Selected int          // the node that commands mean if they name none, or -1 for the last to move
	Patience int          // the ticks after which a run gives up
	Progress func(string) // hears from long commands, on any goroutine; may be nil

	owner *session.Session // of Work; see own
}

// New returns a console on a session.
func New(w *snapshots.Work) *Console { return &Console{Work: w, Selected: -1, Patience: 1000} }

// own returns the session that is kept in the field Work. A console that is new, or a copy, has none yet.
func (c *Console) own() *session.Session {
	if c.owner == nil || !c.owner.IsAt(&c.Work) {
		c.owner = session.At(&c.Work)
	}
	return c.owner
}

func (c *Console) view() session.View { return c.own().View() }

// ErrQuit is the answer to quit.
var ErrQuit = errors.New("quit")

// Run runs a command. If it fails, the session is as it was.
// A blank line or a comment gets no reply.
func (c *Console) Run(ctx context.Context, line string) (reply Reply, err error) {
	out, err := c.run(ctx, line)
	return exported(out.Reply), err
}

func (c *Console) run(ctx context.Context, line string) (command.Outcome, error) {
	env := command.Env{Selected: c.Selected, Patience: c.Patience}
	if tell := c.Progress; tell != nil {
		env.Progress = func(p command.Progress) { tell(p.Text) }
	}
	out, err := command.RunLine(ctx, c.own(), line, env)
	if err != nil {
		return out, err
	}
	if out.Quit {
		return out, ErrQuit
	}
	c.Selected = out.Selected
	return out, nil
}

// Complete returns the ways to finish the last word of a line, and the rest of the line before it.
func (c *Console) Complete(line string) (before string, words []string) {
	return command.Complete(c.view(), line)
}
