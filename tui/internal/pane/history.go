package pane

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/history"
	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// The views of the History pane.
const (
	allSteps = iota
	stepsOfNode
	byTick
	historyViews
)

// steps lists the branch: all its steps, those of the selected node, or its ticks.
func steps(s Scene, look list.Look) list.List {
	b := s.Session.Branch()
	l := list.List{
		Hints: "enter goes there · w why · a other views · D diff · / by node, line or t5",
		Acts:  list.Acts{list.OtherView: NextMode{}},
	}
	view := look.Mode % historyViews
	if view == byTick {
		l.About = "by tick"
		l.Len = b.Time(b.Len()) + 1
		l.Home = s.Now.Time
		l.Row = func(time int) list.Row { return tickRow(s, time) }
		return l
	}

	whereWidth := min(look.W/4+2, 19)
	l.Len = b.Len() + 1
	l.Home = s.Session.Cursor()
	l.Row = func(n int) list.Row { return stepRow(s, n, whereWidth) }
	if view == allSteps && look.Filter == "" {
		return l
	}
	if view == stepsOfNode {
		l.About = "of " + s.Net.Nodes[s.Node]
	}
	matches := moveFilter(s.Net, look.Filter)
	return l.Where(func(n int) bool {
		if n == 0 {
			return look.Filter == ""
		}
		move := b.Move(n)
		inView := view == allSteps || isOn(move, s.Node)
		return inView && (matches(move) || matchesMoment(s, n, look.Filter))
	})
}

// matchesMoment reports whether a filter names the time of step n, as "t5" does, or an event of the scenario in it.
func matchesMoment(s Scene, n int, filter list.Filter) bool {
	b := s.Session.Branch()
	if digits, isTime := strings.CutPrefix(string(filter), "t"); isTime && digits == strconv.Itoa(b.Time(n)) {
		return true
	}
	return slices.ContainsFunc(describe.Events(s.Net, b, n), filter.Matches)
}

// moveFilter returns a test for the moves of the node that a filter names, or else for those that mention it.
func moveFilter(net *awn.Network, filter list.Filter) func(awn.Move) bool {
	if filter == "" {
		return func(awn.Move) bool { return true }
	}
	if node, err := net.Node(string(filter)); err == nil {
		return func(move awn.Move) bool { return isOn(move, node) }
	}
	verdicts := map[awn.Move]bool{} // a long branch has few different moves
	return func(move awn.Move) bool {
		matches, known := verdicts[move]
		if !known {
			asInRow := net.Nodes[move.Node] + " " + net.Where(move)
			matches = filter.Matches(describe.Move(net, move)) || move.Kind.OfProcess() && filter.Matches(asInRow)
			verdicts[move] = matches
		}
		return matches
	}
}

func tickRow(s Scene, time int) list.Row {
	b := s.Session.Branch()
	first := b.Start(time)
	last := b.Start(time+1) - 1
	messages := len(b.Messages(last)) - len(b.Messages(first))
	return stateRow(s, last, time == s.Now.Time, canvas.Line{
		canvas.Bold.F("time %-4d", time),
		canvas.Plain.F(" steps %d to %d, %s", first, last, source.Count(messages, "message")),
	})
}

func stepRow(s Scene, n, whereWidth int) list.Row {
	b := s.Session.Branch()
	var signs canvas.Line
	for _, m := range s.Session.MarksAt(n) {
		signs = append(signs, canvas.Good.F("◆ %s ", m.Name))
	}
	for _, other := range s.Session.Branches() {
		if leavesAfter(other, b, n) {
			signs = append(signs, canvas.Changed.F("├%d ", other.ID))
		}
	}
	number := canvas.Dim.F("%*d t%-*d ", digits(b.Len()), n, digits(b.Time(b.Len())), b.Time(n))
	line := append(canvas.Line{number}, stepText(s, n, whereWidth)...)
	line = slices.Insert(line, len(line)-1, signs...) // before what the step did, so that the columns stay in line
	row := stateRow(s, n, n == s.Session.Cursor(), line)
	if n > 0 {
		row.Full = func() string { return stepInFull(s, n) }
	}
	return row
}

func stepInFull(s Scene, n int) string {
	b := s.Session.Branch()
	before, after, err := s.Session.Around(n)
	if err != nil {
		return err.Error()
	}
	step := b.Step(n)
	title := fmt.Sprintf("step %d, time %d: %s", n, b.Time(n), describe.Step(s.Net, step))
	if site := s.Net.Site(step.Move); site != nil {
		title += "\n" + site.At.Phrase()
	}
	return title + "\n\n" + describe.EffectInFull(s.Net, step, before, after)
}

// leavesAfter reports whether a branch has state n in common with b, and goes on from there with a step of its own.
func leavesAfter(other, b *history.Branch, n int) bool {
	if other == b || other.Len() <= n {
		return false
	}
	shared := other.Owner(n) == b.Owner(n)
	goesOn := other.Owner(n+1) == other
	followed := n < b.Len() && b.Owner(n+1) == other
	return shared && goesOn && !followed
}

// stepText says who took step n, and what it did.
func stepText(s Scene, n, whereWidth int) canvas.Line {
	if n == 0 {
		return canvas.Line{canvas.Plain.Of("start  "), canvas.Dim.Of(s.Session.Scenario.Title)}
	}
	did, err := describe.Did(s.Session, n)
	if err != nil {
		did = err.Error()
	}
	move := s.Session.Branch().Move(n)
	if !move.Kind.OfProcess() {
		return canvas.Line{canvas.Bold.F("%s ", describe.Move(s.Net, move)), canvas.Plain.Of(did)}
	}
	return canvas.Line{
		canvas.Bold.Of(s.Net.Nodes[move.Node] + " "),
		canvas.Accent.F("%-*s ", whereWidth, s.Net.Where(move)),
		canvas.Plain.Of(did),
	}
}

// stateRow makes a row that stands for state n of the branch.
func stateRow(s Scene, n int, here bool, line canvas.Line) list.Row {
	sign := canvas.Accent.Of("  ")
	if here {
		sign.Text = "» "
	} else if n > s.Session.Cursor() {
		line = line.In(canvas.Dim)
	}
	row := list.Row{Line: append(canvas.Line{sign}, line...), Acts: onPlace(command.AtStep(n))}
	if n > 0 {
		row.Acts[list.Why] = Run{command.WhyStep{N: n}}
		if site := s.Net.Site(s.Session.Branch().Move(n)); site != nil {
			row.At = site.At
		}
	}
	return row
}

// onPlace returns what the keys do on a row that stands for a state.
func onPlace(place command.Place) list.Acts {
	return list.Acts{
		list.Choose:  Run{command.Goto{Place: place}},
		list.Compare: Run{command.Diff{Place: place}},
	}
}

func digits(n int) int { return len(strconv.Itoa(n)) }
