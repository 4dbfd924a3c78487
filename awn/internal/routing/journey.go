package routing

import (
	"slices"

	"awndb/awn/value"
)

// A Journey is the way that a packet would take, beside the best way.
type Journey struct {
	Path    []int // as far as the tables lead, a next hop that is out of range included
	Ends    Ending
	Cost    int64       // of the links that the packet crosses
	Claimed value.Value // the cost that the first node has for its route, if it has one

	Best     []int // over links that work both ways; nil if there is no such path
	BestCost int64
	Gap      *Gap // the first link of Best that the first node lacks, if the model says what it knows
}

// An Ending says how a journey ends.
type Ending string

// The endings.
const (
	Arrives  Ending = "arrives"
	Loop     Ending = "loop"      // the last node of the path is on it twice
	NoRoute  Ending = "no route"  // the last node has none
	LinkDown Ending = "link down" // the last node does not hear the one before
)

// Follow follows next hops from one node towards another. Of several routes, each node takes its cheapest.
func Follow(addrs []value.Value, network Routers, from, to int) (Journey, error) {
	first, err := network.Routes(from)
	if err != nil {
		return Journey{}, err
	}
	routes := readTable(first)
	j := Journey{Path: []int{from}}
	if own := routes.to(to); len(own) > 0 && from != to {
		j.Claimed = own[0].cost
	}
	for j.Ends == "" {
		if err := j.hop(addrs, network, to); err != nil {
			return Journey{}, err
		}
	}
	j.compare(addrs, newKnowledge(network, from, routes), to)
	return j, nil
}

// hop takes the packet one link further, or ends its journey.
func (j *Journey) hop(addrs []value.Value, network Routers, to int) error {
	at := j.Path[len(j.Path)-1]
	if at == to {
		j.Ends = Arrives
		return nil
	}
	set, err := network.Routes(at)
	if err != nil {
		return err
	}
	routes := readTable(set).to(to)
	if len(routes) == 0 {
		j.Ends = NoRoute
		return nil
	}
	next := routes[0].next
	returns := slices.Contains(j.Path, next)
	j.Path = append(j.Path, next)
	switch {
	case next == at:
		j.Ends = Loop
	case !network.Links().Range(at).Has(addrs[next]):
		j.Ends = LinkDown
	default:
		j.Cost = add(j.Cost, network.Links().Metric(at, next))
		if returns {
			j.Ends = Loop
		}
	}
	return nil
}

// compare finds the best path. That is the packet's own if none is better.
func (j *Journey) compare(addrs []value.Value, known *knowledge, to int) {
	from := j.Path[0]
	truth := newTruth(addrs, known.real)
	j.Best = truth.path(from, to, known.lacks)
	if j.Best == nil {
		return
	}
	j.BestCost = truth.cost(from, to)
	if j.Ends == Arrives && j.Cost == j.BestCost && truth.twoWay(j.Path) {
		j.Best = j.Path
		return
	}
	j.Gap = known.firstGap(addrs, j.Best)
}
