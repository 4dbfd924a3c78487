package command

import (
	"fmt"
	"strconv"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/tui/internal/describe"
)

func sourceEntries() []Entry {
	return []Entry{{
		Name: "source", Args: "NAME",
		Summary: "shows a process with its line numbers, or a function, alias, type, constant, view or property with its comment",
		Reply:   `{"text"}`,
		parse:   parseSource,
	}, {
		Name:    "coverage",
		Summary: "counts how often each line was passed on this branch up to the cursor, by all nodes together",
		Reply:   `{"lines": [{"at", "count"}]}`,
		Keys:    []Key{runs("%", "count how often each line was passed", Coverage{})},
		parse:   always(Coverage{}),
	}}
}

// Source shows what a name stands for.
type Source struct {
	Name        string
	Definitions []awn.Definition
}

func parseSource(p *parser) (Command, error) {
	if p.done() {
		return nil, errUsage
	}
	name := p.all()
	definitions, err := describe.Lookup(p.net.Definitions(), name)
	return Source{name, definitions}, err
}

func (s Source) String() string { return line("source", s.Name) }

func (s Source) run(c *call) (Outcome, error) {
	var texts []string
	for _, d := range s.Definitions {
		if process := describe.ProcessOf(c.net, d); process != nil {
			texts = append(texts, numbered(process))
		} else {
			texts = append(texts, describe.Definition(d))
		}
	}
	return answer(Defined{Text{strings.Join(texts, "\n")}, s.Definitions})
}

func numbered(p *awn.Process) string {
	var rows []string
	for _, l := range describe.Source(p) {
		rows = append(rows, fmt.Sprintf("%3.d %s", l.Number, l.Text))
	}
	return strings.Join(rows, "\n")
}

// Defined is the reply to source.
type Defined struct {
	Text
	Definitions []awn.Definition `json:"-"`
}

// Coverage counts how often each line has been passed.
type Coverage struct{}

func (Coverage) String() string { return "coverage" }

func (Coverage) run(c *call) (Outcome, error) {
	coverage, err := c.view.Coverage(c.ctx, func(step int) { c.reportReplay(step, c.view.Cursor()) })
	if err != nil {
		return Outcome{}, err
	}
	reply := Counts{Lines: []LineCount{}}
	for _, line := range coverage.Lines {
		count, _ := coverage.Count(line)
		code := describe.NewCodeLine(line.Process.At.File, line.Process.Lines[line.Number-1]).Code
		reply.Lines = append(reply.Lines, LineCount{At: line.String(), Count: count, Code: code})
	}
	return answer(reply)
}

// Counts is the reply to coverage.
type Counts struct {
	Lines []LineCount `json:"lines"`
}

// A LineCount says how often a line has been passed.
type LineCount struct {
	At    string      `json:"at"`
	Count int         `json:"count"`
	Code  source.Span `json:"-"`
}

// Summary says how many lines have been passed.
func (c Counts) Summary() string {
	passed := 0
	for _, l := range c.Lines {
		if l.Count > 0 {
			passed++
		}
	}
	return fmt.Sprintf("%d of %d lines have been passed", passed, len(c.Lines))
}

func (c Counts) String() string {
	var rows [][]string
	for _, l := range c.Lines {
		rows = append(rows, []string{l.At, strconv.Itoa(l.Count), source.Clip(l.Code.Phrase())})
	}
	return describe.Lines(describe.Table(rows), c.Summary())
}
