package command

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"awndb/awn/source"
)

// An Entry is a row of the table of commands, which serves parsing, completion, help,
// the screen's keys and the reference in the docs.
type Entry struct {
	Name    string
	Aliases []string
	Args    string // for help; completion goes by its words, such as NODE and EXPR
	Summary string
	Reply   string // in JSON
	Keys    []Key

	// parse reads the arguments. Any that it leaves are an error.
	parse func(*parser) (Command, error)

	// complete, unless it is nil, returns the last part of the arguments with the
	// ways to finish it. If it is not ok, completion goes by Args after all.
	complete func(args string) (last string, ways []string, ok bool)
}

// Usage says how the command is written.
func (e Entry) Usage() string { return strings.TrimSpace(e.Name + " " + e.Args) }

// position is the Reply of an entry whose command answers with a Position.
const position = "position"

// always is the parser of a command that has no arguments.
func always(c Command) func(*parser) (Command, error) {
	return func(*parser) (Command, error) { return c, nil }
}

// A Group is some entries under a heading.
type Group struct {
	Title   string
	Entries []Entry
}

// The titles of the groups.
const (
	Stepping  = "Stepping"
	Looking   = "Looking"
	Debugging = "Debugging"
	Branching = "Branches"
	Asking    = "Asking"
	Files     = "Files"
)

// Groups returns the table.
func Groups() []Group {
	return []Group{
		{Stepping, slices.Concat(transitionEntries(), runningEntries(), outsideEntries(), travelEntries())},
		{Looking, slices.Concat(lookingEntries(), sourceEntries(), historyEntries(), traceEntries(), viewEntries())},
		{Debugging, slices.Concat(nextEntries(), stopEntries(), continueEntries(), whyEntries(), originEntries())},
		{Branching, slices.Concat(branchEntries(), markEntries(), diffEntries())},
		{Asking, slices.Concat(propertyEntries(), searchEntries())},
		{Files, slices.Concat(fileEntries(), exportEntries(), helpEntries())},
	}
}

// flatTable is what Entries returns. It is made on first use, since its commands refer back to it.
var flatTable struct {
	once    sync.Once
	entries []Entry
}

// Entries returns the table without its headings. It must not be changed.
func Entries() []Entry {
	flatTable.once.Do(func() {
		for _, g := range Groups() {
			flatTable.entries = append(flatTable.entries, g.Entries...)
		}
	})
	return flatTable.entries
}

func entryNames() (names []string) {
	for _, e := range Entries() {
		names = append(names, e.Name)
	}
	return names
}

// Lookup finds an entry by its name or an alias.
func Lookup(name string) (Entry, error) {
	lower := strings.ToLower(name)
	for _, e := range Entries() {
		if e.Name == lower || slices.Contains(e.Aliases, lower) {
			return e, nil
		}
	}
	hint := cmp.Or(source.Suggest(name, slices.Values(entryNames())), "; help lists them")
	return Entry{}, fmt.Errorf("there is no command %q%s", source.Clip(name), hint)
}
