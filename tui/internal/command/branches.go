package command

import (
	"fmt"
	"strconv"

	"awndb/tui/internal/describe"
)

func branchEntries() []Entry {
	return []Entry{{
		Name:    "branches",
		Summary: "lists the branches of the history",
		Reply:   `{"branches": [{"id", "current", "parent", "fork", "steps", "time", "note"}]}`,
		parse:   always(Branches{}),
	}, {
		Name: "switch", Args: "ID",
		Summary: "goes to the end of a branch",
		Reply:   position,
		parse:   parseSwitch,
	}}
}

// Branches lists the branches.
type Branches struct{}

func (Branches) String() string { return "branches" }

func (Branches) run(c *call) (Outcome, error) {
	var reply branchList
	for _, b := range c.view.Branches() {
		r := branchReply{
			ID: b.ID, Current: b == c.view.Branch(), Fork: b.Fork, Steps: b.Len(), Time: b.Time(b.Len()), Note: b.Note,
			text: describe.Branch(c.net, b),
		}
		if b.Parent != nil {
			r.Parent = b.Parent.ID
		}
		reply.Branches = append(reply.Branches, r)
	}
	return answer(reply)
}

type branchReply struct {
	ID      int    `json:"id"`
	Current bool   `json:"current"`
	Parent  int    `json:"parent,omitempty"`
	Fork    int    `json:"fork"`
	Steps   int    `json:"steps"`
	Time    int    `json:"time"`
	Note    string `json:"note,omitempty"`

	text string
}

type branchList struct {
	Branches []branchReply `json:"branches"`
}

func (l branchList) String() string {
	var rows [][]string
	for _, b := range l.Branches {
		rows = append(rows, []string{when(b.Current, "*"), strconv.Itoa(b.ID), b.text})
	}
	return describe.Table(rows)
}

// Switch goes to the end of a branch.
type Switch struct{ ID int }

func parseSwitch(p *parser) (Command, error) {
	id, err := p.number(1)
	return Switch{id}, err
}

func (s Switch) String() string { return fmt.Sprint("switch ", s.ID) }

func (s Switch) run(c *call) (Outcome, error) { return c.jump(AtBranch(s.ID), Ran) }
