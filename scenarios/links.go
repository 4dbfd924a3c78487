package scenarios

import (
	"cmp"
	"slices"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/scenarios/document"
)

// A direction is one way of a link, between nodes by their index.
type direction struct{ from, to int }

// readLinks adds the links of a list. If the list of nodes is closed, they may name no other.
func (p *parser) readLinks(array document.Value, closed bool) error {
	given := map[direction]bool{}
	for _, item := range array.List() {
		err := p.readLink(item, closed, given)
		if err != nil || item.Full() {
			return cmp.Or(item.Err(), err)
		}
	}
	return nil
}

// readLink adds a link in one direction or both, and notes them in given. It may replace
// a metric that comes from the topology, but not one that an earlier link has given.
func (p *parser) readLink(item document.Value, closed bool, given map[direction]bool) error {
	l := item.Table("from", "to", "metric", "back", "oneway")
	from, err := p.linkEnd(l.Get("from"), closed)
	if err != nil {
		return err
	}
	to, err := p.linkEnd(l.Get("to"), closed)
	if err != nil {
		return err
	}
	// Where a dump has merged addresses into one router, the scenario's author may not
	// have known that they are one. What would be an error is then only a warning.
	merged := p.aliased[from] || p.aliased[to]
	for _, way := range ways(l, from, to) {
		fromName, toName := p.graph.Nodes[way.From], p.graph.Nodes[way.To]
		old := p.graph.Metric(way.From, way.To)
		contradicts := given[direction{way.From, way.To}] && old != way.Metric
		switch {
		case from == to && merged:
			p.warnAt(item.At(), "both ends of this link are the router %s, so it is left out", fromName)
			return nil
		case from == to && l.Get("from").Exists():
			item.Errorf("a node is never in its own range")
		case contradicts && merged:
			p.warnAt(item.At(), "the link from %s to %s keeps the metric %d that it has under other addresses",
				fromName, toName, old)
		case contradicts:
			item.Errorf("the link from %s to %s has the metric %d already", fromName, toName, old)
		default:
			if err := p.graph.Link(way.From, way.To, way.Metric); err != nil {
				return placed(item, err)
			}
		}
		given[direction{way.From, way.To}] = true
	}
	return nil
}

// linkEnd returns the node at one end of a link. It adds a new one, unless the list of nodes is closed.
func (p *parser) linkEnd(v document.Value, closed bool) (int, error) {
	_, known := p.graph.Find(name(v))
	if closed && !known && !p.gone[name(v)] {
		v.Errorf("%q is not among the nodes%s", source.Clip(name(v)), source.Suggest(name(v), slices.Values(p.graph.Nodes)))
		return 0, v.Err()
	}
	node, err := p.node(v)
	if err != nil {
		return 0, placed(v, err)
	}
	return node, nil
}

// ways reads the metrics of a link, and returns the way there and, unless it is one-way, the way back.
func ways(l document.Table, from, to int) []awn.Link {
	there := awn.Link{From: from, To: to, Metric: l.Get("metric").Int(1, 1)}
	back := awn.Link{From: to, To: from, Metric: l.Get("back").Int(there.Metric, 1)}
	if !l.Get("oneway").Bool() {
		return []awn.Link{there, back}
	}
	if l.Get("back").Exists() {
		l.Get("back").KeyErrorf("a one-way link has no way back")
	}
	return []awn.Link{there}
}
