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
	ways   map[[2]int]*way
	order  [][2]int // of ways
}

// A way is a direction between two routers.
type way struct {
	edge
	oneWay bool
}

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
	if index, err = b.Node(b.id.name(name)); err != nil {
		return 0, false, at.Errorf("%v", err)
	}
	return index, len(b.Nodes) > before, nil
}

func (b *builder) add(l *listing) error {
	listsNodes := false
	for _, n := range l.nodes {
		if n.unlisted {
			continue
		}
		listsNodes = true
		_, added, err := b.router(n.at, n.id)
		if err != nil {
			return err
		}
		if !added && b.id.router(n.id) == n.id {
			b.remarks.add("merged %s", "repeated node")
		}
	}
	for _, e := range l.edges {
		var pair [2]int
		for i, name := range []string{e.from, e.to} {
			index, added, err := b.router(e.at, name)
			if err != nil {
				return err
			}
			if owners := b.id.shared[name]; added && owners != nil {
				b.warn(e.at, "%s is an address of both %s and %s, so it counts as a router of its own; take it out of one of them to choose",
					name, source.Printable(owners[0]), source.Printable(owners[1]))
			} else if added && listsNodes {
				b.remarks.add("added %s", "unlisted node")
			}
			pair[i] = index
		}
		// OONF lists both directions of its own links, unless one does not work.
		own := l.local != "" && (e.from == l.local || e.to == l.local)
		if err := b.addWay(pair, way{e, own}); err != nil {
			return err
		}
	}
	return nil
}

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

// link links the graph. A direction that is not listed takes its cost from the entry of the other.
func (b *builder) link() error {
	for _, pair := range b.order {
		w, from, to := b.ways[pair], pair[0], pair[1]
		metric := b.metric(w.cost)
		back := metric
		switch {
		case b.ways[[2]int{to, from}] != nil:
			back = 0
		case !math.IsNaN(w.back):
			back = b.metric(w.back)
			b.remarks.add("took %s from in_cost", "reverse cost")
		case w.oneWay && metric > 0:
			back = 0
			b.remarks.add("found %s", "one-way link")
		}
		for _, l := range []awn.Link{{From: from, To: to, Metric: metric}, {From: to, To: from, Metric: back}} {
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

// metric returns that of a whole cost, or 0 for a broken link.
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

// keepAliases lets every name of a router find it.
func (b *builder) keepAliases() {
	for _, alias := range slices.Concat(slices.Sorted(maps.Keys(b.id.parent)), slices.Sorted(maps.Keys(b.id.names))) {
		if node, ok := b.Find(b.id.name(alias)); ok {
			_ = b.Alias(alias, node) // one that cannot be a name is of no use
		}
	}
	maps.DeleteFunc(b.Gone, func(name string, _ bool) bool {
		_, found := b.Find(name)
		return found
	})
}
