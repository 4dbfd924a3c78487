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
	ready, _ := a.Machine().Ready(a.source) // the Transitions pane shows any error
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
		for _, s := range at.At.Alternatives() {
			if line.Has(s) && (at.Sending != nil || slices.Contains(ready, s)) {
				sign = canvas.Accent.Of("▷")
			} else if line.Has(s) && sign.Text == " " {
				sign = canvas.Bad.Of("✗")
			}
		}
		for i, move := range slices.Backward(a.scene.moves) {
			if a.passes(move, line) {
				sign, r.acts[choose] = canvas.Good.Of("▶"), func() { a.take(i) }
				if i == a.preferred {
					l.home = len(rows)
				}
			}
		}
		if sign.Text != " " && l.home < 0 {
			l.home = len(rows)
		}
		if slices.ContainsFunc(a.Stops, func(s debug.Stop) bool { return s.Line == line && !s.Disabled }) {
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

// passes reports whether a move starts at a line of the process that the pane follows.
func (a *app) passes(move awn.Move, line debug.Line) bool {
	if int(move.Node) != a.source.Node || move.Kind >= awn.Tick {
		return false
	} else if move.Kind == awn.Handover && int(move.Proc)+1 == a.source.Proc {
		passes, _ := a.Machine().Passes(nil, awn.Step{Move: move}) // it is enabled
		return slices.ContainsFunc(passes, func(p awn.Pass) bool { return p.Home == a.source && line.Has(p.Site) && p.Site.Action() == "send" })
	}
	return move.Home() == a.source && line.Has(a.Net.Site(move))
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
