package plot

import (
	"slices"

	"awndb/tui/internal/canvas"
)

// A grid draws each node at its place, with the links between them.
//
// Places count in nodes, and the canvas in cells: from one place to the next is a step of
// several cells. The whole drawing may be larger than the canvas, which then shows the
// part around the selected node.
type grid struct {
	*Picture
	*canvas.Canvas
	box     int            // the width of a label
	step    Point          // the cells from one place to the next
	size    Point          // of the whole drawing
	offset  Point          // the cell of the drawing that is at the top left of the canvas
	crossed map[Point]bool // the cells that links between rows have taken, or their metrics

	beside  []caption    // the metrics of those links
	nodes   map[int]bool // that it has shown
	metrics map[link]bool
}

// A caption is the metric of a link between rows, with the cell halfway along that link.
type caption struct {
	link link
	at   Point
	text canvas.Span
}

// The cells between two labels in a row.
const (
	shortestLink = 1
	longestLink  = 9
)

// The lines from one row of nodes to the next.
const (
	tightRows = 2
	roomyRows = 4
)

// newGrid lays a picture out for w by h cells.
func newGrid(p *Picture, box, w, h int) *grid {
	var last Point // the last column and the last row that have a node
	for _, at := range p.Places {
		last.X = max(last.X, at.X)
		last.Y = max(last.Y, at.Y)
	}
	g := &grid{Picture: p, box: box, crossed: map[Point]bool{}, nodes: map[int]bool{}, metrics: map[link]bool{}}
	g.step = Point{columnStep(last.X, box, w), rowStep(last.Y, h)}
	g.size = Point{last.X*g.step.X + box, last.Y*g.step.Y + 1}

	selected := g.inDrawing(p.Selected)
	g.offset.X = pan(selected.X+box/2, g.size.X, w)
	g.offset.Y = pan(selected.Y, g.size.Y, h)
	if onRow := g.offset.Y - g.offset.Y%g.step.Y; selected.Y < onRow+h { // no line is then spent on links alone
		g.offset.Y = onRow
	}
	if g.size.X < w { // centre it
		g.offset.X -= (w - g.size.X) / 2
	}
	g.Canvas = canvas.New(w, min(h, g.size.Y))
	return g
}

// columnStep spreads the columns over a width, as far as the limits on a link's length allow.
func columnStep(lastColumn, box, w int) int {
	gaps := max(lastColumn, 1)
	fillingStep := (w - box) / gaps
	link := clamp(fillingStep-box, shortestLink, longestLink)
	return box + link
}

// rowStep gives the rows more room if they then fit in a height with two lines to spare.
func rowStep(lastRow, h int) int {
	const spare = 2
	roomyHeight := lastRow*roomyRows + 1
	if roomyHeight+spare <= h {
		return roomyRows
	}
	return tightRows
}

// pan returns where a window starts, along one side of a drawing of some size. It has
// the centre in its middle, as far as it can without going past an end of the drawing.
func pan(centre, size, window int) int {
	if size <= window {
		return 0
	}
	return clamp(centre-window/2, 0, size-window)
}

// clamp returns the number from least to most that is nearest to n.
func clamp(n, least, most int) int {
	n = max(n, least)
	return min(n, most)
}

// inDrawing returns the cell of the whole drawing at which a node's box starts.
func (g *grid) inDrawing(node int) Point {
	place := g.Places[node]
	return Point{place.X * g.step.X, place.Y * g.step.Y}
}

// corner returns the cell of the canvas at which a node's box starts. It may lie outside.
func (g *grid) corner(node int) Point { return g.inDrawing(node).minus(g.offset) }

// put writes on the canvas. It allows a step more than the width, so that text is cut at the edge and not shortened.
func (g *grid) put(x, y int, s canvas.Span) {
	room := g.W + g.step.X - x
	g.Put(x, y, room, canvas.Line{s}, 0)
}

func (g *grid) draw() drawing {
	for node := range g.Places {
		if g.mayShow(node) {
			g.drawLinks(node)
		}
	}
	for node := range g.Places { // after the links, for a star may cover one
		g.drawLabel(node)
	}
	for _, c := range g.beside {
		g.drawCaption(c)
	}
	var lines []canvas.Line
	for y := range g.H {
		lines = append(lines, g.Line(y))
	}
	return g.tally(lines, g.nodes, g.metrics)
}

