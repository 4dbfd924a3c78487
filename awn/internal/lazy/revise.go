package lazy

import (
	"slices"

	"awndb/awn/value"
)

// A node learns its links a few at a time, and most of those change no route. So a table is made
// from the one before where that is easy: a link that goes must be on no shortest path, and one
// that comes can only make paths cheaper, or add ties. The result is what afresh would give.

// revised returns the table for some links, made from that of an earlier family, or nil if that is not easy.
func (s *survey) revised(earlier *routes, links value.Value) *table {
	const fewLinks = 256
	old, source := earlier.table, earlier.source.Index()
	if !old.modest {
		return nil
	}
	few := s.change.Compare(earlier.links, links, fewLinks)
	if !few {
		return nil
	}
	for _, member := range s.change.Gone {
		if l := readLink(member); l.from == source || old.isOnShortestPath(l) {
			return nil
		}
	}
	s.table = old
	s.frontier = s.frontier[:0]
	for _, member := range s.change.Came {
		l := readLink(member)
		if l.from == source || !l.metric.isModest() {
			return nil
		}
		before := s.costs[l.from]
		if before == noPath || !s.improves(l.to, before+l.metric, s.hopsTo(l.from)) {
			continue
		}
		if s.table == old {
			s.table = old.copy()
		}
		s.reach(l.to, before+l.metric, s.hopsTo(l.from))
	}
	s.spread(func(node int) []link { return s.lookUp(links, earlier.addrs[node]) })
	return s.table
}

// isOnShortestPath is for a link that does not start at the source.
func (t *table) isOnShortestPath(l link) bool {
	return t.costs[l.from] != noPath && t.costs[l.from]+l.metric == t.costs[l.to]
}

func (t *table) copy() *table {
	c := *t
	c.costs = slices.Clone(t.costs)
	c.hops = slices.Clone(t.hops)
	return &c
}

// lookUp returns those of a set of links that start from an address. They last until the next call.
func (s *survey) lookUp(links, from value.Value) []link {
	s.links = s.links[:0]
	links.Find([]value.Value{from}, func(member value.Value) bool {
		s.links = append(s.links, readLink(member))
		return false
	})
	return s.links
}

// differences returns the destinations for which two tables may allow different routes.
func (t *table) differences(u *table) bitSet {
	differ := newBitSet(len(t.costs))
	sameFirst := slices.Equal(t.first, u.first)
	for d, c := range t.costs {
		if !sameFirst || c != u.costs[d] || !slices.Equal(t.hopsTo(d), u.hopsTo(d)) {
			differ.add(d)
		}
	}
	return differ
}

// A precedent is a set of routes that is right, but perhaps for some destinations.
type precedent struct {
	set     value.Value
	doubted bitSet // may be nil
}

// doubting returns the precedent with more destinations in doubt. Both may be nil.
func (p *precedent) doubting(more bitSet) *precedent {
	if p == nil || more == nil {
		return p
	}
	doubted := slices.Clone(more)
	doubted.addAll(p.doubted)
	return &precedent{p.set, doubted}
}
