package tui

import (
	"slices"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/pane"
)

var signs = [][2]string{
	{"▶ ▷ ✗", "a line that can be taken; that waits for a partner; a false guard"},
	{"● ◆", "a breakpoint; a mark"},
	{"3×", "how often a line has been passed on this branch, by all nodes together"},
	{"├2", "branch 2 goes on from here, or with this transition"},
	{"+ ~ −", "a row that the last step or run added, changed, removed"},
	{"▹ ▿", "a part of an explanation that is folded; that is open"},
	{"(A) B*", "the selected node; a node that is sending"},
	{"A:3", "a node with a label, which one of the model's views gives it"},
	{"━", "a link that a view of the selected node marks, as to an MPR; the table has a column for each such view"},
	{"─▶ ··", "a one-way link; a link that has been cut"},
	{"─1/3─", "metrics to the right or downwards, and back; if all are 1, none is written"},
	{"→1 ←3 ↔2", "the metric of a link from the selected node; to it; both ways"},
	{"═» ┄› ↺", "the path of the selected route; the best path; where a loop closes"},
	{"✗ D", "the route to D, or the lack of one, breaks the property that its row names"},
}

func (a *app) openHelp() {
	var entries []pane.HelpEntry
	for _, g := range keyGroups() {
		entries = append(entries, pane.HelpEntry{Title: g.title})
		for _, b := range g.explained() {
			entries = append(entries, pane.HelpEntry{Name: b.label(), About: b.help, Action: onPanes{pane.Press{Key: b.keys[0]}}})
		}
	}
	entries = append(entries, pane.HelpEntry{Title: "Signs"})
	for _, sign := range signs {
		entries = append(entries, pane.HelpEntry{Name: sign[0], About: sign[1]})
	}
	for _, g := range command.Groups() {
		entries = append(entries, pane.HelpEntry{Title: "Commands, typed after : · " + g.Title})
		for _, e := range g.Entries {
			entries = append(entries, pane.HelpEntry{Name: e.Usage(), About: e.Summary, Action: onPanes{a.starts(e)}})
		}
	}
	a.openOverlay(pane.Help(entries))
}

// starts runs a command that needs no arguments, and opens the prompt for any other.
func (a *app) starts(e command.Entry) canvas.Action {
	if cmd, err := command.Parse(a.scene.Session, e.Name); err == nil {
		return pane.Run{Command: cmd}
	}
	return pane.Ask{Start: e.Name + " "}
}

// explained returns the keys of a group that have a line of help.
func (g keyGroup) explained() []binding {
	return slices.DeleteFunc(slices.Clone(g.bindings), func(b binding) bool { return b.help == "" })
}
