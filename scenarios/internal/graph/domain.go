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

// domain returns what the graphs of one metric have in common: "1" for ipv4_1 and ipv6_1.
func (l *listing) domain() string {
	if parts := familyAndDomain.FindStringSubmatch(l.topology); parts != nil {
		return parts[1]
	}
	return l.topology
}

// names returns every name of a router in a listing, with repeats.
func (l *listing) names() (all []string) {
	for _, n := range l.nodes {
		all = append(all, n.id)
	}
	for _, e := range l.edges {
		all = append(all, e.from, e.to)
	}
	return all
}

// chooseDomain keeps the graphs of one metric: the one wanted or, if that is "", the first.
func (r *reader) chooseDomain(wanted string) error {
	chosen, err := r.findDomain(wanted)
	if err != nil || chosen == nil {
		return err
	}
	others := r.dropRivals(chosen)
	if others != nil {
		example := source.Printable(others[0])
		r.remarks.say(fmt.Sprintf("read the domain %s and left out %s "+
			"(choose with import --domain %s, or domain = %q in a scenario)",
			source.Printable(chosen.topology), listed(others), example, example))
	}
	return nil
}

// findDomain returns the first graph of the wanted domain. It returns nil if none is wanted and no graph has a name.
func (r *reader) findDomain(wanted string) (*listing, error) {
	var topologies []string
	for _, l := range r.listings {
		if l.topology == "" {
			continue
		}
		if wanted == "" || wanted == l.topology || wanted == l.domain() {
			return l, nil
		}
		topologies = append(topologies, l.topology)
	}
	switch {
	case wanted == "":
		return nil, nil
	case topologies == nil:
		return nil, fmt.Errorf("there is no domain %q; this dump names none", source.Clip(wanted))
	}
	return nil, fmt.Errorf("there is no domain %q; this dump has %s", source.Clip(wanted), listed(topologies))
}

// dropRivals leaves out the graphs that give another metric for the network of the chosen one, and returns their names.
func (r *reader) dropRivals(chosen *listing) (topologies []string) {
	routers := map[string]bool{}
	for _, name := range chosen.names() {
		routers[name] = true
	}
	var kept []*listing
	for _, l := range r.listings {
		if !l.rivals(chosen, routers) {
			kept = append(kept, l)
			continue
		}
		topologies = append(topologies, l.topology)
		for _, name := range l.names() {
			r.Gone[name] = true
		}
	}
	r.listings = kept
	return topologies
}

// rivals reports whether l gives another metric for the network of the chosen listing, which has these routers.
func (l *listing) rivals(chosen *listing, routers map[string]bool) bool {
	if l.topology == "" || l.domain() == chosen.domain() {
		return false
	}
	if familyAndDomain.MatchString(l.topology) {
		return true
	}
	// A graph with a name of another form is another network, unless the two share a router.
	return slices.ContainsFunc(l.names(), func(name string) bool { return routers[name] })
}

// listed writes names for a message, with commas between them.
func listed(names []string) string {
	return source.Printable(strings.Join(slices.Compact(names), ", "))
}
