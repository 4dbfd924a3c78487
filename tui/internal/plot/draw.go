package plot

import (
	"fmt"
	"slices"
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
	Uniform    bool                     // every metric is 1, so none is written

	Path, Best []int // the way of a packet and the best way, if they are to be drawn
}

// Draw returns at most h lines for a width: the whole network if it fits, and otherwise
// the surroundings of the selected node, with a last line that says how much is hidden.
func (p *Picture) Draw(w, h int) []canvas.Line {
	if h <= 0 {
		return nil
	}
	d := p.draw(w, h)
	if d.hidden() == "" {
		return d.lines
	}
	if len(d.lines) == h {
		d = p.draw(w, h-1)
	}
	return append(d.lines, canvas.Line{canvas.Changed.Of(d.hidden())})
}

// A drawing is some lines, and a count of what they leave out.
type drawing struct {
	lines          []canvas.Line
	nodes, metrics int // the metrics are those of the links among the nodes that show
}

func (d drawing) hidden() string {
	var parts []string
	if d.nodes > 0 {
		parts = append(parts, fmt.Sprintf("%d hidden (nodes)", d.nodes))
	}
	if d.metrics > 0 {
		parts = append(parts, fmt.Sprintf("%d hidden (metrics)", d.metrics))
	}
	return strings.Join(parts, ", ")
}

func (p *Picture) draw(w, h int) drawing {
	if h == 0 {
		return drawing{nodes: len(p.Neighbours)}
	}
	box := p.widestName() + brackets
	// A grid needs room for three labels side by side with links between them, and for two rows of nodes if it has them.
	tooNarrow := w < 3*box+2*shortestLink && len(p.Neighbours) > 1
	tooLow := h < tightRows+1 && slices.ContainsFunc(p.Places, func(at Point) bool { return at.Y > 0 })
	if p.Places == nil || tooNarrow || tooLow {
		return p.fan(w, h)
	}
	return newGrid(p, box, w, h).draw()
}

// A link is two nodes, the lesser first.
type link [2]int

func linkOf(a, b int) link { return link{min(a, b), max(a, b)} }

// tally returns the drawing of some lines, given the nodes and the metrics that they show.
func (p *Picture) tally(lines []canvas.Line, nodes map[int]bool, metrics map[link]bool) drawing {
	d := drawing{lines: lines, nodes: len(p.Neighbours) - len(nodes)}
	for node := range nodes {
		for _, other := range p.Neighbours[node] {
			if node < other && nodes[other] && !metrics[linkOf(node, other)] && p.stroke(node, other).metric != "" {
				d.metrics++
			}
		}
	}
	return d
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

// closesLoop reports whether the path ends by coming back to a node.
func (p *Picture) closesLoop(node int) bool {
	last := len(p.Path) - 1
	return last > 0 && p.Path[last] == node && slices.Contains(p.Path[:last], node)
}

// label returns a node's name: in parentheses if it is selected, starred while it sends, and with ↺ where a loop closes.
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
	if p.closesLoop(node) {
		s.Style = canvas.Bad
		right = strings.TrimSpace(right) + "↺"
	}
	s.Text = left + s.Text + right
	return s
}
