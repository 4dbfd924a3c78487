package debug

import (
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

// Why explains the guard on a line, or else the first thing on it.
func (s *Session) Why(node int, line Line) (v Verdict, err error) {
	m, sites := s.Machine(), line.Sites(s.Net.Model)
	site := sites[max(0, slices.IndexFunc(sites, (*awn.Site).IsGuard))]
	home := s.homeOf(node, site)
	var reasons []awn.Reason
	if v.Holds, reasons, err = m.Explain(home, site, value.Value{}); err != nil {
		return v, err
	}
	moves, err := m.EnabledOn(node, nil)
	if err != nil {
		return v, err
	}
	for _, move := range moves {
		passes, err := m.Passes(nil, awn.Step{Move: move})
		if err != nil {
			return v, err
		}
		v.Enabled = v.Enabled || slices.ContainsFunc(passes, func(p awn.Pass) bool { return p.Home == home && p.Site == site })
	}
	p := m.Proc(node, home.Proc)
	verdict := "is not enabled"
	switch here := slices.Contains(p.At.Alternatives(), site); {
	case v.Enabled:
		verdict = "is enabled"
	case p.Sending != nil:
		verdict += fmt.Sprintf(": the process is busy sending at %s", p.At)
	case !here:
		verdict += fmt.Sprintf(": the process is at %s", p.At)
	case v.Holds && !site.IsGuard():
		verdict += ": it waits for another process"
	}
	if !v.Enabled && v.Holds && site.IsGuard() {
		verdict += ", though the guard is true"
	}
	v.Text = strings.TrimSpace(fmt.Sprintf("%s on %s %s\n%s", line, m.Addr(node), verdict, Outline(reasons)))
	return v, nil
}

// homeOf returns the process on a node that is in the site's process, or else has most of what it reads.
func (s *Session) homeOf(node int, site *awn.Site) awn.Home {
	best, most := 0, -1
	for proc := range s.Net.Width() {
		p, score := s.Machine().Proc(node, proc), 0
		for _, v := range slices.Concat(site.Reads, site.Process.Params) {
			if p.Vars[v.Slot].Defined() {
				score++
			}
		}
		if slices.Contains(p.At.Alternatives(), site) || p.At.Process == site.Process {
			score += 2 * len(s.Net.Vars)
		}
		if score > most {
			best, most = proc, score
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
