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
	oonf     bool
	fullness float64 // the quality of a perfect link
}

func (r *reader) readNetworkGraph(graph, nodes, links jsonValue) error {
	for _, list := range []jsonValue{nodes, links} {
		if list.File != nil && !list.is("[") && list.Text() != "null" {
			return list.Errorf("want an array")
		}
	}
	f := graph.fields("protocol", "metric", "topology_id", "router_id")
	protocol, metric := strings.ToLower(f[0].word()), strings.ToLower(f[1].word())
	g := &netGraph{
		reader: r, listing: r.newListing(daemonOf(protocol, metric)),
		routers: map[string]bool{}, prefixes: map[string]bool{}, oonf: protocol == "olsrv2", fullness: fullQuality(links),
	}
	g.topology = f[2].word()
	if g.oonf && g.topology != "" {
		g.local = f[3].word()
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
	case strings.HasPrefix(protocol, "olsr") && !strings.Contains(protocol, "2"), protocol == "" && strings.HasPrefix(metric, "etx"):
		return olsrd
	case protocol == "":
		return unnamed
	}
	return other
}

// fullQuality returns 1 or, if some link's quality fits only that, batman-adv's 255.
// A quality that fits neither does not change what the others mean.
func fullQuality(links jsonValue) float64 {
	full := 1.0
	_ = links.each(func(link jsonValue) error { // this visit cannot fail
		for _, v := range link.fields("source_tq", "target_tq") {
			if quality, err := parseNumber(v.word()); err == nil && 2 <= quality && quality <= 255 {
				full = 255
			}
		}
		return nil
	})
	return full
}

// readNode adds a router to the listing, or an attached network to the prefixes.
func (g *netGraph) readNode(entry jsonValue) error {
	f := entry.fields("id", "node_id", "hostname", "local_addresses", "properties")
	properties := f[4].fields("type", "dualstack_id")
	n := node{at: cmp.Or(f[0], f[1]).Span, id: f[0].word(), twin: properties[1].word(), addresses: addresses(f[3])}
	if n.id == "" {
		n.id, n.hostname = f[1].word(), strings.TrimSpace(f[2].word())
		g.format = "meshviewer"
	}
	switch kind := properties[0].word(); {
	case n.id == "":
		return entry.Errorf("want a node with an id, a string or a number")
	case g.prefixes[n.id] || g.routers[n.id] && n.addresses == nil:
		g.remarks.add("merged %s", "repeated node")
		return nil
	case (kind == "lan" || kind == "attached") && !g.routers[n.id]:
		g.prefixes[n.id] = true
		g.remarks.add("dropped %s", "prefix node")
		return nil
	case kind == "local" && g.oonf:
		g.local = n.id
	}
	g.routers[n.id] = true
	return g.addNode(g.listing, n)
}

func (g *netGraph) readLink(link jsonValue) error {
	f := link.fields("source", "target", "cost", "weight", "source_tq", "target_tq", "properties") // early NetJSON has a weight
	if g.prefixes[f[0].word()] || g.prefixes[f[1].word()] {
		return nil
	}
	e, cost, err := ends(link, "source and target", f[0], f[1], cmp.Or(f[2], f[3]))
	if err != nil {
		return err
	}
	properties := f[6].fields("status", "in_cost", "in") // OONF had "in" before 0.12.3
	if properties[0].word() == "down" {                  // OpenWISP remembers such links
		g.remarks.add("kept %s marked down", "link")
	}
	if there, back := f[4].word(), f[5].word(); cost == "" && there+back != "" {
		return g.addMeasured(e, there, back)
	}
	if e.cost, err = g.parseCost(g.listing, cost); err != nil {
		return link.Errorf("%v", err)
	}
	if text := cmp.Or(properties[1], properties[2]).word(); text != "" {
		if e.back, err = g.parseCost(g.listing, text); err != nil {
			g.warn(link.Span, "the reverse cost is left out: %v", err)
			e.back = math.NaN()
		}
	}
	return g.addEdge(g.listing, e)
}

// addMeasured adds a link that has the qualities of its two directions in place of a cost.
func (g *netGraph) addMeasured(e edge, qualities ...string) error {
	delivered := 1.0
	for _, text := range qualities {
		quality, err := parseNumber(text)
		switch {
		case text == "":
			g.remarks.add("took 1 for %s", "missing quality value")
		case err != nil || !(0 <= quality && quality <= g.fullness):
			g.warn(e.at, "found the link quality %q, want a number from 0 to %g; it counts as perfect", source.Clip(text), g.fullness)
		default:
			delivered *= quality / g.fullness
		}
	}
	g.remarks.add("took the ETX of %s from the qualities", "link")
	e.cost, e.measured = 1/delivered, true
	if e.cost > 1<<40 { // nothing gets through
		e.cost = math.Inf(1)
	}
	if _, reversed := g.listing.index[[2]string{e.to, e.from}]; reversed { // an ETX holds for both directions
		e.from, e.to = e.to, e.from
	}
	return g.addEdge(g.listing, e)
}
