package list

import "awndb/tui/internal/canvas"

// A Window shows a list, which it makes again whenever that is out of date.
type Window struct {
	source func(Look) List
	look   Look
	list   *List // nil if it is out of date
	frame  frame

	cursor int
	held   string      // the ID of the row to which the user has moved it
	wanted string      // the name of the row to which it is to go
	homing bool        // the cursor is to go to the list's home
	top    int         // the first row in sight
	left   int         // the first column in sight
	area   canvas.Rect // where the rows were last drawn
}

// NewWindow returns a window on the lists that source makes.
func NewWindow(source func(Look) List) *Window {
	return &Window{source: source, look: Look{Toggled: map[string]bool{}}, homing: true}
}

// Stale makes the window ask for its list again.
func (w *Window) Stale() { w.list = nil }

// Refresh is Stale, and sends the cursor home; but see Row.ID.
func (w *Window) Refresh() {
	w.Stale()
	w.homing = true
	w.wanted = ""
}

// Select is Refresh, but sends the cursor to the row with a name or a text, if there is one.
func (w *Window) Select(name string) {
	w.Refresh()
	w.held = ""
	w.wanted = name
}

// relayout is Stale for a list whose rows may move up or down. The cursor stays with its row, if that has a name.
func (w *Window) relayout() {
	if w.list != nil && !w.homing {
		w.wanted = w.Current().Name
	}
	w.Stale()
}

// SetCharset says which characters the terminal can show.
func (w *Window) SetCharset(c *canvas.Charset) { w.look.Charset = c }

// Resize says which rectangle the window is to fill, and whether the screen is wide.
func (w *Window) Resize(r canvas.Rect, wide bool) {
	width := max(0, r.W-gutter)
	if width != w.look.W || r.H != w.look.H || wide != w.look.Wide {
		w.look.W, w.look.H = width, r.H
		w.look.Wide = wide
		w.relayout()
	}
}

// SetFocused says whether the window has the focus.
func (w *Window) SetFocused(focused bool) {
	w.look.Focused = focused
	w.relayout()
}

// Filter returns what the user is looking for.
func (w *Window) Filter() Filter { return w.look.Filter }

// SetFilter keeps only the rows that match.
func (w *Window) SetFilter(f Filter) {
	w.look.Filter = f
	w.Refresh()
}

// Narrowed reports whether a filter or scrolling sideways hides anything.
func (w *Window) Narrowed() bool { return w.look.Filter != "" || w.left > 0 }

// Widen undoes both of those.
func (w *Window) Widen() {
	w.left = 0
	w.SetFilter("")
}

// Toggle folds or unfolds a part of the list.
func (w *Window) Toggle(part string) {
	w.look.Toggled[part] = !w.look.Toggled[part]
	w.Stale()
}

// NextMode asks for the list's next view.
func (w *Window) NextMode() {
	w.look.Mode++
	w.Refresh()
}

// FirstMode asks for the list's usual view.
func (w *Window) FirstMode() {
	w.look.Mode = 0
	w.Refresh()
}

// Extend asks for a longer list.
func (w *Window) Extend(rows int) {
	w.look.Wanted = rows
	w.Stale()
}

// List returns the content, for the size that the window was last given.
func (w *Window) List() *List {
	if w.list != nil {
		return w.list
	}
	l := w.source(w.look)
	if w.look.Filter != "" && !l.Filtered {
		l = l.Matching(w.look.Filter)
	}
	if held := l.find(w.held, w.cursor); held >= 0 {
		w.cursor = held
	} else if w.homing {
		w.cursor = l.Home
		w.held = ""
	}
	if w.wanted != "" {
		if wanted := l.named(w.wanted); wanted >= 0 {
			w.cursor = wanted
		}
	}
	w.cursor = canvas.Clamp(w.cursor, 0, l.Len-1)
	w.list = &l
	w.frame = frame{}
	return w.list
}

// Hints says what the keys do in the list that is on show. It makes no new list.
func (w *Window) Hints() string {
	if w.list == nil {
		return ""
	}
	return w.list.Hints
}

// Current returns the row under the cursor, or the zero Row.
func (w *Window) Current() Row {
	l := w.List()
	if l.Len == 0 {
		return Row{}
	}
	return l.Row(w.cursor)
}

// Action returns what an intent leads to on the cursor's row, or nil.
func (w *Window) Action(i Intent) canvas.Action {
	if action := w.Current().Acts[i]; action != nil {
		return action
	}
	return w.List().Acts[i]
}

// Page returns the number of rows by which a page scrolls.
func (w *Window) Page() int { return max(1, w.area.H-1) }

// Move moves the cursor down by some rows, or scrolls prose.
func (w *Window) Move(by int) {
	l := w.List()
	w.homing = false
	w.wanted = ""
	if !l.Prose {
		w.cursor = l.moved(w.cursor, by)
		w.held = w.Current().ID
		return
	}
	inSight := max(w.area.H, 1)
	w.top = canvas.Clamp(w.top+by, 0, l.Len-inSight)
	w.cursor = w.top
}

// Pan scrolls to the right by some columns.
func (w *Window) Pan(by int) { w.left = max(0, w.left+by) }

// Distance returns how far below the cursor the row at a cell is. It is not ok if no row can be selected there.
func (w *Window) Distance(x, y int) (rows int, ok bool) {
	l := w.List()
	row := w.top + y - w.area.Y
	return row - w.cursor, w.area.Has(x, y) && row < l.Len && !l.Prose
}
