package console

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
)

type change struct {
	Node    string      `json:"node"`
	Process int         `json:"process"` // from 0, as in state
	Var     string      `json:"var"`
	From    value.Value `json:"from"`
	To      value.Value `json:"to"`
}

type difference struct {
	Changes    []change `json:"changes"`
	Links      []string `json:"links,omitempty"`
	Properties []string `json:"properties,omitempty"`
	Control    []string `json:"control,omitempty"`

	heading, variables string
}

func (d difference) String() string {
	return lines(slices.Concat([]string{d.heading}, d.Properties, d.Links, []string{d.variables}, d.Control)...)
}

func (c *call) diff() (Reply, error) {
	b, n, err := c.place()
	if err != nil {
		return nil, err
	}
	from, err := c.State(b, n)
	if err != nil {
		return nil, err
	}
	to := c.Machine().Freeze()
	changes := debug.Changes(c.Net, from, to)
	d := difference{
		Changes:    []change{},
		Links:      debug.LinkChanges(c.Net, from, to),
		Properties: c.verdictChanges(from),
		Control:    c.controlChanges(from, to),
		heading: fmt.Sprintf("from step %d of branch %d (time %d) to step %d of branch %d (time %d):",
			n, b.ID, from.Time, c.Cursor(), c.Branch().ID, to.Time),
		variables: c.variableChanges(changes, to.Time-from.Time),
	}
	for _, ch := range changes {
		d.Changes = append(d.Changes, change{c.Net.Nodes[ch.Node], ch.Proc, ch.Var.Name, ch.Old, ch.New})
	}
	return d, nil
}

// verdictChanges says which properties fare otherwise than in another state.
func (c *Console) verdictChanges(from *awn.State) (changes []string) {
	there := c.Net.NewMachine(from)
	for _, p := range c.Net.Properties {
		_, before := verdictIn(there, p)
		if _, now := c.Verdict(p); now != before {
			changes = append(changes, fmt.Sprintf("%s %s → %s", p.Name, before, now))
		}
	}
	return changes
}

// variableChanges lists changes for people: tables with titles first, and the few differences
// before the many. It leaves out the clocks that have just gone on by the ticks between the states.
func (c *Console) variableChanges(changes []debug.Change, ticks int) string {
	type worded struct {
		debug.Change
		phrases []string
	}
	var all []worded
	size := map[*awn.Var]int{}
	for _, ch := range changes {
		ticked := ch.Var.Slot == 0 && ch.New.Int()-ch.Old.Int() == int64(ticks)
		if !ticked {
			phrases := ch.Phrases(50)
			all = append(all, worded{ch, phrases})
			size[ch.Var] += len(phrases)
		}
	}
	titled := func(w worded) int { return min(len(w.Var.Title), 1) }
	slices.SortStableFunc(all, func(a, b worded) int {
		return cmp.Or(titled(b)-titled(a), size[a.Var]-size[b.Var], a.Var.Slot-b.Var.Slot)
	})
	var rows [][]string
	for _, ch := range all {
		for _, phrase := range ch.phrases {
			rows = append(rows, []string{c.Net.Nodes[ch.Node], phrase})
		}
	}
	return cmp.Or(table(rows), "no variable differs, clocks aside")
}

// controlChanges says which processes are elsewhere in two states, or are sending something else.
func (c *Console) controlChanges(from, to *awn.State) (changes []string) {
	for node, name := range c.Net.Nodes {
		for proc := range c.Net.Width() {
			old, now := from.Proc(node, proc), to.Proc(node, proc)
			before, after := whereabouts(old, now)
			if before != after {
				changes = append(changes, fmt.Sprintf("%s was %s; is %s", name, before, after))
			}
		}
	}
	return changes
}

// whereabouts says where two versions of a process are, and what they are sending.
func whereabouts(old, now *awn.Proc) (before, after string) {
	procs := []*awn.Proc{old, now}
	var messages, dests [2]value.Value
	for i, p := range procs {
		if p.Sending != nil {
			messages[i], dests[i] = p.Sending.Msg, p.Sending.Dests
		}
	}
	var texts [2]strings.Builder
	for i, p := range procs {
		fmt.Fprintf(&texts[i], "at %s", p.At)
		if old.At != now.At && old.At.String() == now.At.String() {
			fmt.Fprintf(&texts[i], " (column %d)", p.At.At.Start-p.At.At.File.Line(p.At.At.Line()).Start+1)
		}
		if s := p.Sending; s != nil {
			fmt.Fprintf(&texts[i], ", sending %s to %s for %d to %d more ticks",
				debug.Contrast(messages[:]...)[i], debug.Contrast(dests[:]...)[i], s.Left, s.Left+s.Extra)
		}
	}
	return texts[0].String(), texts[1].String()
}
