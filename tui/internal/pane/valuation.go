package pane

import (
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/list"
)

// valuation lists the variables of each process on the node, those of an alias such as σ together.
func valuation(s Scene, _ list.Look) list.List {
	l := list.List{
		About: s.Net.Nodes[s.Node],
		Hints: "enter shows all of it · H its changes · o origin · S set · W watch · J K node",
	}
	if name := s.Net.Runs(s.Node).Name; name != "" {
		l.About += ", " + name
	}
	var rows []list.Row
	for proc, root := range s.roots() {
		state := s.Now.Proc(s.Node, proc)
		title := canvas.Line{canvas.Accent.Of(root.Name), canvas.Dim.F(" at %s", state.At)}
		first := len(rows)
		rows = append(rows, list.Row{Line: title})
		groups, width := groupVariables(s.Net, state)
		for _, g := range groups {
			if g.alias != "" {
				rows = append(rows, list.Note(g.alias))
			}
			for _, v := range g.vars {
				if old, now := s.values(proc, v); !value.Equal(old, now) && l.Home == 0 {
					l.Home = len(rows)
				}
				rows = append(rows, variableRow(s, proc, v, width))
			}
		}
		heading := []canvas.Line{title}
		for i := first; i < len(rows); i++ {
			rows[i].Heading = heading
		}
	}
	return l.Of(rows...)
}

// A group is the variables that a process takes under one alias, or under none.
type group struct {
	alias string
	vars  []*awn.Var
}

// groupVariables returns the variables that have values, those without an alias first, and the width of their names.
func groupVariables(net *awn.Network, state *awn.Proc) (groups []group, width int) {
	groups = []group{{}}
	for _, v := range net.Vars {
		if !state.Vars[v.Slot].Defined() {
			continue
		}
		alias := ""
		if slices.Contains(state.At.Process.Params, v) {
			alias = v.Group
		}
		i := slices.IndexFunc(groups, func(g group) bool { return g.alias == alias })
		if i < 0 {
			i = len(groups)
			groups = append(groups, group{alias: alias})
		}
		groups[i].vars = append(groups[i].vars, v)
		width = max(width, canvas.Width(v.Name))
	}
	return groups, width
}

func variableRow(s Scene, proc int, v *awn.Var, width int) list.Row {
	old, now := s.values(proc, v)
	sign := canvas.Plain.Of("  ")
	text := summary(now)
	var remarks canvas.Line

	clock := s.Now.Proc(s.Node, proc).Vars[describe.ClockSlot]
	if isMoment(s.Net, v) && now.Finite() && clock.Finite() {
		remarks = append(remarks, canvas.Dim.Of("  "+relative(now.Int()-clock.Int())))
	}
	switch {
	case !old.Defined():
		sign = canvas.Good.Of("+ ")
	case value.Equal(old, now):
	case now.Kind() == value.SetKind:
		sign = canvas.Changed.Of("~ ")
	default:
		sign = canvas.Changed.Of("~ ")
		texts := debug.Contrast(now, old)
		text = texts[0]
		remarks = append(remarks, canvas.Dim.Of("  was "+texts[1]))
	}

	line := canvas.Line{sign, canvas.Plain.Of(canvas.Fit(v.Name, width+1)), sign.Style.Of(text)}
	return list.Row{
		Name: v.Name,
		Line: append(line, remarks...),
		Acts: onVariable(s, proc, v, ShowAll{}),
		Full: func() string {
			return fmt.Sprintf("%s.%s: %s = %s", s.Selected(), v.Name, v.Type, describe.Value(now, v.Type))
		},
	}
}

// summary writes a value in short, or only counts the rows of a large set.
func summary(v value.Value) string {
	const large = 200
	if v.Kind() == value.SetKind && v.Weight() > large {
		return fmt.Sprintf("%d rows", v.Len())
	}
	return debug.Gist(v)
}

// isMoment reports whether a variable holds a point in time. One that no line assigns is taken for a duration.
func isMoment(net *awn.Network, v *awn.Var) bool {
	assigns := func(site *awn.Site) bool { return slices.Contains(site.Sets, v) }
	return v.Type.Actual().Time && v.Slot != describe.ClockSlot && slices.ContainsFunc(net.Sites, assigns)
}

func relative(ticks int64) string {
	switch {
	case ticks > 0:
		return fmt.Sprint("in ", ticks)
	case ticks < 0:
		return fmt.Sprint(-ticks, " ago")
	}
	return "now"
}

// onVariable returns what the keys do on a row about a variable of the selected node.
func onVariable(s Scene, proc int, v *awn.Var, enter canvas.Action) list.Acts {
	node := s.Selected()
	if err := s.shadowed(proc, v); err != nil {
		refuse := Prepare(func() (command.Command, error) { return nil, err })
		return list.Acts{
			list.Choose: enter,
			list.Origin: refuse, list.Why: refuse, list.Trace: refuse, list.Assign: refuse, list.Watch: refuse,
		}
	}
	return list.Acts{
		list.Choose: enter,
		list.Origin: Run{command.OriginOf{Node: node, Var: v}},
		list.Why:    Run{command.Trace{Node: node, Var: v}},
		list.Trace:  Run{command.Trace{Node: node, Var: v}},
		list.Assign: Ask{Start: fmt.Sprintf("set %s.%s = ", node, v.Name), Offer: offerOf(s.Now.Var(s.Node, v.Slot))},
		list.Watch:  Prepare(func() (command.Command, error) { return command.WatchVar(s.Net, node, v) }),
	}
}

// offerOf writes a value for the user to edit, unless it is too long for that.
func offerOf(v value.Value) string {
	const heaviest = 100
	if v.Weight() > heaviest {
		return ""
	}
	return v.String()
}

// shadowed returns an error if NODE.VAR does not mean the variable of a process, but that of one further left.
func (s Scene) shadowed(proc int, v *awn.Var) error {
	for left := range proc {
		if _, now := s.values(left, v); now.Defined() && v.Slot != describe.ClockSlot {
			return fmt.Errorf("no command can name this variable: %s.%s means that of %s", s.Selected(), v.Name, s.roots()[left].Name)
		}
	}
	return nil
}
