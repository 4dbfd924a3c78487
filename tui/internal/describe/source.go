package describe

import (
	"strings"

	"awndb/awn"
	"awndb/awn/source"
)

// A SourceLine is a line of a process's text. Its Number is 0 if it has none.
type SourceLine struct {
	Number int
	Text   string
}

// Source returns the lines of a process.
func Source(p *awn.Process) (text []SourceLine) {
	file := p.At.File
	numbered := 0
	for n := p.At.Line(); n <= file.At(p.At.End).Line(); n++ {
		line := SourceLine{Text: source.Printable(expandTabs(file.Line(n).Text()))}
		if numbered < len(p.Lines) && p.Lines[numbered] == n {
			numbered++
			line.Number = numbered
		}
		text = append(text, line)
	}
	return text
}

// expandTabs puts spaces after each tab, up to the next tab stop.
func expandTabs(line string) string {
	const tabStop = 8
	var out strings.Builder
	column := 0
	for _, r := range line {
		out.WriteRune(r)
		column++
		for r == '\t' && column%tabStop != 0 {
			out.WriteByte(' ')
			column++
		}
	}
	return out.String()
}
