package pane

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// Below these widths, the Source pane saves room on indentation, and then on comments too.
const (
	roomyCode  = 100
	narrowCode = 60
)

// sourceLines shows the text of the process that control is in or, in its other modes, of the others.
func sourceLines(s Scene, look list.Look) list.List {
	running := s.Now.Proc(s.Process.Node, s.Process.Proc).At.Process
	all := s.Net.Processes
	process := all[(slices.Index(all, running)+look.Mode)%len(all)]
	l := list.List{
		About: process.Name,
		Hints: "▶ enabled ✗ false ▷ waits · enter takes · w why · b break · a next process",
		Acts:  list.Acts{list.OtherView: NextMode{}},
	}
	if process == running {
		l.About = fmt.Sprintf("%s in %s", s.Net.Nodes[s.Process.Node], process.Name)
	}

	m := newMargin(s)
	var rows []list.Row
	l.Home = -1
	for _, text := range describe.Source(process)[headerLines(process):] {
		if look.W < narrowCode && text.Number == 0 && !hasCode(text.Text) {
			continue
		}
		line := debug.Line{Process: process, Number: text.Number}
		_, signed := m.signs[line]
		selected := slices.Contains(m.moves[line], s.Transition)
		if selected || signed && l.Home < 0 {
			l.Home = len(rows)
		}
		rows = append(rows, list.Row{Line: m.draw(line, tighten(text.Text, look.W)), Acts: m.acts(s, line)})
	}
	return l.Of(rows...)
}

// A margin is what the Source pane has to say about the lines of a process on a node.
type margin struct {
	signs map[debug.Line]canvas.Span // of the lines at which it stands
	moves map[debug.Line][]int       // the enabled transitions that start at each
	stops map[debug.Line]bool        // the enabled breakpoints
}

func newMargin(s Scene) margin {
	m := margin{map[debug.Line]canvas.Span{}, map[debug.Line][]int{}, map[debug.Line]bool{}}
	proc := s.Now.Proc(s.Process.Node, s.Process.Proc)
	ready := s.ready(s.Process)
	for _, site := range proc.At.Alternatives() {
		line := lineOf(site)
		_, signed := m.signs[line]
		if proc.Sending != nil || ready[site] {
			m.signs[line] = canvas.Accent.Of("▷")
		} else if !signed {
			m.signs[line] = canvas.Bad.Of("✗")
		}
	}
	for i, move := range s.Moves {
		if site := startOf(s, move); site != nil {
			line := lineOf(site)
			m.moves[line] = append(m.moves[line], i)
			m.signs[line] = canvas.Good.Of("▶")
		}
	}
	for _, stop := range s.Session.Stops() {
		if !stop.Disabled {
			m.stops[stop.Line] = true
		}
	}
	return m
}

// draw returns a line's text with its margin.
func (m margin) draw(line debug.Line, text string) canvas.Line {
	stop := canvas.Bad.Of(" ")
	if m.stops[line] {
		stop.Text = "●"
	}
	sign, signed := m.signs[line]
	if !signed {
		sign = canvas.Plain.Of(" ")
	}
	style := canvas.Plain
	if m.moves[line] != nil {
		style = canvas.Bold
	}
	code, comment, commented := strings.Cut(text, "--")
	drawn := canvas.Line{stop, sign, canvas.Dim.F("%3.d ", line.Number), style.Of(code)}
	if commented {
		drawn = append(drawn, canvas.Dim.Of("--"+comment))
	}
	return drawn
}

// acts returns what the keys do on a line. Enter takes it if that can be done, and otherwise says why not.
func (m margin) acts(s Scene, line debug.Line) list.Acts {
	acts := list.Acts{}
	if line.Sites(s.Net.Model) != nil {
		why := Run{command.WhyLine{Node: s.node(s.Process.Node), Line: line}}
		acts[list.Why] = why
		acts[list.Choose] = why
		acts[list.Break] = toggleBreak(s, line)
	}
	if enabled := m.moves[line]; enabled != nil {
		acts[list.Choose] = Take{enabled[0]}
	}
	return acts
}

func lineOf(s *awn.Site) debug.Line { return debug.Line{Process: s.Process, Number: s.Line} }

// startOf returns where the process on show takes part in a move, or nil.
func startOf(s Scene, move awn.Move) *awn.Site {
	if move.Home() == s.Process {
		return s.Net.Site(move)
	}
	// A handover is the move of the process that receives. The one on its right sends.
	sender := awn.Home{Node: int(move.Node), Proc: int(move.Proc) + 1}
	if move.Kind != awn.Handover || sender != s.Process {
		return nil
	}
	passes, _ := s.Session.Machine().Passes(nil, awn.Step{Move: move}) // it is enabled
	for _, p := range passes {
		if p.Home == sender && p.Site.Action() == "send" {
			return p.Site
		}
	}
	return nil
}

// headerLines is 1 if a process's first line only names it, as the pane's title does, and otherwise 0.
func headerLines(p *awn.Process) int {
	if p.Lines[0] > p.At.Line() {
		return 1
	}
	return 0
}

func hasCode(line string) bool {
	code, _, _ := strings.Cut(line, "--")
	return strings.TrimSpace(code) != ""
}

// tighten narrows a line's indentation where room is short.
func tighten(line string, width int) string {
	const bodyIndent = 4
	code := strings.TrimLeft(line, " ")
	indent := max(0, len(line)-len(code)-bodyIndent)
	if width < roomyCode {
		indent /= 2
	}
	if width < narrowCode {
		indent /= 2
	}
	return strings.Repeat(" ", indent) + code
}
