package tui

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/tui/internal/list"
	"awndb/tui/internal/pane"
)

// changed makes the panes look at the session again, where its state is the same.
func (a *app) changed() {
	a.scene = a.scene.Again()
	for _, p := range a.panels {
		p.window.Stale()
	}
}

// A following says which node to select after the cursor has moved.
type following uint8

const (
	keepNode   following = iota
	followLast           // the one that has just moved
	followNext           // the one at whose step a run has halted, or else as followLast
)

// moved is changed for another state. It selects a node, and the transition that a user is likely to want.
func (a *app) moved(follow following) {
	a.scene = a.scene.Again()
	s := &a.scene
	last := a.lastMove()
	next := a.nextMove(follow == followNext)
	s.Transition = likeliest(s.Moves, s.Node, last, next)

	hasNode := last.Kind.OfProcess() || last.Kind.FromOutside()
	if follow != keepNode && hasNode {
		s.Node = int(last.Node)
	}
	s.Process = awn.Home{Node: s.Node}
	if move := a.selectedMove(); move.Kind.OfProcess() {
		s.Process = move.Home()
		if follow == followNext && next != noMove {
			s.Node = s.Process.Node
		}
	}
	a.refresh(pane.TheState, pane.TheNode, pane.TheTransition)
	a.selectVisible()
}

var noMove awn.Move

// lastMove returns the move that has led to this state, or noMove.
func (a *app) lastMove() awn.Move {
	s := a.scene.Session
	if s.Cursor() == 0 {
		return noMove
	}
	return s.Branch().Move(s.Cursor())
}

// nextMove returns the move to redo or, where a run has halted at the end, the one that it would take. Or noMove.
func (a *app) nextMove(halted bool) awn.Move {
	s := a.scene.Session
	if !s.AtEnd() {
		return s.Branch().Move(s.Cursor() + 1)
	}
	if !halted {
		return noMove
	}
	step, _ := s.Chosen() // with an error, it has no move
	return step.Move
}

// selectedMove returns the selected transition, or noMove if none is enabled.
func (a *app) selectedMove() awn.Move {
	if len(a.scene.Moves) == 0 {
		return noMove
	}
	return a.scene.Moves[a.scene.Transition]
}

// likeliest returns the index of the move that a user is likely to want.
func likeliest(moves []awn.Move, selectedNode int, last, next awn.Move) int {
	inOrderOfPreference := []func(awn.Move) bool{
		func(m awn.Move) bool { return m == next },
		func(m awn.Move) bool { return last.Kind.OfProcess() && m.Home() == last.Home() },
		func(m awn.Move) bool { return last.Kind.OfProcess() && m.Node == last.Node },
		func(m awn.Move) bool { return int(m.Node) == selectedNode },
	}
	for _, fits := range inOrderOfPreference {
		if i := slices.IndexFunc(moves, fits); i >= 0 {
			return i
		}
	}
	return 0
}

// selectVisible sees to it that the selected transition is one that the filter shows, if it shows any.
func (a *app) selectVisible() {
	window := a.home().window
	if window.Filter() == "" {
		return
	}
	if point, ok := window.Action(list.Visit).(pane.Point); ok {
		a.scene.Transition = point.Transition
	}
}

// refresh sends home the cursors of the panes that follow some subjects.
func (a *app) refresh(subjects ...pane.Subject) {
	for _, p := range a.panels {
		switch {
		case !slices.Contains(subjects, p.pane.Follows):
		case p.pane.Follows == pane.TheTransition:
			p.window.FirstMode()
		default:
			p.window.Refresh()
		}
	}
}

// point selects a transition, and turns to its process.
func (a *app) point(transition int) {
	a.scene.Transition = transition
	if move := a.selectedMove(); move.Kind.OfProcess() {
		a.turnTo(move.Home())
		a.refresh(pane.TheTransition)
	}
}

// pin selects a node, and keeps it selected while time runs.
func (a *app) pin(node int) {
	a.pinned = true
	a.scene.Node = node
	a.scene.Process = awn.Home{Node: node}
	a.refresh(pane.TheNode, pane.TheTransition)
}

// turnTo makes the panes show a process and its node. If they do already, their cursors stay.
func (a *app) turnTo(home awn.Home) {
	if home.Node == a.scene.Node && home == a.scene.Process {
		return
	}
	a.scene.Node = home.Node
	a.scene.Process = home
	a.refresh(pane.TheNode, pane.TheTransition)
}

// sumUp says which tables differ from the scene's earlier state, and turns to
// a node with some, unless the user has chosen one.
func (a *app) sumUp() {
	const named = 4 // nodes at most
	tables := changedTables(a.scene)
	nodes := slices.Sorted(maps.Keys(tables))
	if len(nodes) == 0 {
		return
	}
	if !a.pinned && tables[a.scene.Node] == nil {
		a.turnTo(awn.Home{Node: nodes[0]})
	}
	if len(nodes) > named {
		a.tell(fmt.Sprintf("changed the tables of %d nodes", len(nodes)))
		return
	}
	var parts []string
	for _, node := range nodes {
		parts = append(parts, fmt.Sprintf("%s's %s", a.scene.Net.Nodes[node], strings.Join(tables[node], ", ")))
	}
	a.tell("changed " + strings.Join(parts, "; "))
}

// changedTables returns, by node, the names of the tables that a scene marks as changed.
func changedTables(s pane.Scene) map[int][]string {
	tables := map[int][]string{}
	for _, c := range debug.Changes(s.Net, s.Before, s.Now) {
		if c.New.Kind() == value.SetKind && s.IsTable(c.Var) {
			tables[c.Node] = append(tables[c.Node], c.Var.Name)
		}
	}
	return tables
}
