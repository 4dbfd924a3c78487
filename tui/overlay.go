package tui

import (
	"fmt"
	"strings"

	"awndb/awn/value"
	"awndb/scenarios"
	"awndb/snapshots"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
)

// An overlay is a pane above the others, until Esc closes it.
func (a *app) overlay(title string, build func(p *pane, w, h int) list) *pane {
	p := &pane{name: title, build: build, homing: true, size: [2]int{a.width - 3, a.height}}
	a.overlays = append(a.overlays, p)
	return p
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
	a.overlay(title, func(_ *pane, w, _ int) list {
		lines := canvas.Wrap(text, w-1)
		return list{hints: "↑↓ scroll · / search · esc closes", prose: true, keys: acts{choose: a.closeOverlay}, n: len(lines), row: func(i int) row {
			for sign, style := range map[string]canvas.Style{"✓": canvas.Good, "✗": canvas.Bad} {
				if before, after, ok := strings.Cut(lines[i], sign); ok && strings.TrimSpace(before) == "" {
					return row{line: canvas.Line{canvas.Plain.Of(before), style.Of(sign), canvas.Plain.Of(after)}}
				}
			}
			return row{line: canvas.Line{canvas.Plain.Of(lines[i])}}
		}}
	})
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

func (a *app) openOrigin(title string, o console.Origin) {
	a.overlay(title, func(*pane, int, int) list {
		var rows []row
		for i, text := range o.Lines() {
			link := append([]console.Link{o.Link}, o.Chain...)[i]
			rows = append(rows, row{line: canvas.Line{canvas.Plain.Of(text)}, acts: acts{choose: a.runs("goto %d", link.Step)}})
		}
		return list{hints: "enter goes to that step · esc closes"}.of(rows)
	})
}

func (a *app) openProperties() {
	if len(a.Net.Properties) == 0 {
		a.run("properties")
		return
	}
	a.overlay("Properties", func(*pane, int, int) list {
		var rows []row
		for _, p := range a.Net.Properties {
			holds, score := a.Verdict(p)
			style := map[bool]canvas.Style{true: canvas.Good, false: canvas.Changed}[holds]
			rows = append(rows, row{
				line: canvas.Line{canvas.Bold.F("%-11s ", p.Name), style.F("%-6s ", score), canvas.Plain.Of(p.Doc)},
				acts: acts{choose: a.runs("properties %s", p.Name), why: a.runs("properties %s", p.Name), watch: a.runs("watch %s", p.Name)},
			})
		}
		return list{hints: "enter shows what breaks it · W stops runs when it changes · esc closes"}.of(rows)
	})
}

const sourcesTitle = "Open"

// openSources offers what there is to open.
func (a *app) openSources() {
	a.overlay(sourcesTitle, func(*pane, int, int) list {
		l := list{hints: "↑↓ select · enter opens · / filter · esc closes", head: []canvas.Line{
			{canvas.Dim.Of("awndb runs T-AWN models step by step. Scenarios start at step 0; tours guide.")},
		}}
		var rows []row
		add := func(name, title string, do func()) {
			rows = append(rows, row{line: canvas.Line{canvas.Bold.F("%-16s", name), canvas.Plain.Of(title)}, acts: acts{choose: do}})
		}
		for _, b := range append(scenarios.Builtins(), snapshots.Examples()...) {
			if b.Name == "figure2" {
				l.home = len(rows)
			}
			add(b.Name, b.Title, a.runs("load %s", b.Name))
		}
		add("a file…", "Your own scenario, snapshot or network dump", func() { a.ask("load ") })
		add("a shape…", scenarios.Formulas, func() { a.ask("load "); a.prompt.offer("grid:4x4") })
		if a.Branch().Len() == 0 && snapshots.IsSnapshot(a.last) {
			add("last session", "Where you left off", a.runs("load %s", a.last))
		}
		return l.of(rows)
	})
}
