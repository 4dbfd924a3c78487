package tui

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/list"
	"awndb/tui/internal/pane"
)

// View draws all but the last line on a canvas. That one, the prompt or the footer, is Bubbles' to draw.
func (a *app) View() string {
	var spent *canvas.Canvas
	if a.job == nil { // otherwise the last frame stays on show
		spent = a.frame
	}
	c := canvas.Renewed(spent, a.width, max(1, a.height-1))
	c.Charset = a.charset
	if a.job == nil {
		a.survive(func() { a.draw(c) })
		a.frame = c
	} else if a.frame != nil {
		aboveStatus := min(a.frame.H, c.H) - 1
		for y := range aboveStatus {
			c.Write(0, y, a.frame.Line(y)...)
		}
	}
	drawStatus(c, a.statusLine())

	frame := c.Render(a.palette)
	switch {
	case a.height == 1:
		return frame
	case a.prompt != nil:
		return frame + "\n" + a.prompt.view(a.palette, a.charset, a.width)
	}
	return frame + "\n" + a.footer().view(a.palette, a.charset, a.width)
}

func (a *app) draw(c *canvas.Canvas) {
	c.Write(0, 0, a.header(c.W)...)
	room := canvas.Rect{Y: 1, W: c.W, H: max(0, c.H-2)}
	if watched := a.watched(); watched != nil && room.H > 0 {
		c.Write(0, room.Y, watched...)
		room.Y++
		room.H--
	}
	banner := a.banner(c.W, room.H/4)
	above := canvas.Rect{Y: room.Y, W: room.W, H: room.H - len(banner)}
	for i, line := range banner {
		c.Write(0, above.Y+above.H+i, line...)
	}
	a.drawPanes(c, above)
	if a.overlaid() {
		a.drawOverlay(c, room, a.active())
	}
}

func (a *app) drawPanes(c *canvas.Canvas, room canvas.Rect) {
	for _, p := range a.panels {
		p.box = canvas.Rect{}
	}
	boxes := layout(room, a.focus.pane.Place)
	if a.zoomed || boxes == nil {
		a.drawTabs(c, room, []*panel{a.focus})
		return
	}
	for _, b := range boxes {
		a.drawTabs(c, b.Rect, a.tabsOf(b))
	}
}

func (a *app) drawTabs(c *canvas.Canvas, r canvas.Rect, tabs []*panel) {
	if r.H < 2 {
		return
	}
	a.drawPanel(c, r, front(tabs))
	room := r.W - 2 // between the corners
	c.Put(r.X+1, r.Y, room, fittingTabLine(tabs, room), 0)
}

// drawOverlay makes an overlay as tall as its content, and puts it a little above the middle.
func (a *app) drawOverlay(c *canvas.Canvas, room canvas.Rect, p *panel) {
	if room.H < 2 {
		return
	}
	r := overlayRoom(room)
	p.window.Resize(r.Inside(), a.wide())
	r.H = min(room.H, p.window.Height()+2)
	r.Y += (room.H - r.H) / 3
	a.drawFrame(c, r, p)
	c.Put(r.X+1, r.Y, r.W-2, canvas.Line{canvas.Accent.F(" %s ", p.pane.Name)}, 0)
}

func (a *app) drawPanel(c *canvas.Canvas, r canvas.Rect, p *panel) {
	p.window.Resize(r.Inside(), a.wide())
	a.drawFrame(c, r, p)
}

// drawFrame draws a panel's border, its rows, and what there is to say of those that do not fit.
func (a *app) drawFrame(c *canvas.Canvas, r canvas.Rect, p *panel) {
	border, style := lipgloss.RoundedBorder(), canvas.Dim
	cursor := list.Hidden
	switch p {
	case a.active():
		border, style = lipgloss.ThickBorder(), canvas.Accent
		cursor = list.Bar
	case a.home():
		cursor = list.Pointer // keys act on the selected transition from any pane
	}
	p.box = r
	c.Box(r, border, style)
	overflow := p.window.Draw(c, r.Inside(), cursor)
	if text := a.overflowText(p, overflow); text != "" {
		x := max(1, r.W-canvas.Width(a.charset.Spell(text))-4)
		c.Put(r.X+x, r.Y+r.H-1, r.W-x-1, canvas.Line{style.F(" %s ", text)}, 0)
	}
}

func (a *app) overflowText(p *panel, overflow list.Overflow) string {
	var parts []string
	if filter := p.window.Filter(); filter != "" {
		parts = append(parts, "/"+string(filter))
	}
	if overflow.Above > 0 {
		parts = append(parts, fmt.Sprint("↑", overflow.Above))
	}
	if overflow.Below > 0 {
		parts = append(parts, fmt.Sprint("↓", overflow.Below))
	}
	switch {
	case !overflow.Cut || p != a.active():
	case p.picker:
		parts = append(parts, "tab shows a whole row")
	default:
		parts = append(parts, "v shows all")
	}
	return strings.Join(parts, " ")
}

// A tabStyle says how much room the tabs of a box take.
type tabStyle uint8

const (
	fullNames tabStyle = iota
	shortNames
	onlyKeys // but for the tab in front
)

// fittingTabLine returns the fullest tabLine that fits a width, or else the shortest.
func fittingTabLine(tabs []*panel, width int) canvas.Line {
	for _, style := range []tabStyle{fullNames, shortNames} {
		if line := tabLine(tabs, style); line.Width() <= width {
			return line
		}
	}
	return tabLine(tabs, onlyKeys)
}

// tabLine names the panes of a box, each with its key.
func tabLine(tabs []*panel, style tabStyle) (line canvas.Line) {
	for _, p := range tabs {
		name := canvas.Dim.Of(p.pane.Name)
		if style != fullNames {
			name.Text = cmp.Or(p.pane.Short, p.pane.Name)
		}
		if p == front(tabs) {
			name = frontTab(name.Text, p.window.List().About, len(tabs) > 1)
		}
		name.Text += " "
		if style == onlyKeys && p != front(tabs) && p.pane.Key != "" {
			name.Text = ""
		}
		focus := pane.Focus{Pane: p.pane.Name}
		key := canvas.Dim.Of(" " + strings.TrimLeft(p.pane.Key+" ", " "))
		line = append(line, key.On(focus), name.On(focus))
	}
	return line
}

func frontTab(name, about string, oneOfSeveral bool) canvas.Span {
	if about != "" {
		name += " · " + about
	}
	if oneOfSeveral {
		name = "[" + name + "]"
	}
	return canvas.Bold.Of(name)
}
