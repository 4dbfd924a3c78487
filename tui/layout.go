package tui

import (
	"slices"

	"awndb/tui/internal/canvas"
)

// The panes, in the order of their number keys.
const (
	transitionsPane = iota
	sourcePane
	basesPane
	valuationPane
	queuesPane
	networkPane
	historyPane
	messagesPane
	branchesPane
	stopsPane
	paneCount
)

func (a *app) newPanes() [paneCount]*pane {
	return [...]*pane{
		{name: "Transitions", build: a.transitions}, {name: "Source", build: a.sourceLines},
		{name: "Information bases", short: "Bases", build: a.bases}, {name: "Valuation", build: a.valuation},
		{name: "Queues", build: a.queues}, {name: "Network", build: a.network},
		{name: "History", build: a.steps}, {name: "Messages", build: a.messages},
		{name: "Branches", build: a.branches}, {name: "Breakpoints", short: "Breaks", build: a.stops},
	}
}

// A box is a place for some panes, one at a time.
type box struct {
	canvas.Rect
	panes []int
}

// layout divides the room between header and status line.
func layout(r canvas.Rect, focus int, zoomed bool) []box {
	switch {
	case zoomed || r.W < 60 || r.H < 14:
		return []box{{r, []int{focus}}}
	case r.W >= 140 && r.H >= 32:
		columns := r.Columns(66, 94)
		left, right := columns[0].Rows(10, 27, 8), columns[1].Rows(16, 15, 14)
		middle, bottom := right[1].Columns(50, 44), right[2].Columns(56, 38)
		return []box{
			{left[0], []int{transitionsPane}}, {left[1], []int{basesPane}}, {left[2], []int{queuesPane}},
			{right[0], []int{sourcePane}}, {middle[0], []int{valuationPane}}, {middle[1], []int{networkPane}},
			{bottom[0], []int{historyPane, branchesPane, stopsPane}}, {bottom[1], []int{messagesPane}},
		}
	}
	rows := r.Rows(8, 8, 5)
	if focus >= historyPane && r.H < 32 {
		rows = r.Rows(5, 7, 9)
	}
	top, middle := rows[0].Columns(1, 1), rows[1].Columns(59, 21)
	if focus == networkPane {
		middle = rows[1].Columns(1, 1)
	} else if focus == sourcePane {
		top = rows[0].Columns(1, 3)
	}
	return []box{
		{top[0], []int{transitionsPane}}, {top[1], []int{sourcePane}},
		{middle[0], []int{basesPane, valuationPane, queuesPane}}, {middle[1], []int{networkPane}},
		{rows[2], []int{historyPane, messagesPane, branchesPane, stopsPane}},
	}
}

// front returns the pane that a box shows: the one that had the focus last.
func (a *app) front(b box) *pane {
	return a.panes[slices.MaxFunc(b.panes, func(i, j int) int { return a.panes[i].shown - a.panes[j].shown })]
}

func (a *app) focused() int { return slices.Index(a.panes[:], a.focus) }

func (a *app) setFocus(i int) {
	p := a.panes[(i+paneCount)%paneCount]
	p.shown, a.focus, a.overlays = a.focus.shown+1, p, nil
	a.panes[networkPane].stale() // it makes room for its rows when it has the focus
}
