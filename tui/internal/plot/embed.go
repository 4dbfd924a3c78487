// Package plot draws a network in characters.
package plot

import "slices"

// A network is embedded one component at a time, by a search that backtracks. The nodes are
// taken breadth first, so each but the first has a neighbour that is placed already. A node is
// tried in each free place that is next to all such neighbours. Where there is none, the node
// before it moves on to its next place. The search gives up after a set number of tries.

// A Point is a place on a grid.
type Point struct{ X, Y int }

func (p Point) plus(q Point) Point  { return Point{p.X + q.X, p.Y + q.Y} }
func (p Point) minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// The directions in which a node may lie from its neighbour, in the order in which they are tried.
var (
	straight = []Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}
	diagonal = []Point{{1, 1}, {-1, 1}, {1, -1}, {-1, -1}}
)

// Embed places the nodes of a graph on a grid so that linked ones are next to each
// other: side by side if it can, and otherwise also corner to corner. Components
// stand in a row. It returns nil if a short search finds no way.
func Embed(neighbours [][]int) []Point {
	places := make([]Point, len(neighbours))
	seen := make([]bool, len(neighbours))
	column := 0 // the first that no component has taken
	for root := range neighbours {
		if seen[root] {
			continue
		}
		component := breadthFirst(neighbours, root, seen)
		found := embedComponent(neighbours, component)
		if found == nil {
			return nil
		}
		corner, width := extent(found)
		shift := Point{X: column}.minus(corner)
		for node, p := range found {
			places[node] = p.plus(shift)
		}
		column += width
	}
	return places
}

// breadthFirst returns the nodes of root's component, the nearest first, and marks them as seen.
func breadthFirst(neighbours [][]int, root int, seen []bool) []int {
	order := []int{root}
	seen[root] = true
	for i := 0; i < len(order); i++ {
		for _, n := range neighbours[order[i]] {
			if !seen[n] {
				seen[n] = true
				order = append(order, n)
			}
		}
	}
	return order
}

// embedComponent returns places for the nodes of a component, with the first at the origin, or nil.
func embedComponent(neighbours [][]int, component []int) map[int]Point {
	const (
		baseTries    = 5000
		triesPerNode = 20
	)
	for _, directions := range [][]Point{straight, slices.Concat(straight, diagonal)} {
		e := embedder{
			neighbours: neighbours,
			directions: directions,
			places:     map[int]Point{},
			taken:      map[Point]bool{},
			triesLeft:  baseTries + triesPerNode*len(component),
		}
		e.put(component[0], Point{})
		solved := e.place(component[1:])
		if solved {
			return e.places
		}
	}
	return nil
}

// extent returns the top left corner and the width of the box around some places, of which one is the origin.
func extent(places map[int]Point) (corner Point, width int) {
	right := 0
	for _, p := range places {
		corner.X = min(corner.X, p.X)
		corner.Y = min(corner.Y, p.Y)
		right = max(right, p.X)
	}
	return corner, right - corner.X + 1
}

// An embedder is one search for the places of a component.
type embedder struct {
	neighbours [][]int
	directions []Point // those that count as next to a place
	places     map[int]Point
	taken      map[Point]bool
	triesLeft  int
}

// place places the remaining nodes in their order, and reports whether it could. If not, it has placed none of them.
func (e *embedder) place(remaining []int) bool {
	if len(remaining) == 0 {
		return true
	}
	node := remaining[0]
	e.triesLeft--
	tooManyNeighbours := len(e.neighbours[node]) > len(e.directions)
	if e.triesLeft < 0 || tooManyNeighbours {
		return false
	}
	anchors := e.anchors(node)
	for _, d := range e.directions {
		p := anchors[0].plus(d)
		if e.taken[p] || !e.nextToAll(p, anchors) {
			continue
		}
		e.put(node, p)
		solved := e.place(remaining[1:])
		if solved {
			return true
		}
		e.takeBack(node, p)
	}
	return false
}

// anchors returns the places of those neighbours of a node that have one.
func (e *embedder) anchors(node int) (anchors []Point) {
	for _, n := range e.neighbours[node] {
		if p, ok := e.places[n]; ok {
			anchors = append(anchors, p)
		}
	}
	return anchors
}

func (e *embedder) nextToAll(p Point, anchors []Point) bool {
	for _, anchor := range anchors {
		if !slices.Contains(e.directions, p.minus(anchor)) {
			return false
		}
	}
	return true
}

func (e *embedder) put(node int, p Point) {
	e.places[node] = p
	e.taken[p] = true
}

func (e *embedder) takeBack(node int, p Point) {
	delete(e.places, node)
	delete(e.taken, p)
}
