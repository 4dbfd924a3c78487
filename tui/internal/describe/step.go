package describe

import (
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/value"
	"awndb/tui/internal/session"
)

// Move names a move by its node, its kind and its line.
func Move(net *awn.Network, move awn.Move) string {
	if move.Kind == awn.Tick {
		return "tick"
	}
	return strings.TrimSpace(fmt.Sprintf("%s %s %s", net.Addr(int(move.Node)), move.Kind, net.Where(move)))
}

// Step names a step as Move does or, if it comes from outside, by the command that makes it.
func Step(net *awn.Network, step awn.Step) string {
	if step.Kind == awn.Set { // its value may be long
		name, x := step.Pick.Elems()[0].Name(), step.Pick.Elems()[1]
		return fmt.Sprintf("set %s.%s = %s", net.Addr(int(step.Node)), name, debug.Gist(x))
	}
	if step.Kind.FromOutside() {
		return string(net.AppendStep(nil, step, value.Value{}))
	}
	return Move(net, step.Move)
}

// Label says what an enabled move is about, and whether it has options.
func Label(s session.View, move awn.Move) string {
	if move.Nth > 0 {
		return fmt.Sprintf("#%d %s", move.Nth+1, subject(s, move))
	}
	return subject(s, move)
}

func subject(s session.View, move awn.Move) string {
	m, now := s.Machine(), s.Now()
	choice := optionCount(s, move)
	switch {
	case move.Kind == awn.Tick && choice == "":
		return fmt.Sprintf("time %d → %d", now.Time, now.Time+1)
	case move.Kind == awn.Tick:
		return fmt.Sprintf("time %d → %d, or delay a sender (%s)", now.Time, now.Time+1, choice)
	case move.Kind == awn.Newpkt:
		step, _ := m.First() // it is the only one
		return "newpkt" + step.Pick.String()
	case choice != "":
		if ignored, _ := m.Ignored(move); ignored {
			choice += ", no effect"
		}
		return fmt.Sprintf("choose %s (%s)", debug.Names(s.Net.Binds(move)), choice)
	case move.Kind == awn.Cast:
		sending := now.Proc(int(move.Node), int(move.Proc)).Sending
		if len(sending.Missed().Parts()) > 0 {
			return debug.Gist(sending.Msg) + " " + debug.Fate(s.Net.Site(move), sending.Dests, sending.Missed())
		}
		return fmt.Sprintf("%s to %s", debug.Gist(sending.Msg), sending.Dests.Brief(80))
	case move.Kind == awn.Transmit:
		return "start " + s.Net.Site(move).At.Phrase()
	}
	return s.Net.Site(move).At.Phrase()
}

// optionCount says how many options a move has, or is "" if there is nothing to choose.
func optionCount(s session.View, move awn.Move) string {
	const counted = 20
	picks, err := s.Machine().Options(move, counted+1)
	switch {
	case err == nil && len(picks) <= 1:
		return ""
	case s.Net.Open(move):
		return "open choice"
	case err != nil:
		return "options not counted"
	case len(picks) > counted:
		return "many options"
	}
	return fmt.Sprintf("%d options", len(picks))
}

// Did says what step n of the current branch did.
func Did(s session.View, n int) (string, error) {
	before, after, err := s.Around(n)
	if err != nil {
		return "", err
	}
	return Effect(s.Net, s.Branch().Step(n), before, after), nil
}

// Effect says what a step did that led from one state to another.
func Effect(net *awn.Network, step awn.Step, from, to *awn.State) string {
	effects := debug.Effects(net, step, from, to)
	site := net.Site(step.Move)
	switch {
	case effects != nil:
		return strings.Join(effects, "; ")
	case site == nil:
		return "no change"
	case step.Kind == awn.Assign:
		return site.Sets[0].Name + " stays as it is"
	}
	return site.At.Phrase()
}

// Events names the sets and restarts that the scenario makes in step n of a branch, such as "restart B". Most have none.
func Events(net *awn.Network, b *history.Branch, n int) (events []string) {
	if n == 0 || b.Move(n).Kind != awn.Tick {
		return nil
	}
	for _, move := range net.MeddlingAt(b.Time(n)) {
		events = append(events, fmt.Sprint(move.Kind, " ", net.Addr(int(move.Node))))
	}
	return events
}
