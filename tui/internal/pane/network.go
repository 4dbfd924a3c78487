package pane

import (
	"maps"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
	"awndb/tui/internal/plot"
)

// network draws the topology above the selected node's route table. While it has
// the focus, the drawing and the foot have the path of the route that is selected.
func network(s Scene, look list.Look) list.List {
	sight := describe.See(s.Session, s.Node, awn.RoutesView, awn.MarkView, awn.LabelView)
	table := newRouteTable(s, sight, look)
	l := list.List{Hints: "enter selects the node · x cuts or joins its link · O one way"}
	if s.Net.View(awn.RoutesView) != nil {
		l.Hints = "↑↓ draws a route · w why · o its origin · enter selects · x cuts · O one way"
	}
	if len(table.others) > 0 {
		l.Head = []canvas.Line{table.heads()}
	}

	var failures []list.Row
	for _, f := range sight.Faults {
		failures = append(failures, list.Row{
			Line: canvas.Line{canvas.Bad.Of("✗ " + source.Cause(f.Err))},
			Full: f.Err.Error,
			At:   describe.PlaceOf(f.Err),
			Acts: list.Acts{list.Choose: ShowAll{}},
		})
	}
	m := networkMap{Scene: s, sight: sight, look: look}
	destination := func(cursor int) int {
		if cursor < len(failures) || !look.Focused {
			return noNode
		}
		return table.others[cursor-len(failures)]
	}
	l.Top = func(cursor int) []canvas.Line { return m.drawing(destination(cursor), len(table.others)) }
	l.Foot = func(cursor int) []canvas.Line { return m.paths(destination(cursor)) }
	return l.Joining([]list.List{list.List{}.Of(failures...), {Len: len(table.others), Row: table.row}})
}

const noNode = -1

// A networkMap draws the network as the selected node sees it.
type networkMap struct {
	Scene
	sight describe.Sight
	look  list.Look
}

// journey follows the route to a node. It is not ok if that is noNode, or the model has no routes to follow.
func (m networkMap) journey(to int) (j awn.Journey, ok bool) {
	if to == noNode {
		return j, false
	}
	j, err := m.Session.Machine().Follow(m.Node, to) // the rows have any error of a view
	return j, err == nil
}

func (m networkMap) picture(names []string) *plot.Picture {
	return &plot.Picture{
		Neighbours: m.charted().neighbours,
		Places:     m.charted().places,
		Uniform:    m.charted().uniform,
		Selected:   m.Node,
		Metric:     m.metric,
		Sending:    m.isSending,
		Name:       func(node int) canvas.Span { return canvas.Bold.Of(names[node]).On(m.selects(node)) },
	}
}

// drawing returns the map with the path to a node, and the selected node's labels below it. It leaves room for some rows.
func (m networkMap) drawing(to, rows int) []canvas.Line {
	const tall = 9 // a pane with that many lines keeps a third of them for its rows
	room := m.look.H
	switch {
	case m.look.H >= tall:
		room -= 1 + min(rows, m.look.H/3) + m.footLines()
	case m.look.Focused || m.sight.Faults != nil:
		room -= 2
	}
	var caption []canvas.Line
	if m.sight.Labels != nil && room > 1 {
		caption = []canvas.Line{{canvas.Accent.F("%s ", m.Net.Nodes[m.Node]), canvas.Plain.Of(labelText(m.sight))}}
	}

	picture := m.picture(drawnNames(m.Scene, m.look))
	j, hasPath := m.journey(to)
	picture.Path, picture.Best = j.Path, j.Best
	if !hasPath || m.look.Charset == nil { // ASCII has only one kind of heavy line
		picture.Chosen = slices.Collect(maps.Keys(m.sight.Marks))
	}
	lines := append(picture.Draw(m.look.W, room-len(caption)), caption...)
	if len(lines)+1+rows+m.footLines() < m.look.H {
		lines = append(lines, nil) // a blank line above the table
	}
	return lines
}

// footLines is the room that the drawing leaves for the paths, so that it does not jump as the cursor moves.
func (m networkMap) footLines() int {
	if !m.look.Focused || m.Net.View(awn.RoutesView) == nil {
		return 0
	}
	return 2
}

// paths spells out the route to a node, and the best path if that is another.
func (m networkMap) paths(to int) []canvas.Line {
	j, ok := m.journey(to)
	if !ok {
		return nil
	}
	picture := m.picture(m.Net.Nodes)
	spell := func(label string, chain canvas.Line, about string) []canvas.Line {
		line := slices.Concat(canvas.Line{canvas.Dim.Of(label + " ")}, chain, canvas.Line{canvas.Plain.Of("  " + about)})
		return m.look.Charset.Line(line).Wrap(m.look.W, "     ")
	}
	lines := spell("path", picture.Chain(j.Path, false), describe.Ending(m.Net, j, to))
	if j.Best != nil && !describe.IsBest(j) {
		lines = append(lines, spell("best", picture.Chain(j.Best, true), describe.BestCost(m.Net, j))...)
	}
	return lines
}

// drawnNames returns what the drawing calls the nodes: "A:3" for A with 3 as
// its first label or, where the whole network would then not fit, only "A".
func drawnNames(s Scene, look list.Look) []string {
	view := s.Net.View(awn.LabelView)
	if view == nil {
		return s.Net.Nodes
	}
	columns := 3 // a drawing needs room for that many
	for _, place := range s.charted().places {
		columns = max(columns, place.X+1)
	}
	const around = 3 // cells: the parentheses, and a link to the next column
	longest := (look.W+1)/columns - around

	names := slices.Clone(s.Net.Nodes)
	for node := range names {
		label, err := s.Session.Machine().See(view, node)
		if err == nil && label.Defined() { // the node's row has any error
			names[node] += ":" + look.Charset.Spell(describe.Cell(label))
		}
		if canvas.Width(names[node]) > longest {
			return s.Net.Nodes
		}
	}
	return names
}

func labelText(sight describe.Sight) string {
	var texts []string
	for _, label := range sight.Labels {
		texts = append(texts, label.String())
	}
	return strings.Join(texts, ", ")
}

// metric returns the metric of a link that is up, or 0.
func (s Scene) metric(from, to int) int64 {
	if !s.Now.Range(from).Has(s.Net.Addr(to)) {
		return 0
	}
	return s.Now.Metric(from, to)
}

func (s Scene) isSending(node int) bool {
	for proc := range s.Net.Runs(node).Roots {
		if s.Now.Proc(node, proc).Sending != nil {
			return true
		}
	}
	return false
}
