package debug

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// An account of a step says what it changes, and then how: a reason for each site that it passes.

// ExplainStep gives an account of step n of the current branch.
func (s *Session) ExplainStep(n int) (Explanation, error) {
	b := s.Branch()
	reasons, err := s.pastAccount(n, func(awn.Pass) bool { return true })
	heading := fmt.Sprintf("step %d, at time %d", n, b.Time(n))
	return newExplanation(Verdict{Enabled: true, Holds: true}, heading, reasons), err
}

// stepInto explains a statement that is no guard, with the others on its line: in the step that
// is about to pass it or waits to, or else in the last that did, or else in the valuation as it is.
func (s *Session) stepInto(ctx context.Context, home awn.Home, site *awn.Site) ([]awn.Reason, error) {
	line := Line{site.Process, site.Line}
	isSite := func(p awn.Pass) bool { return p.Node == home.Node && p.Site == site }
	onLine := func(p awn.Pass) bool { return p.Node == home.Node && line.Has(p.Site) }

	step, err := s.stepPassing(home.Node, isSite)
	if err != nil {
		return nil, err
	}
	if !isNone(step) {
		return account(s.Net.NewMachine(s.Machine().Freeze()), step, onLine)
	}

	p := s.Machine().Proc(home.Node, home.Proc)
	waitsHere := p.Sending == nil && slices.Contains(p.At.Alternatives(), site)
	if waitsHere && !site.IsReceive() {
		return s.supposed(home, site)
	}

	last, err := s.lastPass(ctx, home.Node, site)
	if err != nil {
		return nil, err
	}
	if last > 0 {
		reasons, err := s.pastAccount(last, onLine)
		return under(fmt.Sprintf("it last passed this line in step %d, at time %d", last, s.Branch().Time(last)), reasons), err
	}
	if site.IsReceive() { // without a message there is nothing to suppose
		return nil, nil
	}
	reasons, err := s.supposed(home, site)
	return under("it has not passed this line yet; this is with the values that it has now", reasons), err
}

// lastPass returns the last step up to the cursor in which a node passed a site, or 0. Of a sending it is
// the step that began it. The history names the site of an assignment; for the others it takes a replay.
func (s *Session) lastPass(ctx context.Context, node int, site *awn.Site) (int, error) {
	isAssignment := len(site.Sets) > 0 && !site.IsReceive()
	if isAssignment {
		for n := s.Cursor(); n > 0; n-- {
			if move := s.Branch().Move(n); int(move.Node) == node && s.Net.Site(move) == site {
				return n, nil
			}
		}
		return 0, nil
	}
	t := &tracer{Session: s, ctx: ctx}
	for m := range t.moments(node, s.Cursor()) {
		endsSending := m.move.Kind == awn.Cast && s.Net.Site(m.move) == site
		if !endsSending && slices.ContainsFunc(m.passes, func(p awn.Pass) bool { return p.Site == site }) {
			return m.n, nil
		}
	}
	return 0, t.err
}

// under puts a remark before some reasons.
func under(text string, reasons []awn.Reason) []awn.Reason {
	return append([]awn.Reason{remark(text)}, reasons...)
}

// stepPassing returns the first enabled step of a node that makes a wanted pass, or the zero Step.
func (s *Session) stepPassing(node int, wanted func(awn.Pass) bool) (awn.Step, error) {
	moves, err := s.Machine().EnabledOn(node, nil)
	if err != nil {
		return awn.Step{}, err
	}
	for _, move := range moves {
		passes, err := s.Machine().Passes(nil, awn.Step{Move: move})
		if err != nil {
			return awn.Step{}, err
		}
		if slices.ContainsFunc(passes, wanted) {
			return awn.Step{Move: move}, nil
		}
	}
	return awn.Step{}, nil
}

// supposed explains a site in a process's valuation, with what it would change if it is an assignment.
func (s *Session) supposed(home awn.Home, site *awn.Site) ([]awn.Reason, error) {
	m := s.Machine()
	r, err := m.Derive(home, site)
	if err != nil || r.Values == nil {
		return []awn.Reason{r}, err
	}
	v := site.Sets[0]
	change := Change{Home: home, Var: v, Old: m.Proc(home.Node, home.Proc).Vars[v.Slot], New: r.Values[0].Value}
	var changes []awn.Reason
	if !value.Equal(change.Old, change.New) {
		changes = change.Details(m)
	}
	return []awn.Reason{whatChanges(changes), r}, nil
}

// pastAccount is account for step n. Of a sending it also says what has come of it, and why.
func (s *Session) pastAccount(n int, wanted func(awn.Pass) bool) ([]awn.Reason, error) {
	before, err := s.State(s.Branch(), n-1)
	if err != nil {
		return nil, err
	}
	reasons, err := account(s.Net.NewMachine(before), s.Branch().Step(n), wanted)
	if err != nil {
		return nil, err
	}
	causes, missedErr := s.aboutMissed(n)
	end, endErr := s.aboutEnd(n)
	changes := &reasons[0]
	changes.Parts = slices.Concat(changes.Parts, causes, end)
	return reasons, cmp.Or(missedErr, endErr)
}

// account takes a step in a machine, and gives an account of it with the passes that are wanted.
func account(m *awn.Machine, step awn.Step, wanted func(awn.Pass) bool) ([]awn.Reason, error) {
	before := m.Freeze()
	passes, explained, err := m.ExplainStep(step)
	if err != nil {
		return nil, err
	}
	effect, err := m.Apply(step)
	if err != nil {
		return nil, err
	}

	reasons := []awn.Reason{whatChanges(stepChanges(m, effect.Step, before))}
	for i, p := range passes {
		if !wanted(p) {
			continue
		}
		r := explained[i]
		r.Text = fmt.Sprintf("%s %s %s", m.Addr(p.Node), p.Site, r.Text)
		r.Aside = p.Node != int(step.Node)
		reasons = append(reasons, r)
	}
	return reasons, nil
}

func whatChanges(changes []awn.Reason) awn.Reason {
	if changes == nil {
		return remark("no variable changes")
	}
	return awn.Reason{Text: "what changes", Plain: true, Parts: changes}
}

// stepChanges says what a step has done that took a machine from some state to its present one.
func stepChanges(m *awn.Machine, step awn.Step, before *awn.State) (reasons []awn.Reason) {
	after := m.Freeze()
	switch step.Kind {
	case awn.Tick, awn.Connect, awn.Disconnect, awn.Restart, awn.Transmit, awn.Cast:
		for _, phrase := range Effects(m.Network, step, before, after) {
			reasons = append(reasons, remark(phrase))
		}
		return reasons
	}
	for _, c := range Changes(m.Network, before, after) {
		if c.New.Defined() {
			reasons = append(reasons, c.Details(m)...)
		}
	}
	return reasons
}
