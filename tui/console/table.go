package console

import (
	"strings"

	"awndb/tui/internal/command"
)

// A Command is a row of the table of commands.
type Command struct{ entry command.Entry }

// Name returns the command's full name.
func (c Command) Name() string { return c.entry.Name }

// Usage says how the command is written.
func (c Command) Usage() string { return c.entry.Usage() }

// Summary says what it does.
func (c Command) Summary() string { return c.entry.Summary }

// Commands returns the table.
func Commands() (all []Command) {
	for _, e := range command.Entries() {
		all = append(all, Command{e})
	}
	return all
}

// Help lists all commands.
func Help() string { return command.Overview() }

// Name returns the full name of the command on a line, or "".
func Name(line string) string {
	word, _, _ := strings.Cut(strings.TrimSpace(line), " ")
	entry, _ := command.Lookup(word) // with an error, it has no name
	return entry.Name
}
