package graph

import (
	"cmp"
	"strings"

	"awndb/awn/source"
)

const (
	maxWrappers = 6    // collections and arrays, one in another, in which a graph is looked for
	maxParts    = 1000 // objects, one after another
)

// readJSON reads NetJSON or olsrd's jsoninfo. Some versions of that send one
// object after another, and a terminal may add its own words at the end.
func (d *dump) readJSON(text source.Span) error {
	start := text.File.At(text.Start)
	for parts := 0; ; parts++ {
		text.Start = text.End - len(strings.TrimLeft(text.Text(), ","+jsonSpace))
		if rest := (jsonValue{text}); !rest.is("{") && (!rest.is("[") || d.format != "") {
			break
		}
		if parts == maxParts {
			return text.Errorf("more JSON texts in a row than the limit of %d", maxParts)
		}
		v, err := firstJSON(text)
		if err == nil {
			err = d.search(v, 0)
		}
		if err != nil {
			return err
		}
		text.Start = v.End
	}
	if d.format == "" {
		return start.Errorf(`this JSON has neither the "nodes" and "links" of a NetJSON NetworkGraph ` +
			`nor the "topology" of olsrd's jsoninfo`)
	}
	return nil
}

// search reads the graphs in a value, and passes over all else, such as routes.
func (d *dump) search(v jsonValue, depth int) error {
	inner := func(part jsonValue) error { return d.search(part, depth+1) }
	if v.File == nil || depth > maxWrappers {
		return nil
	}
	if !v.is("{") {
		return v.each(inner)
	}
	f := v.fields("type", "nodes", "links", "topology", "collection", "data", "results")
	nodes, links, topology := f[1], f[2], f[3]
	switch kind, _ := f[0].scalar(); {
	case strings.EqualFold(kind, "NetworkGraph") || nodes.is("[") && (kind == "" || links.is("[")):
		return d.readNetworkGraph(nodes, links)
	case topology.is("["):
		d.format = "olsrd jsoninfo"
		return topology.each(func(link jsonValue) error {
			f := link.fields("lastHopIP", "destinationIP", "tcEdgeCost")
			return d.readLink(link, "lastHopIP and destinationIP", f[0], f[1], f[2])
		})
	}
	return cmp.Or(inner(f[4]), inner(f[5]), inner(f[6]))
}

func (d *dump) readNetworkGraph(nodes, links jsonValue) error {
	for _, list := range []jsonValue{nodes, links} {
		if list.File != nil && !list.is("[") && list.Text() != "null" {
			return list.Errorf("want an array")
		}
	}
	if d.format != "" {
		d.remarks.add("joined %d more graph%s")
	}
	d.format = "NetJSON"
	prefixes := map[string]bool{} // listed as nodes, but no routers
	if err := nodes.each(func(node jsonValue) error { return d.readNode(node, prefixes) }); err != nil {
		return err
	}
	return links.each(func(link jsonValue) error {
		f := link.fields("source", "target", "cost", "weight", "properties") // early NetJSON has a weight
		from, _ := f[0].scalar()
		to, _ := f[1].scalar()
		if prefixes[from] || prefixes[to] {
			return nil
		}
		if status, _ := f[4].fields("status")[0].scalar(); status == "down" { // OpenWISP remembers such links
			d.remarks.add("kept %d link%s marked down")
		}
		listed := len(d.Nodes)
		err := d.readLink(link, "source and target", f[0], f[1], cmp.Or(f[2], f[3]))
		for range d.Nodes[listed:] {
			d.remarks.add("added %d unlisted node%s")
		}
		return err
	})
}

// readNode adds a router to the graph, or an attached network to prefixes.
func (d *dump) readNode(node jsonValue, prefixes map[string]bool) error {
	f := node.fields("id", "properties")
	id, ok := f[0].scalar()
	if !ok || id == "" {
		return node.Errorf("want a node with an id, a string or a number")
	}
	kind, _ := f[1].fields("type")[0].scalar()
	switch _, repeated := d.Find(id); {
	case repeated || prefixes[id]:
		d.remarks.add("merged %d repeated node%s")
	case kind == "lan" || kind == "attached":
		prefixes[id] = true
		d.remarks.add("dropped %d prefix node%s")
	default:
		if _, err := d.Node(id); err != nil {
			return f[0].Errorf("%v", err)
		}
	}
	return nil
}

func (d *dump) readLink(link jsonValue, ends string, values ...jsonValue) error {
	var texts [3]string // the two ends and the cost
	for i, v := range values {
		var ok bool
		if texts[i], ok = v.scalar(); !ok || i < 2 && texts[i] == "" {
			return link.Errorf("want a link with %s and perhaps a cost, each a string or a number", ends)
		}
	}
	if err := d.edge(texts[0], texts[1], texts[2]); err != nil {
		return link.Errorf("%v", err)
	}
	return nil
}
