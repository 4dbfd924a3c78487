package tui

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/snapshots"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
)

// A job is a command that runs on a goroutine of its own. It is also the message
// that makes the app look at it again.
type job struct {
	line     string
	script   []string // the lines that were pasted after it
	allowed  string   // a file that the user has agreed to replace
	cancel   context.CancelFunc
	done     chan struct{}
	progress atomic.Pointer[string]
	keys     []tea.KeyMsg // pressed meanwhile
	stopped  bool         // by one of them
	polls    int

	// The session before it ran.
	work   *snapshots.Work
	branch *history.Branch
	cursor int
	state  *awn.State
	marks  []debug.Mark
	stops  []debug.Stop
	policy debug.Policy

	writes string // the file that it has written, or wanted to
	reply  console.Reply
	err    error
}

// run runs a command. Most are over at once; otherwise the screen shows progress until it is.
func (a *app) run(line string) { a.start(&job{line: line}) }

func (a *app) start(j *job) {
	ctx, cancel := context.WithCancel(a.ctx)
	j.cancel, j.done = cancel, make(chan struct{})
	j.work, j.branch, j.cursor, j.state = a.Work, a.Branch(), a.Cursor(), a.scene.now
	j.marks, j.stops, j.policy = a.Marks, a.Stops, a.Policy
	a.player.on = a.player.on && console.Name(j.line) == "advance"
	a.job, a.Console.Progress = j, func(text string) { j.progress.Store(&text) }
	a.MayReplace = func(path string) bool {
		j.writes = path
		return path == j.allowed || a.record.isFree(path)
	}
	go func() {
		defer close(j.done)
		j.reply, j.err = a.Run(ctx, j.line)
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
	a.goOn(j)
	for _, k := range j.keys {
		a.press(k)
	}
}

// goOn runs the next of some pasted lines, unless the last has failed or was stopped.
func (a *app) goOn(j *job) {
	if len(j.script) == 0 || j.err == console.ErrDeclined || j.err == console.ErrQuit {
		return
	}
	if j.err != nil || j.stopped {
		left := fmt.Sprintf("%s after %q did not run", source.Count(len(j.script), "line"), source.Clip(j.line))
		a.status = canvas.Bad.Of(strings.TrimPrefix(a.status.Text+" · "+left, " · "))
		return
	}
	a.start(&job{line: j.script[0], script: j.script[1:]})
}

// hold keeps a key for when the job is over, unless it asks to stop the job.
func (j *job) hold(k tea.KeyMsg) {
	switch {
	case k.Type == tea.KeyEsc || k.Type == tea.KeyCtrlC:
		j.keys, j.stopped = nil, true
	default:
		j.keys = append(j.keys, k)
		j.stopped = j.stopped || len(j.keys) == 1 && k.String() == "q"
	}
	if j.stopped {
		j.cancel()
	}
}

// abandon stops the job, if there is one, and keeps what it has done.
func (a *app) abandon() {
	if j := a.job; j != nil {
		j.cancel()
		<-j.done
		a.account(j)
	}
}
