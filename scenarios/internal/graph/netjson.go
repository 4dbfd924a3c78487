package graph

import (
	"cmp"
	"math"
	"strings"

	"awndb/awn/source"
)

// A netGraph reads a NetJSON NetworkGraph, or the like from meshnet-lab or a Freifunk map.
type netGraph struct {
	*reader
	*listing
	routers  map[string]bool
	prefixes map[string]bool // listed as nodes, but no routers
	oonf     bool            // OONF, the daemon for OLSRv2, wrote it
	fullness float64         // the quality of a perfect link
}

func (r *reader) readNetworkGraph(graph, nodes, links jsonValue) error {
	for _, list := range []jsonValue{nodes, links} {
		if list.exists() && !list.isArray() && list.Text() != "null" {
			return list.Errorf("want an array")
		}
	}
	f := graph.fields("protocol", "metric", "topology_id", "router_id")
	protocol := strings.ToLower(f.get("protocol").word())
	metric := strings.ToLower(f.get("metric").word())
	g := &netGraph{
		reader:   r,
		listing:  r.newListing(daemonOf(protocol, metric)),
		routers:  map[string]bool{},
		prefixes: map[string]bool{},
		oonf:     protocol == "olsrv2",
		fullness: fullQuality(links),
	}
	g.topology = f.get("topology_id").word()
	if g.oonf && g.topology != "" {
		g.local = f.get("router_id").word()
	}
	if g.fullness != 1 {
		r.remarks.say("took link qualities to be out of 255")
	}
	r.format = "NetJSON"
	if err := nodes.each(g.readNode); err != nil {
		return err
	}
	return links.each(g.readLink)
}

func daemonOf(protocol, metric string) daemon {
	switch {
	case strings.HasPrefix(protocol, "olsr") && !strings.Contains(protocol, "2"):
		return olsrd
	case protocol == "" && strings.HasPrefix(metric, "etx"):
		return olsrd
	case protocol == "":
		return unnamed
	}
	return other
}

// fullQuality returns the quality of a perfect link: 1 or, if some link's quality fits only
// that, batman-adv's 255. A quality that fits neither does not change what the others mean.
func fullQuality(links jsonValue) float64 {
	const batman = 255
	full := 1.0
	for link := range links.items() {
		for _, v := range link.fields("source_tq", "target_tq").values {
			quality, err := parseNumber(v.word())
			if err == nil && 2 <= quality && quality <= batman {
				full = batman
			}
		}
	}
	return full
}

// readNode adds a router to the listing, or an attached network to the prefixes.
func (g *netGraph) readNode(entry jsonValue) error {
	f := entry.fields("id", "node_id", "hostname", "local_addresses", "properties")
	properties := f.get("properties").fields("type", "dualstack_id")
	n := node{
		at:        cmp.Or(f.get("id"), f.get("node_id")).Span,
		id:        f.get("id").word(),
		twin:      properties.get("dualstack_id").word(),
		addresses: addresses(f.get("local_addresses")),
	}
	if n.id == "" {
		n.id = f.get("node_id").word()
		n.hostname = strings.TrimSpace(f.get("hostname").word())
		g.format = "meshviewer"
	}
	kind := properties.get("type").word()
	isPrefix := kind == "lan" || kind == "attached"
	addsNothing := g.routers[n.id] && n.addresses == nil
	switch {
	case n.id == "":
		return entry.Errorf("want a node with an id, a string or a number")
	case g.prefixes[n.id] || addsNothing:
		g.remarks.add("merged %s", "repeated node")
		return nil
	case isPrefix && !g.routers[n.id]:
		g.prefixes[n.id] = true
		g.remarks.add("dropped %s", "prefix node")
		return nil
	case kind == "local" && g.oonf:
		g.local = n.id
	}
	g.routers[n.id] = true
	return g.addNode(g.listing, n)
}

// readLink adds a link to the listing, unless one of its ends is an attached network.
func (g *netGraph) readLink(link jsonValue) error {
	f := link.fields("source", "target", "cost", "weight", "source_tq", "target_tq", "properties")
	from, to := f.get("source"), f.get("target")
	if g.prefixes[from.word()] || g.prefixes[to.word()] {
		return nil
	}
	costField := cmp.Or(f.get("cost"), f.get("weight")) // early NetJSON has a weight
	e, cost, err := jsonEdge(link, "source and target", from, to, costField)
	if err != nil {
		return err
	}
	properties := f.get("properties").fields("status", "in_cost", "in")
	if properties.get("status").word() == "down" { // OpenWISP remembers such links
		g.remarks.add("kept %s marked down", "link")
	}

	there, back := f.get("source_tq").word(), f.get("target_tq").word()
	hasQuality := there != "" || back != ""
	if cost == "" && hasQuality {
		return g.addMeasured(e, there, back)
	}
	e.cost, err = g.parseCost(g.listing, cost)
	if err != nil {
		return link.Errorf("%v", err)
	}
	inCost := cmp.Or(properties.get("in_cost"), properties.get("in")) // OONF had "in" before 0.12.3
	e.back = g.reverseCost(link, inCost.word())
	return g.addEdge(g.listing, e)
}

// reverseCost reads the cost that a link gives for its other direction. It returns NaN if there is none to use.
func (g *netGraph) reverseCost(link jsonValue, text string) float64 {
	if text == "" {
		return math.NaN()
	}
	cost, err := g.parseCost(g.listing, text)
	if err != nil {
		g.warn(link.Span, "the reverse cost is left out: %v", err)
		return math.NaN()
	}
	return cost
}

// addMeasured adds a link that has the qualities of its two directions in place of a cost.
func (g *netGraph) addMeasured(e edge, qualities ...string) error {
	const hopeless = 1 << 40 // past this ETX, nothing gets through
	delivered := 1.0         // the share of packets that get there and back
	for _, text := range qualities {
		quality, err := parseNumber(text)
		inRange := 0 <= quality && quality <= g.fullness // which NaN is not
		switch {
		case text == "":
			g.remarks.add("took 1 for %s", "missing quality value")
		case err != nil || !inRange:
			g.warn(e.at, "found the link quality %q, want a number from 0 to %g; it counts as perfect",
				source.Clip(text), g.fullness)
		default:
			delivered *= quality / g.fullness
		}
	}
	g.remarks.add("took the ETX of %s from the qualities", "link")
	e.measured = true
	e.cost = 1 / delivered
	if e.cost > hopeless {
		e.cost = math.Inf(1)
	}
	// An ETX holds for both directions, so an entry for the other one is a repeat of this.
	if _, reversed := g.listing.index[[2]string{e.to, e.from}]; reversed {
		e.from, e.to = e.to, e.from
	}
	return g.addEdge(g.listing, e)
}
