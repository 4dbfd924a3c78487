package console

import (
	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
	"awndb/tui/internal/describe"
)

// Title names a move for people: its node, its kind and its line.
func Title(net *awn.Network, move awn.Move) string { return describe.Move(net, move) }

// Label says what an enabled move is about, and whether it has options.
func (c *Console) Label(move awn.Move) (text string) { return describe.Label(c.view(), move) }

// Page returns the options of an enabled move from the kth on.
func (c *Console) Page(move awn.Move, k int) (Page, error) {
	page, err := describe.Options(c.view(), move, k)
	return newPage(page), err
}

// Did says what step n of the current branch did.
func (c *Console) Did(n int) (string, error) { return describe.Did(c.view(), n) }

// About says how a branch parts from its parent, and how far it goes.
func (c *Console) About(b *history.Branch) string { return describe.Branch(c.Net, b) }

// Status describes a stop, with the present value of what it watches.
func (c *Console) Status(s debug.Stop) string { return describe.Stop(c.view(), s) }

// Verdict says in short how a property fares: ✓, ✗ or a score such as 4/6.
func (c *Console) Verdict(p awn.Property) (holds bool, score string) {
	v := describe.Judge(c.Machine(), p)
	return v.Holds, v.Score
}

// A SourceLine is a line of a process's text. Its Number is 0 if it has none.
type SourceLine struct {
	Number int
	Text   string
}

// Source returns the lines of a process.
func Source(p *awn.Process) (text []SourceLine) {
	for _, line := range describe.Source(p) {
		text = append(text, SourceLine(line))
	}
	return text
}
