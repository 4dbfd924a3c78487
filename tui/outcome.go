package tui

import (
	"errors"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/awn"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/pane"
	"awndb/tui/internal/session"
)

// finish shows the outcome of a job. The screen goes on unless it is to quit, or has a question to ask.
func (a *app) finish(j *job) (goesOn bool) {
	if declined, ok := errors.AsType[*command.Declined](j.err); ok {
		j.keys = nil // they were not meant as the answer
		a.askToReplace(j.order, declined.Path)
		return false
	}
	if j.err != nil {
		a.player.on = false
		a.fail(j.err)
		return true
	}
	out := j.outcome
	if out.Quit {
		a.later(tea.Quit)
		return false
	}

	a.account(out)
	if out.Changes.Replaced != session.Kept {
		a.opened()
	} else {
		a.catchUp(out)
	}
	a.show(j.order.line, out)
	return true
}

// catchUp turns the panes to what matters after a command.
func (a *app) catchUp(out command.Outcome) {
	start := a.scene.Now
	a.scene.Node = out.Selected
	if !out.Changes.Moved {
		a.changed()
		return
	}
	a.overlays = nil
	a.status = canvas.Span{}

	switch out.Motion {
	case command.Stepped:
		a.moved(followLast)
	case command.Halted:
		a.moved(followNext)
	case command.Ticked:
		a.moved(keepNode)
		a.scene.Before = start
		a.sumUp()
	case command.Finished:
		a.moved(followLast)
		a.scene.Before = start
	case command.Ran:
		a.moved(keepNode)
	case command.Jumped:
		a.landed()
	case command.Toured:
		a.moved(keepNode)
		a.scene.Before = start
	}
}

// landed is moved after a jump. A mark on the state has selected its node.
func (a *app) landed() {
	s := a.scene.Session
	if len(s.MarksAt(s.Cursor())) > 0 {
		a.moved(keepNode)
	} else {
		a.moved(followLast)
	}
	a.scene.Process = awn.Home{Node: a.scene.Node}
}

// show presents the reply to a command, under a title if it needs an overlay.
func (a *app) show(title string, out command.Outcome) {
	switch reply := out.Reply.(type) {
	case nil:
	case command.Position:
		if reply.Stopped != 0 || reply.GaveUp {
			a.player.on = false
		}
		if news := command.News(reply); news != "" { // the idle status line has the notes of marks
			a.tell(news)
		}
	case command.Selection:
		a.pin(out.Selected)
	case command.Origin:
		a.openOverlay(pane.Origin(title, reply))
	default:
		a.showText(title, out)
	}
}

func (a *app) showText(title string, out command.Outcome) {
	text := describe.Lines(out.Warning, out.Reply.String())
	switch {
	case out.Terse:
		a.tell(title + ": done")
	case fits(text, a.width):
		a.tell(text)
	default:
		a.openOverlay(pane.Text(title, text))
	}
}

func (a *app) fail(err error) {
	if text := err.Error(); fits(text, 2*a.width) {
		a.status = canvas.Bad.Of("✗ " + text)
	} else {
		a.openOverlay(pane.Text("✗ That did not work", text))
	}
}

// fits reports whether a text is one line of at most some length.
func fits(text string, length int) bool { return len(text) <= length && !strings.Contains(text, "\n") }
