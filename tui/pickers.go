package tui

import (
	"strings"

	"awndb/awn"
	"awndb/tui/console"
	"awndb/tui/internal/canvas"
)

func (a *app) openOrigin(title string, o console.Origin) {
	a.openPicker(title, func(*pane, int, int) list {
		var rows []row
		lines, steps := o.Lines()
		for i, text := range lines {
			rows = append(rows, row{line: canvas.Line{canvas.Plain.Of(text)}, acts: acts{choose: a.runs("goto %d", steps[i])}})
		}
		return list{hints: "enter goes to that step · tab shows all of it · letters filter"}.of(rows)
	})
}

// openGuards lists the guards at which the selected node's processes stand.
func (a *app) openGuards() {
	a.openPicker("Which guard of "+a.node()+"?", func(*pane, int, int) list {
		var rows []row
		for proc := range a.Net.Width() {
			ready := a.ready(awn.Home{Node: a.Selected, Proc: proc})
			for _, s := range a.scene.now.Proc(a.Selected, proc).At.Alternatives() {
				sign, explain := canvas.Bad.Of("✗ "), a.runs("why %s %s", a.node(), s)
				if ready[s] {
					sign = canvas.Good.Of("✓ ")
				}
				about := canvas.Bold.Of(strings.TrimLeft(remark(s)+"  ", " "))
				if !s.IsReceive() {
					line := canvas.Line{sign, canvas.Accent.F("%-9s ", s), about, canvas.Plain.Of(s.At.Phrase())}
					rows = append(rows, row{line: line, acts: acts{choose: explain}})
				}
			}
		}
		rows = append(rows, row{line: note("another line, or a formula…").line, acts: acts{choose: func() { a.ask("why " + a.node() + " ") }}})
		return list{hints: "enter explains it · letters filter"}.of(rows)
	})
}

func (a *app) openNodes() {
	a.openPicker("Nodes", func(p *pane, _, _ int) list {
		l := list{n: len(a.Net.Nodes), home: a.Selected, hints: "type a part of its name · ↑↓ select · enter selects it", row: func(node int) row {
			return row{line: canvas.Line{canvas.Bold.Of(a.Net.Nodes[node])}, acts: acts{choose: func() { a.closeOverlay(); a.pin(node) }}}
		}}
		if node, err := a.Net.Node(p.filter); err == nil {
			l.home = node
		}
		return l
	})
}

func (a *app) openProperties() {
	if len(a.Net.Properties) == 0 {
		a.run("properties")
		return
	}
	a.openPicker("Properties", func(*pane, int, int) list {
		var rows []row
		for _, p := range a.Net.Properties {
			holds, score := a.Verdict(p)
			rows = append(rows, row{
				line: canvas.Line{canvas.Bold.F("%-11s ", p.Name), verdictStyle(holds).F("%-6s ", score), canvas.Plain.Of(p.Doc)},
				acts: acts{choose: a.runs("properties %s", p.Name), watch: a.runs("watch %s", p.Name)},
			})
		}
		return list{hints: "enter shows what breaks it · W stops runs when it changes · letters filter"}.of(rows)
	})
}
