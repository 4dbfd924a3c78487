package tui

import (
	"strings"

	"awndb/awn/history"
	"awndb/tui/internal/canvas"
)

// branches draws the history as a tree, with the marks on it.
func (a *app) branches(*pane, int, int) list {
	l := list{hints: "enter goes there · D diff with here · m marks this state · x removes a mark"}
	children := map[*history.Branch][]*history.Branch{}
	for _, b := range a.Branches() {
		children[b.Parent] = append(children[b.Parent], b)
	}
	var rows []row
	var add func(b *history.Branch, stem, below string)
	add = func(b *history.Branch, stem, below string) {
		name := canvas.Bold.F("%d ", b.ID)
		if b == a.Branch() {
			name, l.home = canvas.Accent.F("%d » ", b.ID), len(rows)
		}
		rows = append(rows, row{
			line: canvas.Line{canvas.Dim.Of(stem), name, canvas.Plain.Of(a.About(b))},
			acts: acts{choose: a.runs("switch %d", b.ID), compare: a.runs("diff branch %d", b.ID)},
		})
		for _, m := range a.Marks {
			if m.Branch == b.ID {
				stem := below + strings.Repeat("│", min(len(children[b]), 1))
				rows = append(rows, row{
					line: canvas.Line{canvas.Dim.Of(stem), canvas.Good.F(" ◆ %s", m.Name), canvas.Plain.F(" step %d  %s", m.Step, m.Note)},
					acts: acts{choose: a.runs("goto %q", m.Name), compare: a.runs("diff %q", m.Name), remove: a.runs("unmark %q", m.Name)},
				})
			}
		}
		for i, child := range children[b] {
			if i < len(children[b])-1 {
				add(child, below+"├─", below+"│ ")
			} else {
				add(child, below+"╰─", below+"  ")
			}
		}
	}
	add(a.Branches()[0], "", "")
	return l.of(rows)
}
