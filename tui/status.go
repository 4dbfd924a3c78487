package tui

import "awndb/tui/internal/canvas"

// statusLine returns what is most pressing to say.
func (a *app) statusLine() canvas.Span {
	switch {
	case a.job != nil:
		return a.job.status()
	case a.prompt != nil && a.prompt.kind == question:
		return canvas.Changed.Of(a.prompt.help)
	case a.prompt != nil:
		return canvas.Dim.Of(a.prompt.help)
	case a.player.on:
		return canvas.Accent.F("▶ playing %d steps a second · + - speed · p pauses", speeds[a.player.speed])
	case a.status.Text != "":
		return a.status
	}
	return a.idle()
}

// idle returns the note of a mark on this state, or else what the keys do in the active pane.
func (a *app) idle() canvas.Span {
	s := a.scene.Session
	if notes := s.NotesAt(s.Cursor()); len(notes) > 0 && a.active() == a.home() {
		return canvas.Bold.F("◆ %s  } next", notes[0].Note)
	}
	return canvas.Dim.Of(a.active().window.Hints())
}

// drawStatus draws on the canvas's last line. A long text reaches up over the panes, unless it is only a hint.
func drawStatus(c *canvas.Canvas, status canvas.Span) {
	const most = 4 // lines
	lines := canvas.Wrap(status.Text, c.W-1)
	if status.Style == canvas.Dim && len(lines) > 1 {
		lines = []string{status.Text}
	}
	lines = lines[:min(len(lines), most)]
	top := c.H - len(lines)
	for i, line := range lines {
		if y := top + i; y > 0 { // the header stays
			c.Fill(canvas.Rect{Y: y, W: c.W, H: 1}, canvas.Plain.Of(" "))
			c.Write(1, y, status.Style.Of(line))
		}
	}
}
