package pane

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
	"awndb/tui/internal/plot"
)

// network draws the topology, and lists the other nodes as the selected one's views have them.
func network(s Scene, look list.Look) list.List {
	sight := describe.See(s.Session, s.Node, awn.RoutesView, awn.MarkView, awn.LabelView)
	l := list.List{Head: networkHead(s, sight, look), Hints: "enter selects the node · x cuts or joins its link"}
	if s.Net.View(awn.RoutesView) != nil {
		l.Hints = "enter selects · w follows the route · o its origin · x cuts or joins the link"
	}

	var failures []list.Row
	for _, f := range sight.Faults {
		line := canvas.Line{canvas.Bad.Of("✗ " + source.Cause(f.Err))}
		failures = append(failures, list.Row{Line: line, Full: f.Err.Error, Acts: list.Acts{list.Choose: ShowAll{}}})
	}
	others := s.charted().othersOf(s.Node)
	return l.Joining([]list.List{
		list.List{}.Of(failures...),
		{Len: len(others), Row: func(i int) list.Row { return nodeRow(s, sight, others[i]) }},
	})
}

// networkHead returns the drawing, with the selected node's labels below it.
func networkHead(s Scene, sight describe.Sight, look list.Look) []canvas.Line {
	const tall = 9 // a pane with that many lines keeps a third of them for its rows
	room := look.H
	switch {
	case look.H >= tall:
		room -= look.H / 3
	case look.Focused || sight.Faults != nil:
		room--
	}
	var caption []canvas.Line
	if sight.Labels != nil && room > 1 {
		caption = []canvas.Line{{canvas.Accent.F("%s ", s.Net.Nodes[s.Node]), canvas.Plain.Of(labelText(sight))}}
	}

	names := drawnNames(s, look.W)
	picture := plot.Picture{
		Neighbours: s.charted().neighbours,
		Places:     s.charted().places,
		Selected:   s.Node,
		Chosen:     slices.Collect(maps.Keys(sight.Marks)),
		Metric:     s.metric,
		Sending:    s.isSending,
		Name:       func(node int) canvas.Span { return canvas.Bold.Of(names[node]).On(s.selects(node)) },
	}
	head := append(picture.Draw(look.W, room-len(caption)), caption...)
	if len(head)+3 < look.H {
		head = append(head, nil) // a blank line above the rows
	}
	return head
}

// drawnNames returns what the drawing calls the nodes: "A:3" for A with 3 as
// its first label or, where the whole network would then not fit, only "A".
func drawnNames(s Scene, width int) []string {
	view := s.Net.View(awn.LabelView)
	if view == nil {
		return s.Net.Nodes
	}
	columns := 3 // a drawing needs room for that many
	for _, place := range s.charted().places {
		columns = max(columns, place.X+1)
	}
	const around = 3 // cells: the parentheses, and a link to the next column
	longest := (width+1)/columns - around

	names := slices.Clone(s.Net.Nodes)
	for node := range names {
		label, err := s.Session.Machine().See(view, node)
		if err == nil && label.Defined() { // the node's row has any error
			names[node] += ":" + describe.Cell(label)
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

// nodeRow says how the selected node, whose sight is given, stands to another, and how that one is labelled.
func nodeRow(s Scene, sight describe.Sight, node int) list.Row {
	row := list.Row{
		ID:   fmt.Sprint(s.Node, " to ", node),
		Acts: list.Acts{list.Choose: Select{node}, list.Remove: Run{command.Relink(s.Net, awn.Connect, s.Selected(), s.node(node), false)}},
	}
	var relation canvas.Line
	routes := sight.RoutesTo(node)
	hasRoutes := s.Net.View(awn.RoutesView) != nil
	if hasRoutes {
		relation = append(relation, routeText(s, routes, sight.Fails(awn.RoutesView)))
		row.Acts[list.Why] = Run{command.Route{From: s.Selected(), To: s.node(node)}}
	}
	if len(routes) > 0 {
		row.Acts[list.Origin] = Prepare(func() (command.Command, error) {
			return command.OriginOfRoute(s.Session, s.Node, routes[0])
		})
	}
	if marks := sight.Marks[node]; marks != nil {
		relation = append(relation, canvas.Good.Of(strings.Join(marks, " ")))
	}
	if there, back := s.metric(s.Node, node), s.metric(node, s.Node); there > 0 || back > 0 {
		relation = append(relation, canvas.Dim.Of(linkText(there, back)))
		row.Acts[list.Remove] = Run{command.Relink(s.Net, awn.Disconnect, s.Selected(), s.node(node), false)}
	}

	name := canvas.Bold.Of(s.Net.Nodes[node])
	row.Line = canvas.Line{name}
	for _, span := range byWeight(relation, labelsOf(s, node), hasRoutes) {
		span.Text = " " + span.Text
		row.Line = append(row.Line, span)
	}
	return row
}

// byWeight joins a node's relation to the selected one and its own labels. What matters more
// comes first, where a narrow pane still shows it: the relation if it has a route, else the labels.
func byWeight(relation, labels canvas.Line, hasRoutes bool) canvas.Line {
	switch {
	case labels == nil || relation == nil:
		return slices.Concat(labels, relation)
	case hasRoutes:
		return slices.Concat(relation, canvas.Line{canvas.Dim.Of("· its")}, labels)
	}
	return slices.Concat(labels, canvas.Line{canvas.Dim.Of("·")}, relation)
}

// labelsOf returns a node's labels, with a ? for each that fails. The cause shows when that node is selected.
func labelsOf(s Scene, node int) (labels canvas.Line) {
	own := describe.See(s.Session, node, awn.LabelView)
	if own.Labels != nil {
		labels = append(labels, canvas.Plain.Of(labelText(own)))
	}
	for _, f := range own.Faults {
		labels = append(labels, canvas.Bad.F("%s ?", f.View.Name))
	}
	return labels
}

func routeText(s Scene, routes []describe.Route, unknown bool) canvas.Span {
	switch {
	case unknown:
		return canvas.Bad.Of("route ?")
	case len(routes) == 0:
		return canvas.Dim.Of("no route")
	}
	var texts []string
	for _, r := range routes {
		texts = append(texts, fmt.Sprintf("via %s, %s", s.Net.Nodes[r.Next], r.Cost))
	}
	return canvas.Plain.Of(strings.Join(texts, " or "))
}

func linkText(there, back int64) string {
	switch {
	case there == 0:
		return fmt.Sprint("link ← ", back)
	case back == 0:
		return fmt.Sprint("link → ", there)
	case there == back:
		return fmt.Sprint("link ", there)
	}
	return fmt.Sprintf("link %d/%d", there, back)
}

// metric returns the metric of a link that is up, or 0.
func (s Scene) metric(from, to int) int64 {
	if !s.Now.Range(from).Has(s.Net.Addr(to)) {
		return 0
	}
	return s.Now.Metric(from, to)
}

func (s Scene) isSending(node int) bool {
	for proc := range s.Net.Width() {
		if s.Now.Proc(node, proc).Sending != nil {
			return true
		}
	}
	return false
}
