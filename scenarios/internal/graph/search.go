package graph

import (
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
		rest := strings.TrimLeft(text.Text(), ","+jsonSpace)
		text.Start = text.End - len(rest)
		if !r.startsJSON(rest) {
			break
		}
		if parts == maxParts {
			return text.Errorf("more JSON texts in a row than the limit of %d", maxParts)
		}
		v, err := firstJSON(text)
		if err != nil {
			return err
		}
		if err := r.search(v, 0); err != nil {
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

// startsJSON reports whether the rest of a dump goes on with JSON. Once a graph has
// been found, a "[" is taken for something else, such as the prompt "[root@mesh]#".
func (r *reader) startsJSON(rest string) bool {
	if strings.HasPrefix(rest, "[") {
		return r.format == ""
	}
	return strings.HasPrefix(rest, "{")
}

// search reads the graphs in a value, and passes over all else, such as routes.
// depth is the number of wrappers around the value.
func (r *reader) search(v jsonValue, depth int) error {
	if !v.exists() || depth > maxWrappers {
		return nil
	}
	if !v.isObject() {
		return v.each(func(item jsonValue) error { return r.search(item, depth+1) })
	}
	f := v.fields("type", "nodes", "links", "topology", "mid", "collection", "data", "results")
	if isNetworkGraph(f) {
		return r.readNetworkGraph(v, f.get("nodes"), f.get("links"))
	}
	if f.get("topology").isArray() || f.get("mid").isArray() {
		return r.readJsoninfo(f.get("topology"), f.get("mid"))
	}
	for _, wrapper := range []string{"collection", "data", "results"} {
		if err := r.search(f.get(wrapper), depth+1); err != nil {
			return err
		}
	}
	return nil
}

// isNetworkGraph reports whether an object says that it is a NetJSON NetworkGraph, or looks like one.
func isNetworkGraph(f jsonFields) bool {
	kind := f.get("type").word()
	nodes, links := f.get("nodes"), f.get("links")
	switch {
	case strings.EqualFold(kind, "NetworkGraph"):
		return true
	case nodes.isArray():
		return kind == "" || links.isArray()
	case nodes.exists() || f.get("topology").isArray():
		return false
	}
	// Links alone will do, if they have the form of NetJSON's.
	return links.first().field("source").exists()
}
