package pane

import (
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// branches draws the history as a tree, with the marks on it.
func branches(s Scene, _ list.Look) list.List {
	twigs := twigsOf(s)
	l := list.List{
		Len:   len(twigs),
		Row:   func(i int) list.Row { return twigs[i].row(s) },
		Hints: "enter goes there · D diff at this time · m marks this state · x removes a mark",
	}
	for i, t := range twigs {
		if t.branch == s.Session.Branch() {
			l.Home = i
		}
	}
	return l
}

// A twig is a row of the tree: a branch, or one of its marks.
type twig struct {
	stem   string
	branch *history.Branch
	mark   *debug.Mark
}

func (t twig) row(s Scene) list.Row {
	stem := canvas.Dim.Of(t.stem)
	if m := t.mark; m != nil {
		acts := onPlace(command.AtMark(m.Name))
		acts[list.Remove] = Run{command.Unmark{Name: m.Name}}
		line := canvas.Line{stem, canvas.Good.F(" ◆ %s", m.Name), canvas.Plain.F(" step %d  %s", m.Step, m.Note)}
		return list.Row{Line: line, Acts: acts}
	}
	id := t.branch.ID
	name := canvas.Bold.F("%d ", id)
	if t.branch == s.Session.Branch() {
		name = canvas.Accent.F("%d » ", id)
	}
	return list.Row{
		Line: canvas.Line{stem, name, canvas.Plain.Of(describe.Branch(s.Net, t.branch))},
		Acts: list.Acts{
			list.Choose:  Run{command.Switch{ID: id}},
			list.Compare: Run{command.Diff{Place: command.AtBranch(id)}},
		},
	}
}

// twigsOf lists the branches from the root down, each followed by its marks.
func twigsOf(s Scene) []twig {
	t := tree{children: map[*history.Branch][]*history.Branch{}, marks: map[int][]debug.Mark{}}
	for _, b := range s.Session.Branches() {
		t.children[b.Parent] = append(t.children[b.Parent], b)
	}
	for _, m := range s.Session.Marks() {
		t.marks[m.Branch] = append(t.marks[m.Branch], m)
	}
	t.add(s.Session.Branches()[0], "", "")
	return t.twigs
}

type tree struct {
	children map[*history.Branch][]*history.Branch
	marks    map[int][]debug.Mark // by the ID of their branch
	twigs    []twig
}

// add adds a branch after a stem, and all that grows from it. The stems of those begin with below.
func (t *tree) add(b *history.Branch, stem, below string) {
	const deepest = 24 // columns of stems; the rows say where each branch comes from
	if cells := []rune(below); len(cells) > deepest {
		below = "… " + string(cells[4:])
	}
	t.twigs = append(t.twigs, twig{stem: stem, branch: b})

	children := t.children[b]
	markStem := below
	if len(children) > 0 {
		markStem += "│"
	}
	for _, m := range t.marks[b.ID] {
		t.twigs = append(t.twigs, twig{stem: markStem, mark: &m})
	}
	for i, child := range children {
		if i < len(children)-1 {
			t.add(child, below+"├─", below+"│ ")
		} else {
			t.add(child, below+"╰─", below+"  ")
		}
	}
}
