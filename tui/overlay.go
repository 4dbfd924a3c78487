package tui

import (
	"fmt"
	"strings"

	"awndb/awn/value"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
)

// An overlay is a pane above the others, until Esc closes it.
func (a *app) overlay(title string, build func(p *pane, w, h int) list) *pane {
	p := &pane{name: title, build: build, homing: true, size: [2]int{a.width - 3, a.height}}
	a.overlays = append(a.overlays, p)
	return p
}

// openPicker opens an overlay with rows to choose from.
func (a *app) openPicker(title string, build func(p *pane, w, h int) list) {
	a.overlay(title, build).picker = true
}

func (a *app) closeOverlay() {
	if a.overlays = a.overlays[:len(a.overlays)-1]; len(a.overlays) == 0 {
		a.overlays = nil
	}
}

func (a *app) runs(format string, args ...any) func() {
	return func() { a.run(fmt.Sprintf(format, args...)) }
}

func (a *app) openText(title, text string) {
	const most = 1 << 20
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "\n… awndb console prints the rest"
	}
	a.overlay(title, func(p *pane, w, _ int) list {
		lines := canvas.Wrap(p.entries(text), w-1)
		return list{
			hints: "↑↓ scroll · / search", prose: true, filtered: true, keys: acts{choose: a.closeOverlay},
			n: len(lines), row: func(i int) row { return row{line: signed(lines[i])} },
		}
	})
}

// signed colours the ✓ or ✗ that begins a line.
func signed(text string) canvas.Line {
	for _, sign := range []canvas.Span{canvas.Good.Of("✓"), canvas.Bad.Of("✗")} {
		if before, after, ok := strings.Cut(text, sign.Text); ok && strings.TrimSpace(before) == "" {
			return canvas.Line{canvas.Plain.Of(before), sign, canvas.Plain.Of(after)}
		}
	}
	return canvas.Line{canvas.Plain.Of(text)}
}

// entries keeps the lines of a text that match the filter, each with those indented below it.
func (p *pane) entries(text string) string {
	var kept strings.Builder
	under := -1 // the indentation of the last match
	for line := range strings.Lines(text) {
		if indent := len(line) - len(strings.TrimLeft(line, " ")); under >= 0 && indent > under {
			kept.WriteString(line)
		} else if under = -1; p.matches(line) {
			under = indent
			kept.WriteString(line)
		}
	}
	return kept.String()
}

// openRow shows all of the selected row.
func (a *app) openRow() {
	p := a.active()
	if r := p.current(); r.full != nil {
		a.openText(p.name, r.full())
	} else if r.line != nil && !p.content().prose {
		a.openText(p.name, strings.TrimSpace(r.line.String()))
	}
}

// unfold writes a value with its parts on lines of their own, where it is long.
func unfold(v value.Value, indent string) string {
	parts := v.Parts()
	if text := v.Brief(60); parts == nil || !strings.HasSuffix(text, "…") && v.Kind() != value.DataKind {
		return v.String()
	}
	var b strings.Builder
	var names []string
	if v.Kind() == value.DataKind {
		names = v.Tag().Fields
		b.WriteString(v.Tag().Name)
	}
	for i, part := range parts {
		if b.WriteString("\n" + indent + "  "); i < len(names) && names[i] != "" {
			b.WriteString(names[i] + ": ")
		}
		if part.Kind() == value.TupleKind {
			b.WriteString(part.String())
		} else {
			b.WriteString(unfold(part, indent+"  "))
		}
	}
	return b.String()
}

func (a *app) openHelp() {
	var b strings.Builder
	for _, g := range keyGroups() {
		b.WriteString(g.title + "\n")
		for _, k := range g.bindings {
			if h := k.Help(); h.Desc != "" {
				fmt.Fprintf(&b, "  %s %s\n", canvas.Fit(h.Key, 7), h.Desc)
			}
		}
	}
	b.WriteString(`Signs
  ▶ ▷ ✗   a line that can be taken; that waits for a partner; a false guard
  ● ◆     a breakpoint; a mark
  + ~ −   a row that the last step added, changed, removed
  (A) B*  the selected node; a node that is sending
  ━ ─▶ ·· the link to an MPR; a one-way link; a link that has been cut
  ─1/3─   metrics to the right or downwards, and back

Commands, typed after :

`)
	a.openText("Help", b.String()+console.Help())
}
