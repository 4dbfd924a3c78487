package routing

import (
	"maps"
	"slices"

	"awndb/awn/value"
)

const (
	correct    = "correct"
	discovered = "discovered"
	optimal    = "optimal"
	loopfree   = "loopfree"
)

// A Property is something that a Judge decides.
type Property struct{ Name, Doc string }

// Properties lists them.
var Properties = []Property{
	{correct, "every route's next hop is a neighbour, from which its destination can be reached"},
	{discovered, "every reachable destination has a route"},
	{optimal, "every reachable destination, and no other, has a route along a shortest path, at its cost"},
	{loopfree, "following next hops never returns to a node"},
}

// A Judge decides the route properties. It may be asked after every step, so it
// keeps a verdict for each router, and judges again only those that may have changed.
type Judge struct {
	addrs    []value.Value
	network  Routers
	self     SelfRule
	truth    *truth
	routers  []router
	doubted  []int         // the routers that may have changed
	failed   map[int]error // those whose routes cannot be worked out
	all      tally         // the sum over all routers
	pairs    int           // of routers that can reach each other
	loops    map[int][]int // for each destination that has one, a loop
	rerouted map[int]bool  // the destinations for which loops is out of date
}

// A SelfRule says what to make of a node's route to itself.
type SelfRule bool

// The rules.
const (
	IgnoreSelf SelfRule = false // no packet follows it
	JudgeSelf  SelfRule = true  // it is never optimal
)

// NewJudge returns a judge of the routers that have those addresses.
func NewJudge(addrs []value.Value, network Routers, self SelfRule) *Judge {
	return &Judge{addrs: addrs, network: network, self: self}
}

// A router is a set of routes with its verdicts.
type router struct {
	set     value.Value
	routes  table
	doubted bool
	tally   tally
}

// A tally counts routes.
type tally struct {
	count, wrong, best int // all; those that are not correct; those that are optimal
	found              int // reachable destinations with a route
}

func (t tally) plus(factor int, u tally) tally {
	return tally{t.count + factor*u.count, t.wrong + factor*u.wrong, t.best + factor*u.best, t.found + factor*u.found}
}

// Doubt tells the judge that a node may change.
func (j *Judge) Doubt(node int) {
	if j.truth != nil && !j.routers[node].doubted {
		j.routers[node].doubted = true
		j.doubted = append(j.doubted, node)
	}
}

// Err returns why the routes of some node cannot be worked out, or nil. Such a node counts as having none.
func (j *Judge) Err() error {
	j.refresh()
	if len(j.failed) == 0 {
		return nil
	}
	return j.failed[slices.Min(slices.Collect(maps.Keys(j.failed)))]
}

// Holds reports whether a property holds in all of its cases.
func (j *Judge) Holds(property string) bool {
	good, total := j.score(property)
	return good == total
}

// score counts the cases in which a property holds, and all of its cases.
func (j *Judge) score(property string) (good, total int) {
	j.refresh()
	switch property {
	case loopfree:
		j.findLoops()
		return len(j.addrs) - len(j.loops), len(j.addrs)
	case correct:
		return j.all.count - j.all.wrong, j.all.count
	case discovered:
		return j.all.found, j.pairs
	}
	missing := j.pairs - j.all.found
	return j.all.best, j.all.count + missing
}

// refresh judges the routers whose routes have changed, or all if the links have.
func (j *Judge) refresh() {
	if j.truth == nil || j.truth.links != j.network.Links() {
		j.startOver()
	}
	for _, node := range j.doubted {
		j.routers[node].doubted = false
		set, err := j.network.Routes(node)
		if err != nil {
			j.failed[node] = err
		} else {
			delete(j.failed, node)
		}
		if !value.Equal(set, j.routers[node].set) {
			j.judge(node, set)
		}
	}
	j.doubted = j.doubted[:0]
}

func (j *Judge) startOver() {
	*j = Judge{
		addrs:    j.addrs,
		network:  j.network,
		self:     j.self,
		truth:    newTruth(j.addrs, j.network.Links()),
		routers:  make([]router, len(j.addrs)),
		failed:   map[int]error{},
		loops:    map[int][]int{},
		rerouted: map[int]bool{},
	}
	for node := range j.addrs {
		j.Doubt(node)
		j.pairs += j.truth.reach(node)
	}
}

// judge replaces the routes of a router.
func (j *Judge) judge(node int, set value.Value) {
	old := j.routers[node]
	routes := readTable(set)
	if j.self == IgnoreSelf {
		routes = slices.DeleteFunc(routes, func(r route) bool { return r.dest == node })
	}
	j.routers[node] = router{set: set, routes: routes, tally: j.count(node, routes)}
	j.all = j.all.plus(-1, old.tally).plus(+1, j.routers[node].tally)

	// A new next hop may close a loop, and any change may open one.
	for _, r := range routes {
		sameHop := func(before route) bool { return before.next == r.next }
		if !slices.ContainsFunc(old.routes.to(r.dest), sameHop) {
			j.rerouted[r.dest] = true
		}
	}
	for dest := range j.loops {
		j.rerouted[dest] = true
	}
}

func (j *Judge) count(node int, routes table) tally {
	t := tally{count: len(routes)}
	for i, r := range routes {
		if !j.isCorrect(node, r) {
			t.wrong++
		}
		if j.isOptimal(node, r) {
			t.best++
		}
		firstToDest := i == 0 || routes[i-1].dest != r.dest
		if firstToDest && j.needsRoute(node, r.dest) {
			t.found++
		}
	}
	return t
}

func (j *Judge) needsRoute(node, dest int) bool { return dest != node && j.truth.connected(node, dest) }

func (j *Judge) isCorrect(node int, r route) bool {
	return j.truth.adjacent(node, r.next) && j.truth.connected(r.next, r.dest)
}

func (j *Judge) isOptimal(node int, r route) bool {
	return j.isCorrect(node, r) && r.cost.Int() == j.truth.cost(node, r.dest) && j.truth.leads(node, r.next, r.dest)
}
