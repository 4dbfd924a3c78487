// Package plot draws a network in characters.
package plot

import "slices"

// A Point is a place on a grid.
type Point struct{ X, Y int }

// directions has the four straight ones first, in the order of reading.
var directions = []Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}

// Embed places the nodes of a graph on a grid so that linked ones are next to each
// other: side by side if it can, and otherwise also corner to corner. Components
// stand in a row. It returns nil if a short search finds no way.
func Embed(neighbours [][]int) []Point {
	places, placed, right := make([]Point, len(neighbours)), make([]bool, len(neighbours)), 0
	for root := range neighbours {
		if placed[root] {
			continue
		}
		order := []int{root} // breadth first, so that each node but the root follows a neighbour
		placed[root] = true
		for i := 0; i < len(order); i++ {
			for _, n := range neighbours[order[i]] {
				if !placed[n] {
					placed[n], order = true, append(order, n)
				}
			}
		}
		var found map[int]Point
		for _, reach := range []int{4, 8} {
			e := embedder{neighbours, directions[:reach], map[int]Point{root: {}}, map[Point]bool{{}: true}, 5000 + 20*len(order)}
			if found == nil && e.place(order[1:]) {
				found = e.places
			}
		}
		if found == nil {
			return nil
		}
		var least, most Point
		for _, p := range found {
			least, most.X = Point{min(least.X, p.X), min(least.Y, p.Y)}, max(most.X, p.X)
		}
		for n, p := range found {
			places[n] = Point{right + p.X - least.X, p.Y - least.Y}
		}
		right += most.X - least.X + 1
	}
	return places
}

type embedder struct {
	neighbours [][]int
	directions []Point
	places     map[int]Point
	taken      map[Point]bool
	tries      int
}

func (e *embedder) place(rest []int) bool {
	if len(rest) == 0 {
		return true
	}
	node := rest[0]
	var anchors []Point
	for _, n := range e.neighbours[node] {
		if p, ok := e.places[n]; ok {
			anchors = append(anchors, p)
		}
	}
	if e.tries--; e.tries < 0 || len(e.neighbours[node]) > len(e.directions) {
		return false
	}
	for _, d := range e.directions {
		p := Point{anchors[0].X + d.X, anchors[0].Y + d.Y}
		far := func(a Point) bool { return !slices.Contains(e.directions, Point{p.X - a.X, p.Y - a.Y}) }
		if e.taken[p] || slices.ContainsFunc(anchors, far) {
			continue
		}
		if e.places[node], e.taken[p] = p, true; e.place(rest[1:]) {
			return true
		}
		delete(e.places, node)
		delete(e.taken, p)
	}
	return false
}
