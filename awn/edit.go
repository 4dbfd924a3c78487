package awn

import (
	"maps"

	"awndb/awn/internal/syntax"
)

// After a model has been edited, the statements of its two versions are paired in
// rounds. Each round describes the statements that are still unpaired, in its own
// way, and pairs in order those that have the same description, provided that both
// versions have equally many. The surest descriptions come first.

// A pairing maps each statement of either version to its counterpart in the other.
type pairing struct {
	versions    [2]*Model
	counterpart map[*Site]*Site
	lineages    map[lineage]int
	lineageOf   map[*Site]int
}

// A lineage is the text of a statement, and of those that lead to it in its process.
type lineage struct {
	before int
	text   string
}

// A description is what a round goes by.
type description struct {
	process, text string
	form          syntax.Form
	relative      int // a lineage, or the ID that a paired neighbour has in the earlier version
}

// SitesFor returns, by the ID of each site of an earlier version of the model, the site
// that it has become: the same statement wherever it is now, or else the one that has
// taken its place. It is nil for one that is gone, and for a choice.
func (m *Model) SitesFor(earlier *Model) []*Site {
	p := &pairing{[2]*Model{earlier, m}, map[*Site]*Site{}, map[lineage]int{}, map[*Site]int{}}
	sameText := func(s *Site) description { return description{process: s.Process.Name, text: s.At.Phrase()} }
	sameForm := func(s *Site) description { return description{process: s.Process.Name, form: s.form} }
	const anyNumber = 1 << 30

	p.round(anyNumber, func(s *Site) (description, bool) {
		return description{process: s.Process.Name, relative: p.lineage(s)}, true
	})
	p.round(1, func(s *Site) (description, bool) { return sameText(s), true })
	p.spread(sameText)
	p.round(anyNumber, func(s *Site) (description, bool) { return sameText(s), true })
	p.spread(sameForm)
	p.round(anyNumber, func(s *Site) (description, bool) {
		return description{text: s.String(), form: s.form}, true
	})

	sites := make([]*Site, len(earlier.Sites))
	for _, s := range earlier.Sites {
		sites[s.ID] = p.counterpart[s]
	}
	return sites
}

// previous returns the statement before s in its process, or nil.
func (s *Site) previous() *Site {
	before := s.parent
	for before != nil && before.form == syntax.Choice {
		before = before.parent
	}
	return before
}

func (p *pairing) lineage(s *Site) int {
	if s == nil {
		return 0
	}
	if p.lineageOf[s] == 0 {
		key := lineage{p.lineage(s.previous()), s.At.Phrase()}
		if p.lineages[key] == 0 {
			p.lineages[key] = len(p.lineages) + 1
		}
		p.lineageOf[s] = p.lineages[key]
	}
	return p.lineageOf[s]
}

// round pairs groups of at most some size, and reports whether it paired any.
func (p *pairing) round(largest int, describe func(*Site) (description, bool)) (progress bool) {
	groups := map[description]*[2][]*Site{}
	for version, model := range p.versions {
		for _, s := range model.Sites {
			if s.Process == nil || s.form == syntax.Choice || p.counterpart[s] != nil {
				continue
			}
			if d, ok := describe(s); ok {
				if groups[d] == nil {
					groups[d] = new([2][]*Site)
				}
				groups[d][version] = append(groups[d][version], s)
			}
		}
	}
	for _, group := range groups {
		old, now := group[0], group[1]
		if len(old) != len(now) || len(old) > largest {
			continue
		}
		for i := range old {
			p.counterpart[old[i]], p.counterpart[now[i]] = now[i], old[i]
		}
		progress = true
	}
	return progress
}

// spread pairs statements that are alike and come right after a pair, or right before one, for as long as it can.
func (p *pairing) spread(describe func(*Site) description) {
	beside := func(neighbour func(*Site) *Site) func(*Site) (description, bool) {
		return func(s *Site) (description, bool) {
			d, n := describe(s), neighbour(s)
			if p.counterpart[n] == nil {
				return d, false
			}
			d.relative = p.earlierID(n)
			return d, true
		}
	}
	following := func(s *Site) *Site {
		if len(s.next) == 0 {
			return nil
		}
		return s.next[0].Alternatives()[0]
	}
	const rounds = 50 // for a longer stretch, the line numbers must do
	for range rounds {
		forwards := p.round(rounds, beside((*Site).previous))
		backwards := p.round(rounds, beside(following))
		if !forwards && !backwards {
			return
		}
	}
}

// earlierID returns the ID of a paired site in the earlier version.
func (p *pairing) earlierID(s *Site) int {
	if earlier := p.versions[0].Sites; s.ID < len(earlier) && earlier[s.ID] == s {
		return s.ID
	}
	return p.counterpart[s].ID
}

// ReadingStepsOf returns a network for ParseStep that takes the line numbers of an
// earlier version of the model, and follows them as [Model.SitesFor] does.
func (n *Network) ReadingStepsOf(earlier *Model) *Network {
	model, network := *n.Model, *n
	model.labelled, network.Model = maps.Clone(earlier.labelled), &model
	now := n.SitesFor(earlier)
	for key, s := range earlier.labelled {
		model.labelled[key] = now[s.ID]
	}
	return &network
}
