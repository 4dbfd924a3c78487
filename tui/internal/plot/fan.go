package plot

import "awndb/tui/internal/canvas"

// A fan lists the selected node's neighbours, each with the nodes behind it.
//
//	(A)
//	 ├─2─ B ─ D E
//	 ╰─1▶ C
type fan struct {
	*Picture
	width      int
	linkLength int
	nodes      map[int]bool // that it has shown
	metrics    map[link]bool
}

func (p *Picture) fan(w, h int) drawing {
	near := p.Neighbours[p.Selected]
	shown := near[:min(len(near), h-1)]
	f := fan{Picture: p, width: w, linkLength: 2, nodes: map[int]bool{p.Selected: true}, metrics: map[link]bool{}}
	for _, neighbour := range shown {
		f.linkLength = max(f.linkLength, len(p.stroke(p.Selected, neighbour).metric)+2)
	}
	lines := []canvas.Line{{p.label(p.Selected)}}
	for i, neighbour := range shown {
		lines = append(lines, f.line(neighbour, i == len(near)-1))
	}
	return p.tally(lines, f.nodes, f.metrics)
}

func (f fan) line(neighbour int, isLast bool) canvas.Line {
	branch := " ├"
	if isLast {
		branch = " ╰"
	}
	stroke, _ := f.stroke(f.Selected, neighbour).across(f.linkLength) // it is long enough for the metric
	line := canvas.Line{canvas.Plain.Of(branch), stroke, f.label(neighbour)}
	f.nodes[neighbour] = true
	f.metrics[linkOf(f.Selected, neighbour)] = true

	lead := "─ "
	for _, node := range f.Neighbours[neighbour] {
		if node == f.Selected || f.Metric(neighbour, node) == 0 {
			continue
		}
		name := f.Name(node)
		name.Style = canvas.Dim
		longer := append(line, canvas.Dim.Of(lead), name)
		if longer.Width()+canvas.Width(" …") > f.width {
			return append(line, canvas.Dim.Of(" …"))
		}
		line, lead = longer, " "
		f.nodes[node] = true
	}
	return line
}
