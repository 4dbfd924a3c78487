package routing

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn/source"
)

// A Report says how far a property holds.
type Report struct {
	Good, Total int
	Head        []string
	Rows        [][]string // the first offending cases, up to the limit
}

// Report returns the score of a property, and the cases that break it.
func (j *Judge) Report(property string, limit int) (report Report) {
	report.Good, report.Total = j.score(property)
	if property == loopfree {
		report.Head = []string{"to", "loop"}
		report.Rows = j.loopRows(limit)
		return report
	}
	report.Head = []string{"at", "to", "its route", "shortest path"}
	explained := false
	for node := 0; node < len(j.addrs) && len(report.Rows) < limit; node++ {
		for _, row := range j.offences(property, node, limit-len(report.Rows)) {
			report.Rows = append(report.Rows, row)
			explained = explained || len(row) > len(report.Head)
		}
	}
	if explained {
		report.Head = append(report.Head, "of that path, it")
	}
	return report
}

func (j *Judge) loopRows(limit int) (rows [][]string) {
	for dest := 0; dest < len(j.addrs) && len(rows) < limit; dest++ {
		if loop := j.loops[dest]; loop != nil {
			rows = append(rows, []string{j.addrs[dest].Name(), j.spell(loop)})
		}
	}
	return rows
}

// offences returns a row for each route of a node, and each lack of one, that counts against a property.
func (j *Judge) offences(property string, node, limit int) (rows [][]string) {
	var known *knowledge
	add := func(dest int, has string) {
		if known == nil {
			known = newKnowledge(j.network, node, j.routes(node))
		}
		rows = append(rows, j.row(node, dest, has, known))
	}
	for dest := 0; dest < len(j.addrs) && len(rows) < limit; dest++ {
		routes := j.routes(node).to(dest)
		if len(routes) == 0 && property != correct && j.needsRoute(node, dest) {
			add(dest, "none")
		}
		for _, r := range routes {
			if len(rows) < limit && j.offends(property, node, r) {
				add(dest, fmt.Sprintf("via %s, cost %s", j.addrs[r.next].Name(), r.cost))
			}
		}
	}
	return rows
}

func (j *Judge) offends(property string, node int, r route) bool {
	switch property {
	case correct:
		return !j.isCorrect(node, r)
	case optimal:
		return !j.isOptimal(node, r)
	}
	return false
}

// row sets what a node has for dest beside a shortest path, and names the first link of that which the node lacks.
func (j *Judge) row(node, dest int, has string, known *knowledge) []string {
	row := []string{j.addrs[node].Name(), j.addrs[dest].Name(), has}
	path := j.truth.path(node, dest, known.lacks)
	if path == nil {
		return append(row, "unreachable")
	}
	row = append(row, fmt.Sprintf("%s, cost %d", j.spell(path), j.truth.cost(node, dest)))
	if known.err != nil {
		return append(row, "may lack a link: "+source.Cause(known.err))
	}
	if gap := known.firstGap(j.addrs, path); gap != nil {
		return append(row, gap.String())
	}
	return row
}

func (j *Judge) spell(path []int) string {
	var names []string
	for _, node := range path {
		names = append(names, j.addrs[node].Name())
	}
	return strings.Join(names, " → ")
}

// Breaks returns the properties that a node's routes to a destination break, or its lack of one does.
// A route that leads into a loop counts against loopfree.
func (j *Judge) Breaks(node, dest int) (properties []string) {
	j.refresh()
	routes := j.routes(node).to(dest)
	if len(routes) == 0 && j.needsRoute(node, dest) {
		return []string{discovered, optimal}
	}
	for _, property := range []string{correct, optimal} {
		if slices.ContainsFunc(routes, func(r route) bool { return j.offends(property, node, r) }) {
			properties = append(properties, property)
		}
	}
	j.findLoops()
	if j.loops[dest] != nil && j.loopTowards(dest, node, node+1) != nil {
		properties = slices.Insert(properties, 0, loopfree)
	}
	return properties
}
