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

// The assumptions that most searches make. In text they share one short line, after the others.
const (
	onlySettled = "only settled states were judged"
	noAdditions = "only the scenario changes links or injects packets"
	noChanges   = "only the scenario changes links"
	noPackets   = "only the scenario injects packets"
)

var standingInShort = map[string]string{
	onlySettled: "settled states only",
	noAdditions: "no events but the scenario's",
	noChanges:   "no other changes of links",
	noPackets:   "no other packets",
}

// assumedLines writes the assumptions of a reply: a line for each, in their order, and one for the standing ones.
func assumedLines(assumed []string) string {
	var lines, standing []string
	for _, a := range assumed {
		if short, isStanding := standingInShort[a]; isStanding {
			standing = append(standing, short)
		} else {
			lines = append(lines, a)
		}
	}
	if standing != nil {
		lines = append(lines, strings.Join(standing, "; "))
	}
	if len(lines) < 2 {
		return when(lines != nil, "assumed: "+strings.Join(lines, ""))
	}
	return "assumed:\n  " + strings.Join(lines, "\n  ")
}

// limits are what one search has to say of its answer, beside what follows from the question.
type limits struct {
	undefined []string // the parts of the formula that never had a value
	gravest   []string
	guards    []awn.Assumption
	others    []string
	found     bool // so that other starts would not change the answer
	isSweep   bool // its runs begin at time 0, wherever the cursor is
}

// assumed lists all that limits the answer to a question, the gravest first.
func (c *call) assumed(q Question, l limits) []string {
	words := slices.Concat(c.undefinedParts(q, l.undefined), l.gravest, q.departuresAssumed(l.isSweep))
	if !l.found {
		words = append(words, c.startAssumed(l.isSweep)...)
	}
	return slices.Concat(words, guardsAssumed(l.guards), l.others, q.statesAssumed(), q.additionsAssumed(c.net))
}

// undefinedParts adds to what a search has seen undefined the variables that their nodes never have.
func (c *call) undefinedParts(q Question, seen []string) []string {
	words := slices.Clone(seen)
	for _, name := range c.net.Lacking(q.Formula) {
		words = slices.DeleteFunc(words, func(said string) bool { return strings.HasPrefix(said, name+" ") })
		words = append(words, name+" is undefined throughout, since no process on that node has the variable")
	}
	return words
}

// startAssumed says that the runs began in one state, if there are others in which they could have.
func (c *call) startAssumed(fromStart bool) (words []string) {
	if !fromStart && c.view.Cursor() > 0 {
		words = append(words, fmt.Sprintf("only the runs that go on from step %d were tried", c.view.Cursor()))
	}
	free := c.net.FreeAtStart()
	if len(free) > 2 {
		free = []string{free[0], fmt.Sprintf("%d more", len(free)-1)}
	}
	if free != nil {
		words = append(words, "one start was tried; the model allows other values of "+inWords(free, "and"))
	}
	return words
}

func (q Question) departuresAssumed(isSweep bool) []string {
	switch {
	case q.Departures == 0 && isSweep:
		return []string{"one run a network was tried, by the first policy; runs all tries every one"}
	case q.Departures == 0:
		return []string{"every step followed the first policy"}
	case q.Departures > 0:
		return []string{fmt.Sprintf("only runs with at most %s from the first policy were tried", source.Count(q.Departures, "departure"))}
	}
	return nil
}

func (q Question) statesAssumed() (words []string) {
	if q.Within == forever {
		words = append(words, "states that differ only in their clocks count as one")
	}
	if !q.Unsettled {
		words = append(words, onlySettled)
	}
	return words
}

// additionsAssumed says which changes of links and which packets the runs have had.
func (q Question) additionsAssumed(net *awn.Network) []string {
	if q.Changes <= 0 && q.Packets <= 0 {
		return []string{noAdditions}
	}
	changes, packets := noChanges, noPackets
	if q.Changes > 0 {
		changes = fmt.Sprintf("at most %s came or went besides the scenario's, right after a later tick, both ways, and with no new metric",
			source.Count(q.Changes, "link"))
	}
	if q.Packets > 0 {
		data, _ := net.SomeData() // the search would have refused
		packets = fmt.Sprintf("at most %s went in besides the scenario's, right after a later tick, at a node that was ready, and with the data %s",
			source.Count(q.Packets, "packet"), data)
	}
	return []string{changes, packets}
}
