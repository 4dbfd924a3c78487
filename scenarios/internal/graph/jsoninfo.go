package graph

import (
	"cmp"
	"math"
	"strings"

	"awndb/awn/source"
)

const (
	maxWrappers = 6    // collections and arrays, one in another, in which a graph is looked for
	maxParts    = 1000 // objects, one after another
)

// readJSON reads NetJSON, its relatives, or olsrd's jsoninfo. Some versions of that send one
// object after another, and a terminal may add its own words at the end.
func (r *reader) readJSON(text source.Span) error {
	start := text.File.At(text.Start)
	for parts := 0; ; parts++ {
		text.Start = text.End - len(strings.TrimLeft(text.Text(), ","+jsonSpace))
		if rest := (jsonValue{text}); !rest.is("{") && (!rest.is("[") || r.format != "") {
			break
		}
		if parts == maxParts {
			return text.Errorf("more JSON texts in a row than the limit of %d", maxParts)
		}
		v, err := firstJSON(text)
		if err == nil {
			err = r.search(v, 0)
		}
		if err != nil {
			return err
		}
		text.Start = v.End
	}
	if r.format == "" {
		return start.Errorf(`this JSON has neither the "nodes" and "links" of a NetJSON NetworkGraph ` +
			`nor the "topology" of olsrd's jsoninfo`)
	}
	return nil
}

// search reads the graphs in a value, and passes over all else, such as routes.
func (r *reader) search(v jsonValue, depth int) error {
	inner := func(part jsonValue) error { return r.search(part, depth+1) }
	if v.File == nil || depth > maxWrappers {
		return nil
	}
	if !v.is("{") {
		return v.each(inner)
	}
	f := v.fields("type", "nodes", "links", "topology", "mid", "collection", "data", "results")
	kind, nodes, links, topology, mid := f[0].word(), f[1], f[2], f[3], f[4]
	onlyLinks := nodes.File == nil && !topology.is("[") && links.first().field("source").File != nil
	switch {
	case strings.EqualFold(kind, "NetworkGraph") || nodes.is("[") && (kind == "" || links.is("[")) || onlyLinks:
		return r.readNetworkGraph(v, nodes, links)
	case topology.is("[") || mid.is("["):
		return r.readJsoninfo(topology, mid)
	}
	return cmp.Or(inner(f[5]), inner(f[6]), inner(f[7]))
}

// olsrdListing returns the one listing of all that olsrd has written, in however many parts.
func (r *reader) olsrdListing() *listing {
	if r.parts == nil {
		r.parts = r.newListing(olsrd)
	}
	return r.parts
}

// readJsoninfo reads the links, and the table of multiple interfaces. Either may be absent.
func (r *reader) readJsoninfo(topology, mid jsonValue) error {
	l := r.olsrdListing()
	if topology.is("[") {
		r.format = "olsrd jsoninfo"
	}
	if err := topology.each(func(link jsonValue) error { return r.readTopologyEntry(l, link) }); err != nil {
		return err
	}
	return mid.each(func(entry jsonValue) error {
		f := entry.fields("main", "ipAddress", "aliases")
		n := node{at: entry.Span, id: cmp.Or(f[0].field("ipAddress").word(), f[1].word()), unlisted: true}
		n.addresses = addresses(f[2])
		if n.id == "" {
			return nil
		}
		return r.addNode(l, n)
	})
}

func (r *reader) readTopologyEntry(l *listing, link jsonValue) error {
	f := link.fields("lastHopIP", "destinationIP", "tcEdgeCost", "linkQuality", "neighborLinkQuality")
	e, cost, err := ends(link, "lastHopIP and destinationIP", f[0], f[1], f[2])
	if err != nil {
		return err
	}
	if e.cost, err = r.parseCost(l, cost); err != nil {
		return link.Errorf("%v", err)
	}
	// The qualities tell whether 4096 is a broken link or an ETX of 4.
	there, err1 := parseNumber(f[3].word())
	back, err2 := parseNumber(f[4].word())
	if e.cost == broken/scale && err1 == nil && err2 == nil {
		e.measured = math.Abs(there*back-0.25) < 0.01
		if there*back == 0 {
			e.cost = math.Inf(1)
		}
	}
	return r.addEdge(l, e)
}

// addresses reads an array of addresses, or of objects that have one.
func addresses(array jsonValue) (list []string) {
	_ = array.each(func(item jsonValue) error { // this visit cannot fail
		if address := cmp.Or(item.word(), item.field("ipAddress").word()); address != "" {
			list = append(list, address)
		}
		return nil
	})
	return list
}

// ends returns the edge for a link, with the text of its cost. keys names its ends, for an error.
func ends(link jsonValue, keys string, from, to, cost jsonValue) (e edge, text string, err error) {
	e = edge{at: link.Span, from: from.word(), to: to.word(), back: math.NaN()}
	text, ok := cost.scalar()
	if e.from == "" || e.to == "" || !ok {
		return e, "", link.Errorf("want a link with %s and perhaps a cost, each a string or a number", keys)
	}
	return e, text, nil
}
