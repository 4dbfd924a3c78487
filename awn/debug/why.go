package debug

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/value"
)

// A Verdict explains a line on a node.
type Verdict struct {
	Enabled bool // a transition at the line is enabled
	Holds   bool // its guard is true, or its arguments are defined, wherever control is
	Text    string
}

// An Explanation is a Verdict, with its Text as a tree.
type Explanation struct {
	Verdict
	Heading string
	Reasons []awn.Reason
}

func newExplanation(v Verdict, heading string, reasons []awn.Reason) Explanation {
	v.Text = strings.TrimSpace(heading + "\n" + Outline(reasons))
	return Explanation{v, heading, reasons}
}

// Why is ExplainLine, for a caller who needs only the verdict.
func (s *Session) Why(node int, line Line) (Verdict, error) {
	e, err := s.ExplainLine(context.Background(), node, line)
	return e.Verdict, err
}

// ExplainLine explains what a process stands at on a line. If it stands elsewhere, it explains
// the line's first guard, or else the first thing on it. Of a pick it says what the options have in common.
// It steps into any other statement: as the node is about to take it, or else as it last did.
func (s *Session) ExplainLine(ctx context.Context, node int, line Line) (Explanation, error) {
	m := s.Machine()
	first := firstGuardOrSite(line.Sites(s.Net.Model))
	home := s.homeOf(node, first)
	p := m.Proc(node, home.Proc)

	explained := meant(line, p, first)
	holds, reasons, err := s.judge(home, explained)
	if err != nil {
		return Explanation{}, err
	}
	enabled, err := s.enabledAt(home, explained)
	if err != nil {
		return Explanation{}, err
	}

	heading := fmt.Sprintf("%s on %s is enabled", line, m.Addr(node))
	if !enabled {
		heading = fmt.Sprintf("%s on %s is not enabled%s", line, m.Addr(node), hindrance(p, explained[0], holds))
	}
	isStuckHere := !holds && slices.Contains(p.At.Alternatives(), explained[0])
	if !explained[0].IsGuard() && !isStuckHere {
		reasons, err = s.stepInto(ctx, home, explained[0])
	}
	return newExplanation(Verdict{Enabled: enabled, Holds: holds}, heading, reasons), err
}

// meant returns the sites of a line that a question is about: the guards there at which
// a process stands, or else anything else there at which it does, or else the one given.
func meant(line Line, p *awn.Proc, otherwise *awn.Site) []*awn.Site {
	here := slices.DeleteFunc(p.At.Alternatives(), func(site *awn.Site) bool { return !line.Has(site) })
	guards := slices.DeleteFunc(slices.Clone(here), func(site *awn.Site) bool { return !site.IsGuard() })
	switch {
	case len(guards) > 0:
		return guards
	case len(here) > 0:
		return here[:1]
	}
	return []*awn.Site{otherwise}
}

// judge explains some sites in the valuation of a process, and reports whether any holds.
func (s *Session) judge(home awn.Home, sites []*awn.Site) (anyHolds bool, reasons []awn.Reason, err error) {
	for _, site := range sites {
		holds, conjuncts, err := s.Machine().Explain(home, site, value.Value{})
		if err != nil {
			return false, nil, err
		}
		choice, err := s.Machine().ExplainChoice(home, site)
		if err != nil {
			return false, nil, err
		}
		anyHolds = anyHolds || holds
		parts := slices.Concat(choice, conjuncts)
		if len(sites) > 1 && len(parts) != 1 { // one reason for each guard, to tell them apart
			parts = []awn.Reason{{Text: site.At.Phrase(), Holds: holds, Parts: parts, At: site.At}}
		}
		reasons = append(reasons, parts...)
	}
	return anyHolds, reasons, nil
}

// firstGuardOrSite returns the first guard among some sites, or else the first of them.
func firstGuardOrSite(sites []*awn.Site) *awn.Site {
	if i := slices.IndexFunc(sites, (*awn.Site).IsGuard); i >= 0 {
		return sites[i]
	}
	return sites[0]
}

// enabledAt reports whether an enabled move takes a process through one of some sites.
func (s *Session) enabledAt(home awn.Home, sites []*awn.Site) (bool, error) {
	step, err := s.stepPassing(home.Node, func(p awn.Pass) bool { return p.Home == home && slices.Contains(sites, p.Site) })
	return !isNone(step), err
}

// hindrance says what keeps a process from passing a site, beside a false guard or an undefined argument.
func hindrance(p *awn.Proc, site *awn.Site, holds bool) (text string) {
	here := slices.Contains(p.At.Alternatives(), site)
	switch {
	case p.Sending != nil:
		text = fmt.Sprintf(": the process is busy sending at %s", p.At)
	case !here:
		text = fmt.Sprintf(": the process is at %s", p.At)
	case holds && (site.IsReceive() || site.Action() == "send"):
		text = ": it waits for another process"
	case holds && !site.IsGuard():
		text = ", since no step that it leads to is"
	}
	if holds && site.IsGuard() {
		text += ", though the guard is true"
	}
	return text
}

// homeOf returns the process on a node in whose variables a site is to be judged: one that is
// running the site's process, or else the one with values for most of what the site needs.
func (s *Session) homeOf(node int, site *awn.Site) awn.Home {
	runningBonus := 2 * len(s.Net.Vars) // as much as all reads and parameters together can score
	best := 0
	most := -1 // the score of best
	for proc := range s.Net.Runs(node).Roots {
		p := s.Machine().Proc(node, proc)
		score := 0
		for _, v := range slices.Concat(site.Reads, site.Process.Params) {
			if p.Vars[v.Slot].Defined() {
				score++
			}
		}
		if slices.Contains(p.At.Alternatives(), site) || p.At.Process == site.Process {
			score += runningBonus
		}
		if score > most {
			best = proc
			most = score
		}
	}
	return awn.Home{Node: node, Proc: best}
}
