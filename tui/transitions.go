package tui

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
)

// transitions lists what can happen, and previews the selected one.
func (a *app) transitions(p *pane, w, h int) list {
	moves := a.scene.moves
	l := list{n: len(moves), home: a.preferred, hints: "↑↓ select · w why · b break · c continue · d decide · s save · tab next pane"}
	if a.width >= 140 { // the footer has those
		l.hints = "space takes the first option · w why · v views all of a row · / filters, also by node · z zooms"
	} else {
		l.about = a.Scenario.Name
	}
	if len(moves) == 0 {
		cause := a.scene.err
		if cause == nil {
			cause = a.Deadlock()
		}
		var rows []row
		for _, line := range canvas.Wrap(cause.Error(), w) {
			rows = append(rows, row{line: canvas.Line{canvas.Bad.Of(line)}, full: cause.Error})
		}
		return list{hints: "← goes back · v shows all"}.of(rows)
	}
	nameWidth, whereWidth := 1, 1
	for _, move := range moves {
		nameWidth, whereWidth = max(nameWidth, canvas.Width(a.Net.Nodes[move.Node])), max(whereWidth, canvas.Width(a.Net.Where(move)))
	}
	l.row = func(i int) row {
		move := moves[i]
		r := row{acts: acts{choose: func() { a.take(i) }}, full: func() string {
			return fmt.Sprintf("%s\n%s\n\n%s", console.Title(a.Net, move), a.Label(move), strings.Join(a.preview(move), "\n"))
		}}
		site := a.Net.Site(move)
		if r.line = (canvas.Line{canvas.Bold.F("%s ", move.Kind), canvas.Plain.Of(a.Label(move))}); site != nil {
			r.line = canvas.Line{
				canvas.Bold.Of(canvas.Fit(a.Net.Nodes[move.Node], nameWidth+1)),
				canvas.Accent.Of(canvas.Fit(a.Net.Where(move), whereWidth+1)),
				r.line[1],
			}
			r.acts[why] = a.runs("why %s %s", a.Net.Addr(int(move.Node)), site)
			r.acts[breakHere] = func() { a.toggleBreak(debug.Line{Process: site.Process, Number: site.Line}) }
		}
		return r
	}
	l.onCursor = func(i int) {
		if a.preferred, p.list.foot = i, a.previewLines(moves[i], w, h); moves[i].Kind < awn.Tick {
			a.selectNode(moves[i].Home())
			a.panes[sourcePane].refresh()
		}
	}
	if p.filter != "" {
		l = a.filterMoves(p, l)
	}
	l.foot = a.previewLines(moves[a.preferred], w, h)
	return l
}

// filterMoves keeps the transitions of the node that the filter names, or else those
// that mention it. It sees to it that the selected transition is among them, if any is.
func (a *app) filterMoves(p *pane, l list) list {
	node, unnamed := a.Net.Node(p.filter)
	kept := make([]bool, l.n)
	for i, move := range a.scene.moves {
		if unnamed == nil {
			kept[i] = move.Kind != awn.Tick && int(move.Node) == node
		} else {
			kept[i] = p.matches(l.row(i).line.String())
		}
	}
	if first := slices.Index(kept, true); first >= 0 && !kept[a.preferred] {
		a.preferred, l.home = first, first
	}
	return l.where(func(i int) bool { return kept[i] })
}

// preview says what a move would do with its first option.
func (a *app) preview(move awn.Move) []string {
	to, e, err := a.Preview(awn.Step{Move: move})
	if err != nil {
		return []string{"it would fail: " + err.Error()}
	}
	phrases := debug.Effects(a.Net, e.Step, a.scene.now, to)
	switch ignored, _ := a.Machine().Ignored(move); {
	case move.Kind == awn.Tick:
		obstacles, _ := a.Machine().Obstacles() // Enabled has met any error already
		return append([]string{"nothing else can happen, so time passes"}, append(phrases[1:], obstacles...)...)
	case move.Kind == awn.Deliver:
		phrases = append(phrases, "delivers "+e.Msg.Brief(200))
	case ignored:
		phrases = append(phrases, "the model will ignore this pick")
	case phrases == nil:
		phrases = []string{"changes no variable"}
	}
	if site := a.Net.Site(move); site != nil && remark(site) != "" {
		phrases = append([]string{strings.TrimSuffix(remark(site), ".")}, phrases...)
	}
	if at := to.Proc(int(move.Node), int(move.Proc)).At; move.Kind < awn.Tick && at.Process != a.Net.Site(move).Process {
		phrases = append(phrases, "then "+at.Process.Name)
	}
	return phrases
}

// remark returns the comment on the line above a guard or a receive that begins its line, or "".
func remark(s *awn.Site) string {
	line := s.At.File.Line(s.At.Line())
	comment, ok := strings.CutPrefix(strings.TrimSpace(s.At.File.Line(s.At.Line()-1).Text()), "--")
	if !ok || !s.IsGuard() && !s.IsReceive() || strings.TrimSpace(line.File.Text[line.Start:s.At.Start]) != "" {
		return ""
	}
	return strings.TrimSpace(comment)
}

func (a *app) previewLines(move awn.Move, w, h int) (lines []canvas.Line) {
	room := max(2, min(h-len(a.scene.moves)-1, 6))
	wrapped := canvas.Wrap("⇒ "+strings.Join(a.preview(move), "; "), w)
	if len(wrapped) > room {
		wrapped = append(wrapped[:room-1], strings.Join(wrapped[room-1:], ""))
	}
	for _, text := range wrapped {
		lines = append(lines, canvas.Line{canvas.Changed.Of(text)})
	}
	return lines
}

// take takes a transition, or lets the user pick among its options.
func (a *app) take(i int) {
	if picks, err := a.Machine().Options(a.scene.moves[i], 2); len(picks) == 1 && err == nil {
		a.run(fmt.Sprint("take ", i+1))
	} else {
		a.openOptions(i)
	}
}

func (a *app) takeFirst() { a.run(fmt.Sprint("take ", a.preferred+1)) }

// next runs the node of the selected transition.
func (a *app) next() {
	if moves := a.scene.moves; len(moves) > 0 && moves[a.preferred].Kind < awn.Tick {
		a.run("next " + a.Net.Addr(int(moves[a.preferred].Node)).String() + " along")
	} else {
		a.run("next along")
	}
}

func (a *app) toggleBreak(line debug.Line) {
	if i := slices.IndexFunc(a.Stops, func(s debug.Stop) bool { return s.Line == line }); i >= 0 {
		a.run(fmt.Sprint("delete ", a.Stops[i].ID))
	} else {
		a.run("break " + line.String())
	}
}
