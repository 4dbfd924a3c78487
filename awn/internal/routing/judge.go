package routing

import (
	"maps"
	"math"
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
// keeps a tally of all routes, and judges only those that have changed.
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
	change   value.Change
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

// A router has a set of routes.
type router struct {
	set     value.Value
	table   table // the same, or nil until it is needed
	doubted bool
}

// A tally counts routes.
type tally struct {
	count, wrong, best int // all; those that are not correct; those that are optimal
	found              int // reachable destinations with a route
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
		if set != j.routers[node].set {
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

// judge replaces the routes of a router. It looks only at those that have come or gone.
func (j *Judge) judge(node int, set value.Value) {
	r := &j.routers[node]
	old := r.set
	r.set = set
	r.table = nil
	j.change.Compare(old, set, math.MaxInt)
	j.count(node, -1, j.change.Gone, set)
	j.count(node, +1, j.change.Came, old)

	// A new route may close a loop, and any change may open one.
	for _, row := range j.change.Came {
		j.rerouted[readRoute(row).dest] = true
	}
	for dest := range j.loops {
		j.rerouted[dest] = true
	}
}

// count adds to the tally the routes that a router has gained, or with the sign -1 takes off those that
// it has lost. others is the version of its set that lacks them: a destination counts only if that has none.
func (j *Judge) count(node, sign int, rows []value.Value, others value.Value) {
	last := -1
	for _, row := range rows {
		r := readRoute(row)
		if j.ignores(node, r) {
			continue
		}
		j.all.count += sign
		if !j.isCorrect(node, r) {
			j.all.wrong += sign
		}
		if j.isOptimal(node, r) {
			j.all.best += sign
		}
		if r.dest != last && j.needsRoute(node, r.dest) && !others.Lookup(j.addrs[r.dest]).Defined() {
			j.all.found += sign
		}
		last = r.dest
	}
}

func (j *Judge) ignores(node int, r route) bool { return j.self == IgnoreSelf && r.dest == node }

// routes returns those of a router that count.
func (j *Judge) routes(node int) table {
	r := &j.routers[node]
	if r.table == nil {
		r.table = slices.DeleteFunc(readTable(r.set), func(r route) bool { return j.ignores(node, r) })
	}
	return r.table
}

func (j *Judge) needsRoute(node, dest int) bool { return dest != node && j.truth.connected(node, dest) }

func (j *Judge) isCorrect(node int, r route) bool {
	return j.truth.adjacent(node, r.next) && j.truth.connected(r.next, r.dest)
}

func (j *Judge) isOptimal(node int, r route) bool {
	return j.isCorrect(node, r) && r.cost.Int() == j.truth.cost(node, r.dest) && j.truth.leads(node, r.next, r.dest)
}
