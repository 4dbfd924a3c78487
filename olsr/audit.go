package olsr

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/value"
)

const (
	correct    = "correct"
	discovered = "discovered"
	optimal    = "optimal"
	loopfree   = "loopfree"
)

// Audit returns the route properties for a model that keeps routes as OLSR does,
// in a variable rs of (destination, next hop, cost). For other models it returns nil.
func Audit(model *awn.Model) *awn.Audit {
	rs := routingSet(model)
	if rs == nil {
		return nil
	}
	return &awn.Audit{
		Properties: []awn.Property{
			{Name: correct, Doc: "every route's next hop is a neighbour, from which its destination can be reached"},
			{Name: discovered, Doc: "every reachable destination has a route"},
			{Name: optimal, Doc: "every reachable destination, and no other, has a route along a shortest path, at its cost"},
			{Name: loopfree, Doc: "following next hops never returns to a node"},
		},
		New: func(m *awn.Machine) awn.Auditor { return &auditor{Machine: m, slot: rs.Slot} },
	}
}

// An auditor may be asked after every step, so it judges again only what has changed.
type auditor struct {
	*awn.Machine
	slot     int
	truth    *truth
	routers  []router
	doubted  []int         // the routers that may have changed
	all      tally         // the sum over all routers
	pairs    int           // of routers that can reach each other
	loops    map[int][]int // for each destination that has one, a loop
	rerouted map[int]bool  // the destinations for which loops is out of date
}

// A router is a routing set with its verdicts.
type router struct {
	rs      value.Value
	routes  []Route
	doubted bool
	tally
}

// A tally counts routes.
type tally struct {
	count, wrong, best int // all; those that are not correct; those that are optimal
	found              int // reachable destinations with a route
}

func (t tally) plus(factor int, u tally) tally {
	return tally{t.count + factor*u.count, t.wrong + factor*u.wrong, t.best + factor*u.best, t.found + factor*u.found}
}

func (r *router) to(dest int) (Route, bool) {
	i, ok := slices.BinarySearchFunc(r.routes, dest, func(r Route, dest int) int { return r.Dest - dest })
	if !ok {
		return Route{}, false
	}
	return r.routes[i], true
}

func (a *auditor) isCorrect(node int, r Route) bool {
	_, near := slices.BinarySearch(a.truth.neighbours[node], r.Next)
	return near && a.truth.connected(r.Next, r.Dest)
}

func (a *auditor) isOptimal(node int, r Route) bool {
	return a.isCorrect(node, r) && r.Cost == a.truth.cost(node, r.Dest) && a.truth.leads(node, r.Next, r.Dest)
}

// Doubt hears from the machine that a node may change.
func (a *auditor) Doubt(node int) {
	if a.truth != nil && !a.routers[node].doubted {
		a.routers[node].doubted = true
		a.doubted = append(a.doubted, node)
	}
}

// refresh judges the routing sets that have changed, or all if the links have.
func (a *auditor) refresh() {
	if a.truth == nil || !a.SameLinks(&a.truth.state) {
		a.startOver()
	}
	for _, node := range a.doubted {
		a.routers[node].doubted = false
		if rs := a.State.Var(node, a.slot); rs != a.routers[node].rs {
			a.judge(node, rs)
		}
	}
	a.doubted = a.doubted[:0]
}

func (a *auditor) startOver() {
	*a = auditor{
		Machine: a.Machine, slot: a.slot, truth: newTruth(a.Network, a.State),
		routers: make([]router, len(a.Nodes)), loops: map[int][]int{}, rerouted: map[int]bool{},
	}
	for node := range a.Nodes {
		a.Doubt(node)
		a.pairs += a.truth.size[a.truth.component[node]] - 1
	}
}

