package debug

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/value"
)

// A Verdict explains a line on a node.
type Verdict struct {
	Enabled bool // a transition at the line is enabled
	Holds   bool // its guard is true, or its arguments are defined, wherever control is
	Text    string
}

// Why explains the guards on a line at which a process stands. If it stands at none,
// Why explains the line's first guard, or else the first thing on it.
func (s *Session) Why(node int, line Line) (v Verdict, err error) {
	m := s.Machine()
	first := firstGuardOrSite(line.Sites(s.Net.Model))
	home := s.homeOf(node, first)
	p := m.Proc(node, home.Proc)
	var explained []*awn.Site
	for _, site := range p.At.Alternatives() {
		if line.Has(site) && site.IsGuard() {
			explained = append(explained, site)
		}
	}
	if len(explained) == 0 {
		explained = []*awn.Site{first}
	}

	var reasons []awn.Reason
	for _, site := range explained {
		holds, parts, err := m.Explain(home, site, value.Value{})
		if err != nil {
			return v, err
		}
		v.Holds = v.Holds || holds
		if len(explained) > 1 && len(parts) != 1 { // one reason for each guard, to tell them apart
			parts = []awn.Reason{{Text: site.At.Phrase(), Holds: holds, Parts: parts}}
		}
		reasons = append(reasons, parts...)
	}

	v.Enabled, err = s.enabledAt(home, explained)
	if err != nil {
		return v, err
	}
	verdict := "is enabled"
	if !v.Enabled {
		verdict = "is not enabled" + hindrance(p, explained[0], v.Holds)
	}
	v.Text = strings.TrimSpace(fmt.Sprintf("%s on %s %s\n%s", line, m.Addr(node), verdict, Outline(reasons)))
	return v, nil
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
	moves, err := s.Machine().EnabledOn(home.Node, nil)
	if err != nil {
		return false, err
	}
	wanted := func(p awn.Pass) bool { return p.Home == home && slices.Contains(sites, p.Site) }
	for _, move := range moves {
		passes, err := s.Machine().Passes(nil, awn.Step{Move: move})
		if err != nil {
			return false, err
		}
		if slices.ContainsFunc(passes, wanted) {
			return true, nil
		}
	}
	return false, nil
}

// hindrance says what keeps a process from passing a site, beside a false guard or an undefined argument.
func hindrance(p *awn.Proc, site *awn.Site, holds bool) (text string) {
	here := slices.Contains(p.At.Alternatives(), site)
	switch {
	case p.Sending != nil:
		text = fmt.Sprintf(": the process is busy sending at %s", p.At)
	case !here && p.At.String() == site.String():
		text = fmt.Sprintf(": the process is at %s on that line", source.Clip(p.At.At.Phrase()))
	case !here:
		text = fmt.Sprintf(": the process is at %s", p.At)
	case holds && !site.IsGuard():
		text = ": it waits for another process"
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
	for proc := range s.Net.Width() {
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

// Outline writes reasons as an indented list.
func Outline(reasons []awn.Reason) string {
	var b strings.Builder
	var write func(reasons []awn.Reason, indent string)
	write = func(reasons []awn.Reason, indent string) {
		for _, r := range reasons {
			fmt.Fprintf(&b, "%s%s %s\n", indent, Sign(r.Holds), r.Text)
			for _, fact := range r.Facts {
				fmt.Fprintf(&b, "%s    %s\n", indent, fact)
			}
			write(r.Parts, indent+"  ")
		}
	}
	write(reasons, "")
	return strings.TrimRight(b.String(), "\n")
}

// Sign returns ✓ or ✗.
func Sign(holds bool) string {
	if holds {
		return "✓"
	}
	return "✗"
}
