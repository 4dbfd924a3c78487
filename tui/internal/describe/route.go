package describe

import (
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/value"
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
