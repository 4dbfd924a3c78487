package tui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"awndb/awn"
	"awndb/scenarios"
	"awndb/snapshots"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
)

func (a *app) openOrigin(title string, o console.Origin) {
	a.overlay(title, func(*pane, int, int) list {
		var rows []row
		lines, steps := o.Lines()
		for i, text := range lines {
			rows = append(rows, row{line: canvas.Line{canvas.Plain.Of(text)}, acts: acts{choose: a.runs("goto %d", steps[i])}})
		}
		return list{hints: "enter goes to that step"}.of(rows)
	})
}

// openGuards lists the guards at which the selected node's processes stand.
func (a *app) openGuards() {
	a.overlay("Which guard of "+a.node()+"?", func(*pane, int, int) list {
		var rows []row
		for proc := range a.Net.Width() {
			ready, _ := a.Machine().Ready(awn.Home{Node: a.Selected, Proc: proc}) // the Transitions pane shows any error
			for _, s := range a.scene.now.Proc(a.Selected, proc).At.Alternatives() {
				sign, explain := canvas.Bad.Of("✗ "), a.runs("why %s %s", a.node(), s)
				if slices.Contains(ready, s) {
					sign = canvas.Good.Of("✓ ")
				}
				about := canvas.Bold.Of(strings.TrimLeft(remark(s)+"  ", " "))
				if !s.IsReceive() {
					line := canvas.Line{sign, canvas.Accent.F("%-9s ", s), about, canvas.Plain.Of(s.At.Phrase())}
					rows = append(rows, row{line: line, acts: acts{choose: explain, why: explain}})
				}
			}
		}
		rows = append(rows, row{line: note("another line, or a formula…").line, acts: acts{choose: func() { a.ask("why " + a.node() + " ") }}})
		return list{hints: "enter explains it"}.of(rows)
	})
}

func (a *app) openNodes() {
	p := a.overlay("Nodes", func(p *pane, _, _ int) list {
		l := list{n: len(a.Net.Nodes), home: a.Selected, hints: "enter selects it · / filter", row: func(node int) row {
			return row{line: canvas.Line{canvas.Bold.Of(a.Net.Nodes[node])}, acts: acts{choose: func() { a.closeOverlay(); a.pin(node) }}}
		}}
		if node, err := a.Net.Node(p.filter); err == nil {
			l.home = node
		}
		return l
	})
	a.askFilter()
	a.prompt.help, a.prompt.cancel = "type a part of its name · ↑↓ select · enter", a.closeOverlay
	a.prompt.accept = func(string) {
		if do := p.action(choose); do != nil {
			do()
		}
	}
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
			rows = append(rows, row{
				line: canvas.Line{canvas.Bold.F("%-11s ", p.Name), verdictStyle(holds).F("%-6s ", score), canvas.Plain.Of(p.Doc)},
				acts: acts{choose: a.runs("properties %s", p.Name), why: a.runs("properties %s", p.Name), watch: a.runs("watch %s", p.Name)},
			})
		}
		return list{hints: "enter shows what breaks it · W stops runs when it changes"}.of(rows)
	})
}

const sourcesTitle = "Open"

// nearby returns the newest few TOML files in the current folder.
func nearby() []string {
	names, _ := filepath.Glob("*.toml") // the pattern is good
	changed := map[string]time.Time{}
	for _, name := range names {
		if info, err := os.Stat(name); err == nil {
			changed[name] = info.ModTime()
		}
	}
	slices.SortStableFunc(names, func(x, y string) int { return changed[y].Compare(changed[x]) })
	return names[:min(len(names), 9)]
}

// openSources offers what there is to open.
func (a *app) openSources() {
	a.overlay(sourcesTitle, func(*pane, int, int) list {
		l := list{hints: "↑↓ select · enter opens · / filter", head: []canvas.Line{
			{canvas.Dim.Of("awndb runs T-AWN models step by step. Scenarios start at step 0; tours guide.")},
		}}
		var rows []row
		add := func(name, title string, do func()) {
			rows = append(rows, row{line: canvas.Line{canvas.Bold.F("%-15s ", name), canvas.Plain.Of(title)}, acts: acts{choose: do}})
		}
		for _, b := range append(scenarios.Builtins(), snapshots.Examples()...) {
			if b.Name == "figure2" {
				l.home = len(rows)
			}
			add(b.Name, b.Title, a.runs("load %s", b.Name))
		}
		for _, name := range nearby() {
			add(name, "", a.runs("load %s", name))
		}
		add("a file…", "Your own scenario, snapshot or network dump", func() { a.ask("load ") })
		add("a shape…", scenarios.Formulas, func() { a.ask("load "); a.prompt.offer("grid:4x4") })
		if a.Branch().Len() == 0 && snapshots.IsSnapshot(a.last) {
			add("last session", "Where you left off", a.runs("load %s", a.last))
		}
		return l.of(rows)
	})
}
