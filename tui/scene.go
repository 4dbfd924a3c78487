package tui

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A scene is what the panes need to know about the state at the cursor.
type scene struct {
	now, before *awn.State // before the last step, or the last run of n or t
	moves       []awn.Move
	err         error // why there are no moves
}

// changed makes the panes look at the session again.
func (a *app) changed() {
	s := &scene{now: a.Machine().Freeze()}
	s.moves, s.err = a.Machine().Enabled(nil)
	if before, err := a.State(a.Branch(), max(0, a.Cursor()-1)); err == nil {
		s.before = before
	} else {
		s.before, s.err = s.now, err
	}
	a.scene = s
	for _, p := range a.panes {
		p.stale()
	}
}

// moved is changed for another state. It selects the transition that a user is
// likely to want: the one to redo, the one that a run has halted at, or the next
// of the process that moved last. With follow, the panes go to where things happen.
func (a *app) moved(follow, halted bool) {
	a.changed()
	var last, wanted awn.Move
	if a.Cursor() > 0 {
		last = a.Branch().Move(a.Cursor())
	}
	if a.Cursor() < a.Branch().Len() {
		wanted = a.Branch().Move(a.Cursor() + 1)
	} else if halted {
		step, _ := a.Choose(nil) // with an error, nothing is wanted
		wanted = step.Move
	}
	moves, chosen := a.scene.moves, 0
	for _, fits := range []func(awn.Move) bool{
		func(m awn.Move) bool { return int(m.Node) == a.Selected },
		func(m awn.Move) bool { return last.Kind < awn.Tick && m.Node == last.Node },
		func(m awn.Move) bool { return last.Kind < awn.Tick && m.Home() == last.Home() },
		func(m awn.Move) bool { return m == wanted },
	} {
		if i := slices.IndexFunc(moves, fits); i >= 0 {
			chosen = i
		}
	}
	if follow && last.Kind != 0 && last.Kind != awn.Tick {
		a.Selected = int(last.Node)
	}
	if a.source = (awn.Home{Node: a.Selected}); len(moves) > 0 && moves[chosen].Kind < awn.Tick {
		if a.source = moves[chosen].Home(); halted && wanted.Kind != 0 {
			a.Selected = a.source.Node
		}
	}
	a.panes[sourcePane].mode = 0
	for _, p := range a.panes {
		p.refresh()
	}
	a.preferred = chosen
}

// since makes the panes mark all that has changed since an earlier state.
// It returns the names of the tables that have, by node.
func (a *app) since(earlier *awn.State) map[int][]string {
	a.scene.before = earlier
	tables := map[int][]string{}
	for _, c := range debug.Changes(a.Net, earlier, a.scene.now) {
		if c.New.Kind() == value.SetKind && a.isTable(c.Var) {
			tables[c.Node] = append(tables[c.Node], c.Var.Name)
		}
	}
	return tables
}

// sumUp says which tables have changed, and turns to a node with some unless the user has chosen one.
func (a *app) sumUp(tables map[int][]string) {
	nodes := slices.Sorted(maps.Keys(tables))
	if len(nodes) == 0 {
		return
	} else if !a.pinned && tables[a.Selected] == nil {
		a.selectNode(awn.Home{Node: nodes[0]})
	}
	if len(nodes) > 4 {
		a.tell(fmt.Sprintf("changed the tables of %d nodes", len(nodes)))
		return
	}
	var parts []string
	for _, node := range nodes {
		parts = append(parts, fmt.Sprintf("%s's %s", a.Net.Nodes[node], strings.Join(tables[node], ", ")))
	}
	a.tell("changed " + strings.Join(parts, "; "))
}

// values returns a variable of a process of the selected node, before the last step and now.
func (a *app) values(proc int, v *awn.Var) (old, now value.Value) {
	return a.scene.before.Proc(a.Selected, proc).Vars[v.Slot], a.scene.now.Proc(a.Selected, proc).Vars[v.Slot]
}

// isTable reports whether a variable is a set that lasts from call to call and, if any such has a title, has one.
func (a *app) isTable(v *awn.Var) bool {
	lasts := func(v *awn.Var) bool {
		return v.Type.Is(types.Set) && slices.ContainsFunc(a.Net.Processes, func(p *awn.Process) bool { return slices.Contains(p.Params, v) })
	}
	return lasts(v) && (v.Title != "" || !slices.ContainsFunc(a.Net.Vars, func(v *awn.Var) bool { return v.Title != "" && lasts(v) }))
}
