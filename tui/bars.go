package tui

import (
	"fmt"
	"slices"
	"strings"

	"awndb/tui/internal/canvas"
)

// How far the header has been cut down. Each degree includes those before it.
const (
	whole = iota
	noProgram
	tightSpaces
	noPolicy
	noName
	noLength
	shortProperties
	noBranch
)

// header says where the session is and how the properties fare, cut down as far as the width demands.
func (a *app) header(width int) canvas.Line {
	var scores canvas.Line
	properties := a.Net.Properties[:min(len(a.Net.Properties), 12)]
	for _, p := range properties {
		holds, score := a.Verdict(p)
		scores = append(scores, verdictStyle(holds).Of(score).On("properties "+p.Name))
	}
	for cut := whole; ; cut++ {
		left, right := a.whereabouts(cut), slices.Clone(scores)
		for i, p := range properties {
			if cut >= shortProperties {
				p.Name = fmt.Sprintf("%.4s", p.Name)
			}
			right[i].Text = p.Name + " " + right[i].Text
		}
		left, right = spaced(left, cut), spaced(right, cut)
		if gap := width - left.Width() - right.Width(); gap >= 0 || cut == noBranch {
			return slices.Concat(left, canvas.Line{canvas.Plain.Of(strings.Repeat(" ", max(gap, 0)))}, right)
		}
	}
}

func verdictStyle(holds bool) canvas.Style {
	if holds {
		return canvas.Good
	}
	return canvas.Changed
}

func (a *app) whereabouts(cut int) (line canvas.Line) {
	add := func(shown bool, s canvas.Span) {
		if shown {
			line = append(line, s)
		}
	}
	step := canvas.Bold.F("step %d", a.Cursor())
	if cut < noLength && a.Cursor() < a.Branch().Len() {
		step.Text += fmt.Sprint(" of ", a.Branch().Len())
	}
	add(cut < noProgram, canvas.Accent.Of("awndb"))
	add(cut < noName, canvas.Bold.Of(a.Scenario.Name))
	add(true, canvas.Bold.F("time %d", a.scene.now.Time))
	add(true, step)
	add(a.unkept, canvas.Bad.Of("✗ not kept").On(pressing+"s"))
	add(cut < noBranch && len(a.Branches()) > 1, canvas.Plain.F("branch %d/%d", a.Branch().ID, len(a.Branches())).On(pressing+"9"))
	add(cut < noPolicy && a.Policy.Random, canvas.Plain.F("policy %s", a.Policy))
	return line
}

func spaced(line canvas.Line, cut int) canvas.Line {
	for i := range line {
		line[i].Text = " " + line[i].Text
		if cut < tightSpaces {
			line[i].Text += " "
		}
	}
	return line
}

// watched shows the watched expressions with their values, or returns nil.
func (a *app) watched() (line canvas.Line) {
	for _, s := range a.Stops {
		if s.Watch != nil {
			_, text, _ := strings.Cut(a.Status(s), " ")
			line = append(line, canvas.Accent.Of(" ◉ "), canvas.Plain.Of(text+" ").On(pressing+"0"))
		}
	}
	return line
}

// footer shows the main keys: as many as fit, and always that for help.
func footer(width int, overlaid bool) (line canvas.Line) {
	type hint struct {
		keys, what string
		rank       int
	}
	hints := []hint{
		{"↑↓", "select", 10}, {"enter", "take", 1}, {"←→", "rewind/redo", 2}, {"n", "next", 3}, {"t", "tick", 4}, {"d", "decide", 11},
		{"c", "continue", 7}, {"b", "break", 8}, {"p", "play", 12}, {"tab", "pane", 13}, {"[]", "node", 14},
		{"s", "save", 9}, {"l", "load", 15}, {":", "command", 5}, {"q", "quit", 6}, {"?", "help", 0},
	}
	if overlaid {
		hints = []hint{{"esc", "close", 0}, {":", "command", 2}, {"ctrl+c", "quit", 1}, {"?", "help", 0}}
	}
	for rank := len(hints); rank >= 0 && (line == nil || line.Width() > width+1); rank-- {
		line = nil
		for _, h := range hints {
			if h.rank <= rank {
				line = append(line, canvas.Accent.Of(" "+h.keys).On(pressing+h.keys), canvas.Plain.Of(" "+h.what+" ").On(pressing+h.keys))
			}
		}
	}
	return line
}
