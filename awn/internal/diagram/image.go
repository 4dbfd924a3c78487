package diagram

import (
	"cmp"
	"slices"
)

// A Relation gives, for each level, the labels that take the place of a label. Where it has nil, labels stay.
type Relation []func(Label) []Label

// Image returns all vectors that a relation makes of those in a set. It asks the relation once
// about each label of a level, and only if some vector has come that far.
func (s *Store) Image(d Set, r Relation) Set { return s.Import(s, d, r) }

// Import is Image for a set of another store. With a nil relation it copies the set.
func (s *Store) Import(from *Store, d Set, r Relation) Set {
	im := imager{uniter: uniter{Store: s}, from: from, relation: r, known: map[Set]Set{}}
	im.labels = make([]map[Label][]Label, len(r))
	im.sameFrom = s.levels
	for from == s && im.sameFrom > 0 && !im.relabels(im.sameFrom-1) {
		im.sameFrom--
	}
	return im.image(d, 0)
}

type imager struct {
	uniter
	from     *Store
	relation Relation
	sameFrom int // from this level on, tails stay as they are
	known    map[Set]Set
	labels   []map[Label][]Label // what the relation has said, by level
}

func (im *imager) relabels(level int) bool { return im.relation != nil && im.relation[level] != nil }

func (im *imager) image(d Set, level int) Set {
	if d == Empty || level == im.sameFrom {
		return d
	}
	if image, ok := im.known[d]; ok {
		return image
	}
	height := len(im.stack)
	for _, e := range im.from.edges(d) {
		if !im.spend(1) {
			break
		}
		if !im.relabels(level) {
			im.push(e.label(), im.image(e.tails(), level+1))
			continue
		}
		labels := im.related(level, e.label())
		if len(labels) == 0 {
			continue
		}
		tails := im.image(e.tails(), level+1)
		for _, l := range labels {
			im.push(l, tails)
		}
	}
	image := im.popUnsorted(height)
	im.known[d] = image
	return image
}

func (im *imager) related(level int, l Label) []Label {
	labels, ok := im.labels[level][l]
	if !ok {
		labels = im.relation[level](l)
		if im.labels[level] == nil {
			im.labels[level] = map[Label][]Label{}
		}
		im.labels[level][l] = labels
	}
	return labels
}

// A Share is the vectors of a set that have some key.
type Share struct {
	Key int
	Set Set
}

// Split shares out the vectors of a set by the keys of their labels at one level. A label may
// have any number of keys. The shares come in the order of their keys, and none is empty.
func (s *Store) Split(d Set, level int, keys func(Label) []int) []Share {
	return s.shareOut(d, level+1, func(at int, l Label, key int, add func(int)) {
		if at < level {
			add(key)
			return
		}
		for _, own := range keys(l) {
			add(own)
		}
	})
}

// Weigh is Split by the sum of the weights of all labels. It leaves out the vectors that weigh more than most.
func (s *Store) Weigh(d Set, most int, weight func(Label) int) []Share {
	return s.shareOut(d, s.levels, func(_ int, l Label, key int, add func(int)) {
		if sum := key + weight(l); sum <= most {
			add(sum)
		}
	})
}

// shareOut works from a level upwards. The tails from there on have the key 0, and
// rekey adds the keys of the longer tails that a label makes of those with some key.
func (s *Store) shareOut(d Set, from int, rekey func(level int, l Label, key int, add func(int))) []Share {
	known := map[Set][]Share{}
	var shares func(d Set, level int) []Share
	shares = func(d Set, level int) []Share {
		if level == from {
			return []Share{{0, d}}
		}
		if list, ok := known[d]; ok || !s.spend(len(s.edges(d))) {
			return list
		}
		var edges []keyedEdge
		var next edge
		add := func(key int) { edges = append(edges, keyedEdge{key, next}) }
		for _, e := range s.edges(d) {
			for _, share := range shares(e.tails(), level+1) {
				next = newEdge(e.label(), share.Set)
				rekey(level, e.label(), share.Key, add)
			}
		}
		known[d] = s.byKey(edges)
		return known[d]
	}
	return shares(d, 0)
}

type keyedEdge struct {
	key  int
	edge edge
}

// byKey makes a vertex for each key. No label may come twice with one key.
func (s *Store) byKey(edges []keyedEdge) (shares []Share) {
	slices.SortFunc(edges, func(a, b keyedEdge) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.edge, b.edge)) })
	height := len(s.stack)
	for i, e := range edges {
		s.stack = append(s.stack, e.edge)
		if lastOfKey := i+1 == len(edges) || edges[i+1].key != e.key; lastOfKey {
			shares = append(shares, Share{e.key, s.pop(height)})
		}
	}
	return shares
}
