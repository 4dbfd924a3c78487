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

type wordedChange struct {
	debug.Change
	phrases []string
}

type difference struct {
	Changes    []change `json:"changes"`
	Links      []string `json:"links,omitempty"`
	Properties []string `json:"properties,omitempty"`

	text []string
}

func (d difference) String() string { return strings.Join(d.text, "\n") }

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
	d := difference{Changes: []change{}, Links: debug.LinkChanges(c.Net, from, to)}
	var worded []wordedChange
	size := map[*awn.Var]int{}
	for _, ch := range debug.Changes(c.Net, from, to) {
		d.Changes = append(d.Changes, change{c.Net.Nodes[ch.Node], ch.Proc, ch.Var.Name, ch.Old, ch.New})
		phrases := ch.Phrases(50)
		worded = append(worded, wordedChange{ch, phrases})
		size[ch.Var] += len(phrases)
	}
	slices.SortStableFunc(worded, func(a, b wordedChange) int { // tables with titles first, and the few differences before the many
		return cmp.Or(min(len(b.Var.Title), 1)-min(len(a.Var.Title), 1), size[a.Var]-size[b.Var], a.Var.Slot-b.Var.Slot)
	})
	var rows [][]string
	there := c.Net.NewMachine(from)
	for _, p := range c.Net.Properties {
		_, before := verdictIn(there, p)
		if _, now := c.Verdict(p); now != before {
			d.Properties = append(d.Properties, fmt.Sprintf("%s %s → %s", p.Name, before, now))
		}
	}
	for _, ch := range worded {
		for _, phrase := range ch.phrases {
			if ch.Var.Slot != 0 {
				rows = append(rows, []string{c.Net.Nodes[ch.Node], phrase})
			}
		}
	}
	d.text = append([]string{fmt.Sprintf("from step %d of branch %d (time %d) to step %d of branch %d (time %d):",
		n, b.ID, from.Time, c.Cursor(), c.Branch().ID, to.Time)}, slices.Concat(d.Properties, d.Links)...)
	d.text = append(d.text, cmp.Or(table(rows), "no variable differs, clocks aside"))
	return d, nil
}
