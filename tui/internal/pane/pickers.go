package pane

import (
	"strings"

	"awndb/awn"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// Origin returns a picker of the steps in a reply to origin.
func Origin(title string, reply command.Origin) Overlay {
	var rows []list.Row
	lines, steps := reply.Lines()
	for i, text := range lines {
		rows = append(rows, list.Row{
			Line: canvas.Line{canvas.Plain.Of(text)},
			Acts: list.Acts{list.Choose: Run{command.Goto{Place: command.AtStep(steps[i])}}},
			Full: func() string { return reply.InFull(i) },
		})
	}
	return Overlay{Title: title, Picker: true, Rows: func(Scene, list.Look) list.List {
		return list.List{Hints: "enter goes to that step · tab shows all of it · letters filter"}.Of(rows...)
	}}
}

// Guards returns a picker of the guards at which the selected node's processes stand.
func Guards(s Scene) Overlay {
	return Overlay{Title: "Which guard of " + s.Selected().String() + "?", Picker: true, Rows: guards}
}

func guards(s Scene, _ list.Look) list.List {
	var rows []list.Row
	for proc := range s.roots() {
		ready := s.ready(awn.Home{Node: s.Node, Proc: proc})
		for _, site := range s.Now.Proc(s.Node, proc).At.Alternatives() {
			if !site.IsReceive() {
				rows = append(rows, guardRow(s, site, ready[site]))
			}
		}
	}
	other := list.Note("another line, or a formula…")
	other.Acts = list.Acts{list.Choose: Ask{Start: "why " + s.Selected().String() + " "}}
	rows = append(rows, other)
	return list.List{Hints: "enter explains it · letters filter"}.Of(rows...)
}

func guardRow(s Scene, site *awn.Site, holds bool) list.Row {
	sign := canvas.Bad.Of("✗ ")
	if holds {
		sign = canvas.Good.Of("✓ ")
	}
	comment := canvas.Bold.Of(strings.TrimLeft(remark(site)+"  ", " "))
	return list.Row{
		Line: canvas.Line{sign, canvas.Accent.F("%-9s ", site), comment, canvas.Plain.Of(site.At.Phrase())},
		Acts: list.Acts{list.Choose: Run{command.WhyLine{Node: s.Selected(), Line: lineOf(site)}}},
	}
}

// Nodes returns a picker of the nodes.
func Nodes() Overlay { return Overlay{Title: "Nodes", Picker: true, Rows: nodes} }

func nodes(s Scene, look list.Look) list.List {
	l := list.List{
		Len:   len(s.Net.Nodes),
		Home:  s.Node,
		Hints: "type a part of its name · ↑↓ select · enter selects it",
	}
	if named, err := s.Net.Node(string(look.Filter)); err == nil {
		l.Home = named
	}
	l.Row = func(node int) list.Row {
		return list.Row{Line: canvas.Line{canvas.Bold.Of(s.Net.Nodes[node])}, Acts: list.Acts{list.Choose: Select{node}}}
	}
	return l
}

// Properties returns a picker of the properties.
func Properties() Overlay { return Overlay{Title: "Properties", Picker: true, Rows: properties} }

func properties(s Scene, _ list.Look) list.List {
	var rows []list.Row
	for _, p := range s.Net.Properties {
		verdict := describe.Judge(s.Session.Machine(), p)
		score := VerdictStyle(verdict).F("%-6s ", verdict.Score)
		rows = append(rows, list.Row{
			Line: canvas.Line{canvas.Bold.F("%-11s ", p.Name), score, canvas.Plain.Of(p.Doc)},
			Acts: list.Acts{
				list.Choose: Run{command.Property{Of: p}},
				list.Watch:  Prepare(func() (command.Command, error) { return command.WatchProperty(s.Net, p) }),
			},
		})
	}
	return list.List{Hints: "enter shows what breaks it · W stops runs when it changes · letters filter"}.Of(rows...)
}

// VerdictStyle returns the style in which to show how a property fares.
func VerdictStyle(v describe.Verdict) canvas.Style {
	if v.Holds {
		return canvas.Good
	}
	return canvas.Changed
}
