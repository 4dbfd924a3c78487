package tui

import (
	"errors"
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/awn"
	"awndb/awn/source"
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
	a.fault = source.Span{}
	if out.Paused != nil || out.Changes != (session.Changes{}) {
		a.paused = out.Paused
	}
	if position, ok := out.Reply.(command.Position); ok && out.Changes.Replaced != session.Kept {
		a.opened()
		a.greet(command.News(position), position.Warning)
		return true
	}
	start := a.scene.Spot
	a.catchUp(out)
	a.show(j.order.line, out)
	if _, arrived := out.Reply.(command.Position); arrived && a.status.Text == "" && !j.order.played {
		a.tell(a.motionText(j.order.line, out, start))
	}
	return true
}

// catchUp turns the panes to what matters after a command.
func (a *app) catchUp(out command.Outcome) {
	start, from := a.scene.Now, a.scene.Spot
	a.scene.Node = out.Selected
	if !out.Changes.Moved {
		a.changed()
		if out.Motion == command.Toured || out.Motion == command.Jumped {
			a.pointAsMarked()
		}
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
		if from.LeadsTo(a.scene.Spot) { // otherwise no step has made the difference
			a.scene.Before = start
		}
		a.pointAsMarked()
	}
}

// motionText says what a command has done that has nothing else to say. After a
// single step the panes say that, and at a stop of a tour its text does.
func (a *app) motionText(line string, out command.Outcome, start pane.Spot) string {
	s, now := a.scene.Session, a.scene.Spot
	steps := now.Step - start.Step
	where := fmt.Sprintf("step %d, time %d", now.Step, a.scene.Now.Time)
	switch {
	case out.Motion == command.Toured:
		return ""
	case !out.Changes.Moved:
		return line + ": this is " + where + " already"
	case out.Motion == command.Stepped && steps == 1 && a.lastMove().Kind.FromOutside():
		did, _ := describe.Did(s, now.Step) // it has just been taken
		return did
	case out.Motion == command.Stepped && (steps == 1 || steps == -1):
		return ""
	case start.LeadsTo(now):
		return fmt.Sprintf("went on %s, to %s", source.Count(steps, "step"), where)
	case now.LeadsTo(start):
		return fmt.Sprintf("went back %s, to %s", source.Count(-steps, "step"), where)
	}
	return fmt.Sprintf("now on branch %d, at %s", now.Branch.ID, where)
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
	a.pointAsMarked()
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
	case command.Explanation:
		a.openOverlay(pane.Explanation(title, reply.Explanation))
	case command.Journey:
		a.openOverlay(pane.Explanation(title, reply.Explanation()))
	case command.Defined:
		a.openOverlay(pane.Definitions(reply.Definitions...))
	case command.Timeline:
		a.openOverlay(pane.Timeline(title, reply))
	case command.Difference:
		a.openOverlay(pane.Entries(title, reply.Entries, reply.String))
	case command.Counts:
		a.goTo(pane.Source)
		a.tell(reply.Summary() + " · a turns to the next process")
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
	text := err.Error()
	if at := describe.PlaceOf(err); at.File != nil {
		a.fault = at
		text += "\n\nE opens the editor there."
	}
	if fits(text, 2*a.width) {
		a.status = canvas.Bad.Of("✗ " + text)
	} else {
		a.openOverlay(pane.Text("✗ That did not work", text))
	}
}

// fits reports whether a text is one line of at most some length.
func fits(text string, length int) bool { return len(text) <= length && !strings.Contains(text, "\n") }
