package command

import (
	"fmt"
	"strings"

	"awndb/awn"
	"awndb/awn/value"
	"awndb/tui/internal/session"
)

// A node that misses its best route lacks a link. A model does not say why, but its views say who
// knows that link, and whether the far end marks it, as an OLSR router does the links from its MPRs.
// If it does not, the step that made its marks what they are is the place to look.

// explainGap says what the model tells of a link that some node lacks.
func (c *call) explainGap(from, to int) ([]awn.Reason, error) {
	near, far := c.net.Nodes[from], c.net.Nodes[to]
	reasons := []awn.Reason{remark("%s → %s is known to %s", near, far, knowers(c.view, from, to))}
	for _, view := range c.net.Views {
		if view.Role != awn.MarkView {
			continue
		}
		marked, _ := c.view.Machine().See(view, to) // the command views says why one fails
		if !marked.Defined() || marked.Has(c.net.Addr(from)) {
			continue
		}
		r := remark("%s marks %s as %s, and not %s%s", far, marked.Brief(100), view.Name, near, when(view.Doc != "", " ("+view.Doc+")"))
		differs := func(then value.Value) bool { return !value.Equal(then, marked) }
		_, since, err := c.debugger.LastSeen(c.ctx, view, to, differs)
		if err == nil && since > 0 {
			r.Parts, err = c.explainChange(since, to)
		}
		if err != nil {
			return nil, err
		}
		reasons = append(reasons, r)
	}
	return reasons, nil
}

func remark(format string, args ...any) awn.Reason {
	return awn.Reason{Text: fmt.Sprintf(format, args...), Plain: true}
}

// explainChange explains a step, and the pick of a node that has led straight to it if there is one.
func (c *call) explainChange(n, node int) ([]awn.Reason, error) {
	b := c.view.Branch()
	change, err := c.debugger.ExplainStep(n)
	if err != nil {
		return nil, err
	}
	since := remark("it has been so since %s", change.Heading)
	since.Parts, since.Aside = change.Reasons, true

	before := n - 1
	for before > 0 && b.Move(before).Kind != awn.Tick && b.Move(before).Home() != b.Move(n).Home() {
		before--
	}
	if before == 0 || b.Move(before).Kind != awn.Guard || !b.Step(before).Pick.Defined() {
		return []awn.Reason{since}, nil
	}
	pick, err := c.debugger.ExplainStep(before)
	if err != nil {
		return nil, err
	}
	picked := remark("that came of %s's pick in step %d, at %s", c.net.Nodes[node], before, c.net.Site(b.Move(before)))
	for _, pass := range pick.Reasons[1:] { // the first only says what changes
		picked.Parts = append(picked.Parts, pass.Parts...)
		picked.At = pass.At
	}
	for i := range picked.Parts {
		picked.Parts[i].Aside = !picked.Parts[i].Plain // the guard itself
	}
	return []awn.Reason{since, picked}, nil
}

// mainLines writes reasons without their asides' parts, their formulas and their facts.
func mainLines(reasons []awn.Reason, indent string) (lines []string) {
	for _, r := range reasons {
		if r.Plain {
			lines = append(lines, indent+r.Text)
		}
		if r.Plain && !r.Aside {
			lines = append(lines, mainLines(r.Parts, indent+"  ")...)
		}
	}
	return lines
}

// knowers names the nodes that have a link in their view of the links.
func knowers(s session.View, from, to int) string {
	const named = 8
	key := []value.Value{s.Net.Addr(from), s.Net.Addr(to)}
	var names []string
	for node, name := range s.Net.Nodes {
		links, _ := s.Machine().See(s.Net.View(awn.LinksView), node) // one that fails knows none
		if links.Defined() && links.Find(key, func(value.Value) bool { return true }) {
			names = append(names, name)
		}
	}
	switch {
	case names == nil:
		return "no node"
	case len(names) > named:
		return fmt.Sprintf("%d other nodes", len(names))
	}
	return strings.Join(names, ", ") + " only"
}
