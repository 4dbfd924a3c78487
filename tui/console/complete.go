package console

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"awndb/scenarios"
	"awndb/snapshots"
)

// Complete returns the ways to finish the last word of a line, and the rest of the line before it.
func (c *Console) Complete(line string) (before string, words []string) {
	name, rest, spaced := strings.Cut(strings.TrimLeft(line, " "), " ")
	if !spaced {
		return strings.TrimSuffix(line, name), matching(name, commandNames())
	}
	command, err := find(name)
	if err != nil {
		return line, nil
	}
	if strings.Contains(command.args, "FILE") && (command.Name() != "export" || strings.Contains(rest, " ")) {
		if command.Name() == "export" {
			_, rest, _ = strings.Cut(rest, " ")
			for leadingNarrowing.MatchString(rest) {
				rest = rest[len(leadingNarrowing.FindString(rest)):]
			}
		}
		return line[:len(line)-len(rest)], matching(rest, files(rest, command.Name() == "load"))
	}
	start := strings.LastIndex(line, " ") + 1
	switch {
	case strings.Count(line, `"`)%2 == 1:
		start = strings.LastIndex(line, `"`)
	case !strings.Contains(command.args, "EXPR"):
	case strings.Contains(command.args, "NODE") && strings.ContainsAny(line[start:], ".:") && len(matching(line[start:], c.nodeWords())) > 0:
		return line[:start], matching(line[start:], c.nodeWords()) // the start of an address, not of an expression
	default:
		start = len(strings.TrimRightFunc(line, func(r rune) bool { return r == '_' || r == '\'' || unicode.IsLetter(r) || unicode.IsDigit(r) }))
	}
	return line[:start], matching(line[start:], c.candidates(command, line[:start]))
}

// quoted returns a name as one word of a command.
func quoted(name string) string {
	if strings.ContainsAny(name, ` ",()[]{}`) {
		return strconv.Quote(name)
	}
	return name
}

func (c *Console) nodeWords() (words []string) {
	for _, name := range c.Net.Nodes {
		words = append(words, quoted(name))
	}
	return words
}

func commandNames() (names []string) {
	for _, c := range Commands() {
		names = append(names, c.Name())
	}
	return names
}

// candidates goes by the words in the command's usage.
func (c *Console) candidates(command Command, before string) (words []string) {
	if strings.HasSuffix(before, ".") {
		return c.variables()
	}
	wants := func(what ...string) bool {
		return slices.ContainsFunc(what, func(w string) bool { return strings.Contains(command.args, w) })
	}
	for _, word := range strings.FieldsFunc(command.args, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if word == strings.ToLower(word) {
			words = append(words, word)
		}
	}
	if wants("EXPR") {
		for node := range c.Net.Nodes {
			words = append(words, c.Net.Addr(node).String())
		}
	} else if wants("NODE") {
		words = append(words, c.nodeWords()...)
	}
	for _, p := range c.Net.Processes {
		if wants("PROCESS") {
			words = append(words, p.Name+":"[:strings.Count(command.args, ":")])
		}
	}
	for _, m := range c.Marks {
		if wants("MARK") {
			words = append(words, quoted(m.Name))
		}
	}
	for _, p := range c.Net.Properties {
		if wants("PROPERTY", "EXPR") {
			words = append(words, p.Name)
		}
	}
	if wants("EXPR") {
		words = append(words, c.Net.Names()...)
	} else if wants("COMMAND") {
		words = commandNames()
	}
	return words
}

func files(prefix string, builtins bool) (names []string) {
	dir, base := filepath.Split(prefix)
	entries, _ := os.ReadDir(expandHome(dir) + ".") // with an error, there is nothing to offer
	for _, e := range entries {
		if strings.HasPrefix(e.Name(), ".") && base == "" {
			continue
		} else if names = append(names, dir+e.Name()); e.IsDir() {
			names[len(names)-1] += "/"
		}
	}
	if builtins {
		for _, b := range slices.Concat(scenarios.Builtins(), snapshots.Examples()) {
			names = append(names, b.Name)
		}
	}
	return names
}

// matching returns the words that start with a prefix or, if none does, with a quotation mark and the prefix.
func matching(prefix string, words []string) []string {
	if !slices.ContainsFunc(words, func(w string) bool { return strings.HasPrefix(w, prefix) }) {
		prefix = `"` + prefix
	}
	words = slices.DeleteFunc(words, func(w string) bool { return !strings.HasPrefix(w, prefix) })
	slices.Sort(words)
	return slices.Compact(words)
}
