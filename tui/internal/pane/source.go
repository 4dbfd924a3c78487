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
	"awndb/tui/internal/session"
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
		Hints: "enter takes · w why · i definition · b break · E edit · a next process",
		Acts:  list.Acts{list.OtherView: NextMode{}},
	}
	if process == running {
		l.About = fmt.Sprintf("%s in %s", s.Net.Nodes[s.Process.Node], process.Name)
	}

	m := newMargin(s, look)
	if m.coverage == nil && look.Focused {
		l.Hints += " · % counts"
	}
	var rows []list.Row
	l.Home = -1
	for i, text := range describe.Source(process)[headerLines(process):] {
		if look.W < narrowCode && text.Number == 0 && !hasCode(text.Text) {
			continue
		}
		line := debug.Line{Process: process, Number: text.Number}
		_, signed := m.signs[line]
		selected := slices.Contains(m.moves[line], s.Transition)
		if selected || signed && l.Home < 0 {
			l.Home = len(rows)
		}
		code := describe.NewCodeLine(process.At.File, process.At.Line()+headerLines(process)+i)
		rows = append(rows, list.Row{
			Name: lineName(line, code),
			Line: m.draw(s, line, code, look.W),
			Full: func() string { return code.Code.Text() },
			At:   code.Code,
			Acts: m.acts(s, line),
		})
	}
	return l.Of(rows...)
}

// lineName is PROCESS:LINE or, for a line without a number, its place in the file.
func lineName(line debug.Line, code describe.CodeLine) string {
	if line.Number == 0 {
		return fmt.Sprint("line ", code.Code.Line())
	}
	return line.String()
}

// A margin is what the Source pane has to say about the lines of a process on a node.
type margin struct {
	signs map[debug.Line]canvas.Span // of the lines at which it stands
	moves map[debug.Line][]int       // the enabled transitions that start at each
	stops map[debug.Line]bool        // the enabled breakpoints

	coverage *session.Coverage // nil if the counts are not shown
}

// coverageFor returns the counts if there is room for them, and they take little work. After a long run, % makes them.
func coverageFor(s Scene, look list.Look) *session.Coverage {
	const (
		narrowest = 50
		aside     = 8_000 // steps to replay for a pane without the focus
		inFocus   = 50_000
	)
	switch {
	case look.W < narrowest:
		return nil
	case look.Focused:
		return s.Session.QuickCoverage(inFocus)
	}
	return s.Session.QuickCoverage(aside)
}

func newMargin(s Scene, look list.Look) margin {
	m := margin{map[debug.Line]canvas.Span{}, map[debug.Line][]int{}, map[debug.Line]bool{}, coverageFor(s, look)}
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
func (m margin) draw(s Scene, line debug.Line, code describe.CodeLine, width int) canvas.Line {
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
	indent := strings.Repeat(" ", tighten(code.Indent, width))
	margin := canvas.Line{m.count(line), stop, sign, canvas.Dim.F("%3.d %s", line.Number, indent)}
	return append(margin, s.library.highlight(code.Code, style)...)
}

// count says how often a line has been passed, in five cells, unless no line does.
func (m margin) count(line debug.Line) canvas.Span {
	if m.coverage == nil {
		return canvas.Span{}
	}
	count, counted := m.coverage.Count(line)
	switch {
	case !counted:
		return canvas.Dim.Of("     ")
	case count >= 1e6:
		return canvas.Dim.F("%3dM×", count/1e6)
	case count >= 1e4:
		return canvas.Dim.F("%3dk×", count/1e3)
	}
	return canvas.Dim.F("%4d×", count)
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
func tighten(indent, width int) int {
	const bodyIndent = 4
	indent = max(0, indent-bodyIndent)
	if width < roomyCode {
		indent /= 2
	}
	if width < narrowCode {
		indent /= 2
	}
	return indent
}
