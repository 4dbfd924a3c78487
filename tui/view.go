package tui

import (
	"cmp"
	"fmt"
	"slices"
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

// header says where the session is and how the properties fare. What matters
// least is the first to go when there is no room.
func (a *app) header(width int) canvas.Line {
	type item struct {
		rank int
		canvas.Span
	}
	items := []item{
		{9, canvas.Accent.Of(" awndb ")}, {7, canvas.Bold.F(" %s ", a.Scenario.Name)},
		{0, canvas.Bold.F(" time %d ", a.scene.now.Time)}, {0, canvas.Bold.F(" step %d ", a.Cursor())},
	}
	if a.Cursor() < a.Branch().Len() {
		items = append(items, item{6, canvas.Dim.F("of %d ", a.Branch().Len())})
	}
	if n := len(a.Branches()); n > 1 {
		items = append(items, item{4, canvas.Plain.F(" branch %d/%d ", a.Branch().ID, n).On(pressing + "9")})
	}
	if a.Policy.Random {
		items = append(items, item{8, canvas.Plain.F(" policy %s ", a.Policy)})
	}
	left := len(items)
	for _, p := range a.Net.Properties[:min(len(a.Net.Properties), 12)] {
		holds, score := a.Verdict(p)
		s := canvas.Changed.F(" %s %s ", p.Name, score).On("properties " + p.Name)
		if holds {
			s.Style = canvas.Good
		}
		items = append(items, item{1, s})
	}
	for rank := 9; ; rank-- {
		var sides [2]canvas.Line
		for i, it := range items {
			if side := min(i/left, 1); it.rank <= rank {
				if name, score, _ := strings.Cut(strings.TrimSpace(it.Text), " "); rank < 8 && side == 1 {
					it.Text = fmt.Sprintf(" %.*s %s", map[bool]int{true: 4, false: 99}[rank < 5], name, score)
				}
				sides[side] = append(sides[side], it.Span)
			}
		}
		if gap := width - sides[0].Width() - sides[1].Width(); gap >= 0 || rank == 1 {
			return slices.Concat(sides[0], canvas.Line{canvas.Plain.Of(strings.Repeat(" ", max(gap, 0)))}, sides[1])
		}
	}
}

// watched shows the watched expressions with their values, or returns nil.
func (a *app) watched() (line canvas.Line) {
	for _, s := range a.Stops {
		if s.Watch != nil {
			_, text, _ := strings.Cut(a.Status(s), " ")
			line = append(line, canvas.Accent.Of(" ◉ "), canvas.Plain.Of(text+" ").On(pressing+"0"))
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
	case a.prompt != nil:
		if status.Text == "" {
			status = canvas.Dim.Of(a.prompt.help)
		}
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
			return canvas.Bold.F("◆ %s  } goes on, { back", m.Note)
		}
	}
	if p := a.active(); p.list != nil {
		return canvas.Dim.Of(p.list.hints)
	}
	return canvas.Span{}
}
