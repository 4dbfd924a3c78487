package graph

import (
	"cmp"
	"math"
)

// readJsoninfo reads the links, and the table of multiple interfaces. Either may be absent.
func (r *reader) readJsoninfo(topology, mid jsonValue) error {
	l := r.olsrdListing()
	if topology.isArray() {
		r.format = "olsrd jsoninfo"
	}
	if err := topology.each(func(link jsonValue) error { return r.readTopologyEntry(l, link) }); err != nil {
		return err
	}
	return mid.each(func(entry jsonValue) error { return r.readMIDEntry(l, entry) })
}

func (r *reader) readTopologyEntry(l *listing, link jsonValue) error {
	f := link.fields("lastHopIP", "destinationIP", "tcEdgeCost", "linkQuality", "neighborLinkQuality")
	e, cost, err := jsonEdge(link, "lastHopIP and destinationIP",
		f.get("lastHopIP"), f.get("destinationIP"), f.get("tcEdgeCost"))
	if err != nil {
		return err
	}
	e.cost, err = r.parseCost(l, cost)
	if err != nil {
		return link.Errorf("%v", err)
	}
	if e.cost == brokenETX {
		e.settleByQualities(f.get("linkQuality").word(), f.get("neighborLinkQuality").word())
	}
	return r.addEdge(l, e)
}

// settleByQualities tells whether an edge that costs 4096 is broken or has an ETX of 4.
// The qualities are the shares of packets that arrive in each direction, and the ETX is
// one over their product. If they are no numbers, or fit neither, the question stays open.
func (e *edge) settleByQualities(thereText, backText string) {
	const tolerance = 0.01
	there, thereErr := parseNumber(thereText)
	back, backErr := parseNumber(backText)
	if thereErr != nil || backErr != nil {
		return
	}
	e.measured = math.Abs(there*back-1.0/4) < tolerance
	if there*back == 0 {
		e.cost = math.Inf(1)
	}
}

// readMIDEntry reads a router's main address and its others.
func (r *reader) readMIDEntry(l *listing, entry jsonValue) error {
	f := entry.fields("main", "ipAddress", "aliases")
	id := cmp.Or(f.get("main").field("ipAddress").word(), f.get("ipAddress").word())
	if id == "" {
		return nil
	}
	return r.addNode(l, node{at: entry.Span, id: id, addresses: addresses(f.get("aliases")), unlisted: true})
}

// addresses reads an array of addresses, or of objects that have one.
func addresses(array jsonValue) (list []string) {
	for item := range array.items() {
		if address := cmp.Or(item.word(), item.field("ipAddress").word()); address != "" {
			list = append(list, address)
		}
	}
	return list
}

// jsonEdge returns the edge for a link, and the text of its cost, which is left to the caller to parse.
// keys says what the format calls the two ends, for an error.
func jsonEdge(link jsonValue, keys string, from, to, cost jsonValue) (e edge, text string, err error) {
	e = edge{at: link.Span, from: from.word(), to: to.word(), back: math.NaN()}
	text, ok := cost.scalar()
	if e.from == "" || e.to == "" || !ok {
		return e, "", link.Errorf("want a link with %s and perhaps a cost, each a string or a number", keys)
	}
	return e, text, nil
}
