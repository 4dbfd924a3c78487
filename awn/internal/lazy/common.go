package lazy

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/value"
)

// Common says what all members of a lazy set have in common, and why, in sentences about
// the node that is to pick one. It returns nil for a set of which it knows nothing.
// Only if every member may be picked does it also say what is left to choose.
func Common(set, node value.Value, anyMember bool) (sentences []string) {
	const most = 50
	if set.Kind() != value.LazyKind {
		return nil
	}
	switch family := set.Family().(type) {
	case *cover:
		sentences = family.common(node, anyMember)
	case *routes:
		sentences = family.common(anyMember)
	}
	if more := len(sentences) - most; more > 0 {
		return append(sentences[:most], fmt.Sprintf("… and %d more like these", more))
	}
	return sentences
}

// either writes "A", "A or B", "A, B or C".
func either(values []value.Value) string {
	var names []string
	for _, v := range values {
		names = append(names, v.Key().Brief(60))
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

func (c *cover) common(node value.Value, anyMember bool) (sentences []string) {
	if !c.targets.Defined() {
		return nil
	}
	needed := value.Empty
	for _, n := range c.needs {
		var by []value.Value
		for _, i := range n.by {
			by = append(by, c.ground[i])
		}
		needed = needed.Union(value.Set(slices.Clone(by)...))
		sentences = append(sentences, fmt.Sprintf("%s needs %s to reach %s: %s", node, either(by), n.target, c.costs(n.target, by)))
	}
	for target := range c.targets.All() {
		cost := c.freeCost(target)
		if cost.Defined() && c.cheapest(target) == nil {
			sentences = append(sentences, fmt.Sprintf("%s needs none to reach %s: that costs %s without any", node, target, cost))
		}
	}
	if c.targets.IsEmpty() {
		sentences = append(sentences, fmt.Sprintf("%s has nothing to reach", node))
	}
	if spare := c.set.Minus(needed); anyMember && !spare.IsEmpty() {
		sentences = append(sentences, fmt.Sprintf("nothing depends on %s", either(spare.Members())))
	}
	return sentences
}

// costs sets the cost of reaching a target by the best members beside that of the other ways.
func (c *cover) costs(target value.Value, best []value.Value) string {
	const othersShown = 3
	text := ""
	var others []string
	seen := value.Set(slices.Clone(best)...)
	c.via.Find([]value.Value{target}, func(way value.Value) bool { // by rising cost
		cost, member := way.Elems()[1], way.Elems()[2]
		switch {
		case !c.set.Has(member):
		case text == "" && len(best) > 1:
			text = "each costs " + cost.String()
		case text == "":
			text = "that costs " + cost.String()
		case !seen.Has(member):
			seen = seen.Union(value.Set(member))
			others = append(others, fmt.Sprintf("%s by %s", cost, member.Key().Brief(60)))
		}
		return false
	})
	if more := len(others) - othersShown; more > 0 {
		others = append(others[:othersShown], fmt.Sprintf("no less by %d more", more))
	}
	if cost := c.freeCost(target); cost.Defined() {
		others = append(others, cost.String()+" without any")
	}
	if others == nil {
		return text + ", and there is no other way"
	}
	return text + ", and " + strings.Join(others, ", ")
}

// common has the destinations first in which the members differ.
func (r *routes) common(anyMember bool) []string {
	into := make([][]value.Value, len(r.addrs)) // the links to each address
	for link := range r.links.All() {
		to := link.Elems()[1].Index()
		into[to] = append(into[to], link)
	}

	var tied, settled []string
	var unknown []value.Value
	for d, dest := range r.addrs {
		cost := r.cost(d)
		switch {
		case dest == r.source:
		case !cost.Defined():
			unknown = append(unknown, dest)
		case r.ties(d) > 1:
			var hops []value.Value
			for nth := range r.ties(d) {
				hops = append(hops, r.addrs[r.hop(d, nth)])
			}
			tied = append(tied, fmt.Sprintf("%s may reach %s by %s: each costs %s", r.source, dest, either(hops), cost))
		default:
			settled = append(settled, fmt.Sprintf("%s reaches %s by %s: the cheapest path that it knows%s costs %s",
				r.source, dest, r.addrs[r.hop(d, 0)], r.spellPath(d, into), cost))
		}
	}
	if unknown != nil {
		settled = append(settled, fmt.Sprintf("%s knows no path to %s", r.source, value.Set(unknown...).Brief(200)))
	}
	if !anyMember {
		return settled
	}
	return append(tied, settled...)
}

// spellPath writes a shortest path to d as ", S → A → D,", or "" if its cost is infinite.
// It goes back from d, by links whose cost makes up the difference.
func (r *routes) spellPath(d int, into [][]value.Value) string {
	if !r.cost(d).Finite() {
		return ""
	}
	isLast := func(link value.Value) bool {
		from, to, metric := link.Elems()[0], link.Elems()[1], link.Elems()[2]
		before := r.cost(from.Index())
		if from == r.source {
			before = value.Int(0)
		}
		return before.Finite() && metric.Finite() && r.cost(to.Index()).Int()-before.Int() == metric.Int()
	}
	names := []string{r.addrs[d].String()}
	for at := d; r.addrs[at] != r.source; {
		link := into[at][slices.IndexFunc(into[at], isLast)]
		at = link.Elems()[0].Index()
		names = append(names, r.addrs[at].String())
	}
	slices.Reverse(names)
	return ", " + strings.Join(names, " → ") + ","
}
