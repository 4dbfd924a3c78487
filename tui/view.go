package tui

import (
	"cmp"
	"fmt"
	"strings"

	"awndb/tui/internal/canvas"
)

const (
	thin  = "─│╭╮╰╯"
	thick = "━┃┏┓┗┛"
)

func (a *app) View() string {
	c := canvas.New(a.width, a.height)
	if a.job == nil {
		func() {
			defer a.survive()
			a.draw(c)
		}()
		a.frame = c
	} else if a.frame != nil {
		for y := range min(a.frame.H, c.H) - 2 {
			c.Write(0, y, a.frame.Line(y)...)
		}
	}
	a.drawBottom(c)
	return c.Render(a.palette)
}

func (a *app) draw(c *canvas.Canvas) {
	c.Write(0, 0, a.header(c.W)...)
	room := canvas.Rect{Y: 1, W: c.W, H: max(0, c.H-3)}
	if watched := a.watched(); watched != nil && room.H > 0 {
		c.Write(0, 1, watched...)
		room.Y, room.H = 2, room.H-1
	}
	for _, p := range a.panes {
		p.box = canvas.Rect{}
	}
	for _, b := range layout(room, a.focused(), a.zoomed) {
		p := a.front(b)
		a.drawPane(c, b.Rect, p, func() canvas.Line { return a.tabs(b, p) })
	}
	if p := a.active(); p != a.focus {
		r := room
		r.W = min(room.W, 124)
		r.X = (room.W - r.W) / 2
		p.resize(r.Inside())
		l := p.content()
		r.H = min(room.H, max(l.n, 1)+len(l.head)+len(l.foot)+2)
		r.Y += (room.H - r.H) / 3
		a.drawPane(c, r, p, func() canvas.Line { return canvas.Line{canvas.Accent.F(" %s ", p.name)} })
	}
}

func (a *app) drawPane(c *canvas.Canvas, r canvas.Rect, p *pane, title func() canvas.Line) {
	if r.H < 2 {
		return
	}
	border, style, focused := thin, canvas.Dim, p == a.active()
	if focused {
		border, style = thick, canvas.Accent
	}
	c.Box(r, border, style)
	p.box = r
	beyond := p.draw(c, r.Inside(), p == a.panes[transitionsPane], focused)
	c.Put(r.X+1, r.Y, r.W-2, title(), 0)
	if beyond != "" {
		x := max(1, r.W-canvas.Width(beyond)-4)
		c.Put(r.X+x, r.Y+r.H-1, r.W-x-1, canvas.Line{style.F(" %s ", beyond)}, 0)
	}
}

// tabs names the panes of a box, each with its key.
func (a *app) tabs(b box, front *pane) (line canvas.Line) {
	for _, short := range []bool{false, true} {
		line = nil
		for _, i := range b.panes {
			p, digit := a.panes[i], fmt.Sprint((i+1)%10)
			name := canvas.Dim.F("%s ", p.name)
			if short {
				name.Text = cmp.Or(p.short, p.name) + " "
			}
			if p == front {
				if name.Style = canvas.Bold; p.content().about != "" {
					name.Text += "· " + p.content().about + " "
				}
				if len(b.panes) > 1 {
					name.Text = "[" + strings.TrimSpace(name.Text) + "] "
				}
			}
			line = append(line, canvas.Dim.F(" %s ", digit).On(pressing+digit), name.On(pressing+digit))
		}
		if line.Width() <= b.W-2 {
			break
		}
	}
	return line
}

// drawBottom draws the status line, which may reach up over the panes, and the footer.
func (a *app) drawBottom(c *canvas.Canvas) {
	status := a.status
	switch {
	case a.job != nil:
		status = canvas.Accent.F("%c %s", []rune("◐◓◑◒")[a.job.polls%4], a.job.line)
		if text := a.job.progress.Load(); text != nil {
			status.Text += ": " + *text
		}
		status.Text += " · esc stops it"
	case a.prompt != nil && a.prompt.oneKey:
		status = canvas.Changed.Of(a.prompt.help)
	case a.prompt != nil:
		status = canvas.Dim.Of(a.prompt.help)
	case a.player.on:
		status = canvas.Accent.F("▶ playing %d steps a second · + - speed · p pauses", speeds[a.player.speed])
	case status.Text == "":
		status = a.idle()
	}
	lines := canvas.Wrap(status.Text, c.W-1)
	if lines = lines[:min(len(lines), 4)]; status.Style == canvas.Dim && len(lines) > 1 {
		lines = []string{status.Text}
	}
	for i, line := range lines {
		if y := c.H - 1 - len(lines) + i; y > 0 {
			c.Fill(canvas.Rect{Y: y, W: c.W, H: 1}, canvas.Plain.Of(" "))
			c.Write(1, y, status.Style.Of(line))
		}
	}
	if c.H > 1 && a.prompt != nil {
		a.prompt.draw(c, c.H-1)
	} else if c.H > 1 {
		c.Write(0, c.H-1, footer(c.W, a.overlays != nil)...)
	}
}

// idle returns the note of a mark on this state, or else what the keys do in the active pane.
func (a *app) idle() canvas.Span {
	for _, m := range a.MarksAt(a.Cursor()) {
		if m.Note != "" && a.active() == a.panes[transitionsPane] {
			return canvas.Bold.F("◆ %s  } next", m.Note)
		}
	}
	if p := a.active(); p.list != nil {
		return canvas.Dim.Of(p.list.hints)
	}
	return canvas.Span{}
}
