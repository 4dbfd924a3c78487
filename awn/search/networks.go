package search

import (
	"math/big"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/shape"
)

// Labellings says whether a sweep tells apart the networks that differ only in the order of their nodes' addresses.
type Labellings uint8

// The choices.
const (
	OneLabelling       Labellings = iota // such networks count once, and the named nodes come first
	AllLabellings                        // each counts; only the named nodes keep their order among themselves
	AllLabellingsIfFew                   // AllLabellings unless that passes the limits on a sweep
)

// A sweptNetwork is one of those that a sweep tries.
type sweptNetwork struct {
	shape.Shape
	named []int // see Layout
}

func (s *Survey) kind() shape.Kind { return shape.Kind{Named: s.Named, Metrics: len(s.Metrics)} }

// triesAllLabellings reports whether networks that differ only in the order of their addresses each count.
func (s *Survey) triesAllLabellings() bool {
	if s.Labellings == AllLabellingsIfFew {
		const labelled = true
		return s.check(labelled) == nil
	}
	return s.Labellings == AllLabellings
}

// labelledKind returns the kind of all networks of exactly some nodes, each with its own identity.
func (s *Survey) labelledKind(nodes int) shape.Kind {
	return shape.Kind{Named: nodes, Metrics: len(s.Metrics)}
}

// countNetworks returns how many there are, without listing them.
func (s *Survey) countNetworks(labelled bool) *big.Int {
	if !labelled {
		return s.kind().Count(s.Nodes)
	}
	total := new(big.Int)
	for nodes := s.kind().Fewest(); nodes <= s.Nodes; nodes++ {
		placings := new(big.Int).Binomial(int64(nodes), int64(s.Named))
		total.Add(total, placings.Mul(placings, s.labelledKind(nodes).Count(nodes)))
	}
	return total
}

// networks lists them, the smallest first. It ends early once stop returns true.
func (s *Survey) networks(labelled bool, stop func() bool) (list []sweptNetwork) {
	if !labelled {
		for _, sh := range s.kind().UpTo(s.Nodes, stop) {
			list = append(list, sweptNetwork{Shape: sh})
		}
		return list
	}
	for nodes := s.kind().Fewest(); nodes <= s.Nodes; nodes++ {
		placings := combinations(nodes, s.Named)
		for _, sh := range s.labelledKind(nodes).UpTo(nodes, stop) {
			for _, named := range placings {
				list = append(list, sweptNetwork{sh, named})
			}
		}
	}
	return list
}

// combinations returns each ascending list of k numbers below n, the lowest numbers first.
func combinations(n, k int) [][]int {
	switch {
	case k == 0:
		return [][]int{nil}
	case k > n:
		return nil
	}
	all := combinations(n-1, k)
	for _, shorter := range combinations(n-1, k-1) {
		all = append(all, append(slices.Clip(shorter), n-1))
	}
	return all
}

func (s *Survey) layOut(n sweptNetwork) Layout {
	l := Layout{Nodes: n.Nodes, Named: n.named}
	for from, to := range orderedPairs(n.Nodes) {
		if which := n.Metric(from, to); which > 0 {
			l.Links = append(l.Links, awn.Link{From: from, To: to, Metric: s.Metrics[which-1]})
		}
	}
	return l
}
