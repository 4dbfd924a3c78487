package command

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
)

// guardsAssumed puts into words what the searches have assumed of guards.
func guardsAssumed(list []awn.Assumption) (words []string) {
	bySite := func(a, b awn.Assumption) int {
		return cmp.Or(a.Site.ID-b.Site.ID, strings.Compare(a.String(), b.String()))
	}
	for _, a := range slices.SortedFunc(slices.Values(list), bySite) {
		words = append(words, a.String())
	}
	return words
}

// assumed says what a question does not vary or does not judge.
func (q Question) assumed(net *awn.Network) (words []string) {
	for _, name := range net.Lacking(q.Formula) {
		words = append(words, name+" is undefined throughout, since no process on that node has the variable")
	}
	switch {
	case q.Departures == 0:
		words = append(words, "every step followed the first policy")
	case q.Departures > 0:
		words = append(words, fmt.Sprintf("only runs with at most %s from the first policy were tried", source.Count(q.Departures, "departure")))
	}
	if q.Within == forever {
		words = append(words, "states that differ only in their clocks count as one")
	}
	if !q.Unsettled {
		words = append(words, "only settled states were judged")
	}
	if q.Changes <= 0 && q.Packets <= 0 {
		return append(words, "only the scenario changes links or injects packets")
	}

	changes, packets := "only the scenario changes links", "only the scenario injects packets"
	if q.Changes > 0 {
		changes = fmt.Sprintf("at most %s came or went besides the scenario's, right after a later tick, both ways, and with no new metric",
			source.Count(q.Changes, "link"))
	}
	if q.Packets > 0 {
		data, _ := net.SomeData() // the search would have refused
		packets = fmt.Sprintf("at most %s went in besides the scenario's, right after a later tick, at a node that was ready, and with the data %s",
			source.Count(q.Packets, "packet"), data)
	}
	return append(words, changes, packets)
}
