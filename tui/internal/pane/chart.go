package pane

import (
	"slices"

	"awndb/awn"
	"awndb/tui/internal/plot"
)

// A chart is where the nodes are drawn. It goes by the links of the start and
// of now together, so that cutting one moves nothing.
type chart struct {
	links      *awn.State // one with the links for which it was made
	neighbours [][]int    // sorted
	places     []plot.Point
	uniform    bool // every link that is up has the metric 1
}

// charted returns the chart for the scene's links.
func (s Scene) charted() *chart {
	if s.chart.links == nil || !s.chart.links.SameLinks(s.Now) {
		neighbours := neighbourLists(s.Net, s.Now)
		*s.chart = chart{links: s.Now, neighbours: neighbours, places: plot.Embed(neighbours), uniform: s.allMetricsAreOne(neighbours)}
	}
	return s.chart
}

func (s Scene) allMetricsAreOne(neighbours [][]int) bool {
	for from, near := range neighbours {
		if slices.ContainsFunc(near, func(to int) bool { return s.metric(from, to) > 1 }) {
			return false
		}
	}
	return true
}

func neighbourLists(net *awn.Network, now *awn.State) [][]int {
	lists := make([][]int, len(net.Nodes))
	for from := range net.Nodes {
		hearers := now.Range(from).Union(net.Start.Range(from))
		for addr := range hearers.All() {
			to := addr.Index()
			lists[from] = append(lists[from], to)
			lists[to] = append(lists[to], from)
		}
	}
	for node, near := range lists {
		slices.Sort(near)
		lists[node] = slices.Compact(near)
	}
	return lists
}

// othersOf returns all nodes but one, its neighbours first.
func (c *chart) othersOf(self int) []int {
	others := slices.Clone(c.neighbours[self])
	for node := range c.neighbours {
		if _, near := slices.BinarySearch(c.neighbours[self], node); !near && node != self {
			others = append(others, node)
		}
	}
	return others
}
