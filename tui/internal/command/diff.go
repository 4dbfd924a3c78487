package command

import (
	"fmt"
	"slices"

	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/session"
)

func diffEntries() []Entry {
	return []Entry{{
		Name: "diff", Args: "MARK | STEP | branch ID [end | time T] [full]",
		Summary: "shows how this state differs from that one, with full in whole and with the names of fields; " +
			"a branch means its end, but on the screen its state at this time",
		Reply: `{"changes": [{"node", "process", "var", "from", "to"}], "links", "properties", "control"}`,
		parse: parseDiff,
	}}
}

// Diff shows how the state at the cursor differs from that at a place.
type Diff struct {
	Place Place
	When  Place // for a branch: AtEnd, an AtTime, or nil
	Full  bool  // nothing is cut short
}

func parseDiff(p *parser) (cmd Command, err error) {
	d := Diff{Full: p.full()}
	d.Place, err = p.place()
	if _, isBranch := d.Place.(AtBranch); err != nil || !isBranch {
		return d, err
	}
	switch {
	case p.keyword("end"):
		d.When = AtEnd{}
	case p.keyword("time"):
		time, err := p.number(0)
		d.When = AtTime(time)
		return d, err
	}
	return d, nil
}

func (d Diff) String() string {
	place := d.Place.String()
	if d.When != nil {
		place += " " + d.When.String()
	}
	return line("diff", place, when(d.Full, "full"))
}

// A comparison names two states: one of some branch, and one of the current branch.
type comparison struct {
	branch      *history.Branch
	there, here int
	remark      string
}

func (d Diff) compared(c *call) (comparison, error) {
	b, n, err := d.Place.find(c)
	if err != nil {
		return comparison{}, err
	}
	k := comparison{branch: b, there: n, here: c.view.Cursor()}
	_, isBranch := d.Place.(AtBranch)
	time, timed := d.When.(AtTime)
	switch {
	case timed && int(time) > b.Time(n):
		return k, fmt.Errorf("branch %d ends at time %d", b.ID, b.Time(n))
	case timed:
		k.there = lastAt(b, int(time))
	case isBranch && d.When == nil && c.env.Screen:
		k.synchronize(c.view)
	}
	return k, nil
}

// synchronize compares at the time of the cursor or, if the other branch ends before that, at its last.
func (k *comparison) synchronize(s session.View) {
	other, time := k.branch, s.Now().Time
	ends := other.Time(other.Len())
	k.remark = fmt.Sprintf("both at time %d; diff branch %d end compares with its end", min(time, ends), other.ID)
	switch {
	case ends < time:
		k.here = lastAt(s.Branch(), ends)
		k.remark = fmt.Sprintf("both at time %d, where branch %d ends; diff branch %[2]d end compares that with here", ends, other.ID)
	case k.here <= lastShared(other, s.Branch()):
		k.there = k.here
		k.remark = fmt.Sprintf("the two branches are one up to here; diff branch %d end compares with its end", other.ID)
	default:
		k.there = lastAt(other, time)
	}
}

func (d Diff) run(c *call) (Outcome, error) {
	k, err := d.compared(c)
	if err != nil {
		return Outcome{}, err
	}
	from, err := c.view.State(k.branch, k.there)
	if err != nil {
		return Outcome{}, err
	}
	to, err := c.view.State(c.view.Branch(), k.here)
	if err != nil {
		return Outcome{}, err
	}

	changes := debug.Changes(c.net, from, to)
	control := controlChanges(c.net, from, to)
	reply := Difference{
		Changes:    []change{},
		Links:      debug.LinkChanges(c.net, from, to),
		Properties: verdictChanges(c.net, from, to),
		full:       d.Full,
	}
	for _, ch := range changes {
		reply.Changes = append(reply.Changes, change{c.net.Nodes[ch.Node], ch.Proc, ch.Var.Name, ch.Old, ch.New})
	}
	for _, entry := range control {
		reply.Control = append(reply.Control, entry.Text)
	}

	heading := []string{fmt.Sprintf("from step %d of branch %d (time %d) to step %d of branch %d (time %d):",
		k.there, k.branch.ID, from.Time, k.here, c.view.Branch().ID, to.Time)}
	if k.remark != "" {
		heading = []string{k.remark, heading[0]}
	}
	for _, text := range slices.Concat(heading, reply.Properties, reply.Links) {
		reply.Entries = append(reply.Entries, describe.Entry{Text: text})
	}
	reply.Entries = slices.Concat(reply.Entries, variableChanges(c.net, changes, to.Time-from.Time), control)
	return answer(reply)
}

type change struct {
	Node    string      `json:"node"`
	Process int         `json:"process"` // from 0, as in state
	Var     string      `json:"var"`
	From    value.Value `json:"from"`
	To      value.Value `json:"to"`
}

// A Difference is the reply to diff.
type Difference struct {
	Changes    []change `json:"changes"`
	Links      []string `json:"links,omitempty"`
	Properties []string `json:"properties,omitempty"`
	Control    []string `json:"control,omitempty"`

	Entries []describe.Entry `json:"-"` // its lines for people
	full    bool
}

func (d Difference) String() string {
	var lines []string
	for _, entry := range d.Entries {
		if d.full && entry.Full != nil {
			lines = append(lines, entry.Full())
		} else {
			lines = append(lines, entry.Text)
		}
	}
	return describe.Lines(lines...)
}
