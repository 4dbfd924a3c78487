// Package export writes a session for other programs.
package export

import (
	"bufio"
	"io"
	"math"
	"regexp"

	"awndb/tui/internal/describe"
	"awndb/tui/internal/session"
)

// A Format is a kind of export.
type Format struct {
	Name, Extension string
	Start           *regexp.Regexp // how its text begins
	Timed           bool           // it is about a run, and not one state
	Limit           int            // the characters that its readers take, or 0
	write           func(*sheet)
}

// Formats lists the kinds of export.
var Formats = []*Format{
	{Name: "mermaid", Extension: ".mmd", Start: regexp.MustCompile(`^sequenceDiagram\n`), Timed: true, Limit: 50_000, write: mermaid},
	{Name: "dot", Extension: ".dot", Start: regexp.MustCompile(`^digraph awndb \{\n`), write: dot},
	{Name: "jsonl", Extension: ".jsonl", Start: regexp.MustCompile(`^\{"step":\d+,"time":\d+,"kind":`), Timed: true, write: jsonl},
}

// A Part is the times, both included, and the nodes that an export is about.
type Part struct {
	From, To int
	Nodes    map[int]bool // nil for all
}

// Whole is the part that leaves nothing out.
var Whole = Part{To: math.MaxInt}

// Timed reports whether some times are left out.
func (p Part) Timed() bool { return p.From != Whole.From || p.To != Whole.To }

func (p Part) during(time int) bool { return p.From <= time && time <= p.To }

func (p Part) has(node int) bool { return p.Nodes == nil || p.Nodes[node] }

// A sheet is an export that is being written.
type sheet struct {
	out     *bufio.Writer // it keeps the first error
	session session.View
	part    Part
	faults  []describe.Fault // the first of each view that could not be shown
}

// Write writes the export. If a view of the model fails, the export goes without it, and a fault says why.
func (f *Format) Write(w io.Writer, s session.View, part Part) ([]describe.Fault, error) {
	sh := &sheet{out: bufio.NewWriter(w), session: s, part: part}
	f.write(sh)
	return sh.faults, sh.out.Flush()
}
