package tui

import (
	"errors"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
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
	if out.Paused != nil || out.Changes != (session.Changes{}) { // a pause outlasts the commands that only look
		a.paused = out.Paused
	}
	if out.Changes.Replaced != session.Kept {
		node, focus := a.scene.Net.Nodes[a.scene.Node], a.focus.pane.Name
		a.opened()
		if out.Changes.Replaced == session.Reloaded {
			a.returnTo(node, focus)
		}
		if position, ok := out.Reply.(command.Position); ok {
			a.greet(command.News(position), position.Warning, out.Doubts)
		} else {
			a.show(j.order.line, out)
		}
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

// returnTo selects a node again, if the network still has it, and goes to a pane.
func (a *app) returnTo(name, focus string) {
	if node, err := a.scene.Net.Node(name); err == nil && node != a.scene.Node {
		a.turnTo(awn.Home{Node: node})
	}
	a.goTo(focus)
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
