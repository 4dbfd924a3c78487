package plot

import (
	"strings"

	"awndb/tui/internal/canvas"
)

// A Picture is a network as one node sees it.
type Picture struct {
	Neighbours [][]int // linked either way, now or at the start
	Places     []Point // from Embed; may be nil
	Selected   int
	Name       func(node int) canvas.Span
	Sending    func(node int) bool
	Metric     func(from, to int) int64 // 0 if to does not hear from
	Chosen     []int                    // the nodes whose links with the selected one are marked
}

// Draw returns at most h lines for a width: the whole network if it fits, and
// otherwise the surroundings of the selected node.
func (p *Picture) Draw(w, h int) []canvas.Line {
	box := p.widestName() + brackets
	// A grid needs room for three labels side by side with links between them, and for two rows of nodes.
	tooNarrow := w < 3*box+2*shortestLink && len(p.Neighbours) > 1
	tooLow := h < tightRows+1
	if p.Places == nil || tooNarrow || tooLow {
		return p.fan(h)
	}
	return newGrid(p, box, w, h).lines()
}

func (p *Picture) widestName() int {
	widest := 1
	for node := range p.Neighbours {
		widest = max(widest, canvas.Width(p.Name(node).Text))
	}
	return widest
}

// brackets is the number of cells that a label has around its name, for parentheses or spaces.
const brackets = 2

// label returns a node's name: in parentheses if it is selected, and starred while it sends.
func (p *Picture) label(node int) canvas.Span {
	s := p.Name(node)
	left, right := " ", " "
	if node == p.Selected {
		s.Style = canvas.Accent
		left, right = "(", ")"
	}
	if p.Sending(node) {
		s.Style = canvas.Changed
		right = strings.TrimSpace(right) + "*" // in place of a space, but after a parenthesis
	}
	s.Text = left + s.Text + right
	return s
}

// fan lists the selected node's neighbours, each with the nodes behind it, in at most h lines.
//
//	(A)
//	 ├── B ─ D E
//	 ╰─▶ C
func (p *Picture) fan(h int) []canvas.Line {
	if h <= 0 {
		return []canvas.Line{}
	}
	lines := []canvas.Line{{p.label(p.Selected)}}
	near := p.Neighbours[p.Selected]
	for i, neighbour := range near {
		isLast := i == len(near)-1
		onLastLine := len(lines) >= h-1
		if onLastLine && !isLast {
			lines = append(lines, canvas.Line{canvas.Dim.F(" ┆ %d more", len(near)-i)})
			break
		}
		lines = append(lines, p.fanLine(neighbour, isLast))
	}
	return lines[:min(len(lines), h)]
}

// fanLine returns the line of a fan for one neighbour.
func (p *Picture) fanLine(neighbour int, isLast bool) canvas.Line {
	const linkLength = 2
	branch := " ├"
	if isLast {
		branch = " ╰"
	}
	link := p.stroke(p.Selected, neighbour).across(linkLength)
	line := canvas.Line{canvas.Plain.Of(branch), link, p.label(neighbour)}
	behind := p.behind(neighbour)
	if len(behind) > 0 {
		line = append(line, canvas.Dim.Of("─"))
	}
	for _, node := range behind {
		name := p.Name(node)
		name.Style = canvas.Dim
		line = append(line, canvas.Plain.Of(" "), name)
	}
	return line
}

// behind returns the nodes that hear a neighbour, other than the selected one.
func (p *Picture) behind(neighbour int) (nodes []int) {
	const most = 40 // to look at, for a line has little room
	candidates := p.Neighbours[neighbour]
	for _, node := range candidates[:min(len(candidates), most)] {
		if node != p.Selected && p.Metric(neighbour, node) > 0 {
			nodes = append(nodes, node)
		}
	}
	return nodes
}
