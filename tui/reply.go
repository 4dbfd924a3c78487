package tui

import (
	"fmt"
	"strings"

	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/pane"
	"awndb/tui/internal/session"
)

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
		return
	}
	if out.Doubts != "" {
		warning, _, _ := strings.Cut(out.Doubts, "\n")
		a.tell(warning)
	}
}

func (a *app) showText(title string, out command.Outcome) {
	text := describe.Lines(out.Doubts, out.Warning, out.Reply.String())
	switch {
	case out.Terse && out.Doubts == "":
		a.tell(title + ": done")
	case fits(text, a.width):
		a.tell(text)
	default:
		a.openOverlay(pane.Text(title, text))
	}
}

// motionText says what a command has done that has nothing else to say. After a
// single step the panes say that, and at a stop of a tour its text does.
func (a *app) motionText(line string, out command.Outcome, start session.Spot) string {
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

func (a *app) fail(err error) {
	a.status = canvas.Span{}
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
