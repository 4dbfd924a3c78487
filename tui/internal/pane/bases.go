package pane

import (
	"slices"
	"strings"

	"awndb/awn"
	"awndb/tui/internal/list"
)

// bases shows the node's sets as tables.
func bases(s Scene, look list.Look) list.List {
	l := list.List{
		About:    s.Net.Nodes[s.Node],
		Hints:    "w why · o origin · v view · W watch · enter folds · J K node · z zoom",
		Filtered: true,
	}
	var parts []list.List
	var empty []string
	length := 0
	for _, set := range setsOf(s, look.Filter) {
		t := newTable(s, set, look)
		if t == nil {
			empty = append(empty, set.variable.Name)
			continue
		}
		heading, body := t.headingRows(), t.body()
		if look.Filter != "" && !look.Filter.Matches(set.variable.Name+" "+set.variable.Title) {
			body = body.Matching(look.Filter)
			if body.Len == 0 {
				continue
			}
		} else if changed := t.firstChange(); changed >= 0 && l.Home == 0 {
			l.Home = length + heading.Len + changed
		}
		parts = append(parts, heading, body)
		length += heading.Len + body.Len
	}

	switch {
	case empty != nil:
		parts = append(parts, list.List{}.Of(list.Note("empty: "+strings.Join(empty, ", "))))
	case parts == nil && look.Filter == "":
		return l.Of(list.Note("This node keeps no sets now; see Valuation."))
	}
	return l.Joining(parts)
}

// A keptSet is a variable of a process of the selected node that shows as a table.
type keptSet struct {
	variable *awn.Var
	home     awn.Home
}

// setsOf returns the selected node's sets, or the one that a filter names.
func setsOf(s Scene, filter list.Filter) (sets []keptSet) {
	for proc := range s.roots() {
		for _, v := range s.Net.Vars {
			if _, now := s.values(proc, v); now.Defined() && s.IsTable(v) {
				sets = append(sets, keptSet{v, awn.Home{Node: s.Node, Proc: proc}})
			}
		}
	}
	isNamed := func(set keptSet) bool { return set.variable.Name == string(filter) }
	if i := slices.IndexFunc(sets, isNamed); i >= 0 {
		return sets[i : i+1]
	}
	return sets
}
