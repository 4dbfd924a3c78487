package routing

import "slices"

// findLoops brings the loops of the rerouted destinations up to date.
func (j *Judge) findLoops() {
	for dest := range j.rerouted {
		delete(j.rerouted, dest)
		delete(j.loops, dest)
		if loop := j.loopTowards(dest, 0, len(j.routers)); loop != nil {
			j.loops[dest] = loop
		}
	}
}

// loopTowards returns a circle of next hops towards a destination, such as A B A, that the routers
// from first up to end lead into, or nil.
// It searches depth first, since a router may have several routes there.
func (j *Judge) loopTowards(dest, first, end int) []int {
	const (
		unseen = iota
		onPath
		cleared // no loop can be reached from it
	)
	marks := make([]uint8, len(j.routers))
	marks[dest] = cleared
	var path []int

	var visit func(node int) []int
	visit = func(node int) []int {
		switch marks[node] {
		case cleared:
			return nil
		case onPath:
			return append(path[slices.Index(path, node):], node)
		}
		marks[node] = onPath
		path = append(path, node)
		for _, r := range j.routes(node).to(dest) {
			if loop := visit(r.next); loop != nil {
				return loop
			}
		}
		path = path[:len(path)-1]
		marks[node] = cleared
		return nil
	}
	for start := first; start < end; start++ {
		if loop := visit(start); loop != nil {
			return loop
		}
	}
	return nil
}
