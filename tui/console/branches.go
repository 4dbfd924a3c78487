package console

import (
	"cmp"
	"fmt"
	"sort"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
)

// place takes STEP, MARK, "time T", "branch ID", "start" or "end".
func (c *call) place() (b *history.Branch, n int, err error) {
	if c.rest == "" {
		return nil, 0, errUsage
	}
	b, word := c.Branch(), c.word()
	switch {
	case c.HasMark(word) && c.rest == "":
		mark, marked, _ := c.Mark(word)
		if marked.Owner(mark.Step) != b.Owner(mark.Step) || mark.Step > b.Len() {
			b = marked
		}
		return b, mark.Step, nil
	case word == "start":
	case word == "end":
		n = b.Len()
	case word == "branch":
		if b, err = c.branch(); err == nil {
			n = b.Len()
		}
	case word == "time":
		if n, err = c.number(0); err == nil && n > b.Time(b.Len()) {
			err = fmt.Errorf("this branch ends at time %d", b.Time(b.Len()))
		}
		n = b.Start(n+1) - 1
	case word != "" && strings.Trim(word, "-0123456789") == "":
		if n, err = parseNumber(word, 0); n > b.Len() {
			err = fmt.Errorf("this branch has steps 0 to %d", b.Len())
		}
	default:
		_, _, err = c.Mark(word)
	}
	return b, n, cmp.Or(err, c.end())
}

func (c *call) branch() (*history.Branch, error) {
	id, err := c.number(1)
	if err != nil {
		return nil, err
	} else if id > len(c.Branches()) {
		return nil, fmt.Errorf("there is no branch %d; the last is %d", id, len(c.Branches()))
	}
	return c.Branches()[id-1], nil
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
		rows = append(rows, []string{map[bool]string{true: "*"}[b.Current], strconv.Itoa(b.ID), b.text})
	}
	return table(rows)
}

// About says how a branch parts from its parent, and how far it goes.
func (c *Console) About(b *history.Branch) string {
	extent := fmt.Sprintf("to step %d, time %d", b.Len(), b.Time(b.Len()))
	if b.Parent == nil {
		return extent
	}
	how := b.Note
	if how == "" && b.Len() > b.Fork {
		how = c.otherwise(b, b.Parent, b.Fork+1)
	}
	return strings.TrimPrefix(fmt.Sprintf("%s; from step %d of branch %d %s", how, b.Fork, b.Parent.ID, extent), "; ")
}

// lastShared returns the last state that two branches have in common.
func lastShared(a, b *history.Branch) int {
	return sort.Search(min(a.Len(), b.Len())+1, func(n int) bool { return a.Owner(n) != b.Owner(n) }) - 1
}

// parting says that the command has left the branch on which it began, after state n.
func (c *call) parting(n int) string {
	b := c.Branch()
	text := fmt.Sprintf("now on branch %d", b.ID)
	if b.ID > c.known {
		text = fmt.Sprintf("started the new branch %d", b.ID)
	}
	return fmt.Sprintf("%s, which leaves branch %d after step %d: %s", text, c.began.ID, n, c.otherwise(b, c.began, n+1))
}

// otherwise names step n of a branch, and the option that another branch has there if it makes the same move.
func (c *Console) otherwise(b, other *history.Branch, n int) string {
	step := b.Step(n)
	if other.Len() < n || other.Move(n) != step.Move || step.Kind > awn.Tick {
		return c.title(step) + option(step, debug.Gist(step.Pick))
	}
	rival := other.Step(n)
	picks := debug.Contrast(step.Pick, rival.Pick)
	return c.title(step) + option(step, picks[0]) + ", not" + strings.TrimPrefix(option(rival, picks[1]), " with")
}

// option says what a step picks, given the text of that.
func option(step awn.Step, pick string) string {
	switch {
	case step.Kind == awn.Tick && step.Pick.IsEmpty():
		return " on time"
	case step.Kind == awn.Tick:
		return " delaying " + pick
	case step.Kind < awn.Tick && step.Pick.Defined():
		return " with " + pick
	}
	return ""
}

func (c *call) branches() (Reply, error) {
	var reply branchList
	for _, b := range c.Branches() {
		r := branchReply{ID: b.ID, Current: b == c.Branch(), Fork: b.Fork, Steps: b.Len(), Time: b.Time(b.Len()), Note: b.Note, text: c.About(b)}
		if b.Parent != nil {
			r.Parent = b.Parent.ID
		}
		reply.Branches = append(reply.Branches, r)
	}
	return reply, c.end()
}

func (c *call) switchBranch() (Reply, error) {
	c.rest = "branch " + c.rest
	return c.jump()
}
