package routing

import (
	"slices"

	"awndb/awn/value"
)

// A Journey is the way that a packet would take, beside the best way.
type Journey struct {
	Path    []int       // as far as the tables lead, a next hop that is out of range included
	Ends    string      // "arrives", "loop", "no route" or "link down"
	Cost    int64       // of the links that the packet crosses
	Claimed value.Value // the cost that the first node has for its route, if it has one

	Best     []int // over links that work both ways; nil if there is no such path
	BestCost int64
	Gap      *Gap // the first link of Best that the first node lacks, if the model says what it knows
}

// Follow follows next hops from one node towards another. Of several routes, each node takes its cheapest.
func Follow(addrs []value.Value, network Routers, from, to int) (Journey, error) {
	first, err := network.Routes(from)
	if err != nil {
		return Journey{}, err
	}
	routes := readTable(from, first)
	j := Journey{Path: []int{from}}
	if own := routes.to(to); len(own) > 0 {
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
		j.Ends = "arrives"
		return nil
	}
	set, err := network.Routes(at)
	if err != nil {
		return err
	}
	routes := readTable(at, set).to(to)
	if len(routes) == 0 {
		j.Ends = "no route"
		return nil
	}
	next := routes[0].next
	returns := slices.Contains(j.Path, next)
	j.Path = append(j.Path, next)
	switch {
	case next == at:
		j.Ends = "loop"
	case !network.Links().Range(at).Has(addrs[next]):
		j.Ends = "link down"
	default:
		j.Cost = add(j.Cost, network.Links().Metric(at, next))
		if returns {
			j.Ends = "loop"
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
	if j.Ends == "arrives" && j.Cost == j.BestCost && truth.twoWay(j.Path) {
		j.Best = j.Path
		return
	}
	j.Gap = known.firstGap(addrs, j.Best)
}
