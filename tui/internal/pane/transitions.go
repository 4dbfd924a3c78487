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

// transitions lists what can happen, and previews the selected one.
func transitions(s Scene, look list.Look) list.List {
	if len(s.Moves) == 0 {
		return standstill(s, look)
	}
	var widths moveWidths
	for _, move := range s.Moves {
		widths.name = max(widths.name, canvas.Width(s.Net.Nodes[move.Node]))
		widths.where = max(widths.where, canvas.Width(s.Net.Where(move)))
	}
	taken := onwards(s)
	l := list.List{
		Len:  len(s.Moves),
		Home: s.Transition,
		Row:  func(i int) list.Row { return transitionRow(s, i, widths, taken) },
		Foot: func(i int) []canvas.Line { return previewLines(s, s.Moves[i], look) },
	}
	if look.Wide { // the header has the scenario's name, and the footer the main keys
		l.Hints = "space takes the first option · w why · i definition · v views all of a row · / filters, also by node · z zooms"
	} else {
		l.About = s.Session.Scenario.Name
		l.Hints = "↑↓ select · w why · i definition · b break · c continue · d decide · tab pane"
	}
	if look.Filter != "" {
		return filterMoves(s, l, look.Filter)
	}
	return l
}

// standstill says why nothing can happen.
func standstill(s Scene, look list.Look) list.List {
	cause := s.Err
	if cause == nil {
		cause = s.Session.Deadlock()
	}
	var rows []list.Row
	for _, line := range wrapped(canvas.Bad, cause.Error(), look) {
		rows = append(rows, list.Row{Line: line, Full: cause.Error, At: describe.PlaceOf(cause)})
	}
	return list.List{Hints: "← goes back · v shows all"}.Of(rows...)
}

type moveWidths struct{ name, where int }

func transitionRow(s Scene, i int, widths moveWidths, taken []onward) list.Row {
	move := s.Moves[i]
	label := describe.Label(s.Session, move)
	row := list.Row{
		Line: canvas.Line{canvas.Bold.F("%s ", move.Kind), canvas.Plain.Of(label)},
		Acts: list.Acts{list.Choose: Take{i}, list.Visit: Point{i}},
		Full: func() string {
			return fmt.Sprintf("%s\n%s\n\n%s", describe.Move(s.Net, move), label, previewInFull(s, move))
		},
	}
	if move.Kind == awn.Newpkt {
		row.Line = canvas.Line{canvas.Bold.F("%s ", s.Net.Nodes[move.Node]), canvas.Plain.Of("is given " + label)}
	}
	if site := s.Net.Site(move); site != nil {
		row.Line = canvas.Line{
			canvas.Bold.Of(canvas.Fit(s.Net.Nodes[move.Node], widths.name+1)),
			canvas.Accent.Of(canvas.Fit(s.Net.Where(move), widths.where+1)),
			canvas.Plain.Of(label),
		}
		row.At = site.At
		row.Acts[list.Why] = Run{command.WhyLine{Node: s.node(int(move.Node)), Line: lineOf(site)}}
		row.Acts[list.Break] = toggleBreak(s, lineOf(site))
	}
	if others := branchesBy(taken, move); others != "" {
		row.Line = slices.Insert(row.Line, len(row.Line)-1, canvas.Changed.Of(others))
	}
	return row
}

// toggleBreak deletes the first breakpoint on a line, or sets one if there is none.
func toggleBreak(s Scene, line debug.Line) Run {
	for _, stop := range s.Session.Stops() {
		if stop.Line == line {
			return Run{command.Delete{ID: command.StopID(stop.ID)}}
		}
	}
	return Run{command.Break{Line: line}}
}

// filterMoves keeps the transitions of the node that the filter names, or else those
// that mention it. If the selected transition is not among them, their home is the first.
func filterMoves(s Scene, l list.List, filter list.Filter) list.List {
	node, err := s.Net.Node(string(filter))
	namesNode := err == nil
	kept := make([]bool, l.Len)
	for i, move := range s.Moves {
		if namesNode {
			kept[i] = isOn(move, node)
		} else {
			kept[i] = filter.Matches(l.Row(i).Line.String())
		}
	}
	if !kept[l.Home] {
		l.Home = slices.Index(kept, true)
	}
	return l.Where(func(i int) bool { return kept[i] })
}

// isOn reports whether a move happens on a node, as a tick never does.
func isOn(move awn.Move, node int) bool { return move.Kind != awn.Tick && int(move.Node) == node }

// previewLines fits the preview of a move into the room that the list leaves.
func previewLines(s Scene, move awn.Move, look list.Look) (lines []canvas.Line) {
	room := canvas.Clamp(look.H-len(s.Moves)-1, 2, 6)
	texts := look.Charset.Wrap("⇒ "+strings.Join(preview(s, move), "; "), look.W)
	if len(texts) > room {
		overlong := strings.Join(texts[room-1:], "") // so that it shows as cut short
		texts = append(texts[:room-1], overlong)
	}
	for _, text := range texts {
		lines = append(lines, canvas.Line{canvas.Changed.Of(text)})
	}
	return lines
}

// previewInFull is preview, and then its values in whole with the names of their fields.
func previewInFull(s Scene, move awn.Move) string {
	text := strings.Join(preview(s, move), "\n")
	to, effect, err := s.Session.Preview(awn.Step{Move: move})
	if err != nil || move.Kind == awn.Tick {
		return text
	}
	if whole := describe.EffectInFull(s.Net, effect.Step, s.Now, to); !strings.Contains(text, whole) {
		text += "\n\n" + whole
	}
	return text
}

// preview says what a move would do with its first option.
func preview(s Scene, move awn.Move) []string {
	to, effect, err := s.Session.Preview(awn.Step{Move: move})
	if err != nil {
		return []string{"it would fail: " + err.Error()}
	}
	phrases := debug.Effects(s.Net, effect.Step, s.Now, to)
	ignored, _ := s.Session.Machine().Ignored(move) // Preview has met any error already
	switch {
	case move.Kind == awn.Tick:
		obstacles, _ := s.Session.Machine().Obstacles() // and Enabled here
		besidesTime := phrases[1:]
		return slices.Concat([]string{"nothing else can happen, so time passes"}, besidesTime, obstacles)
	case move.Kind == awn.Deliver:
		phrases = append(phrases, "delivers "+effect.Msg.Brief(200))
	case ignored:
		phrases = append(phrases, "the model will ignore this pick")
	case phrases == nil:
		phrases = []string{"changes no variable"}
	}
	if !move.Kind.OfProcess() {
		return phrases
	}

	site := s.Net.Site(move)
	if comment := remark(site); comment != "" {
		phrases = slices.Insert(phrases, 0, strings.TrimSuffix(comment, "."))
	}
	if next := to.Proc(int(move.Node), int(move.Proc)).At.Process; next != site.Process {
		phrases = append(phrases, "then "+next.Name)
	}
	return phrases
}

// remark returns the comment on the line above a guard or a receive that begins its line, or "".
func remark(site *awn.Site) string {
	if !site.IsGuard() && !site.IsReceive() {
		return ""
	}
	file, n := site.At.File, site.At.Line()
	before := file.Text[file.Line(n).Start:site.At.Start]
	if strings.TrimSpace(before) != "" {
		return ""
	}
	above := strings.TrimSpace(file.Line(n - 1).Text())
	comment, isComment := strings.CutPrefix(above, "--")
	if !isComment {
		return ""
	}
	return strings.TrimSpace(comment)
}
