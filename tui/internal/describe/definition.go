package describe

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
)

// otherSpellings has the names that the language takes for Greek letters.
var otherSpellings = map[string]string{"sigma": "σ", "Gamma": "Γ", "gamma": "Γ", "σ": "sigma", "Γ": "Gamma"}

// OtherSpelling returns the other name of a Greek letter, or "".
func OtherSpelling(name string) string { return otherSpellings[name] }

// Lookup returns the definitions that have a name.
func Lookup(all []awn.Definition, name string) ([]awn.Definition, error) {
	var names []string
	for _, spelling := range []string{name, otherSpellings[name]} {
		found := slices.DeleteFunc(slices.Clone(all), func(d awn.Definition) bool { return d.Name != spelling })
		if len(found) > 0 {
			return found, nil
		}
	}
	for _, d := range all {
		names = append(names, d.Name)
	}
	return nil, fmt.Errorf("the model defines no %s%s", source.Clip(name), source.Suggest(name, slices.Values(names)))
}

// ProcessOf returns the process that a definition is of, or nil.
func ProcessOf(net *awn.Network, d awn.Definition) *awn.Process {
	process, err := net.Process(d.Name)
	if err != nil || len(d.Parts) == 0 || d.Parts[0] != process.At {
		return nil
	}
	return process
}

// DefinitionTitle says what a definition is of, and where it is.
func DefinitionTitle(d awn.Definition) string {
	title := d.Name + ", " + withArticle(d.Kind)
	if len(d.Parts) == 0 {
		return title
	}
	at := d.Parts[0]
	return source.Printable(fmt.Sprintf("%s, in %s:%d", title, filepath.Base(at.File.Name), at.Line()))
}

func withArticle(noun string) string {
	if strings.ContainsAny(noun[:1], "aeiou") {
		return "an " + noun
	}
	return "a " + noun
}

// A CodeLine is a line of a model's file.
type CodeLine struct {
	Indent int         // in cells, from the left edge of what it belongs to
	Code   source.Span // without the indentation
}

// NewCodeLine returns line n of a file.
func NewCodeLine(file *source.File, n int) CodeLine {
	code := file.Line(n)
	text := expandTabs(code.Text())
	code.Start = code.End - len(strings.TrimLeft(code.Text(), " \t"))
	return CodeLine{Indent: len(text) - len(strings.TrimLeft(text, " \t")), Code: code}
}

func (l CodeLine) String() string {
	return strings.TrimRight(strings.Repeat(" ", l.Indent)+source.Printable(l.Code.Text()), " ")
}

// DefinitionLines returns the lines that a definition takes up.
func DefinitionLines(d awn.Definition) (lines []CodeLine) {
	margin := -1
	for _, part := range d.Parts {
		for n := part.Line(); n <= part.File.At(part.End).Line(); n++ {
			line := NewCodeLine(part.File, n)
			if len(lines) > 0 && lines[len(lines)-1] == line { // two parts share it
				continue
			}
			lines = append(lines, line)
			if line.Code.Text() != "" && (margin < 0 || line.Indent < margin) {
				margin = line.Indent
			}
		}
	}
	for i := range lines {
		lines[i].Indent = max(0, lines[i].Indent-margin)
	}
	return lines
}

// Definition writes a definition under its title.
func Definition(d awn.Definition) string {
	text := DefinitionTitle(d)
	for _, line := range DefinitionLines(d) {
		text += "\n" + strings.TrimRight("    "+line.String(), " ")
	}
	return Lines(text, d.Remark)
}
