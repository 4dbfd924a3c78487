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
	metric string // "3", or "3/5" for there and back; "" for a metric of 1
}

// A weight is the kind of line that a link is drawn with.
type weight int

const (
	plain  weight = iota
	marked        // see Picture.Chosen
	cut           // neither way exists now
)

// An arrow says which way a link goes, if that is only one.
type arrow int

const (
	noArrow arrow = iota
	onlyThere
	onlyBack
)

// glyphs are the characters for a link that runs in one direction.
type glyphs struct {
	line        [3]string // by weight
	there, back string    // the heads of arrows
}

var (
	rightwards = glyphs{line: [3]string{"─", "━", "·"}, there: "▶", back: "◀"}
	downLeft   = glyphs{line: [3]string{"╱", "╱", "·"}, there: "↙", back: "↗"}
	downwards  = glyphs{line: [3]string{"│", "┃", "·"}, there: "▼", back: "▲"}
	downRight  = glyphs{line: [3]string{"╲", "╲", "·"}, there: "↘", back: "↖"}
)

func (p *Picture) stroke(a, b int) stroke {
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
	if s.metric == "1" {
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

// across draws a stroke from left to right. Its metric goes in the middle, if a cell is left at each end.
func (s stroke) across(length int) canvas.Span {
	cells := slices.Repeat([]string{rightwards.line[s.weight]}, length)
	spare := length - len(s.metric)
	if spare >= 2 {
		copy(cells[spare/2:], strings.Split(s.metric, ""))
	}
	switch s.arrow {
	case onlyThere:
		cells[length-1] = rightwards.there
	case onlyBack:
		cells[0] = rightwards.back
	}
	return s.style.Of(strings.Join(cells, ""))
}
