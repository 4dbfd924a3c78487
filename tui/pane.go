package tui

import (
	"fmt"
	"slices"
	"strings"

	"awndb/tui/internal/canvas"
)

// A pane is a list with a cursor. It asks only for the rows that it shows.
type pane struct {
	name, short string
	build       func(p *pane, w, h int) list
	picker      bool // it is an overlay in which letters filter
	filter      string
	mode        int             // which of its views
	toggled     map[string]bool // the parts that the user has folded or unfolded
	shown       int             // when it last had the focus

	cursor, top, left int
	list              *list       // nil if out of date
	size              [2]int      // for which it was built
	homing            bool        // the cursor is to go to the list's home
	box, area         canvas.Rect // where it was last drawn, and where its rows were
}

// A list is the content of a pane.
type list struct {
	about      string // goes with the pane's name
	hints      string // what the keys do here
	head, foot []canvas.Line
	n          int
	row        func(i int) row
	home       int  // the row of most interest
	filtered   bool // it has applied the pane's filter itself
	prose      bool // it scrolls, with no cursor
	keys       acts // for all rows
	onCursor   func(i int)
}

// A row is a line, with what the keys do on it.
type row struct {
	line canvas.Line
	full func() string // if there is more to it than the line
	acts
}

type acts map[intent]func()

// of makes a list of rows that are all at hand.
func (l list) of(rows []row) list {
	l.n, l.row = len(rows), func(i int) row { return rows[i] }
	return l
}

func note(text string) row { return row{line: canvas.Line{canvas.Dim.Of(text)}} }

// stale makes the pane build its list again.
func (p *pane) stale() { p.list = nil }

// refresh is stale, and sends the cursor home.
func (p *pane) refresh() { p.list, p.homing = nil, true }

func (p *pane) toggle(part string) func() {
	return func() {
		if p.toggled == nil {
			p.toggled = map[string]bool{}
		}
		p.toggled[part], p.list = !p.toggled[part], nil
	}
}

func (p *pane) setFilter(text string) {
	p.filter = text
	p.refresh()
}

func (p *pane) matches(text string) bool {
	return strings.Contains(strings.ToLower(text), strings.ToLower(p.filter))
}

// content returns the list, for the size at which the pane was last drawn.
func (p *pane) content() *list {
	if p.list == nil {
		l := p.build(p, p.size[0], p.size[1])
		if p.filter != "" && !l.filtered {
			l = l.where(func(i int) bool { return p.matches(l.row(i).line.String()) })
		}
		if p.list = &l; p.homing {
			p.cursor = l.home
		}
		p.cursor = max(0, min(p.cursor, l.n-1))
	}
	return p.list
}

// where keeps some rows of a list.
func (l list) where(keep func(i int) bool) list {
	var kept []int
	for i := range l.n {
		if keep(i) {
			kept = append(kept, i)
		}
	}
	part := l
	part.home, _ = slices.BinarySearch(kept, l.home+1)
	part.n, part.home, part.filtered = len(kept), max(0, part.home-1), true
	part.row = func(i int) row { return l.row(kept[i]) }
	if l.onCursor != nil {
		part.onCursor = func(i int) { l.onCursor(kept[i]) }
	}
	return part
}

func (p *pane) current() row {
	if l := p.content(); l.n > 0 {
		return l.row(p.cursor)
	}
	return row{}
}

// action returns what an intent does on the cursor's row, or nil.
func (p *pane) action(i intent) func() {
	if do := p.current().acts[i]; do != nil {
		return do
	}
	return p.content().keys[i]
}

func (p *pane) move(by int) {
	l := p.content()
	if p.homing = false; l.prose {
		p.top = max(0, min(p.top+by, l.n-max(p.area.H, 1)))
		p.cursor = p.top
	} else if p.cursor = max(0, min(p.cursor+by, l.n-1)); l.onCursor != nil && l.n > 0 {
		l.onCursor(p.cursor)
	}
}

func (p *pane) resize(r canvas.Rect) {
	if size := [2]int{max(r.W-1, 0), r.H}; size != p.size {
		p.size, p.list = size, nil
	}
}

// draw fills a rectangle, and returns what to say about the part that does not fit.
func (p *pane) draw(c *canvas.Canvas, r canvas.Rect, marked, focused bool) (beyond string) {
	p.resize(r)
	l, cut := p.content(), false
	put := func(y int, line canvas.Line) { cut = c.Put(r.X+1, y, r.W-1, line, p.left) || cut }
	head, foot := l.head[:min(len(l.head), r.H)], l.foot
	foot = foot[:max(0, min(len(foot)*l.n, len(foot), r.H-len(head)-1))]
	for i, line := range head {
		put(r.Y+i, line)
	}
	for i, line := range foot {
		put(r.Y+r.H-len(foot)+i, line)
	}
	p.area = canvas.Rect{X: r.X, Y: r.Y + len(head), W: r.W, H: r.H - len(head) - len(foot)}
	margin := min(2, (p.area.H-1)/2)
	if !l.prose {
		p.top = min(max(p.top, p.cursor+margin+1-p.area.H), p.cursor-margin)
	}
	p.top, p.homing = max(0, min(p.top, l.n-p.area.H)), false
	for i := p.top; i < min(l.n, p.top+p.area.H); i++ {
		line, y := l.row(i).line, p.area.Y+i-p.top
		if i == p.cursor && !l.prose && focused {
			line = line.In(canvas.Selected)
			c.Fill(canvas.Rect{X: r.X + 1, Y: y, W: r.W - 1, H: 1}, canvas.Selected.Of(" "))
		}
		if put(y, line); i == p.cursor && !l.prose && (marked || focused) {
			c.Put(r.X, y, r.W, canvas.Line{canvas.Accent.Of("▸")}, 0)
		}
	}
	if l.n == 0 && p.filter != "" && p.area.H > 0 {
		put(p.area.Y, note("nothing matches; esc drops the filter").line)
	}
	var parts []string
	if p.filter != "" {
		parts = append(parts, "/"+p.filter)
	}
	if p.top > 0 {
		parts = append(parts, fmt.Sprint("↑", p.top))
	}
	if below := l.n - p.top - p.area.H; below > 0 {
		parts = append(parts, fmt.Sprint("↓", below))
	}
	switch {
	case !cut || !focused:
	case p.picker:
		parts = append(parts, "tab shows all")
	default:
		parts = append(parts, "v shows all")
	}
	return strings.Join(parts, " ")
}
