package tui

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/awn"
	"awndb/awn/history"
	"awndb/snapshots"
	"awndb/tui/console"
)

// A job is a command that runs on a goroutine of its own. It is also the message
// that makes the app look at it again.
type job struct {
	line     string
	cancel   context.CancelFunc
	done     chan struct{}
	progress atomic.Pointer[string]
	keys     []tea.KeyMsg // pressed meanwhile
	polls    int

	work   *snapshots.Work // before it ran
	branch *history.Branch
	cursor int
	state  *awn.State
	typed  bool // at the prompt
	reply  console.Reply
	err    error
}

// run runs a command. Most are over at once; otherwise the screen shows progress until it is.
func (a *app) run(line string) { a.launch(line, false) }

func (a *app) launch(line string, typed bool) {
	ctx, cancel := context.WithCancel(a.ctx)
	j := &job{line: line, typed: typed, cancel: cancel, done: make(chan struct{}), work: a.Work, branch: a.Branch(), cursor: a.Cursor(), state: a.scene.now}
	a.player.on = a.player.on && console.Name(line) == "advance"
	a.job, a.Console.Progress = j, func(text string) { j.progress.Store(&text) }
	go func() {
		defer close(j.done)
		j.reply, j.err = a.Run(ctx, line)
	}()
	j.wait(a.brief)
	a.poll(j)
}

func (j *job) wait(d time.Duration) (done bool) {
	select {
	case <-j.done:
		return true
	default:
	}
	select {
	case <-j.done:
		return true
	case <-time.After(d):
		return false
	}
}

func (a *app) poll(j *job) {
	if j != a.job {
		return
	} else if j.polls++; !j.wait(0) {
		a.cmds = append(a.cmds, func() tea.Msg { j.wait(100 * time.Millisecond); return j })
		return
	}
	j.cancel()
	a.job = nil
	a.finish(j)
	for _, k := range j.keys {
		a.press(k)
	}
}

// hold keeps a key for when the job is over, unless it asks to stop the job.
func (j *job) hold(k tea.KeyMsg) {
	if k.Type == tea.KeyEsc || k.Type == tea.KeyCtrlC {
		j.keys = nil
		j.cancel()
	} else if j.keys = append(j.keys, k); len(j.keys) == 1 && k.String() == "q" {
		j.cancel()
	}
}

// abandon stops the job, if there is one, and keeps what it has done.
func (a *app) abandon() {
	if j := a.job; j != nil {
		j.cancel()
		<-j.done
		a.keep(a.CaptureLocal())
	}
}

// finish shows the outcome of a job.
func (a *app) finish(j *job) {
	if j.err == console.ErrQuit {
		a.cmds = append(a.cmds, tea.Quit)
		return
	} else if j.err != nil {
		a.player.on = false
		if a.fail(j.err); j.typed && a.overlays == nil { // to be mended
			a.ask(j.line)
		}
		return
	}
	a.keep(a.CaptureLocal())
	name := console.Name(j.line)
	position, _ := j.reply.(console.Position)
	switch {
	case a.Work != j.work:
		a.opened()
	case a.Branch() != j.branch || a.Cursor() != j.cursor:
		a.overlays = nil
		halted := position.Stopped != 0 || name == "decide"
		a.moved(halted || !a.player.on && !slices.Contains([]string{"tick", "until", "find", "sample", "tour", "switch"}, name), halted)
		if name == "goto" {
			a.source = awn.Home{Node: a.Selected}
		} else if name == "tick" || name == "next" {
			position.Note = cmp.Or(position.Note, a.since(j.state, name == "tick"))
		}
	default:
		a.changed()
	}
	if position.Stopped != 0 || position.GaveUp {
		a.player.on = false
	}
	switch reply := j.reply.(type) {
	case nil:
	case console.Position:
		if marks := a.MarksAt(a.Cursor()); len(marks) == 0 || !strings.HasPrefix(position.Note, marks[0].Name) { // see idle
			a.tell(strings.ReplaceAll(position.Note, "\n", " · "))
		}
	case console.Selection:
		a.pin(a.Selected)
	case console.Origin:
		a.openOrigin(j.line, reply)
	default:
		if text := reply.String(); slices.Contains([]string{"delete", "enable", "disable", "unmark"}, name) {
			a.tell(j.line + ": done") // the panes show what is left
		} else if strings.Contains(text, "\n") || len(text) > a.width {
			a.openText(j.line, text)
		} else {
			a.tell(text)
		}
	}
}

func (a *app) fail(err error) {
	if text := err.Error(); strings.Contains(text, "\n") || len(text) > 2*a.width {
		a.openText("✗ That did not work", text)
	} else {
		a.warn("%s", text)
	}
}
