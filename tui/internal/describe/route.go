package describe

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/tui/internal/session"
)

// Ending says how a journey towards a node ends.
func Ending(net *awn.Network, j awn.Journey, to int) string {
	first, last := net.Nodes[j.Path[0]], net.Nodes[j.Path[len(j.Path)-1]]
	switch j.Ends {
	case awn.Loop:
		return "loop: it comes back to " + last
	case awn.NoRoute:
		return fmt.Sprintf("no route: %s has none to %s", last, net.Nodes[to])
	case awn.LinkDown:
		return fmt.Sprintf("link down: %s does not hear %s", last, net.Nodes[j.Path[len(j.Path)-2]])
	}
	if j.Claimed.Defined() && j.Claimed != value.Int(j.Cost) {
		return fmt.Sprintf("arrives, cost %d, though %s has it at %s", j.Cost, first, j.Claimed)
	}
	return fmt.Sprintf("arrives, cost %d", j.Cost)
}

// IsBest reports whether a journey takes the best path.
func IsBest(j awn.Journey) bool { return j.Ends == awn.Arrives && slices.Equal(j.Best, j.Path) }

// BestCost gives the cost of a journey's best path, and the link of it that the first node lacks.
func BestCost(net *awn.Network, j awn.Journey) string {
	text := fmt.Sprintf("cost %d", j.BestCost)
	if j.Gap != nil {
		text += fmt.Sprintf("; %s %s", net.Nodes[j.Path[0]], j.Gap)
	}
	return text
}

// MissingLink says what the model tells of a link that some node lacks: who knows of it; which views of
// its far end do not mark it, as OLSR's do not unless it leads from an MPR; and what that node has to pick.
func MissingLink(s session.View, from, to int) (sentences []string) {
	near, far := s.Net.Nodes[from], s.Net.Nodes[to]
	sentences = []string{fmt.Sprintf("%s → %s is known to %s", near, far, knowers(s, from, to))}
	var read []*awn.Var
	for _, view := range s.Net.Views {
		if view.Role != awn.MarkView {
			continue
		}
		marked, err := s.Machine().See(view, to)
		if err == nil && marked.Defined() && !marked.Has(s.Net.Addr(from)) {
			sentences = append(sentences, fmt.Sprintf("%s's view %s is %s, without %s", far, viewTitle(view), marked.Brief(100), near))
			read = append(read, view.Reads...)
		}
	}
	return append(sentences, picksAmong(s, to, read)...)
}

// picksAmong says what a node's options have in common, at the guards where it picks a set of the same rows as some variables have.
func picksAmong(s session.View, node int, tables []*awn.Var) (sentences []string) {
	const few = 4 // for each guard
	for _, site := range s.Net.Sites {
		if !site.IsGuard() || len(site.Sets) != 1 || !slices.ContainsFunc(tables, hasRowsOf(site.Sets[0])) {
			continue
		}
		for proc := range s.Net.Width() {
			choices, _ := s.Machine().ExplainChoice(awn.Home{Node: node, Proc: proc}, site) // why on that line has any error
			for _, choice := range choices {
				sentences = append(sentences, fmt.Sprintf("for its pick of %s at %s, %s", site.Sets[0].Name, site, choice.Text))
				for _, part := range choice.Parts[:min(len(choice.Parts), few)] {
					sentences = append(sentences, "  "+part.Text)
				}
				if more := len(choice.Parts) - few; more > 0 {
					sentences = append(sentences, fmt.Sprintf("  …%d more; why %s %s has all", more, s.Net.Addr(node), site))
				}
			}
		}
	}
	return sentences
}

func hasRowsOf(picked *awn.Var) func(table *awn.Var) bool {
	return func(table *awn.Var) bool {
		return picked.Type.Is(types.Set) && table.Type.Is(types.Set) && picked.Type.Elem() == table.Type.Elem()
	}
}

func viewTitle(view *awn.View) string {
	if view.Doc == "" {
		return view.Name
	}
	return fmt.Sprintf("%s (%s)", view.Name, view.Doc)
}

// knowers names the nodes that have a link in their view of the links.
func knowers(s session.View, from, to int) string {
	const named = 8
	key := []value.Value{s.Net.Addr(from), s.Net.Addr(to)}
	var names []string
	for node, name := range s.Net.Nodes {
		links, _ := s.Machine().See(s.Net.View(awn.LinksView), node) // one that fails knows none
		if links.Defined() && links.Find(key, func(value.Value) bool { return true }) {
			names = append(names, name)
		}
	}
	switch {
	case names == nil:
		return "no node"
	case len(names) > named:
		return fmt.Sprintf("%d other nodes", len(names))
	}
	return strings.Join(names, ", ") + " only"
}
