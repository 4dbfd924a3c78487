package tui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/awn"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
)

// finish shows the outcome of a job.
func (a *app) finish(j *job) {
	if j.err == console.ErrQuit {
		a.cmds = append(a.cmds, tea.Quit)
		return
	}
	position, _ := j.reply.(console.Position)
	if j.err != nil || position.Stopped != 0 || position.GaveUp {
		a.player.on = false
	}
	if j.err == console.ErrDeclined {
		a.askToReplace(j)
		return
	}
	if j.err != nil {
		a.fail(j.err)
		return
	}
	a.account(j)
	switch {
	case a.Work != j.work:
		a.opened()
	case a.Branch() != j.branch || a.Cursor() != j.cursor:
		a.arrive(j, position.Stopped != 0)
	default:
		a.changed()
	}
	a.show(j)
}

// arrive turns the panes to what matters after a command has moved the cursor.
func (a *app) arrive(j *job, stopped bool) {
	a.overlays, a.status.Text = nil, ""
	switch name := console.Name(j.line); {
	case stopped || name == "decide":
		a.moved(true, true)
	case name == "tick":
		a.moved(false, false)
		a.sumUp(a.since(j.state))
	case name == "next":
		a.moved(true, false)
		a.since(j.state)
	case name == "goto":
		a.moved(len(a.MarksAt(a.Cursor())) == 0, false)
		a.source = awn.Home{Node: a.Selected}
	case name == "tour":
		a.moved(false, false)
		a.since(j.state)
	case name == "advance" || name == "until" || name == "find" || name == "sample" || name == "switch":
		a.moved(false, false)
	default:
		a.moved(true, false)
	}
}

// show puts a reply in the status line if it fits there, and otherwise in an overlay.
func (a *app) show(j *job) {
	switch reply := j.reply.(type) {
	case nil:
	case console.Position:
		marks := a.MarksAt(a.Cursor())
		if reply.Note != "" && (len(marks) == 0 || !strings.HasPrefix(reply.Note, marks[0].Name)) { // idle shows a mark's
			a.tell(strings.ReplaceAll(reply.Note, "\n", " · "))
		}
	case console.Selection:
		a.pin(a.Selected)
	case console.Origin:
		a.openOrigin(j.line, reply)
	default:
		name := console.Name(j.line)
		text := strings.TrimLeft(console.Warning(reply)+"\n"+reply.String(), "\n")
		switch {
		case name == "delete" || name == "enable" || name == "disable" || name == "unmark":
			a.tell(j.line + ": done") // the panes show what is left
		case strings.Contains(text, "\n") || len(text) > a.width:
			a.openText(j.line, text)
		default:
			a.tell(text)
		}
	}
}

func (a *app) fail(err error) {
	if text := err.Error(); strings.Contains(text, "\n") || len(text) > 2*a.width {
		a.openText("✗ That did not work", text)
	} else {
		a.status = canvas.Bad.Of("✗ " + text)
	}
}
