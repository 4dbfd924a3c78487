package pane

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// A routeTable has a row for each other node: the selected node's route and link to it,
// which of the selected node's views mark that link, and the other node's own labels.
type routeTable struct {
	Scene
	sight   describe.Sight
	charset *canvas.Charset
	others  []int
	columns []routeColumn
	omitted bool // some columns have no room
}

type routeColumn struct {
	head  string
	cell  func(node int) canvas.Span
	width int
}

func newRouteTable(s Scene, sight describe.Sight, look list.Look) *routeTable {
	t := &routeTable{Scene: s, sight: sight, charset: look.Charset, others: s.charted().othersOf(s.Node)}
	name := routeColumn{head: "to", cell: func(node int) canvas.Span { return canvas.Bold.Of(s.Net.Nodes[node]) }}
	relation := append([]routeColumn{{head: "link", cell: t.link}}, t.viewColumns(awn.MarkView)...)
	labels := t.viewColumns(awn.LabelView)

	// What matters more comes first, where a narrow pane still shows it.
	if s.Net.View(awn.RoutesView) == nil {
		t.columns = slices.Concat([]routeColumn{name}, labels, relation)
	} else {
		route := []routeColumn{name, {head: "via", cell: t.via}, {head: "cost", cell: t.cost}}
		t.columns = slices.Concat(route, relation, labels, []routeColumn{{head: "breaks", cell: t.breaks}})
	}
	t.measure()
	if !look.Focused { // with the focus, < and > scroll to the others
		t.keepWithin(look.W)
	}
	return t
}

func (t *routeTable) measure() {
	const sampled = 100
	for k := range t.columns {
		c := &t.columns[k]
		c.width = canvas.Width(c.head)
		for _, node := range t.others[:min(len(t.others), sampled)] {
			c.width = max(c.width, canvas.Width(t.charset.Spell(c.cell(node).Text)))
		}
	}
}

// keepWithin leaves out the columns that do not fit a width whole, with the sign before them and a "…" after.
func (t *routeTable) keepWithin(width int) {
	used := canvas.Width("✗ ")
	for k, c := range t.columns {
		used += c.width + 1 // with the space after it
		needed := used + canvas.Width("…")
		if k == len(t.columns)-1 {
			needed = used - 1 // nothing comes after the last
		}
		if k > 0 && needed > width {
			t.columns, t.omitted = t.columns[:k], true
			return
		}
	}
}

func (t *routeTable) viewColumns(role awn.ViewRole) (columns []routeColumn) {
	for _, view := range t.Net.Views {
		switch {
		case view.Role != role:
		case role == awn.MarkView:
			columns = append(columns, routeColumn{head: view.Name, cell: func(node int) canvas.Span { return t.mark(view, node) }})
		default:
			label := func(node int) canvas.Span { return t.label(view, node) }
			columns = append(columns, routeColumn{head: "its " + view.Name, cell: label})
		}
	}
	return columns
}

func (t *routeTable) via(node int) canvas.Span {
	if t.sight.Fails(awn.RoutesView) {
		return canvas.Bad.Of("?")
	}
	var hops []string
	for _, r := range t.sight.RoutesTo(node) {
		hops = append(hops, t.Net.Nodes[r.Next])
	}
	if hops == nil {
		return canvas.Dim.Of("–")
	}
	return canvas.Plain.Of(strings.Join(hops, ","))
}

func (t *routeTable) cost(node int) canvas.Span {
	var costs []string
	for _, r := range t.sight.RoutesTo(node) {
		costs = append(costs, r.Cost.String())
	}
	return canvas.Plain.Of(strings.Join(costs, ","))
}

// link gives the metrics there and back.
func (t *routeTable) link(node int) canvas.Span {
	there, back := t.metric(t.Node, node), t.metric(node, t.Node)
	switch {
	case there == 0 && back == 0:
		return canvas.Span{}
	case there == 0:
		return canvas.Dim.F("←%d", back)
	case back == 0:
		return canvas.Dim.F("→%d", there)
	case there == back:
		return canvas.Dim.F("↔%d", there)
	}
	return canvas.Dim.F("→%d ←%d", there, back)
}

func (t *routeTable) mark(view *awn.View, node int) canvas.Span {
	if slices.Contains(t.sight.Marks[node], view.Name) {
		return canvas.Good.Of("✓")
	}
	return canvas.Dim.Of("·")
}

// label returns a label of a node, or ? if that fails. The cause shows when that node is selected.
func (t *routeTable) label(view *awn.View, node int) canvas.Span {
	v, err := t.Session.Machine().See(view, node)
	switch {
	case err != nil:
		return canvas.Bad.Of("?")
	case !v.Defined():
		return canvas.Span{}
	}
	return canvas.Plain.Of(describe.Cell(v))
}

// breaks names the properties that the route to a node breaks. That a missing one is not optimal either goes without saying.
func (t *routeTable) breaks(node int) canvas.Span {
	broken := t.Session.Machine().Breaks(t.Node, node)
	if slices.Contains(broken, "discovered") {
		return canvas.Changed.Of("discovered")
	}
	return canvas.Changed.Of(strings.Join(broken, ", "))
}

// pad returns a cell with the room after it. It may not have been among those that were measured.
func (t *routeTable) pad(cell canvas.Span, width int) canvas.Span {
	cell.Text = t.charset.Spell(cell.Text)
	cell.Text = canvas.Fit(cell.Text, max(width, canvas.Width(cell.Text))+1)
	return cell
}

func (t *routeTable) heads() canvas.Line {
	line := canvas.Line{canvas.Plain.Of("  ")}
	for _, c := range t.columns {
		line = append(line, t.pad(canvas.Dim.Of(c.head), c.width))
	}
	if t.omitted {
		line = append(line, canvas.Dim.Of("…"))
	}
	return line
}

func (t *routeTable) row(i int) list.Row {
	node := t.others[i]
	sign := canvas.Changed.Of("  ")
	if t.breaks(node).Text != "" {
		sign.Text = "✗ "
	}
	line := canvas.Line{sign}
	for _, c := range t.columns {
		line = append(line, t.pad(c.cell(node), c.width))
	}
	full := func() (text string) {
		for _, c := range t.columns {
			text += fmt.Sprintf("%-16s %s\n", c.head, c.cell(node).Text)
		}
		return text
	}
	return list.Row{ID: fmt.Sprint(t.Node, " to ", node), Name: t.Net.Nodes[node], Line: line, Full: full, Acts: t.acts(node)}
}

func (t *routeTable) acts(node int) list.Acts {
	self, other := t.Selected(), t.node(node)
	change := func(isUp, oneway bool) Run {
		if isUp {
			return Run{command.Relink(t.Net, awn.Disconnect, self, other, oneway)}
		}
		return Run{command.Relink(t.Net, awn.Connect, self, other, oneway)}
	}
	there, back := t.metric(t.Node, node) > 0, t.metric(node, t.Node) > 0
	acts := list.Acts{list.Choose: Select{node}, list.Remove: change(there || back, false), list.OneWay: change(there, true)}
	if t.Net.View(awn.RoutesView) != nil {
		acts[list.Why] = Run{command.Route{From: self, To: other}}
	}
	if routes := t.sight.RoutesTo(node); len(routes) > 0 {
		acts[list.Origin] = Prepare(func() (command.Command, error) { return command.OriginOfRoute(t.Session, t.Node, routes[0]) })
	}
	return acts
}
