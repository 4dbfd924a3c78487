package tui

import (
	"strings"

	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/tui/internal/canvas"
)

// A twig is a row of the tree: a branch, or one of its marks.
type twig struct {
	stem   string
	branch *history.Branch
	mark   *debug.Mark
}

// branches draws the history as a tree, with the marks on it.
func (a *app) branches(*pane, int, int) list {
	twigs := a.twigs()
	l := list{n: len(twigs), hints: "enter goes there · D diff with here · m marks this state · x removes a mark"}
	for i, t := range twigs {
		if t.branch == a.Branch() {
			l.home = i
		}
	}
	l.row = func(i int) row {
		stem, b, m := canvas.Dim.Of(twigs[i].stem), twigs[i].branch, twigs[i].mark
		if m != nil {
			return row{
				line: canvas.Line{stem, canvas.Good.F(" ◆ %s", m.Name), canvas.Plain.F(" step %d  %s", m.Step, m.Note)},
				acts: acts{choose: a.runs("goto %q", m.Name), compare: a.runs("diff %q", m.Name), remove: a.runs("unmark %q", m.Name)},
			}
		}
		name := canvas.Bold.F("%d ", b.ID)
		if b == a.Branch() {
			name = canvas.Accent.F("%d » ", b.ID)
		}
		return row{
			line: canvas.Line{stem, name, canvas.Plain.Of(a.About(b))},
			acts: acts{choose: a.runs("switch %d", b.ID), compare: a.runs("diff branch %d", b.ID)},
		}
	}
	return l
}

// twigs lists the branches from the root down, each followed by its marks.
func (a *app) twigs() (twigs []twig) {
	children := map[*history.Branch][]*history.Branch{}
	for _, b := range a.Branches() {
		children[b.Parent] = append(children[b.Parent], b)
	}
	marks := map[int][]debug.Mark{}
	for _, m := range a.Marks {
		marks[m.Branch] = append(marks[m.Branch], m)
	}
	var add func(b *history.Branch, stem, below string)
	add = func(b *history.Branch, stem, below string) {
		const deepest = 24 // columns of stems; the rows say where each branch comes from
		if cells := []rune(below); len(cells) > deepest {
			below = "… " + string(cells[4:])
		}
		twigs = append(twigs, twig{stem: stem, branch: b})
		for _, m := range marks[b.ID] {
			twigs = append(twigs, twig{stem: below + strings.Repeat("│", min(len(children[b]), 1)), mark: &m})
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
	return twigs
}
