package tui

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/value"
	"awndb/olsr"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/plot"
)

// A chart is where the nodes are drawn. It goes by the links of the start and
// of now together, so that cutting one moves nothing.
type chart struct {
	links      *awn.State
	neighbours [][]int
	places     []plot.Point
}

func (a *app) charted() *chart {
	c, now := &a.chart, a.scene.now
	if c.links != nil && c.links.SameLinks(now) {
		return c
	}
	c.links, c.neighbours = now, make([][]int, len(a.Net.Nodes))
	for from := range a.Net.Nodes {
		for to := range now.Range(from).Union(a.Net.Start.Range(from)).All() {
			c.neighbours[from], c.neighbours[to.Index()] = append(c.neighbours[from], to.Index()), append(c.neighbours[to.Index()], from)
		}
	}
	for i, near := range c.neighbours {
		slices.Sort(near)
		c.neighbours[i] = slices.Compact(near)
	}
	c.places = plot.Embed(c.neighbours)
	return c
}

// metric returns the metric of a link that is up, or 0.
func (a *app) metric(from, to int) int64 {
	if !a.scene.now.Range(from).Has(a.Net.Addr(to)) {
		return 0
	}
	return a.scene.now.Metric(from, to)
}

// network draws the topology, and lists the other nodes as the selected one knows them.
func (a *app) network(p *pane, w, h int) list {
	c, now, self := a.charted(), a.scene.now, a.Selected
	flooding, routing := olsr.MPRs(a.Net.Model, now, self)
	picture := plot.Picture{
		Neighbours: c.neighbours, Places: c.places, Selected: self, Metric: a.metric, Chosen: slices.Concat(flooding, routing),
		Name: func(node int) canvas.Span {
			return canvas.Bold.Of(a.Net.Nodes[node]).On("node " + a.Net.Addr(node).String())
		},
		Sending: func(node int) (sending bool) {
			for proc := range a.Net.Width() {
				sending = sending || now.Proc(node, proc).Sending != nil
			}
			return sending
		},
	}
	room := h - h/3
	if h < 9 {
		room = h
	}
	if p == a.focus {
		room = min(room, h-1)
	}
	l := list{head: picture.Draw(w, room), hints: "enter selects the node · x cuts or joins its link · o origin of its route"}
	if len(l.head)+3 < h {
		l.head = append(l.head, nil)
	}
	others, routes := slices.Clone(c.neighbours[self]), olsr.Routes(a.Net.Model, now, self)
	for node := range a.Net.Nodes {
		if _, near := slices.BinarySearch(c.neighbours[self], node); !near && node != self {
			others = append(others, node)
		}
	}
	keepsRoutes := olsr.Audit(a.Net.Model) != nil
	l.n, l.row = len(others), func(i int) row {
		node := others[i]
		other := a.Net.Addr(node)
		r := row{line: canvas.Line{canvas.Bold.Of(a.Net.Nodes[node] + " ")}, acts: acts{
			choose: func() { a.pin(node) }, remove: a.runs("connect %s %s", a.node(), other),
		}}
		if k := slices.IndexFunc(routes, func(r olsr.Route) bool { return r.Dest == node }); k >= 0 {
			r.line = append(r.line, canvas.Plain.F("via %s, %d ", a.Net.Nodes[routes[k].Next], routes[k].Cost))
			r.acts[origin] = a.originOf("rs", value.Tuple(other, a.Net.Addr(routes[k].Next), cost(routes[k])))
		} else if keepsRoutes {
			r.line = append(r.line, canvas.Dim.Of("no route "))
		}
		if kinds := mprKinds(node, flooding, routing); kinds != "" {
			r.line = append(r.line, canvas.Good.F("MPR %s ", kinds))
		}
		if there, back := a.metric(self, node), a.metric(node, self); there+back > 0 {
			r.acts[remove] = a.runs("disconnect %s %s", a.node(), other)
			r.line = append(r.line, canvas.Dim.Of(link(there, back)))
		}
		return r
	}
	return l
}

// cost returns a route's cost as the model has it.
func cost(r olsr.Route) value.Value {
	if r.Cost == value.Inf.Int() {
		return value.Inf
	}
	return value.Int(r.Cost)
}

// mprKinds returns F for a flooding MPR, R for a routing MPR, F+R or "".
func mprKinds(node int, flooding, routing []int) string {
	var kinds []string
	if slices.Contains(flooding, node) {
		kinds = append(kinds, "F")
	}
	if slices.Contains(routing, node) {
		kinds = append(kinds, "R")
	}
	return strings.Join(kinds, "+")
}

func link(there, back int64) string {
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