// judge replaces the routing set of a router.
func (a *auditor) judge(node int, rs value.Value) {
	old, r := &a.routers[node], router{rs: rs, routes: Routes(a.Model, &a.State, node)}
	r.count = len(r.routes)
	for i, route := range r.routes {
		if before, ok := old.to(route.Dest); !ok || before.Next != route.Next {
			a.rerouted[route.Dest] = true
		}
		if !a.isCorrect(node, route) {
			r.wrong++
		}
		if a.isOptimal(node, route) {
			r.best++
		}
		if route.Dest != node && a.truth.connected(node, route.Dest) && (i == 0 || r.routes[i-1].Dest != route.Dest) {
			r.found++
		}
	}
	for dest := range a.loops {
		a.rerouted[dest] = true
	}
	a.all = a.all.plus(-1, old.tally).plus(+1, r.tally)
	*old = r
}

// findLoops follows the next hops to each rerouted destination from every node.
func (a *auditor) findLoops() {
	for dest := range a.rerouted {
		delete(a.rerouted, dest)
		delete(a.loops, dest)
		walk := make([]int, len(a.routers)) // the start from which each node was met, plus 1
		for start := range a.routers {
			var path []int
			at, routed := start, true
			for routed && at != dest && walk[at] == 0 {
				var r Route
				r, routed = a.routers[at].to(dest)
				walk[at] = start + 1
				path = append(path, at)
				at = r.Next
			}
			if routed && walk[at] == start+1 {
				a.loops[dest] = append(path[slices.Index(path, at):], at)
			}
		}
	}
}

// score counts the cases in which a property holds, and all of its cases.
func (a *auditor) score(property string) (good, total int) {
	a.refresh()
	switch property {
	case loopfree:
		a.findLoops()
		return len(a.Nodes) - len(a.loops), len(a.Nodes)
	case correct:
		return a.all.count - a.all.wrong, a.all.count
	case discovered:
		return a.all.found, a.pairs
	}
	return a.all.best, a.pairs - a.all.found + a.all.count
}

func (a *auditor) Holds(property string) bool {
	good, total := a.score(property)
	return good == total
}

func (a *auditor) Report(property string, limit int) (report awn.Report) {
	report.Good, report.Total = a.score(property)
	if property == loopfree {
		report.Head = []string{"to", "loop"}
		for dest := 0; dest < len(a.Nodes) && len(report.Rows) < limit; dest++ {
			if loop := a.loops[dest]; loop != nil {
				report.Rows = append(report.Rows, []string{a.Nodes[dest], a.spell(loop)})
			}
		}
		return report
	}
	report.Head = []string{"at", "to", "its route", "shortest path"}
	for node := range a.Nodes {
		for dest := 0; dest < len(a.Nodes) && len(report.Rows) < limit; dest++ {
			if a.offends(property, node, dest) {
				report.Rows = append(report.Rows, a.row(node, dest))
			}
		}
	}
	return report
}

// offends reports whether a node's route to dest, or its lack of one, counts against a property.
func (a *auditor) offends(property string, node, dest int) bool {
	r, routed := a.routers[node].to(dest)
	switch {
	case !routed:
		return property != correct && dest != node && a.truth.connected(node, dest)
	case property == correct:
		return !a.isCorrect(node, r)
	}
	return property == optimal && !a.isOptimal(node, r)
}

// row sets a node's route to dest beside a shortest path.
func (a *auditor) row(node, dest int) []string {
	has, shortest := "none", "unreachable"
	if r, ok := a.routers[node].to(dest); ok {
		has = fmt.Sprintf("via %s, cost %d", a.Nodes[r.Next], r.Cost)
	}
	if path := a.truth.path(node, dest); path != nil {
		shortest = fmt.Sprintf("%s, cost %d", a.spell(path), a.truth.cost(node, dest))
	}
	return []string{a.Nodes[node], a.Nodes[dest], has, shortest}
}

func (a *auditor) spell(path []int) string {
	var names []string
	for _, node := range path {
		names = append(names, a.Nodes[node])
	}
	return strings.Join(names, " → ")
}
