package search

import (
	"fmt"
	"math"
	"strings"

	"awndb/awn"
	"awndb/awn/value"
)

// This is the search that Find is held against. It takes every option of every
// transition in every order, on whole states, and shares no code with Find.

// A position is a state, with what a run has done to come there.
type position struct {
	state                        *awn.State
	changes, packets, departures int
	injected                     int  // packets of the scenario
	free                         uint // a bit for each node that is free in this instant
	opening                      bool // the instant has had no step but additions
	ticked                       bool // it is not the first instant
}

// A space is all that the plain search has found.
type space struct {
	judged             []*awn.State // by time
	deadlock, livelock bool
}

type plainSearch struct {
	Goal
	space
	m        *awn.Machine
	onPath   map[string]bool // has every position that was met
	isJudged map[string]bool
	later    []position
	room     int
}

// everything searches for a goal, but leaves its formula aside. It gives up after some positions.
func everything(g Goal, most int) (all space, whole bool) {
	s := &plainSearch{Goal: g, m: g.Net.NewMachine(g.From), onPath: map[string]bool{}, isJudged: map[string]bool{}, room: most}
	for now := []position{{state: g.From, opening: true}}; len(now) > 0; now, s.later = s.later, nil {
		for _, p := range now {
			s.visit(p)
		}
	}
	return s.space, s.room > 0
}

// spell writes all that tells the state of a position from others.
func (s *plainSearch) spell(p position) string {
	var text strings.Builder
	time := p.state.Time
	for s.Forever && time > 0 && !s.Net.Eventful(time-1) {
		time--
	}
	fmt.Fprint(&text, time, p.injected)
	for node := range s.Net.Nodes {
		fmt.Fprint(&text, p.state.Range(node))
		for place := range s.Net.Runs(node).Roots {
			proc := p.state.Proc(node, place)
			fmt.Fprint(&text, " at ", proc.At.ID)
			for slot, v := range proc.Vars {
				if v.Defined() && (!s.Forever || slot != s.Net.Var("now").Slot) {
					fmt.Fprint(&text, " ", slot, "=", v)
				}
			}
			if out := proc.Sending; out != nil {
				fmt.Fprint(&text, out.Msg, out.Dests, out.Left, out.Extra)
			}
		}
	}
	return text.String()
}

func (s *plainSearch) visit(p position) {
	tooMany := p.changes > s.Changes || p.packets > s.Packets || s.Departures != nil && p.departures > *s.Departures
	if tooMany || s.room == 0 {
		return
	}
	state := s.spell(p)
	key := fmt.Sprint(state, "|", p.changes, p.packets, p.departures, p.free, p.opening, p.ticked)
	if onPath, met := s.onPath[key]; met {
		s.livelock = s.livelock || onPath
		return
	}
	s.room--
	s.onPath[key] = true
	defer func() { s.onPath[key] = false }()

	s.m.Reset(p.state)
	moves := must(s.m.Enabled(nil))
	settled := moves != nil && moves[0].Kind == awn.Tick
	s.deadlock = s.deadlock || moves == nil
	if (settled || s.Unsettled) && !s.isJudged[state] {
		s.isJudged[state] = true
		s.judged = append(s.judged, p.state)
	}
	if p.opening {
		s.freeNodes(p)
	}
	if p.opening && p.ticked {
		s.add(p)
	}
	if !settled || s.Forever || p.state.Time < s.From.Time+s.Within {
		for _, move := range s.allowed(p, moves) {
			s.take(p, move)
		}
	}
}

// allowed returns the moves that involve a free node, and the first of the others.
func (s *plainSearch) allowed(p position, moves []awn.Move) (allowed []awn.Move) {
	metBound := false
	for _, move := range moves {
		nodes := uint(1) << move.Node
		if move.Kind == awn.Cast {
			for dest := range p.state.Proc(int(move.Node), int(move.Proc)).Sending.Dests.All() {
				nodes |= 1 << dest.Index()
			}
		}
		isBound := s.Departures != nil && nodes&p.free == 0
		if !isBound || !metBound {
			allowed = append(allowed, move)
		}
		metBound = metBound || isBound
	}
	return allowed
}

func (s *plainSearch) take(from position, move awn.Move) {
	s.m.Reset(from.state)
	options := math.MaxInt16
	if s.Net.Open(move) {
		options = 1
	}
	for i, pick := range must(s.m.Options(move, options)) {
		p := from
		p.state, p.opening = s.after(from, awn.Step{Move: move, Pick: pick}), false
		departures := min(i, 1)
		if move.Kind == awn.Tick {
			departures = pick.Len()
		}
		if s.Departures != nil {
			p.departures += departures
		}
		switch move.Kind {
		case awn.Tick:
			p.free, p.opening, p.ticked = 0, true, true
			s.later = append(s.later, p)
			continue
		case awn.Newpkt:
			p.injected++
		}
		s.visit(p)
	}
}

// after returns the state after a step, or nil if that is not enabled.
func (s *plainSearch) after(p position, step awn.Step) *awn.State {
	s.m.Reset(p.state)
	if _, err := s.m.Apply(step); err != nil {
		return nil
	}
	return s.m.Freeze()
}

func (s *plainSearch) freeNodes(from position) {
	for node := range s.Net.Nodes {
		if s.Departures != nil && from.free&(1<<node) == 0 {
			p := from
			p.free |= 1 << node
			p.departures++
			s.visit(p)
		}
	}
}

func (s *plainSearch) add(from position) {
	for a := range s.Net.Nodes {
		for b := range s.Net.Nodes {
			if a == b {
				continue
			}
			for _, kind := range []awn.Kind{awn.Connect, awn.Disconnect, awn.Inject} {
				p := from
				pick := value.Tuple(s.Net.Addr(a), s.Net.Addr(b))
				if kind == awn.Inject {
					p.packets++
				} else {
					p.changes++
				}
				if p.changes > s.Changes || p.packets > s.Packets {
					continue
				}
				if kind == awn.Inject {
					pick = value.Tuple(must(s.Net.SomeData()), s.Net.Addr(b))
				}
				p.state = s.after(from, awn.Step{Move: awn.Move{Kind: kind, Node: int32(a)}, Pick: pick})
				if p.state != nil {
					s.visit(p)
				}
			}
		}
	}
}
