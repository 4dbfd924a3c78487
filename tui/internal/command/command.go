// Package command has all that a user can ask of a session.
//
// A command is a value. [Parse] makes one of a line that a person has typed, a key or a
// row of a pane builds one directly, and [Run] runs it and returns its [Outcome].
//
// Each file holds some related commands: first their entries in the table, which give
// the words, the help and the keys, and then their types.
package command

import (
	"context"
	"errors"
	"fmt"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/tui/internal/session"
)

// A Command is something to do to a session, or to ask of it.
type Command interface {
	// String writes it as a line of a script.
	fmt.Stringer

	run(*call) (Outcome, error)
}

// A Reply is an answer: as JSON for programs, and as its String for people.
type Reply fmt.Stringer

// An Outcome says what a command has done.
type Outcome struct {
	Reply    Reply
	Warning  string // goes with the reply, but is no part of its String
	Doubts   string // the warnings about the line's expressions, or about a model that has been read; no reply has them
	Motion   Motion
	Selected int     // see Env
	Terse    bool    // the reply only lists what is left, which a screen shows anyway
	Wrote    Written // the zero Written if it wrote no file
	Paused   Command // goes on with a run that has paused; may be nil
	Quit     bool    // the user is done
	Changes  session.Changes
}

// A Motion says how the cursor has come to where it is, and so what is of interest there.
type Motion uint8

// The motions.
const (
	Stepped  Motion = iota // by a few steps, of which the last is of interest
	Halted                 // up to a stop or a decision, so the next step is
	Ticked                 // through whole instants, so what has changed since the start is
	Finished               // through what one node had to do, so that node's changes are
	Ran                    // a long way
	Jumped                 // straight to a place
	Toured                 // to the next mark of a tour, so what has changed since the last is
)

// Written names a file that a command has written.
type Written struct {
	Path     string
	Snapshot bool
}

// An Env is what a command knows of whoever runs it.
type Env struct {
	Selected int            // the node that commands mean if they name none, or -1 for the last to move
	Patience int            // the ticks after which a run gives up
	Progress func(Progress) // hears from long commands, on any goroutine; may be nil

	// Screen says that a person at the screen does. Then a run pauses where it would give up, one that
	// finds no decision is undone, branches are compared at one time, and the words name keys.
	Screen bool

	// MayReplace, unless it is nil, is asked before a command writes to a path.
	// If it says no, the command fails with a *Declined.
	MayReplace func(path string) bool
}

// Progress says how far a long command has come.
type Progress struct {
	Text        string
	Done, Total int // Total is 0 if the end is not known
}

// A call is one run of a command.
type call struct {
	ctx      context.Context
	env      Env
	tx       *session.Tx
	debugger *debug.Session // to change the session
	view     session.View   // to look at it
	net      *awn.Network

	began    *history.Branch // the branch on which the command did
	branches int             // how many there were then
}

// Run runs a command. If it fails, the session is as it was.
func Run(ctx context.Context, s *session.Session, cmd Command, env Env) (Outcome, error) {
	var out Outcome
	changes, err := s.Change(func(tx *session.Tx) (err error) {
		view := tx.View()
		c := &call{
			ctx: ctx, env: env, tx: tx, debugger: tx.Debug, view: view, net: view.Net,
			began: view.Branch(), branches: len(view.Branches()),
		}
		c.debugger.Progress = c.report
		out, err = cmd.run(c)
		out.Selected = c.env.Selected
		return err
	})
	if errors.Is(err, context.Canceled) {
		return Outcome{}, errors.New("interrupted")
	}
	if err != nil {
		return Outcome{}, err
	}
	out.Changes = changes
	return out, nil
}

// RunLine parses a line and runs it. A blank line or a comment has no reply.
func RunLine(ctx context.Context, s *session.Session, line string, env Env) (Outcome, error) {
	cmd, warnings, err := parseLine(s.View(), line)
	if err != nil {
		return Outcome{}, err
	}
	if cmd == nil {
		return Outcome{Selected: env.Selected}, nil
	}
	out, err := Run(ctx, s, cmd, env)
	if warnings == nil {
		return out, err
	}
	if err != nil { // which they may explain
		return out, fmt.Errorf("%w\n%s", err, warnings)
	}
	out.Doubts = warnings.String()
	return out, nil
}

// report passes on the progress of work whose end is not known.
func (c *call) report(text string) {
	if c.env.Progress != nil {
		c.env.Progress(Progress{Text: text})
	}
}

// reportReplay passes on how far a replay of some steps has come.
func (c *call) reportReplay(done, total int) {
	if c.env.Progress != nil {
		c.env.Progress(Progress{Text: fmt.Sprint("step ", done), Done: done, Total: total})
	}
}

// measure makes the session's runs report how far a count has come, of the total by which it is to grow.
func (c *call) measure(count func() int, total int) {
	if c.env.Progress == nil {
		return
	}
	start := count()
	c.debugger.Progress = func(text string) {
		c.env.Progress(Progress{Text: text, Done: count() - start, Total: total})
	}
}

// nodeOr returns the index of a node or, if none is named, of the one that is meant then.
func (c *call) nodeOr(n Node) int {
	switch {
	case n.Named():
		return n.Index()
	case c.env.Selected < 0:
		return c.debugger.Focus().Node
	}
	return min(c.env.Selected, len(c.net.Nodes)-1)
}

// home returns the process whose variables an expression means where it names no node.
func (c *call) home() awn.Home { return awn.Home{Node: c.nodeOr(Node{})} }

// way returns how the user does something: by a key on the screen, and otherwise by a command.
func (c *call) way(key, command string) string {
	if c.env.Screen {
		return key
	}
	return command
}

// answer is the outcome of a command that has only a reply to give.
func answer(r Reply) (Outcome, error) { return Outcome{Reply: r}, nil }

// A Text is a reply that is only words.
type Text struct {
	Text string `json:"text"`
}

func (t Text) String() string { return t.Text }
