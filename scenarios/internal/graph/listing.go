package graph

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"awndb/awn/source"
)

// olsrd's scale for fractional costs, and its cost of a broken link at that scale.
const (
	scale  = 1024
	broken = 4194304
)

// maxEntries bounds the different nodes and links of all graphs in a dump, of which some may be left out or merged.
const maxEntries = 10 * MaxLinks

// A listing is one graph of a dump, as it is written.
type listing struct {
	topology string // OONF's name for it, such as ipv4_0
	daemon   daemon
	local    string // the router that wrote it, if that is OONF
	nodes    []node
	edges    []edge
	index    map[[2]string]int // of edges
	decimals bool              // some cost is written as %f writes it
}

// A daemon is the program whose costs a listing has.
type daemon uint8

const (
	unnamed daemon = iota
	olsrd
	other
)

// A node is a router under one of its names.
type node struct {
	at        source.Span
	id        string
	hostname  string   // if that is to be its name
	twin      string   // its id in the other address family
	addresses []string // of its interfaces
	unlisted  bool     // the entry only gives its addresses
}

// An edge is one direction of a link.
type edge struct {
	at       source.Span
	from, to string
	cost     float64 // +Inf if it is broken
	back     float64 // of the other direction, or NaN if the entry does not say
	measured bool    // link qualities confirm the cost
}

func (r *reader) newListing(d daemon) *listing {
	l := &listing{daemon: d, index: map[[2]string]int{}}
	r.listings = append(r.listings, l)
	return l
}

func (r *reader) count(at source.Span) error {
	r.entries++
	if r.entries > maxEntries {
		return at.Errorf("more nodes and links than the limit of %d", maxEntries)
	}
	return nil
}

func (r *reader) addNode(l *listing, n node) error {
	l.nodes = append(l.nodes, n)
	return r.count(n.at)
}

func (r *reader) addEdge(l *listing, e edge) error {
	ends := [2]string{e.from, e.to}
	i, repeated := l.index[ends]
	if !repeated {
		l.index[ends] = len(l.edges)
		l.edges = append(l.edges, e)
		return r.count(e.at)
	}
	r.remarks.add("merged %s at the lower cost", "repeated link")
	if e.cost < l.edges[i].cost {
		l.edges[i] = e
	}
	return nil
}

// addLink adds an edge whose cost is a text, which may be "".
func (r *reader) addLink(l *listing, at source.Span, from, to, cost string) error {
	e := edge{at: at, from: from, to: to, back: math.NaN()}
	var err error
	if e.cost, err = r.parseCost(l, cost); err != nil {
		return at.Errorf("%v", err)
	}
	return r.addEdge(l, e)
}

// parseNumber reads a number with a decimal point or comma.
func parseNumber(text string) (float64, error) {
	return strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
}

func (r *reader) parseCost(l *listing, text string) (float64, error) {
	cost, err := parseNumber(cmp.Or(text, "1"))
	switch {
	case strings.EqualFold(text, "INFINITE") || err == nil && cost >= math.MaxFloat64:
		return math.Inf(1), nil
	case cost == broken && l.daemon != other:
		return math.Inf(1), nil
	case err != nil || !(cost >= 0 && cost < 1<<52):
		return 0, fmt.Errorf("found the cost %q, want a number from 0 to 2^52, or INFINITE", source.Clip(text))
	case text == "":
		r.remarks.add("took 1 for %s", "missing cost")
	}
	l.decimals = l.decimals || strings.HasSuffix(text, ".000") || strings.HasSuffix(text, ".000000")
	return cost, nil
}

// costs returns pointers to the finite costs of a listing.
func (l *listing) costs() (all []*float64) {
	for i := range l.edges {
		for _, cost := range []*float64{&l.edges[i].cost, &l.edges[i].back} {
			if !math.IsInf(*cost, 1) && !math.IsNaN(*cost) {
				all = append(all, cost)
			}
		}
	}
	return all
}

func (l *listing) fractional() bool {
	for _, cost := range l.costs() {
		if *cost != math.Trunc(*cost) {
			return true
		}
	}
	return false
}

// inETX reports whether a listing has olsrd's costs as ETX, and not as 1024 times that.
// Newer versions write decimals; if another program has dropped those, a small cost tells.
func (l *listing) inETX() bool {
	const leastScaled = 100 // a cable costs a tenth of a perfect radio link
	if l.daemon != olsrd {
		return l.daemon == unnamed && l.fractional()
	}
	for _, cost := range l.costs() {
		if 0 < *cost && *cost < leastScaled {
			return true
		}
	}
	return l.decimals || l.fractional()
}

// markBroken finds the links that have olsrd's broken cost divided by its scale.
func (r *reader) markBroken(l *listing) {
	const divided = broken / scale
	inETX := l.inETX()
	doubtful := l.daemon == olsrd && !inETX // as long as no other cost shows the scale
	for i := range l.edges {
		e := &l.edges[i]
		if e.cost == divided && inETX && !e.measured {
			e.cost = math.Inf(1)
		}
		doubtful = doubtful && e.cost == divided && !e.measured
	}
	if doubtful && len(l.edges) > 0 {
		r.warn(l.edges[0].at, "every cost is 4096, which is an ETX of 4 up to olsrd 0.9.0 and a broken link since; "+
			"the links are kept, so write INFINITE for those that are broken")
	}
}

// makeWhole scales the costs of a listing if any is fractional, and reports whether it did.
func (l *listing) makeWhole() bool {
	if !l.fractional() {
		return false
	}
	for _, cost := range l.costs() {
		*cost = min(math.Round(*cost*scale), 1<<62)
	}
	return true
}
