package plot

import "awndb/tui/internal/canvas"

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
	crossed map[Point]bool // the cells that links between rows have taken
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
	g := &grid{Picture: p, box: box, crossed: map[Point]bool{}}
	g.step = Point{columnStep(last.X, box, w), rowStep(last.Y, h)}
	g.size = Point{last.X*g.step.X + box, last.Y*g.step.Y + 1}

	selected := g.inDrawing(p.Selected)
	g.offset.X = pan(selected.X+box/2, g.size.X, w)
	g.offset.Y = pan(selected.Y, g.size.Y, h)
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

// lines draws the picture, and returns it.
func (g *grid) lines() (lines []canvas.Line) {
	for node := range g.Places {
		if g.mayShow(node) {
			g.drawLinks(node)
			g.drawLabel(node) // last, for a star may cover a link
		}
	}
	g.drawEllipses()
	for y := range g.H {
		lines = append(lines, g.Line(y))
	}
	return lines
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
			link := g.stroke(node, neighbour).across(g.step.X - g.box)
			g.put(from.X+g.box, from.Y, link)
		case direction.Y == 1:
			g.drawDown(from, direction.X, g.stroke(node, neighbour))
		}
	}
}

// drawLabel draws a node's label in the middle of its box.
func (g *grid) drawLabel(node int) {
	at := g.corner(node)
	spare := g.box - brackets - canvas.Width(g.Name(node).Text)
	g.put(at.X+spare/2, at.Y, g.label(node))
}

// drawEllipses shows, in the selected node's row, on which sides the drawing goes on.
func (g *grid) drawEllipses() {
	row := g.corner(g.Selected).Y
	if g.offset.X > 0 {
		g.put(0, row, canvas.Dim.Of("…"))
	}
	hiddenRight := g.size.X - (g.offset.X + g.W)
	if hiddenRight > 1 { // the last cell is only the space after a name
		g.put(g.W-1, row, canvas.Dim.Of("…"))
	}
}

// drawDown draws a stroke to the row below, leaning left (-1) or right (1) or neither.
func (g *grid) drawDown(from Point, lean int, s stroke) {
	top := Point{from.X + g.box/2, from.Y}
	for y := 1; y < g.step.Y; y++ {
		at := top.plus(Point{g.drift(lean, y), y})
		text := g.downGlyph(s, lean, y, g.crossed[at])
		g.crossed[at] = true
		halfway := y == g.step.Y/2
		if halfway && lean == 0 && g.fitsBeside(at, s.metric) {
			text += s.metric
		}
		g.put(at.X, at.Y, s.style.Of(text))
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
	case s.arrow == onlyThere && y == g.step.Y-1:
		return set.there
	case s.arrow == onlyBack && y == 1:
		return set.back
	case crossing:
		return "╳"
	}
	return set.line[s.weight]
}

// fitsBeside reports whether a metric has room to the right of a cell of an upright link.
func (g *grid) fitsBeside(at Point, metric string) bool {
	clearOfNextColumn := len(metric)+2 < g.step.X
	withinCanvas := at.X+1+len(metric) <= g.W
	return clearOfNextColumn && withinCanvas
}
