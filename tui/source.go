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

// sourceLines shows the text of the process that control is in or, in its other modes, of the others.
func (a *app) sourceLines(p *pane, w, _ int) list {
	at := a.scene.now.Proc(a.source.Node, a.source.Proc)
	all := a.Net.Processes
	process := all[(slices.Index(all, at.At.Process)+p.mode)%len(all)]
	signs, moves := a.lineSigns(at), a.lineMoves()
	stops := map[debug.Line]bool{}
	for _, s := range a.Stops {
		stops[s.Line] = stops[s.Line] || !s.Disabled
	}
	name := a.Net.Addr(a.source.Node)
	l := list{
		about: fmt.Sprintf("%s in %s", a.Net.Nodes[a.source.Node], process.Name), home: -1,
		hints: "▶ enabled ✗ false ▷ waits · enter takes · w why · b break · a next process",
		keys:  acts{otherView: func() { p.mode++; p.refresh() }},
	}
	if process != at.At.Process {
		l.about = process.Name
	}
	var rows []row
	for _, text := range console.Source(process)[headerLines(process):] {
		line := debug.Line{Process: process, Number: text.Number}
		sign, stop, code := canvas.Plain.Of(" "), canvas.Bad.Of(" "), tighten(text.Text, w)
		r := row{acts: acts{}}
		if known, ok := signs[line]; ok {
			sign = known
		}
		if enabled := moves[line]; enabled != nil {
			sign, r.acts[choose] = canvas.Good.Of("▶"), func() { a.take(enabled[0]) }
			if slices.Contains(enabled, a.preferred) {
				l.home = len(rows)
			}
		}
		if sign.Text != " " && l.home < 0 {
			l.home = len(rows)
		}
		if stops[line] {
			stop.Text = "●"
		}
		if line.Sites(a.Net.Model) != nil {
			r.acts[why], r.acts[breakHere] = a.runs("why %s %s", name, line), func() { a.toggleBreak(line) }
			if r.acts[choose] == nil {
				r.acts[choose] = r.acts[why]
			}
		}
		style := canvas.Plain
		if sign.Text == "▶" {
			style = canvas.Bold
		}
		code, comment, commented := strings.Cut(code, "--")
		if r.line = (canvas.Line{stop, sign, canvas.Dim.F("%3.d ", text.Number), style.Of(code)}); commented {
			r.line = append(r.line, canvas.Dim.Of("--"+comment))
		}
		if text.Number > 0 || w >= 60 || strings.TrimSpace(code) != "" { // in a small pane, comments cost too much
			rows = append(rows, r)
		}
	}
	return l.of(rows)
}

func lineOf(s *awn.Site) debug.Line { return debug.Line{Process: s.Process, Number: s.Line} }

// ready returns the sites that a process offers.
func (a *app) ready(h awn.Home) map[*awn.Site]bool {
	sites, _ := a.Machine().Ready(h) // the Transitions pane shows any error
	ready := map[*awn.Site]bool{}
	for _, s := range sites {
		ready[s] = true
	}
	return ready
}

// lineSigns marks the lines at which the pane's process stands: those that wait, and those that are false.
func (a *app) lineSigns(at *awn.Proc) map[debug.Line]canvas.Span {
	signs, ready := map[debug.Line]canvas.Span{}, a.ready(a.source)
	for _, s := range at.At.Alternatives() {
		if at.Sending != nil || ready[s] {
			signs[lineOf(s)] = canvas.Accent.Of("▷")
		} else if _, marked := signs[lineOf(s)]; !marked {
			signs[lineOf(s)] = canvas.Bad.Of("✗")
		}
	}
	return signs
}

// lineMoves returns the numbers of the enabled moves that start at each line of the pane's process.
func (a *app) lineMoves() map[debug.Line][]int {
	moves := map[debug.Line][]int{}
	for i, move := range a.scene.moves {
		if site := a.startOf(move); site != nil {
			moves[lineOf(site)] = append(moves[lineOf(site)], i)
		}
	}
	return moves
}

// startOf returns where the pane's process takes part in a move, or nil.
func (a *app) startOf(move awn.Move) *awn.Site {
	if move.Kind == awn.Handover && int(move.Node) == a.source.Node && int(move.Proc)+1 == a.source.Proc {
		passes, _ := a.Machine().Passes(nil, awn.Step{Move: move}) // it is enabled
		for _, p := range passes {
			if p.Home == a.source && p.Site.Action() == "send" {
				return p.Site
			}
		}
	}
	if move.Home() != a.source {
		return nil
	}
	return a.Net.Site(move)
}

// headerLines counts the lines of a process's definition that only name it, as the pane's title does.
func headerLines(p *awn.Process) int { return min(1, p.Lines[0]-p.At.Line()) }

// tighten narrows a line's indentation where room is short.
func tighten(line string, width int) string {
	code := strings.TrimLeft(line, " ")
	indent := max(0, len(line)-len(code)-4)
	if width < 100 {
		indent /= 2
	}
	if width < 60 {
		indent /= 2
	}
	return strings.Repeat(" ", indent) + code
}
