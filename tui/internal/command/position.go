package command

import (
	"fmt"
	"slices"
	"sort"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/session"
)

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

	detail    string // the branch if there are several, and the last step
	marksOnly bool   // the note has only what the marks on this state say
}

func (p Position) String() string {
	return describe.Lines(fmt.Sprintf("step %d, time %d%s", p.Step, p.Time, p.detail), p.Note, p.Warning)
}

// News returns a position's note, unless that only repeats the marks on its state.
func News(p Position) string {
	if p.marksOnly {
		return ""
	}
	return p.Note
}

func positionIn(s session.View) Position {
	p := Position{Step: s.Cursor(), Time: s.Now().Time, Branch: s.Branch().ID, marksOnly: true}
	if len(s.Branches()) > 1 {
		p.detail = fmt.Sprintf(", branch %d", p.Branch)
	}
	if p.Step > 0 {
		p.detail += ", after " + describe.Step(s.Net, s.Branch().Step(p.Step))
	}
	var notes []string
	for _, m := range s.NotesAt(p.Step) {
		notes = append(notes, m.Name+": "+m.Note)
	}
	p.Note = describe.Lines(notes...)
	return p
}

// announce puts some news before the note.
func (p *Position) announce(news ...string) {
	if text := describe.Lines(news...); text != "" {
		p.Note = describe.Lines(text, p.Note)
		p.marksOnly = false
	}
}

// arrived is the outcome of a command that has gone to a state which the history had already.
func (c *call) arrived(motion Motion) (Outcome, error) {
	return Outcome{Reply: positionIn(c.view), Motion: motion}, nil
}

// ran is the outcome of a command that has taken steps, or has failed to.
func (c *call) ran(motion Motion, end debug.Outcome, err error) (Outcome, error) {
	if err != nil {
		return Outcome{}, err
	}
	p := positionIn(c.view)
	p.Stopped, p.GaveUp = end.Stopped, end.Short
	if end.Stopped != 0 {
		i := slices.IndexFunc(c.view.Stops(), func(s debug.Stop) bool { return s.ID == end.Stopped })
		end.Note = fmt.Sprintf("stopped by %d: %s", end.Stopped, describe.Stop(c.view, c.view.Stops()[i]))
		motion = Halted
	}
	parting := ""
	if c.view.Branch() != c.began {
		shared := lastShared(c.began, c.view.Branch())
		p.Left, p.LeftAt = c.began.ID, &shared
		parting = c.parting(shared)
	}
	p.announce(parting, end.Note, c.doubts())
	return Outcome{Reply: p, Motion: motion}, nil
}

// took takes one step, and returns the outcome of that.
func (c *call) took(step awn.Step) (Outcome, error) {
	_, err := c.debugger.Take(step)
	return c.ran(Stepped, debug.Outcome{}, err)
}

// doubts lists the guards that were only assumed to be false.
func (c *call) doubts() string {
	var doubts []string
	for _, a := range c.debugger.Machine().Assumed() {
		if a.False {
			doubts = append(doubts, a.String())
		}
	}
	return describe.Lines(doubts...)
}

// lastShared returns the last state that two branches have in common.
func lastShared(a, b *history.Branch) int {
	states := min(a.Len(), b.Len()) + 1
	firstApart := sort.Search(states, func(n int) bool { return a.Owner(n) != b.Owner(n) })
	return firstApart - 1
}

// parting says that the command has left the branch on which it began, after state n.
func (c *call) parting(n int) string {
	b := c.view.Branch()
	text := fmt.Sprintf("now on branch %d", b.ID)
	if b.ID > c.branches {
		text = fmt.Sprintf("started the new branch %d", b.ID)
	}
	how := describe.Departure(c.net, b, c.began, n+1)
	return fmt.Sprintf("%s, which leaves branch %d after step %d: %s", text, c.began.ID, n, how)
}
