package awn

import (
	"fmt"
	"slices"

	"awndb/awn/value"
)

// A Kind is a kind of transition.
type Kind uint8

// The kinds of transition.
const (
	Guard Kind = iota + 1
	Assign
	Handover
	Transmit
	Cast
	Deliver
	Tick
	Newpkt // a packet that the scenario injects
	Inject // one that the user does
	Connect
	Disconnect
	Set // the user gives a variable a value
	Restart
)

// noKind is the Kind of no transition.
const noKind Kind = 0

var kindNames = []string{
	Guard: "guard", Assign: "assign", Handover: "handover", Transmit: "transmit", Cast: "cast", Deliver: "deliver",
	Tick: "tick", Newpkt: "newpkt", Inject: "inject", Connect: "connect", Disconnect: "disconnect",
	Set: "set", Restart: "restart",
}

// kindNamed returns the kind that has a name, or noKind.
func kindNamed(name string) Kind {
	if i := slices.Index(kindNames, name); i >= 0 {
		return Kind(i)
	}
	return noKind
}

func (k Kind) String() string { return kindNames[k] }

// OfProcess reports whether a move of this kind is made by a process, at a site of the model.
func (k Kind) OfProcess() bool { return Guard <= k && k <= Deliver }

// FromOutside reports whether a move of this kind is made by the scenario or the user.
func (k Kind) FromOutside() bool { return k == Newpkt || k.byUser() }

// byUser reports whether only the user makes a move of this kind. Such a move is never listed as enabled.
func (k Kind) byUser() bool { return k == Inject || k.relinks() || k.meddles() }

// relinks reports whether a move of this kind changes links.
func (k Kind) relinks() bool { return k == Connect || k == Disconnect }

// meddles reports whether a move of this kind changes a node behind the back of its processes.
func (k Kind) meddles() bool { return k == Set || k == Restart }

// injects reports whether a move of this kind hands a node a packet from outside.
func (k Kind) injects() bool { return k == Newpkt || k == Inject }

// A Move names a transition by what it means.
type Move struct {
	Kind Kind
	Proc uint8  // the place of the process on its node
	Nth  uint16 // tells apart the transitions of a node that are alike otherwise
	Node int32  // 0 for a tick
	Site int32  // see Network.Site
}

// Home returns the process that makes the move.
func (m Move) Home() Home { return Home{int(m.Node), int(m.Proc)} }

// A Step is a move with one of its options.
type Step struct {
	Move
	Pick value.Value
}

// Site returns where in the model a move is, or nil if it is not of a process.
func (m *Model) Site(move Move) *Site {
	if move.Kind == Tick || move.Kind.FromOutside() {
		return nil
	}
	return m.Sites[move.Site]
}

// Where returns PROCESS:LINE for a move, with the line of the call that it leads
// to if that is another, as in OLSR:5→6. It is "" for a move that has no site.
func (m *Model) Where(move Move) string {
	s := m.Site(move)
	if s == nil {
		return ""
	}
	next := s.next[0]
	goesOn := move.Kind != Transmit && len(s.next) == 1 // to next, for certain
	if goesOn && next.callee != nil && next.Line != s.Line {
		return fmt.Sprintf("%s→%d", s, next.Line)
	}
	return s.String()
}
