package tui

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/charmbracelet/bubbles/progress"
	"github.com/charmbracelet/bubbles/spinner"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/session"
)

// An order is a command to run.
type order struct {
	command command.Command // if it is nil, line is to be parsed
	line    string          // as it was typed, or as the command writes itself
	script  []string        // the lines that were pasted after it
	allowed string          // a file that the user has agreed to replace
	then    func()          // is called once it has succeeded; may be nil
	played  bool            // it comes from the player, not from the user
}

// A job is an order that runs on a goroutine of its own. It is also the message that says that it is over.
type job struct {
	order    order
	cancel   context.CancelFunc
	done     chan struct{}
	progress atomic.Pointer[command.Progress]
	spinner  spinner.Model
	keys     []tea.KeyMsg // pressed meanwhile
	stopped  bool         // by one of them

	// These are set by the time that it is done.
	outcome command.Outcome
	err     error
}

// run runs a command. Most are over at once; otherwise the screen shows progress until it is.
func (a *app) run(cmd command.Command) { a.start(order{command: cmd, line: cmd.String()}) }

func (a *app) runOrFail(cmd command.Command, err error) {
	if err != nil {
		a.fail(err)
		return
	}
	a.run(cmd)
}

// runScript runs some lines that a person has typed or pasted, one after another.
func (a *app) runScript(lines []string) {
	a.start(order{line: strings.TrimSpace(lines[0]), script: lines[1:]})
}

func (a *app) start(o order) {
	ctx, cancel := context.WithCancel(a.ctx)
	j := &job{order: o, cancel: cancel, done: make(chan struct{}), spinner: a.newSpinner()}
	env := command.Env{
		Selected:   a.scene.Node,
		Patience:   a.patience,
		Screen:     true,
		Progress:   func(p command.Progress) { j.progress.Store(&p) },
		MayReplace: func(path string) bool { return path == o.allowed || a.record.isFree(path) },
	}
	a.job = j
	a.player.on = a.player.on && o.played
	go func() {
		defer close(j.done)
		j.outcome, j.err = o.carryOut(ctx, a.session, env)
	}()

	if j.wait(a.brief) {
		a.collect(j)
		return
	}
	a.later(j.spinner.Tick)
	a.later(func() tea.Msg {
		<-j.done
		return j
	})
}

func (a *app) newSpinner() spinner.Model {
	if a.ascii {
		return spinner.New(spinner.WithSpinner(spinner.Line))
	}
	return spinner.New(spinner.WithSpinner(spinner.MiniDot))
}

func (o order) carryOut(ctx context.Context, s *session.Session, env command.Env) (command.Outcome, error) {
	if o.command != nil {
		return command.Run(ctx, s, o.command, env)
	}
	return command.RunLine(ctx, s, o.line, env)
}

// wait reports whether the job is done within some time.
func (j *job) wait(d time.Duration) bool {
	select {
	case <-j.done:
		return true
	case <-time.After(d):
		return false
	}
}

// spin passes a message on to the spinner, which drops those that are not its own.
func (a *app) spin(msg tea.Msg) {
	if a.job == nil {
		return
	}
	var next tea.Cmd
	a.job.spinner, next = a.job.spinner.Update(msg)
	a.later(next)
}

// status says that the job is running, and how far it has come. Where room is short, its name stands for the command.
func (j *job) status(width int) canvas.Span {
	rest := " · esc stops it"
	if p := j.progress.Load(); p != nil {
		rest = ": " + p.Text + progressBar(*p) + rest
	}
	start := j.spinner.View() + " "
	line := j.order.line
	if canvas.Width(start+line+rest) > width {
		line, _ = source.CutWord(line)
	}
	return canvas.Accent.Of(start + line + rest)
}

// progressBar returns "" for work whose end is not known.
func progressBar(p command.Progress) string {
	if p.Total == 0 {
		return ""
	}
	bar := progress.New(progress.WithWidth(17), progress.WithColorProfile(termenv.Ascii))
	return " " + bar.ViewAs(float64(p.Done)/float64(p.Total))
}

// collect shows what has come of a job that is done, and goes on with what has waited for it.
func (a *app) collect(j *job) {
	j.cancel()
	a.job = nil
	goesOn := a.finish(j)
	if goesOn && len(j.order.script) > 0 {
		a.goOn(j)
	}
	if j.err == nil && j.order.then != nil {
		j.order.then()
	}
	for _, k := range j.keys {
		a.press(k)
	}
}

// goOn runs the next of some pasted lines, unless the last has failed or was stopped.
func (a *app) goOn(j *job) {
	rest := j.order.script
	if j.err == nil && !j.stopped {
		a.runScript(rest)
		return
	}
	text := fmt.Sprintf("%s after %q did not run", source.Count(len(rest), "line"), source.Clip(j.order.line))
	if a.status.Text != "" {
		text = a.status.Text + " · " + text
	}
	a.status = canvas.Bad.Of(text)
}

// hold keeps a key for when the job is over, unless it asks to stop the job.
func (j *job) hold(k tea.KeyMsg) {
	if k.Type == tea.KeyEsc || k.Type == tea.KeyCtrlC {
		j.keys = nil
		j.stop()
		return
	}
	if len(j.keys) == 0 && k.String() == "q" { // a later q may be part of a word
		j.stop()
	}
	j.keys = append(j.keys, k)
}

func (j *job) stop() {
	j.stopped = true
	j.cancel()
}

// abandon stops the job, if there is one, and keeps what it has done.
func (a *app) abandon() {
	if j := a.job; j != nil {
		j.cancel()
		<-j.done
		a.account(j.outcome)
	}
}
