package tui

import (
	"slices"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/list"
	"awndb/tui/internal/pane"
)

// A panel is a pane or an overlay on the screen.
type panel struct {
	pane   pane.Pane // of an overlay, only the Name is set
	picker bool
	paths  bool // see pane.Overlay
	window *list.Window
	shown  int         // the higher, the more lately it has had the focus
	box    canvas.Rect // where it was last drawn
}

// windowOn returns a window that shows the scene as it is at the time.
func (a *app) windowOn(rows func(pane.Scene, list.Look) list.List) *list.Window {
	w := list.NewWindow(func(look list.Look) list.List { return rows(a.scene, look) })
	w.SetCharset(a.charset)
	return w
}

func (a *app) newPanels() {
	a.panels = nil
	for _, p := range pane.Table() {
		a.panels = append(a.panels, &panel{pane: p, window: a.windowOn(p.Rows)})
	}
	a.focus = a.home()
	a.setFocus(a.home())
}

// home returns the panel in which the screen starts, and to which Esc returns.
func (a *app) home() *panel { return a.panels[0] }

// active returns the panel that keys go to.
func (a *app) active() *panel {
	if a.overlaid() {
		return a.overlays[len(a.overlays)-1]
	}
	return a.focus
}

func (a *app) setFocus(p *panel) {
	a.focus.window.SetFocused(false)
	p.window.SetFocused(true)
	p.shown = a.focus.shown + 1
	a.focus = p
	a.overlays = nil
}

// goTo gives the focus to the pane with a name.
func (a *app) goTo(name string) {
	i := slices.IndexFunc(a.panels, func(p *panel) bool { return p.pane.Name == name })
	a.setFocus(a.panels[i])
}

// shiftFocus goes on by some panes, round and round.
func (a *app) shiftFocus(by int) {
	next := around(slices.Index(a.panels, a.focus), by, len(a.panels))
	a.setFocus(a.panels[next])
}

// around returns the index that is one step, or none, before or after another in a ring of n.
func around(i, step, n int) int { return (i + step + n) % n }

func (a *app) overlaid() bool { return len(a.overlays) > 0 }

func (a *app) openOverlay(o pane.Overlay) {
	p := &panel{pane: pane.Pane{Name: o.Title}, picker: o.Picker, paths: o.Paths, window: a.windowOn(o.Rows)}
	p.window.Resize(overlayRoom(canvas.Rect{W: a.width, H: a.height}).Inside(), a.wide())
	a.overlays = append(a.overlays, p)
}

func (a *app) closeOverlay() {
	if a.overlaid() {
		a.overlays = a.overlays[:len(a.overlays)-1]
	}
}

// move moves a panel's cursor, and does what the row that it comes to asks for.
func (a *app) move(p *panel, by int) {
	p.window.Move(by)
	a.do(p, p.window.Action(list.Visit))
}

func (a *app) setFilter(p *panel, f list.Filter) {
	p.window.SetFilter(f)
	a.selectVisible()
}