// mayShow reports whether a node is so near to the canvas that its label or its links may reach it.
func (g *grid) mayShow(node int) bool {
	at := g.corner(node)
	nearColumn := -2*g.step.X <= at.X && at.X <= g.W+g.step.X
	nearRow := -g.step.Y <= at.Y && at.Y <= g.H
	return nearColumn && nearRow
}

// drawLinks draws a node's links to the right and to the row below. Its others are drawn from their other ends.
func (g *grid) drawLinks(node int) {
	from := g.corner(node)
	for _, neighbour := range g.Neighbours[node] {
		direction := g.Places[neighbour].minus(g.Places[node])
		switch {
		case direction == Point{1, 0}:
			drawn, withMetric := g.stroke(node, neighbour).across(g.step.X - g.box)
			g.put(from.X+g.box, from.Y, drawn)
			g.metrics[linkOf(node, neighbour)] = withMetric
		case direction.Y == 1:
			g.drawDown(from, direction.X, g.stroke(node, neighbour), linkOf(node, neighbour))
		}
	}
}

// drawLabel draws a node's label in the middle of its box, if all of its name is on the canvas.
func (g *grid) drawLabel(node int) {
	at := g.corner(node)
	width := canvas.Width(g.Name(node).Text)
	x := at.X + (g.box-brackets-width)/2
	if g.Has(x+1, at.Y) && g.Has(x+width, at.Y) {
		g.put(x, at.Y, g.label(node))
		g.nodes[node] = true
	}
}

// drawDown draws a stroke to the row below, leaning left (-1) or right (1) or neither.
func (g *grid) drawDown(from Point, lean int, s stroke, l link) {
	top := Point{from.X + g.box/2, from.Y}
	for y := 1; y < g.step.Y; y++ {
		at := top.plus(Point{g.drift(lean, y), y})
		g.put(at.X, at.Y, s.style.Of(g.downGlyph(s, lean, y, g.crossed[at])))
		g.crossed[at] = true
		if y == g.step.Y/2 && s.metric != "" {
			g.beside = append(g.beside, caption{l, at, s.style.Of(s.metric)})
		}
	}
}

// drift returns how many cells a leaning stroke has moved to the right after y lines, rounded down.
func (g *grid) drift(lean, y int) int {
	// Division rounds towards zero, so this counts from one column further left.
	fromLeft := (g.step.Y + lean*y) * g.step.X / g.step.Y
	return fromLeft - g.step.X
}

// downGlyph returns the character for line y of a stroke to the row below.
func (g *grid) downGlyph(s stroke, lean, y int, crossing bool) string {
	set := downwards
	switch lean {
	case -1:
		set = downLeft
	case 1:
		set = downRight
	}
	switch {
	case s.arrow == bothWays && g.step.Y == tightRows:
		return "⇕"
	case s.arrow&onlyThere != 0 && y == g.step.Y-1:
		return set.there[s.weight]
	case s.arrow&onlyBack != 0 && y == 1:
		return set.back[s.weight]
	case crossing:
		return "╳"
	}
	return set.line[s.weight]
}

// drawCaption writes a metric to the right of its link, or else to the left. It needs a
// free cell beyond it, and a link that crosses no other, so that it is plain whose it is.
func (g *grid) drawCaption(c caption) {
	isShared := func(other caption) bool { return other.at == c.at && other.link != c.link }
	if slices.ContainsFunc(g.beside, isShared) {
		return
	}
	width := len(c.text.Text)
	for _, side := range []int{1, -1} {
		first := min(c.at.X+side, c.at.X+side*width)
		beyond := Point{c.at.X + side*(width+1), c.at.Y}
		if g.crossed[beyond] || !g.areFree(Point{first, c.at.Y}, width) {
			continue
		}
		g.put(first, c.at.Y, c.text)
		g.metrics[c.link] = true
		for x := range width {
			g.crossed[Point{first + x, c.at.Y}] = true
		}
		return
	}
}

// areFree reports whether some cells in a row are on the canvas, and have nothing in them.
func (g *grid) areFree(first Point, width int) bool {
	for x := first.X; x < first.X+width; x++ {
		if !g.Has(x, first.Y) || g.crossed[Point{x, first.Y}] {
			return false
		}
	}
	return true
}
