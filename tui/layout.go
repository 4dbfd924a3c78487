package tui

import (
	"slices"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/pane"
)

// From these sizes of the room between header and status line on, it has several boxes, or one for each place.
const (
	smallWidth, smallHeight = 60, 14
	largeWidth, largeHeight = 140, 32
)

func (a *app) wide() bool { return a.width >= largeWidth }

// A box shows the panes of some places, one at a time.
type box struct {
	canvas.Rect
	places []pane.Place
}

func boxFor(r canvas.Rect, places ...pane.Place) box { return box{r, places} }

// layout divides the room between header and status line. It returns nil if that is too small to divide.
func layout(room canvas.Rect, focus pane.Place) []box {
	switch {
	case room.W < smallWidth || room.H < smallHeight:
		return nil
	case room.W < largeWidth || room.H < largeHeight:
		return smallLayout(room, focus)
	}
	return largeLayout(room)
}

func largeLayout(room canvas.Rect) []box {
	columns := room.Columns(66, 94)
	left := columns[0].Rows(10, 27, 8)
	right := columns[1].Rows(16, 15, 14)
	middle := right[1].Columns(50, 44)
	bottom := right[2].Columns(56, 38)
	return []box{
		boxFor(left[0], pane.Choices),
		boxFor(left[1], pane.Tables),
		boxFor(left[2], pane.Buffers),
		boxFor(right[0], pane.Code),
		boxFor(middle[0], pane.Variables),
		boxFor(middle[1], pane.Map),
		boxFor(bottom[0], pane.Past),
		boxFor(bottom[1], pane.Traffic),
	}
}

// smallLayout gives more room to the box that has the focus, if that is short of it.
func smallLayout(room canvas.Rect, focus pane.Place) []box {
	rows := room.Rows(8, 8, 5)
	if room.H < largeHeight {
		rows = room.Rows(rowWeights(focus)...)
	}
	top := rows[0].Columns(1, 1)
	if focus == pane.Code {
		top = rows[0].Columns(1, 3)
	}
	middle := rows[1].Columns(59, 21)
	if focus == pane.Map {
		middle = rows[1].Columns(26, 54)
	}
	return []box{
		boxFor(top[0], pane.Choices),
		boxFor(top[1], pane.Code),
		boxFor(middle[0], pane.Tables, pane.Variables, pane.Buffers),
		boxFor(middle[1], pane.Map),
		boxFor(rows[2], pane.Past, pane.Traffic),
	}
}

// rowWeights divides a low screen among its top, its middle and its bottom.
func rowWeights(focus pane.Place) []int {
	switch focus {
	case pane.Code:
		return []int{12, 5, 4}
	case pane.Tables, pane.Variables, pane.Buffers:
		return []int{6, 11, 4}
	case pane.Map:
		return []int{4, 14, 3}
	case pane.Past, pane.Traffic:
		return []int{5, 7, 9}
	}
	return []int{8, 8, 5}
}

// overlayRoom returns the middle of a room, as wide as a line that is easy to read.
func overlayRoom(room canvas.Rect) canvas.Rect {
	const widest = 124
	width := min(room.W, widest)
	return canvas.Rect{X: (room.W - width) / 2, Y: room.Y, W: width, H: room.H}
}

// tabsOf returns the panels that share a box.
func (a *app) tabsOf(b box) (tabs []*panel) {
	for _, p := range a.panels {
		if slices.Contains(b.places, p.pane.Place) {
			tabs = append(tabs, p)
		}
	}
	return tabs
}

// front returns the tab that is on show: the one that had the focus last, or else the first.
func front(tabs []*panel) *panel {
	return slices.MaxFunc(tabs, func(p, q *panel) int { return p.shown - q.shown })
}
