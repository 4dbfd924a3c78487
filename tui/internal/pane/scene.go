package pane

import (
	"slices"

	"awndb/awn"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/tui/internal/command"
	"awndb/tui/internal/session"
)

// A Scene is all that a pane may look at: the session, the state at its cursor, and what is selected.
type Scene struct {
	Session session.View
	Net     *awn.Network

	Spot   session.Spot // of the cursor
	Now    *awn.State
	Before *awn.State // what differs from it is marked; at first it is the state before the last step
	Moves  []awn.Move // those that are enabled
	Err    error      // why there are none, unless that is a deadlock

	Node       int      // the selected one
	Process    awn.Home // the one whose text is on show
	Transition int      // the selected one, as an index of Moves

	// These are shared by all scenes of a session.
	chart   *chart
	library *library
}

// NewScene returns the scene of a session that has just been opened.
func NewScene(s session.View) Scene {
	return Scene{Session: s, Net: s.Net, chart: &chart{}, library: &library{net: s.Net}}.Again()
}

// Again returns the scene of the session as it is now, with the same selection.
func (s Scene) Again() Scene {
	s.Spot = s.Session.Spot()
	s.Now = s.Session.Now()
	s.Moves, s.Err = s.Session.Machine().Enabled(nil)
	before, err := s.Session.State(s.Session.Branch(), max(0, s.Session.Cursor()-1))
	if err != nil {
		before = s.Now
		s.Err = err
	}
	s.Before = before
	return s
}

// Selected returns the selected node, for a command.
func (s Scene) Selected() command.Node { return s.node(s.Node) }

func (s Scene) node(index int) command.Node { return command.NodeAt(s.Net, index) }

// selects returns the action of a click on a node's name.
func (s Scene) selects(node int) Run { return Run{command.Select{Node: s.node(node)}} }

// values returns a variable of a process of the selected node, before and now.
func (s Scene) values(proc int, v *awn.Var) (old, now value.Value) {
	old = s.Before.Proc(s.Node, proc).Vars[v.Slot]
	now = s.Now.Proc(s.Node, proc).Vars[v.Slot]
	return old, now
}

// ready returns the sites that a process offers.
func (s Scene) ready(h awn.Home) map[*awn.Site]bool {
	sites, _ := s.Session.Machine().Ready(h) // the Transitions pane shows any error
	ready := map[*awn.Site]bool{}
	for _, site := range sites {
		ready[site] = true
	}
	return ready
}

// IsTable reports whether a variable shows among the information bases. Those are the sets
// that last from call to call or, if the model gives some of them titles, only these.
func (s Scene) IsTable(v *awn.Var) bool {
	if !s.isLastingSet(v) {
		return false
	}
	isTitled := func(v *awn.Var) bool { return v.Title != "" && s.isLastingSet(v) }
	return isTitled(v) || !slices.ContainsFunc(s.Net.Vars, isTitled)
}

func (s Scene) isLastingSet(v *awn.Var) bool {
	takesIt := func(p *awn.Process) bool { return slices.Contains(p.Params, v) }
	return v.Type.Is(types.Set) && slices.ContainsFunc(s.Net.Processes, takesIt)
}

// roots returns the processes with which the selected node has started.
func (s Scene) roots() []*awn.Process { return s.Net.Runs(s.Node).Roots }
