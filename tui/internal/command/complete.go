package command

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"awndb/awn"
	"awndb/scenarios"
	"awndb/snapshots"
	"awndb/tui/internal/session"
)

// Complete returns the ways to finish the last word of a line, and the rest of the line before it.
func Complete(s session.View, text string) (before string, words []string) {
	name, args, spaced := strings.Cut(strings.TrimLeft(text, " "), " ")
	if !spaced {
		return strings.TrimSuffix(text, name), matching(name, entryNames())
	}
	entry, err := Lookup(name)
	if err != nil {
		return text, nil
	}
	if entry.complete != nil {
		if last, ways, ok := entry.complete(args); ok {
			return strings.TrimSuffix(text, last), matching(last, ways)
		}
	}
	start := strings.LastIndex(text, " ") + 1
	switch {
	case strings.Count(text, `"`)%2 == 1:
		start = strings.LastIndex(text, `"`)
	case !entry.wants("EXPR"):
	case entry.wants("NODE") && beginsAddress(s.Net, text[start:]):
		return text[:start], matching(text[start:], nodeWords(s.Net))
	default:
		start = len(strings.TrimRightFunc(text, inName))
	}
	if strings.HasSuffix(text[:start], ".") {
		return text[:start], matching(text[start:], variableNames(s.Net))
	}
	return text[:start], matching(text[start:], entry.candidates(s))
}

func (e Entry) wants(word string) bool { return strings.Contains(e.Args, word) }

func inName(r rune) bool { return r == '_' || r == '\'' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// beginsAddress reports whether a word such as 10.0 is the start of a node's name, and not of an expression.
func beginsAddress(net *awn.Network, word string) bool {
	return strings.ContainsAny(word, ".:") && len(matching(word, nodeWords(net))) > 0
}

func nodeWords(net *awn.Network) (words []string) {
	for _, name := range net.Nodes {
		words = append(words, quoted(name))
	}
	return words
}

// candidates goes by the entry's Args: a word in small letters stands for itself, and one in capitals for a kind.
func (e Entry) candidates(s session.View) (words []string) {
	if e.wants("COMMAND") {
		return entryNames()
	}
	for word := range strings.FieldsFuncSeq(e.Args, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if word == strings.ToLower(word) {
			words = append(words, word)
		}
	}
	if e.wants("EXPR") {
		words = append(words, s.Net.Names()...)
		words = append(words, "quiet")
		for node := range s.Net.Nodes {
			words = append(words, s.Net.Addr(node).String())
		}
	} else if e.wants("NODE") {
		words = append(words, nodeWords(s.Net)...)
	}
	if e.wants("PROCESS") {
		for _, p := range s.Net.Processes {
			words = append(words, p.Name+when(e.wants("PROCESS:"), ":"))
		}
	}
	if e.Args == "NAME" {
		for _, d := range s.Net.Definitions() {
			words = append(words, d.Name)
		}
	}
	if e.wants("PANE") {
		words = append(words, Panes...)
	}
	if e.wants("MARK") {
		for _, m := range s.Marks() {
			words = append(words, quoted(m.Name))
		}
	}
	if e.wants("PROPERTY") || e.wants("EXPR") {
		for _, p := range s.Net.Properties {
			words = append(words, p.Name)
		}
	}
	return words
}

func completeFile(path string) (last string, ways []string, ok bool) {
	dir, base := filepath.Split(path)
	entries, _ := os.ReadDir(ExpandHome(dir) + ".") // with an error, there is nothing to offer
	for _, e := range entries {
		hidden := strings.HasPrefix(e.Name(), ".") && base == ""
		if !hidden {
			ways = append(ways, dir+e.Name()+when(e.IsDir(), "/"))
		}
	}
	return path, ways, true
}

// completeSource offers what is built in beside the files.
func completeSource(name string) (last string, ways []string, ok bool) {
	_, ways, _ = completeFile(name)
	for _, b := range slices.Concat(scenarios.Builtins(), snapshots.Examples()) {
		ways = append(ways, b.Name)
	}
	return name, ways, true
}

// completeExport offers files after the first word, and after any that choose a part.
func completeExport(args string) (last string, ways []string, ok bool) {
	_, rest, ok := strings.Cut(args, " ")
	if !ok {
		return "", nil, false
	}
	for leadingNarrowing.MatchString(rest) {
		rest = rest[len(leadingNarrowing.FindString(rest)):]
	}
	return completeFile(rest)
}

// matching returns the words that start with a prefix or, if none does, with a quotation mark and the prefix.
func matching(prefix string, words []string) []string {
	fits := func(word string) bool { return strings.HasPrefix(word, prefix) }
	if !slices.ContainsFunc(words, fits) {
		prefix = `"` + prefix
	}
	words = slices.DeleteFunc(words, func(word string) bool { return !fits(word) })
	slices.Sort(words)
	return slices.Compact(words)
}
