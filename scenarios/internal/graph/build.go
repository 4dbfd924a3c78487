package graph

import (
	"maps"
	"math"
	"slices"

	"awndb/awn"
	"awndb/awn/source"
)

// A builder makes the network of the listings.
type builder struct {
	*reader
	id     *identity
	merged map[string]bool // the other names of routers that were met
	ways   map[[2]int]*way // by the indexes of from and to
	order  [][2]int        // the keys of ways, as they were first listed
}

// A way is a direction between two routers.
type way struct {
	edge
	oneWay bool // the other direction does not exist unless it is listed
}

// build makes the network. It first collects the ways of all listings and only then
// links them, since a way depends on whether its reverse is listed anywhere.
func (r *reader) build() error {
	b := &builder{reader: r, id: r.identify(), merged: map[string]bool{}, ways: map[[2]int]*way{}}
	scaled := 0
	for i, l := range r.listings {
		if i > 0 {
			r.remarks.add("joined %s", "more graph")
		}
		r.markBroken(l)
		if l.makeWhole() {
			scaled++
		}
		if err := b.add(l); err != nil {
			return err
		}
	}
	if err := b.link(); err != nil {
		return err
	}
	if scaled == len(r.listings) {
		r.remarks.say("scaled costs by 1024")
	} else if scaled > 0 {
		r.remarks.say("scaled the costs of " + source.Count(scaled, "graph") + " by 1024")
	}
	b.keepAliases()
	return nil
}

// router returns the index of the router that a name stands for, and whether it had to be added.
func (b *builder) router(at source.Span, name string) (index int, added bool, err error) {
	if b.id.router(name) != name && !b.merged[name] {
		b.merged[name] = true
		b.remarks.add("merged %s of known routers", "other address")
	}
	before := len(b.Nodes)
	index, err = b.Node(b.id.name(name))
	if err != nil {
		return 0, false, at.Errorf("%v", err)
	}
	return index, len(b.Nodes) > before, nil
}

// add adds the routers of a listing to the graph, and collects its ways.
func (b *builder) add(l *listing) error {
	listsNodes := false
	for _, n := range l.nodes {
		if n.unlisted {
			continue
		}
		listsNodes = true
		if err := b.addListed(n); err != nil {
			return err
		}
	}
	for _, e := range l.edges {
		from, err := b.endpoint(e.at, e.from, listsNodes)
		if err != nil {
			return err
		}
		to, err := b.endpoint(e.at, e.to, listsNodes)
		if err != nil {
			return err
		}
		// OONF lists both directions of its own links, unless one does not work.
		own := l.local != "" && (e.from == l.local || e.to == l.local)
		if err := b.addWay([2]int{from, to}, way{edge: e, oneWay: own}); err != nil {
			return err
		}
	}
	return nil
}

// addListed adds a router from a list of nodes.
func (b *builder) addListed(n node) error {
	_, added, err := b.router(n.at, n.id)
	if err != nil {
		return err
	}
	if !added && b.id.router(n.id) == n.id {
		b.remarks.add("merged %s", "repeated node")
	}
	return nil
}

// endpoint returns the index of the router at one end of an edge, which it adds if need be.
// That is worth a remark if the listing has a list of nodes, which should have had it.
func (b *builder) endpoint(at source.Span, name string, listsNodes bool) (int, error) {
	index, added, err := b.router(at, name)
	if err != nil {
		return 0, err
	}
	switch owners := b.id.shared[name]; {
	case added && owners != nil:
		b.warn(at, "%s is an address of both %s and %s, so it counts as a router of its own; "+
			"take it out of one of them to choose",
			name, source.Printable(owners[0]), source.Printable(owners[1]))
	case added && listsNodes:
		b.remarks.add("added %s", "unlisted node")
	}
	return index, nil
}

// addWay collects a way. One that is listed again keeps the lower of its costs.
func (b *builder) addWay(pair [2]int, w way) error {
	switch old := b.ways[pair]; {
	case pair[0] == pair[1]:
		b.remarks.add("dropped %s", "self-link")
	case old != nil:
		b.remarks.add("merged %s at the lower cost", "repeated link")
		old.cost = min(old.cost, w.cost)
		old.oneWay = old.oneWay && w.oneWay
		if math.IsNaN(old.back) || w.back < old.back {
			old.back = w.back
		}
	case len(b.order) == 2*MaxLinks:
		return w.at.Errorf("%v", errTooManyLinks)
	default:
		b.ways[pair] = &w
		b.order = append(b.order, pair)
	}
	return nil
}

// link adds the links of all ways to the graph.
func (b *builder) link() error {
	for _, pair := range b.order {
		from, to := pair[0], pair[1]
		w := b.ways[pair]
		metric := b.metric(w.cost)
		links := []awn.Link{{From: from, To: to, Metric: metric}}
		if reverse := b.ways[[2]int{to, from}]; reverse == nil {
			links = append(links, awn.Link{From: to, To: from, Metric: b.reverseMetric(w, metric)})
		}
		for _, l := range links {
			if l.Metric == 0 {
				continue
			}
			if err := b.Link(l.From, l.To, l.Metric); err != nil {
				return w.at.Errorf("%v", err)
			}
		}
	}
	return nil
}

// reverseMetric returns the metric for the reverse of a way, when that is not listed, or 0 for
// no link. It is the way's own metric, unless its entry says otherwise.
func (b *builder) reverseMetric(w *way, metric int64) int64 {
	switch {
	case !math.IsNaN(w.back):
		back := b.metric(w.back)
		b.remarks.add("took %s from in_cost", "reverse cost")
		return back
	case w.oneWay && metric > 0:
		b.remarks.add("found %s", "one-way link")
		return 0
	}
	return metric
}

// metric returns the metric for a whole cost, or 0 for a broken link.
func (b *builder) metric(cost float64) int64 {
	switch {
	case math.IsInf(cost, 1):
		b.remarks.add("dropped %s", "broken direction")
		return 0
	case cost < 1:
		b.remarks.add("raised %s to 1", "zero cost")
		return 1
	}
	return int64(cost)
}

// keepAliases lets every name of a router find it. A name that finds one is no longer Gone.
func (b *builder) keepAliases() {
	mergedNames := slices.Sorted(maps.Keys(b.id.parent))
	renamedIDs := slices.Sorted(maps.Keys(b.id.names))
	for _, alias := range slices.Concat(mergedNames, renamedIDs) {
		if node, ok := b.Find(b.id.name(alias)); ok {
			_ = b.Alias(alias, node) // one that cannot be a name is of no use
		}
	}
	maps.DeleteFunc(b.Gone, func(name string, _ bool) bool {
		_, found := b.Find(name)
		return found
	})
}
