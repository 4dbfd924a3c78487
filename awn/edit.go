package awn

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"awndb/awn/internal/syntax"
)

// After a model has been edited, the statements of its two versions are paired in
// rounds. Each round describes the statements that are still unpaired, in its own
// way, and pairs in order those that have the same description, provided that both
// versions have equally many. The surest descriptions come first.

// A pairing maps each statement of either version to its counterpart in the other.
type pairing struct {
	earlier, later *Model
	earlierNames   map[*Process]string // of the later version's processes that have been renamed
	counterpart    map[*Site]*Site
	trails         map[trail]int // the number of each, from 1
	pasts          map[*Site]int // see past
	futures        map[*Site]int // see future
}

// A trail is a row of statements, by their texts. Equal trails get the same number, so
// one is given by the text of the statement at its end and the number of the rest.
type trail struct {
	rest int
	text string
}

// A description is what a round goes by.
type description struct {
	process, text string
	form          syntax.Form
	past, future  int // trails
	neighbour     int // the ID that a paired one has in the earlier version
}

// SitesFor returns, by the ID of each site of an earlier version of the model, the site
// that it has become: the same statement wherever it is now, or else the one that has
// taken its place. It is nil for one that is gone, and for a choice.
func (m *Model) SitesFor(earlier *Model) []*Site {
	p := &pairing{
		earlier:      earlier,
		later:        m,
		earlierNames: renamedProcesses(earlier, m),
		counterpart:  map[*Site]*Site{},
		trails:       map[trail]int{},
		pasts:        map[*Site]int{},
		futures:      map[*Site]int{},
	}
	samePast := func(s *Site) description { return description{process: p.name(s.Process), past: p.past(s)} }
	sameCourse := func(s *Site) description {
		return description{process: p.name(s.Process), past: p.past(s), future: p.future(s)}
	}
	sameText := func(s *Site) description { return description{process: p.name(s.Process), text: p.text(s)} }
	sameForm := func(s *Site) description { return description{process: p.name(s.Process), form: s.form} }
	sameTarget := func(s *Site) description {
		return description{process: p.name(s.Process), form: s.form, text: s.targets()}
	}
	sameLine := func(s *Site) description {
		return description{process: p.name(s.Process), form: s.form, text: strconv.Itoa(s.Line)}
	}
	const anyNumber = 1 << 30

	p.round(anyNumber, always(sameCourse))
	p.round(anyNumber, always(samePast))
	p.round(1, always(sameText))
	p.spread(sameText)
	p.round(anyNumber, always(sameText))
	p.spread(sameTarget)
	p.spread(sameForm)
	p.round(anyNumber, always(sameLine))

	sites := make([]*Site, len(earlier.Sites))
	for _, s := range earlier.Sites {
		sites[s.ID] = p.counterpart[s]
	}
	return sites
}

// name returns the name that a process of either version has in the earlier one.
func (p *pairing) name(process *Process) string { return cmp.Or(p.earlierNames[process], process.Name) }

// text returns that of a statement, with the earlier name of the process that it calls.
func (p *pairing) text(s *Site) string {
	if s.callee == nil {
		return s.At.Phrase()
	}
	return p.name(s.callee) + s.anonymousText()
}

// previous returns the statement before s in its process, or nil.
func (s *Site) previous() *Site {
	before := s.parent
	for before != nil && before.form == syntax.Choice {
		before = before.parent
	}
	return before
}

// following returns the first statement after s in its process, or nil.
func (s *Site) following() *Site {
	if len(s.next) == 0 {
		return nil
	}
	return s.next[0].Alternatives()[0]
}

// targets names the variables that s sets.
func (s *Site) targets() (names string) {
	for _, v := range s.Sets {
		names += v.Name + " "
	}
	return names
}

// number returns the same positive number for equal trails.
func (p *pairing) number(t trail) int {
	if p.trails[t] == 0 {
		p.trails[t] = len(p.trails) + 1
	}
	return p.trails[t]
}

// past returns the trail of the statements that lead to s.
func (p *pairing) past(s *Site) int {
	if s != nil && p.pasts[s] == 0 {
		p.pasts[s] = p.number(trail{p.past(s.previous()), p.text(s)})
	}
	return p.pasts[s]
}

