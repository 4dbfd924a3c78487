package graph

import (
	"math"

	"awndb/awn/source"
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
	index    map[[2]string]int // the place in edges, by from and to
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

// olsrdListing returns the one listing of all that olsrd has written, in however many parts.
func (r *reader) olsrdListing() *listing {
	if r.ofOlsrd == nil {
		r.ofOlsrd = r.newListing(olsrd)
	}
	return r.ofOlsrd
}

// count counts a node or an edge towards maxEntries.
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

// addEdge adds an edge. Of two with the same ends, the cheaper one stays.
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
func (r *reader) addLink(l *listing, at source.Span, from, to, costText string) error {
	cost, err := r.parseCost(l, costText)
	if err != nil {
		return at.Errorf("%v", err)
	}
	return r.addEdge(l, edge{at: at, from: from, to: to, cost: cost, back: math.NaN()})
}
