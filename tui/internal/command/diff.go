package command

import (
	"cmp"
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/session"
)

func diffEntries() []Entry {
	return []Entry{{
		Name: "diff", Args: "MARK | STEP | branch ID",
		Summary: "shows how this state differs from that one",
		Reply:   `{"changes": [{"node", "process", "var", "from", "to"}], "links", "properties", "control"}`,
		parse:   parseDiff,
	}}
}

// Diff shows how the state at the cursor differs from that at a place.
type Diff struct{ Place Place }

func parseDiff(p *parser) (Command, error) {
	place, err := p.place()
	return Diff{place}, err
}

func (d Diff) String() string { return line("diff", d.Place.String()) }

func (d Diff) run(c *call) (Outcome, error) {
	b, n, err := d.Place.find(c)
	if err != nil {
		return Outcome{}, err
	}
	from, err := c.view.State(b, n)
	if err != nil {
		return Outcome{}, err
	}
	to := c.view.Now()
	changes := debug.Changes(c.net, from, to)
	reply := difference{
		Changes:    []change{},
		Links:      debug.LinkChanges(c.net, from, to),
		Properties: verdictChanges(c.view, from),
		Control:    controlChanges(c.net, from, to),
		heading: fmt.Sprintf("from step %d of branch %d (time %d) to step %d of branch %d (time %d):",
			n, b.ID, from.Time, c.view.Cursor(), c.view.Branch().ID, to.Time),
		variables: variableChanges(c.net, changes, to.Time-from.Time),
	}
	for _, ch := range changes {
		reply.Changes = append(reply.Changes, change{c.net.Nodes[ch.Node], ch.Proc, ch.Var.Name, ch.Old, ch.New})
	}
	return answer(reply)
}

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
	return describe.Lines(slices.Concat([]string{d.heading}, d.Properties, d.Links, []string{d.variables}, d.Control)...)
}

// verdictChanges says which properties fare otherwise than in another state.
func verdictChanges(s session.View, from *awn.State) (changes []string) {
	there := s.Net.NewMachine(from)
	for _, p := range s.Net.Properties {
		before, now := describe.Judge(there, p).Score, describe.Judge(s.Machine(), p).Score
		if now != before {
			changes = append(changes, fmt.Sprintf("%s %s → %s", p.Name, before, now))
		}
	}
	return changes
}

// variableChanges lists changes for people: tables with titles first, and the few differences
// before the many. It leaves out the clocks that have just gone on by the ticks between the states.
func variableChanges(net *awn.Network, changes []debug.Change, ticks int) string {
	type worded struct {
		debug.Change
		phrases []string
	}
	var all []worded
	size := map[*awn.Var]int{}
	for _, ch := range changes {
		ticked := ch.Var.Slot == describe.ClockSlot && ch.New.Int()-ch.Old.Int() == int64(ticks)
		if !ticked {
			phrases := ch.Phrases(50)
			all = append(all, worded{ch, phrases})
			size[ch.Var] += len(phrases)
		}
	}
	rank := func(w worded) int {
		if w.Var.Title != "" {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(all, func(a, b worded) int {
		return cmp.Or(rank(a)-rank(b), size[a.Var]-size[b.Var], a.Var.Slot-b.Var.Slot)
	})
	var rows [][]string
	for _, ch := range all {
		for _, phrase := range ch.phrases {
			rows = append(rows, []string{net.Nodes[ch.Node], phrase})
		}
	}
	return cmp.Or(describe.Table(rows), "no variable differs, clocks aside")
}

// controlChanges says which processes are elsewhere in two states, or are sending something else.
func controlChanges(net *awn.Network, from, to *awn.State) (changes []string) {
	for node, name := range net.Nodes {
		for proc := range net.Width() {
			versions := whereabouts([2]*awn.Proc{from.Proc(node, proc), to.Proc(node, proc)})
			if versions[0] != versions[1] {
				changes = append(changes, fmt.Sprintf("%s was %s; is %s", name, versions[0], versions[1]))
			}
		}
	}
	return changes
}

// whereabouts says where two versions of a process are and what they are sending, so that what differs reads otherwise.
func whereabouts(procs [2]*awn.Proc) (texts [2]string) {
	var messages, dests [2]value.Value
	for i, p := range procs {
		if p.Sending != nil {
			messages[i], dests[i] = p.Sending.Msg, p.Sending.Dests
		}
	}
	apartOnOneLine := procs[0].At != procs[1].At && procs[0].At.String() == procs[1].At.String()
	for i, p := range procs {
		texts[i] = fmt.Sprint("at ", p.At)
		if apartOnOneLine {
			texts[i] += fmt.Sprintf(" (column %d)", column(p.At.At))
		}
		if s := p.Sending; s != nil {
			message := debug.Contrast(messages[:]...)[i]
			to := debug.Contrast(dests[:]...)[i]
			texts[i] += fmt.Sprintf(", sending %s to %s for %d to %d more ticks", message, to, s.Left, s.Left+s.Extra)
		}
	}
	return texts
}

func column(at source.Span) int { return at.Start - at.File.Line(at.Line()).Start + 1 }
