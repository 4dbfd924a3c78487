package tui

import (
	"context"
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
	reply  console.Reply
	err    error
}

// run runs a command. Most are over at once; otherwise the screen shows progress until it is.
func (a *app) run(line string) {
	ctx, cancel := context.WithCancel(a.ctx)
	j := &job{line: line, cancel: cancel, done: make(chan struct{})}
	j.work, j.branch, j.cursor, j.state = a.Work, a.Branch(), a.Cursor(), a.scene.now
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
		a.remember()
	}
}