// future returns the trail of the statements that follow s, by the first alternative of each choice.
func (p *pairing) future(s *Site) int {
	if s != nil && p.futures[s] == 0 {
		p.futures[s] = p.number(trail{p.future(s.following()), p.text(s)})
	}
	return p.futures[s]
}

// A describer describes a statement for a round, or returns false to leave it out.
type describer func(*Site) (description, bool)

func always(describe func(*Site) description) describer {
	return func(s *Site) (description, bool) { return describe(s), true }
}

// round pairs the statements that have the same description, where each version has
// equally many of them and no more than largest. It reports whether it paired any.
func (p *pairing) round(largest int, describe describer) (progress bool) {
	earlier := p.unpaired(p.earlier, describe)
	later := p.unpaired(p.later, describe)
	for d, old := range earlier {
		now := later[d]
		if len(old) != len(now) || len(old) > largest {
			continue
		}
		for i := range old {
			p.counterpart[old[i]] = now[i]
			p.counterpart[now[i]] = old[i]
		}
		progress = true
	}
	return progress
}

// unpaired groups the statements of a version that have no counterpart yet.
func (p *pairing) unpaired(version *Model, describe describer) map[description][]*Site {
	groups := map[description][]*Site{}
	for _, s := range version.Sites {
		isStatement := s.Process != nil && s.form != syntax.Choice
		if !isStatement || p.counterpart[s] != nil {
			continue
		}
		if d, ok := describe(s); ok {
			groups[d] = append(groups[d], s)
		}
	}
	return groups
}

// spread pairs statements that are alike and come right after a pair, or right before one, for as long as it can.
func (p *pairing) spread(describe func(*Site) description) {
	beside := func(neighbour func(*Site) *Site) describer {
		return func(s *Site) (description, bool) {
			d := describe(s)
			n := neighbour(s)
			if p.counterpart[n] == nil {
				return d, false
			}
			d.neighbour = p.earlierID(n)
			return d, true
		}
	}
	const rounds = 50 // for a longer stretch, the line numbers must do
	const largestGroup = 50
	for range rounds {
		forwards := p.round(largestGroup, beside((*Site).previous))
		backwards := p.round(largestGroup, beside((*Site).following))
		if !forwards && !backwards {
			return
		}
	}
}

// earlierID returns the ID of a paired site in the earlier version.
func (p *pairing) earlierID(s *Site) int {
	sites := p.earlier.Sites
	isEarlier := s.ID < len(sites) && sites[s.ID] == s
	if isEarlier {
		return s.ID
	}
	return p.counterpart[s].ID
}

// ReadingStepsOf returns a network for ParseStep that takes the line numbers and the
// picks of an earlier version of the model, and follows them as [Model.SitesFor] does.
func (n *Network) ReadingStepsOf(earlier *Model) *Network {
	model := *n.Model
	model.labelled = maps.Clone(earlier.labelled)
	network := *n
	network.Model = &model
	network.written = map[*Site][]*Var{}

	now := n.SitesFor(earlier)
	for key, s := range earlier.labelled {
		site := now[s.ID]
		model.labelled[key] = site
		if site != nil && len(site.Sets) == len(s.Sets) {
			network.written[site] = inOrderOf(s.Sets, site.Sets)
		}
	}
	return &network
}

// inOrderOf returns some variables in the order of as many earlier ones. One that has kept its
// name takes the place of that name, and the others fill the gaps: (a, b, c) orders (c, x, a) as (a, x, c).
func inOrderOf(earlier, vars []*Var) []*Var {
	ordered := make([]*Var, len(earlier))
	var renamed []*Var
	for _, v := range vars {
		if i := slices.IndexFunc(earlier, func(old *Var) bool { return old.Name == v.Name }); i >= 0 {
			ordered[i] = v
		} else {
			renamed = append(renamed, v)
		}
	}
	for _, v := range renamed {
		gap := slices.Index(ordered, nil)
		ordered[gap] = v
	}
	return ordered
}
