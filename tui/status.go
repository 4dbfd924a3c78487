package tui

import (
	"slices"
	"strings"

	"awndb/tui/internal/canvas"
)

// statusLine returns what is most pressing to say.
func (a *app) statusLine() canvas.Span {
	switch {
	case a.job != nil:
		return a.job.status(a.width - 1) // after the margin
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

// idle says what the keys do in the active pane, after those of a tour and as far as they fit.
func (a *app) idle() canvas.Span {
	hints := strings.Split(a.active().window.Hints(), hintsApart)
	if tour := a.tourHints(); tour != "" && !a.overlaid() {
		hints = slices.Insert(hints, 0, tour)
	}
	text := func() string { return a.charset.Spell(strings.Join(hints, hintsApart)) }
	for len(hints) > 1 && canvas.Width(text()) >= a.width {
		hints = hints[:len(hints)-1]
	}
	return canvas.Dim.Of(text())
}

const hintsApart = " · "

// drawStatus draws on the canvas's last line. A long text reaches up over the panes, unless it is only a hint.
func drawStatus(c *canvas.Canvas, status canvas.Span) {
	const most = 4 // lines
	lines := c.Charset.Wrap(status.Text, c.W-1)
	if status.Style == canvas.Dim && len(lines) > 1 {
		lines = []string{status.Text}
	}
	if len(lines) > most { // the last shows as cut short
		lines = append(lines[:most-1], strings.Join(lines[most-1:], ""))
	}
	top := c.H - len(lines)
	for i, line := range lines {
		if y := top + i; y > 0 { // the header stays
			c.Fill(canvas.Rect{Y: y, W: c.W, H: 1}, canvas.Plain.Of(" "))
			c.Write(1, y, status.Style.Of(line))
		}
	}
}
