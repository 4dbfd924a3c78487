package console

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"awndb/scenarios"
	"awndb/snapshots"
)

// Complete returns the ways to finish the last word of a line, and the rest of the line before it.
func (c *Console) Complete(line string) (before string, words []string) {
	name, rest, spaced := strings.Cut(line, " ")
	if !spaced {
		return "", matching(line, commandNames())
	}
	command, err := find(name)
	if err != nil {
		return line, nil
	}
	if strings.Contains(command.args, "FILE") && (command.Name() != "export" || strings.Contains(rest, " ")) {
		if command.Name() == "export" {
			_, rest, _ = strings.Cut(rest, " ")
		}
		return line[:len(line)-len(rest)], matching(rest, files(rest, command.Name() == "load"))
	}
	start := len(strings.TrimRightFunc(line, func(r rune) bool { return r == '_' || r == '\'' || unicode.IsLetter(r) || unicode.IsDigit(r) }))
	if strings.Count(line, `"`)%2 == 1 {
		start = strings.LastIndex(line, `"`)
	} else if !strings.Contains(command.args, "EXPR") {
		start = strings.LastIndex(line, " ") + 1
	}
	return line[:start], matching(line[start:], c.candidates(command, line[:start]))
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
		for _, v := range c.Net.Vars {
			words = append(words, v.Name)
		}
		return words
	}
	wants := func(what ...string) bool {
		return slices.ContainsFunc(what, func(w string) bool { return strings.Contains(command.args, w) })
	}
	for _, word := range strings.FieldsFunc(command.args, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if word == strings.ToLower(word) {
			words = append(words, word)
		}
	}
	for node := 0; node < len(c.Net.Nodes) && wants("NODE", "EXPR"); node++ {
		if words = append(words, c.Net.Addr(node).String()); !wants("EXPR") && !strings.ContainsAny(c.Net.Nodes[node], ` "`) {
			words[len(words)-1] = c.Net.Nodes[node]
		}
	}
	for _, p := range c.Net.Processes {
		if wants("PROCESS") {
			words = append(words, p.Name+":"[:strings.Count(command.args, ":")])
		}
	}
	for _, m := range c.Marks {
		if wants("MARK") {
			words = append(words, m.Name)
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
	entries, _ := os.ReadDir(filepath.Join(expandHome(dir), ".")) // with an error, there is nothing to offer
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

func matching(prefix string, words []string) []string {
	words = slices.DeleteFunc(words, func(w string) bool { return !strings.HasPrefix(w, prefix) })
	slices.Sort(words)
	return slices.Compact(words)
}
