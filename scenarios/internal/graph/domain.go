package graph

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"awndb/awn/source"
)

// OONF routes by several metrics at once. It writes a graph for each of these
// domains and each address family, and names it as in ipv6_1.
var familyAndDomain = regexp.MustCompile(`^ipv[46]_(.+)$`)

// domain returns what the graphs of one metric have in common.
func (l *listing) domain() string {
	if parts := familyAndDomain.FindStringSubmatch(l.topology); parts != nil {
		return parts[1]
	}
	return l.topology
}

// names returns all that a listing calls a router.
func (l *listing) names() (all []string) {
	for _, n := range l.nodes {
		all = append(all, n.id)
	}
	for _, e := range l.edges {
		all = append(all, e.from, e.to)
	}
	return all
}

// chooseDomain leaves out the graphs that have another metric than the one wanted, or than the first.
func (r *reader) chooseDomain(wanted string) error {
	var topologies []string
	var chosen *listing
	for _, l := range r.listings {
		if l.topology == "" {
			continue
		}
		topologies = append(topologies, l.topology)
		if chosen == nil && (wanted == "" || wanted == l.topology || wanted == l.domain()) {
			chosen = l
		}
	}
	switch {
	case chosen == nil && wanted == "":
		return nil
	case topologies == nil:
		return fmt.Errorf("there is no domain %q; this dump names none", source.Clip(wanted))
	case chosen == nil:
		return fmt.Errorf("there is no domain %q; this dump has %s", source.Clip(wanted), listed(topologies))
	}

	routers := map[string]bool{}
	for _, name := range chosen.names() {
		routers[name] = true
	}
	var others []string
	r.listings = slices.DeleteFunc(r.listings, func(l *listing) bool {
		// A graph with a name of another form is another network, unless it has the same routers.
		rival := familyAndDomain.MatchString(l.topology) || slices.ContainsFunc(l.names(), func(name string) bool { return routers[name] })
		if l.topology == "" || l.domain() == chosen.domain() || !rival {
			return false
		}
		others = append(others, l.topology)
		for _, name := range l.names() {
			r.Gone[name] = true
		}
		return true
	})
	if others != nil {
		name := source.Printable(others[0])
		r.remarks.say(fmt.Sprintf("read the domain %s and left out %s (choose with import --domain %s, or domain = %q in a scenario)",
			source.Printable(chosen.topology), listed(others), name, name))
	}
	return nil
}

func listed(names []string) string {
	return source.Printable(strings.Join(slices.Compact(names), ", "))
}
