package plot

import (
	"fmt"
	"slices"
	"strings"

	"awndb/tui/internal/canvas"
)

// A stroke says how to draw the link from one node to another.
type stroke struct {
	style  canvas.Style
	weight weight
	arrow  arrow
	metric string // "3", or "3/5" for there and back; "" if none is written
}

// A weight is the kind of line that a link is drawn with.
type weight int

const (
	plain  weight = iota
	marked        // see Picture.Chosen
	cut           // neither way exists now
	taken         // by the packet of Picture.Path
	better        // on Picture.Best alone
)

// An arrow says which way a link goes, if that is only one; or which way a path goes over it.
type arrow int

const (
	noArrow arrow = iota
	onlyThere
	onlyBack
	bothWays // of a path
)

// glyphs are the characters for a link that runs in one direction. Each array is by weight.
type glyphs struct {
	line        [5]string
	there, back [5]string // the heads of arrows
}

func newGlyphs(line, there, back string) glyphs {
	each := func(text string) [5]string { return [5]string(strings.Split(text, "")) }
	return glyphs{each(line), each(there), each(back)}
}

var (
	rightwards = newGlyphs("─━·═┄", "▶▶»»›", "◀◀««‹")
	downLeft   = newGlyphs("╱╱·╱⋰", "↙↙⇙⇙⋰", "↗↗⇗⇗⋰")
	downwards  = newGlyphs("│┃·║┆", "▼▼⇓⇓⇣", "▲▲⇑⇑⇡")
	downRight  = newGlyphs("╲╲·╲⋱", "↘↘⇘⇘⋱", "↖↖⇖⇖⋱")
)

// stroke returns how to draw a link: as a part of a path, if it is on one.
func (p *Picture) stroke(a, b int) stroke {
	s := p.bareStroke(a, b)
	onPath, onBest := crossing(p.Path, a, b), crossing(p.Best, a, b)
	switch {
	case onPath == onlyThere && p.Metric(a, b) == 0, onPath == onlyBack && p.Metric(b, a) == 0:
		return stroke{style: canvas.Bad, weight: cut, arrow: onPath}
	case onPath != noArrow:
		return stroke{style: canvas.Accent, weight: taken, arrow: onPath, metric: s.metric}
	case onBest != noArrow:
		return stroke{style: canvas.Good, weight: better, arrow: onBest, metric: s.metric}
	}
	return s
}

// crossing returns the way in which a path goes over the link from a to b.
func crossing(path []int, a, b int) (way arrow) {
	for i := 1; i < len(path); i++ {
		switch {
		case path[i-1] == a && path[i] == b:
			way |= onlyThere
		case path[i-1] == b && path[i] == a:
			way |= onlyBack
		}
	}
	return way
}

func (p *Picture) bareStroke(a, b int) stroke {
	there := p.Metric(a, b)
	back := p.Metric(b, a)
	var s stroke
	switch {
	case there == 0 && back == 0:
		return stroke{style: canvas.Bad, weight: cut}
	case back == 0:
		s.arrow = onlyThere
		s.metric = fmt.Sprint(there)
	case there == 0:
		s.arrow = onlyBack
		s.metric = fmt.Sprint(back)
	case there == back:
		s.metric = fmt.Sprint(there)
	default:
		s.metric = fmt.Sprint(there, "/", back)
	}
	if p.Uniform {
		s.metric = ""
	}
	if p.marks(a, b) || p.marks(b, a) {
		s.style = canvas.Good
		s.weight = marked
	}
	return s
}

// marks reports whether a node is the selected one, and its link with another is marked.
func (p *Picture) marks(node, other int) bool {
	return node == p.Selected && slices.Contains(p.Chosen, other)
}

// across draws a stroke from left to right, and reports whether there was room for its metric.
func (s stroke) across(length int) (drawn canvas.Span, withMetric bool) {
	cells := slices.Repeat([]string{rightwards.line[s.weight]}, length)
	first, end := 0, length // the cells that the heads leave
	if s.arrow&onlyThere != 0 {
		end--
		cells[end] = rightwards.there[s.weight]
	}
	if s.arrow&onlyBack != 0 {
		cells[0] = rightwards.back[s.weight]
		first++
	}
	withMetric = len(s.metric) <= end-first && len(s.metric) < length
	if withMetric {
		start := clamp((length-len(s.metric))/2, first, end-len(s.metric))
		copy(cells[start:], strings.Split(s.metric, ""))
	}
	return s.style.Of(strings.Join(cells, "")), withMetric
}

// Chain writes a path with the metrics along it, in the signs that the drawing has for it.
func (p *Picture) Chain(path []int, isBest bool) (line canvas.Line) {
	for i, node := range path {
		if i > 0 {
			s := stroke{style: canvas.Accent, weight: taken, arrow: onlyThere, metric: fmt.Sprint(p.Metric(path[i-1], node))}
			switch {
			case s.metric == "0":
				s = stroke{style: canvas.Bad, weight: cut, arrow: onlyThere}
			case isBest:
				s.style, s.weight = canvas.Good, better
			}
			drawn, _ := s.across(max(len(s.metric), 1) + 2)
			line = append(line, canvas.Plain.Of(" "), drawn, canvas.Plain.Of(" "))
		}
		line = append(line, p.Name(node))
	}
	return line
}
