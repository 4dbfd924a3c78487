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
	Chosen     []int                    // the selected node's MPRs
}

// Draw returns at most h lines for a width: the whole network if it fits, and
// otherwise the surroundings of the selected node.
func (p *Picture) Draw(w, h int) []canvas.Line {
	name := 1
	for node := range p.Neighbours {
		name = max(name, canvas.Width(p.Name(node).Text))
	}
	if p.Places == nil || 3*(name+2)+2 > w && len(p.Neighbours) > 1 || h < 3 {
		return p.fan(h)
	}
	var last Point
	for _, at := range p.Places {
		last = Point{max(last.X, at.X), max(last.Y, at.Y)}
	}
	box := name + 2
	g := grid{Picture: p, box: box, step: Point{box + min(max((w-box)/max(last.X, 1)-box, 1), 9), 2}}
	if 4*last.Y+2 < h {
		g.step.Y = 4
	}
	size := Point{last.X*g.step.X + box, last.Y*g.step.Y + 1}
	pan := func(centre, size, room int) int { return min(max(centre-room/2, 0), max(size-room, 0)) }
	centre := p.Places[p.Selected]
	g.offset = Point{pan(centre.X*g.step.X+box/2, size.X, w) - max(w-size.X, 0)/2, pan(centre.Y*g.step.Y, size.Y, h)}
	g.Canvas = canvas.New(w, min(h, size.Y))
	g.draw()
	var lines []canvas.Line
	for y := range g.H {
		if y == centre.Y*g.step.Y-g.offset.Y && g.offset.X > 0 {
			g.put(0, y, canvas.Dim.Of("…"))
		}
		if y == centre.Y*g.step.Y-g.offset.Y && g.offset.X+w < size.X-1 {
			g.put(w-1, y, canvas.Dim.Of("…"))
		}
		lines = append(lines, g.Line(y))
	}
	return lines
}

// label returns a node's name: in parentheses if it is selected, and starred while it sends.
func (p *Picture) label(node int) canvas.Span {
	s, left, right := p.Name(node), " ", " "
	if node == p.Selected {
		s.Style, left, right = canvas.Accent, "(", ")"
	}
	if p.Sending(node) {
		s.Style, right = canvas.Changed, strings.TrimSpace(right)+"*"
	}
	s.Text = left + s.Text + right
	return s
}

// A stroke says how to draw a link.
type stroke struct {
	style  canvas.Style
	weight int // 0 for plain, 1 for an MPR, 2 for cut
	arrow  int // 1 if only the way there exists, 2 if only the way back
	metric string
}

func (p *Picture) stroke(a, b int) (s stroke) {
	switch there, back := p.Metric(a, b), p.Metric(b, a); {
	case there+back == 0:
		return stroke{style: canvas.Bad, weight: 2}
	case back == 0:
		s.arrow, s.metric = 1, fmt.Sprint(there)
	case there == 0:
		s.arrow, s.metric = 2, fmt.Sprint(back)
	case there == back:
		s.metric = fmt.Sprint(there)
	default:
		s.metric = fmt.Sprint(there, "/", back)
	}
	if s.metric == "1" {
		s.metric = ""
	}
	if a == p.Selected && slices.Contains(p.Chosen, b) || b == p.Selected && slices.Contains(p.Chosen, a) {
		s.style, s.weight = canvas.Good, 1
	}
	return s
}

// across draws a stroke from left to right.
func (s stroke) across(length int) canvas.Span {
	cells := slices.Repeat([]string{[]string{"─", "━", "·"}[s.weight]}, length)
	if len(s.metric)+2 <= length {
		copy(cells[(length-len(s.metric))/2:], strings.Split(s.metric, ""))
	}
	if s.arrow == 1 {
		cells[length-1] = "▶"
	} else if s.arrow == 2 {
		cells[0] = "◀"
	}
	return s.style.Of(strings.Join(cells, ""))
}

type grid struct {
	*Picture
	*canvas.Canvas
	box          int // the width of a label
	step, offset Point
}

func (g *grid) corner(node int) Point {
	return Point{g.Places[node].X*g.step.X - g.offset.X, g.Places[node].Y*g.step.Y - g.offset.Y}
}

func (g *grid) put(x, y int, s canvas.Span) { g.Put(x, y, g.W+g.step.X-x, canvas.Line{s}, 0) }

func (g *grid) draw() {
	crossed := map[Point]bool{}
	for a, at := range g.Places {
		from := g.corner(a)
		if from.X < -2*g.step.X || from.X > g.W+g.step.X || from.Y < -g.step.Y || from.Y > g.H {
			continue
		}
		for _, b := range g.Neighbours[a] {
			if d := (Point{g.Places[b].X - at.X, g.Places[b].Y - at.Y}); d == (Point{1, 0}) {
				g.put(from.X+g.box, from.Y, g.stroke(a, b).across(g.step.X-g.box))
			} else if d.Y == 1 {
				g.down(from, d.X, g.stroke(a, b), crossed)
			}
		}
		g.put(from.X+(g.box-2-canvas.Width(g.Name(a).Text))/2, from.Y, g.label(a)) // last, for a star may cover a link
	}
}

// down draws a stroke to the row below, leaning left (-1) or right (1) or neither.
func (g *grid) down(from Point, lean int, s stroke, crossed map[Point]bool) {
	for y := 1; y < g.step.Y; y++ {
		at := Point{from.X + g.box/2 + (lean*y*g.step.X+g.step.X*g.step.Y)/g.step.Y - g.step.X, from.Y + y}
		glyph := []string{"╱╱·", "│┃·", "╲╲·"}[lean+1]
		if glyph = string([]rune(glyph)[s.weight]); s.arrow == 1 && y == g.step.Y-1 {
			glyph = []string{"↙", "▼", "↘"}[lean+1]
		} else if s.arrow == 2 && y == 1 {
			glyph = []string{"↗", "▲", "↖"}[lean+1]
		} else if crossed[at] {
			glyph = "╳"
		}
		if crossed[at] = true; y == g.step.Y/2 && lean == 0 && len(s.metric)+2 < g.step.X && at.X+1+len(s.metric) <= g.W {
			glyph += s.metric
		}
		g.put(at.X, at.Y, s.style.Of(glyph))
	}
}

// fan lists the selected node's neighbours, each with the nodes behind it.
func (p *Picture) fan(h int) []canvas.Line {
	lines, near := []canvas.Line{{p.label(p.Selected)}}, p.Neighbours[p.Selected]
	for i, b := range near {
		if len(lines) >= h-1 && i < len(near)-1 {
			lines = append(lines, canvas.Line{canvas.Dim.F(" ┆ %d more", len(near)-i)})
			break
		}
		branch := " ├"
		if i == len(near)-1 {
			branch = " ╰"
		}
		line := canvas.Line{canvas.Plain.Of(branch), p.stroke(p.Selected, b).across(2), p.label(b)}
		for _, c := range p.Neighbours[b][:min(len(p.Neighbours[b]), 40)] {
			if name := p.Name(c); c != p.Selected && p.Metric(b, c) > 0 {
				if name.Style = canvas.Dim; len(line) == 3 {
					line = append(line, canvas.Dim.Of("─"))
				}
				line = append(line, canvas.Plain.Of(" "), name)
			}
		}
		lines = append(lines, line)
	}
	return lines[:min(len(lines), max(h, 0))]
}
