package debug

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/value"
)

// decision says what there is to decide about an enabled move, or "" if nothing:
// its process has another branch enabled, or it has options that make a difference.
func (s *Session) decision(move awn.Move) (_ string, err error) {
	m := s.Machine()
	if !move.Kind.OfProcess() {
		return "", nil
	}
	s.moves, err = m.EnabledOn(int(move.Node), s.moves[:0])
	if err != nil {
		return "", err
	}
	var lines []string
	for _, other := range s.moves {
		if other.Proc == move.Proc {
			lines = append(lines, m.Site(other).String())
		}
	}
	if len(lines) > 1 {
		return fmt.Sprintf("%s can take %s", m.Addr(int(move.Node)), strings.Join(lines, " or ")), nil
	}
	if ignored, err := m.Ignored(move); ignored || err != nil {
		return "", err
	}
	const enoughToChoose = 2
	picks, err := m.Options(move, enoughToChoose)
	mayHaveMore := m.Open(move) && len(picks) > 0 && err != nil
	if len(picks) < enoughToChoose && !mayHaveMore {
		return "", err
	}
	return fmt.Sprintf("%s chooses %s at %s", m.Addr(int(move.Node)), Names(m.Binds(move)), m.Site(move)), nil
}

// Names lists variables.
func Names(vars []*awn.Var) string {
	var names []string
	for _, v := range vars {
		names = append(names, v.Name)
	}
	return strings.Join(names, ", ")
}

// Decide runs on, at least one step, to the next real decision of a node, or of any if node is -1.
func (s *Session) Decide(ctx context.Context, node, ticks int) (Outcome, error) {
	start := s.Cursor()
	decision := ""
	out, err := s.run(ctx, ticks, s.onward, func(next awn.Step) (_ bool, err error) {
		wanted := node < 0 || node == int(next.Node)
		if wanted && s.Cursor() > start {
			decision, err = s.decision(next.Move)
		}
		return decision != "", err
	})
	out.Note += decision
	return out, err
}

// Next takes a step and runs its node on until a process is back at its main choice.
// It stops short of a real decision. An input queue's steps do not count as coming back.
func (s *Session) Next(ctx context.Context, first awn.Step) (Outcome, error) {
	if _, err := s.Take(first); err != nil || !first.Kind.OfProcess() {
		return Outcome{}, err
	}
	return s.runNode(ctx, first.Move, false)
}

// NextAlong is Next for a node, but follows the branch as far as that goes, with the
// steps that other nodes take there meanwhile. It ends early after a tick, or at the
// end of the branch if the node has not moved by then.
func (s *Session) NextAlong(ctx context.Context, node int) (Outcome, error) {
	for s.Cursor() < s.Branch().Len() {
		e, err := s.Take(s.Branch().Step(s.Cursor() + 1))
		switch {
		case err != nil || e.Kind == awn.Tick:
			return Outcome{}, err
		case e.Kind.OfProcess() && int(e.Node) == node:
			return s.runNode(ctx, e.Move, true)
		case ctx.Err() != nil:
			return short("interrupted")
		}
	}
	return Outcome{}, nil
}

// runNode runs on the node that has made a move, until the process that moved last is
// back at its main choice or there is a decision to make. If along is set, it follows
// the branch as far as that goes.
func (s *Session) runNode(ctx context.Context, last awn.Move, along bool) (Outcome, error) {
	decision := ""
	next := func() (choice, error) { return s.nextOnNode(last, along) }
	out, err := s.run(ctx, Forever, next, func(step awn.Step) (_ bool, err error) {
		if isNone(step) || s.hasComeBack(last.Home()) {
			return true, nil
		}
		if step.Node != last.Node || !step.Kind.OfProcess() { // the branch has it in between
			return false, nil
		}
		last = step.Move
		decision, err = s.decision(step.Move)
		return decision != "", err
	})
	out.Note += decision
	return out, err
}

// nextOnNode chooses the next step for runNode, or the zero Step if the node cannot move.
// It keeps to the process that moved last while that can move, and then takes the leftmost that can.
func (s *Session) nextOnNode(last awn.Move, along bool) (choice, error) {
	moves, err := s.Machine().EnabledOn(int(last.Node), nil)
	if err != nil || moves == nil {
		return choice{}, err
	}
	if along && s.Cursor() < s.Branch().Len() {
		return s.onward()
	}
	proc := moves[0].Proc
	if slices.ContainsFunc(moves, func(move awn.Move) bool { return move.Proc == last.Proc }) {
		proc = last.Proc
	}
	own := slices.DeleteFunc(moves, func(move awn.Move) bool { return move.Proc != proc })
	step, err := s.Choose(own)
	return choice{Step: step}, err
}

// hasComeBack reports whether a process is at its main choice, and is not an input queue.
func (s *Session) hasComeBack(home awn.Home) bool {
	m := s.Machine()
	roots := m.Runs(home.Node).Roots
	isInputQueue := len(roots) > 1 && home.Proc == inputProc(m.Network, home.Node)
	return !isInputQueue && atMainChoice(roots[home.Proc], m.Proc(home.Node, home.Proc).At)
}

// Minimal reports whether a pick is a set from which no member can be dropped.
func (s *Session) Minimal(step awn.Step) bool {
	if step.Kind != awn.Guard || step.Pick.Kind() != value.SetKind {
		return false
	}
	canDrop := func(member value.Value) bool {
		smaller := awn.Step{Move: step.Move, Pick: step.Pick.Minus(value.Set(member))}
		ok, _ := s.Machine().Accepts(smaller) // an error is a refusal
		return ok
	}
	return !step.Pick.Find(nil, canDrop)
}
