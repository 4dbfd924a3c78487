package tui

import (
	"fmt"
	"slices"
	"strings"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/pane"
)

// A cut says how far the header has been cut down. Each includes those before it.
type cut uint8

const (
	whole cut = iota
	noProgram
	tightSpaces
	noPolicy
	routesAsOne
	noName
	noLength
	shortProperties
	noBranch
)

// header says where the session is and how the properties fare, cut down as far as the width demands.
func (a *app) header(width int) canvas.Line {
	scores := a.scores()
	for c := whole; ; c++ {
		left := a.charset.Line(spaced(a.whereabouts(c), c))
		right := spaced(scoreLine(scores, c), c)
		gap := width - left.Width() - right.Width()
		if gap >= 0 || c == noBranch {
			filler := canvas.Plain.Of(strings.Repeat(" ", max(gap, 0)))
			return slices.Concat(left, canvas.Line{filler}, right)
		}
	}
}

// A score says in the header how a property fares.
type score struct {
	name     string
	verdict  describe.Verdict
	ofRoutes bool
	click    canvas.Action
}

func (a *app) scores() (scores []score) {
	const most = 12
	all := a.scene.Net.Properties
	for _, p := range all[:min(len(all), most)] {
		verdict := describe.Judge(a.scene.Session.Machine(), p)
		scores = append(scores, score{p.Name, verdict, p.Audited, pane.Run{Command: command.Property{Of: p}}})
	}
	return scores
}

func scoreLine(scores []score, c cut) (line canvas.Line) {
	if c >= routesAsOne {
		scores = mergeRoutes(scores)
	}
	for _, s := range scores {
		if c >= shortProperties {
			s.name = shortName(s.name)
		}
		line = append(line, pane.VerdictStyle(s.verdict).Of(s.name+" "+s.verdict.Score).On(s.click))
	}
	return line
}

func shortName(property string) string {
	if property == "loopfree" { // "loop ✓" would say the opposite
		return "noloop"
	}
	return fmt.Sprintf("%.4s", property)
}

// mergeRoutes makes room for a model's own properties, if it has any: those of the routes become one, as in "routes ✓✗✗✓".
func mergeRoutes(scores []score) []score {
	merged := score{name: "routes", verdict: describe.Verdict{Holds: true}, click: pane.Press{Key: "P"}}
	var own []score
	for _, s := range scores {
		if !s.ofRoutes {
			own = append(own, s)
			continue
		}
		merged.verdict.Holds = merged.verdict.Holds && s.verdict.Holds
		merged.verdict.Score += s.verdict.Sign()
	}
	if len(own) == 0 || len(own) == len(scores) {
		return scores
	}
	return slices.Insert(own, 0, merged)
}

func (a *app) whereabouts(c cut) (line canvas.Line) {
	s := a.scene.Session
	if c < noProgram {
		line = append(line, canvas.Accent.Of("awndb"))
	}
	if c < noName {
		line = append(line, canvas.Bold.Of(s.Scenario.Name))
	}
	step := canvas.Bold.F("step %d", s.Cursor())
	if c < noLength && !s.AtEnd() {
		step.Text += fmt.Sprint(" of ", s.Branch().Len())
	}
	line = append(line, canvas.Bold.F("time %d", a.scene.Now.Time), step)
	if a.unkept {
		line = append(line, canvas.Bad.Of("✗ not kept").On(pane.Press{Key: "s"}))
	}
	if branches := len(s.Branches()); c < noBranch && branches > 1 {
		line = append(line, canvas.Plain.F("branch %d/%d", s.Branch().ID, branches).On(pane.Focus{Pane: pane.Branches}))
	}
	if c < noPolicy && s.Policy().Random {
		line = append(line, canvas.Plain.F("policy %s", s.Policy()))
	}
	return line
}

func spaced(line canvas.Line, c cut) canvas.Line {
	for i := range line {
		line[i].Text = " " + line[i].Text
		if c < tightSpaces {
			line[i].Text += " "
		}
	}
	return line
}

// watched shows the watched expressions with their values, or returns nil.
func (a *app) watched() (line canvas.Line) {
	for _, stop := range a.scene.Session.Stops() {
		if stop.Watch != nil {
			text := canvas.Plain.Of(describe.Watched(a.scene.Session, stop.Watch) + " ")
			line = append(line, canvas.Accent.Of(" ◉ "), text.On(pane.Focus{Pane: pane.Breakpoints}))
		}
	}
	return line
}
