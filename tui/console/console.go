// Package console is the debugger's command language. One table of commands
// serves scripts, the screen's prompt and keys, help, and the reference in the docs.
package console

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/snapshots"
)

// A Console runs commands on a session, one at a time.
type Console struct {
	*snapshots.Work
	Selected int          // the node that commands mean if they name none, or -1 for the last to move
	Patience int          // the ticks after which a run gives up
	Progress func(string) // hears from long commands, on any goroutine; may be nil

	// MayReplace, unless it is nil, is asked before a command writes to a path.
	// If it says no, the command fails with ErrDeclined.
	MayReplace func(path string) bool

	replaced aside // by the last load or reload
}

// New returns a console on a session.
func New(w *snapshots.Work) *Console { return &Console{Work: w, Selected: -1, Patience: 1000} }

// A Reply is an answer: as JSON for programs, and as its String for people.
type Reply fmt.Stringer

// ErrQuit is the answer to quit.
var ErrQuit = errors.New("quit")

// errUsage makes Run say how a command is written.
var errUsage = errors.New("usage")

// A call is one run of a command.
type call struct {
	*Console
	ctx context.Context
	args

	began *history.Branch // the branch on which it did
	known int             // how many there were then
}

// Run runs a command. If it fails, the session is as it was.
// A blank line or a comment gets no reply.
func (c *Console) Run(ctx context.Context, line string) (reply Reply, err error) {
	line = strings.TrimSpace(strings.NewReplacer("\t", " ", "\u00a0", " ").Replace(line))
	if line == "" || line[0] == '#' {
		return nil, nil
	}
	name, rest, _ := strings.Cut(line, " ")
	command, err := find(name)
	if err != nil {
		return nil, err
	} else if source.Garbled(line) >= 0 {
		return nil, errors.New(source.NotUnicode)
	}
	work, undo := c.Work, c.Savepoint()
	session := *work.Session
	c.Session.Progress = c.Progress
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error, please report it: %v", r)
		}
		if err == errUsage {
			err = fmt.Errorf("usage: %s", command.Usage())
		} else if errors.Is(err, context.Canceled) {
			err = errors.New("interrupted")
		}
		if err != nil {
			reply, c.Work, *work.Session = nil, work, session
			undo()
		}
	}()
	return command.run(&call{c, ctx, args{strings.TrimSpace(rest)}, c.Branch(), len(c.Branches())})
}

// home returns the process whose variables an expression means where it names no node.
func (c *Console) home() awn.Home {
	if c.Selected < 0 {
		return awn.Home{Node: c.Focus().Node}
	}
	return awn.Home{Node: min(c.Selected, len(c.Net.Nodes)-1)}
}

// A Position is where the cursor is after a command.
type Position struct {
	Step    int    `json:"step"`
	Time    int    `json:"time"`
	Branch  int    `json:"branch"`
	Stopped int    `json:"stopped,omitempty"`
	GaveUp  bool   `json:"gave_up,omitempty"`
	Note    string `json:"note,omitempty"`
	Warning string `json:"warning,omitempty"`
	Left    int    `json:"left_branch,omitempty"`
	LeftAt  *int   `json:"left_after,omitempty"`

	last string
}

func (p Position) String() string {
	return lines(fmt.Sprintf("step %d, time %d%s", p.Step, p.Time, p.last), p.Note, p.Warning)
}

// lines joins the texts that are not empty.
func lines(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(s string) bool { return s == "" }), "\n")
}

func (c *Console) position() Position {
	p := Position{Step: c.Cursor(), Time: c.Machine().Time, Branch: c.Branch().ID}
	if len(c.Branches()) > 1 {
		p.last = fmt.Sprintf(", branch %d", p.Branch)
	}
	if p.Step > 0 {
		p.last += ", after " + c.title(c.Branch().Step(p.Step))
	}
	var notes []string
	for _, m := range c.NotesAt(p.Step) {
		notes = append(notes, m.Name+": "+m.Note)
	}
	p.Note = lines(notes...)
	return p
}

// ran turns the end of some steps into a reply.
func (c *call) ran(out debug.Outcome, err error) (Reply, error) {
	if err != nil {
		return nil, err
	}
	p := c.position()
	if out.Stopped != 0 {
		i := slices.IndexFunc(c.Stops, func(s debug.Stop) bool { return s.ID == out.Stopped })
		out.Note = fmt.Sprintf("stopped by %d: %s", out.Stopped, c.Status(c.Stops[i]))
	}
	var doubts []string
	for _, a := range c.Machine().Assumed() {
		if a.False {
			doubts = append(doubts, a.String())
		}
	}
	var parting string
	if c.Branch() != c.began {
		p.Left, p.LeftAt = c.began.ID, new(lastShared(c.began, c.Branch()))
		parting = c.parting(*p.LeftAt)
	}
	p.Stopped, p.GaveUp, p.Note = out.Stopped, out.Short, lines(parting, out.Note, lines(doubts...), p.Note)
	return p, nil
}

// Title names a move for people: its node, its kind and its line.
func Title(net *awn.Network, move awn.Move) string {
	if move.Kind == awn.Tick {
		return "tick"
	}
	return strings.TrimSpace(fmt.Sprintf("%s %s %s", net.Addr(int(move.Node)), move.Kind, net.Where(move)))
}

// title names a step as Title does or, if it comes from outside, by the command that makes it.
func (c *Console) title(step awn.Step) string {
	if step.Kind >= awn.Newpkt {
		return string(c.Net.AppendStep(nil, step, value.Value{}))
	}
	return Title(c.Net, step.Move)
}

// A Text is a reply that is only words.
type Text struct {
	Text string `json:"text"`
}

func (t Text) String() string { return t.Text }

// table lines up the cells of rows.
func table(rows [][]string) string {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], uniseg.StringWidth(cell))
		}
	}
	var out []string
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			if widths[i] > 0 {
				line.WriteString(cell + strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell)+2))
			}
		}
		out = append(out, strings.TrimRight(line.String(), " "))
	}
	return strings.Join(out, "\n")
}
