package command

import (
	"strings"

	"awndb/tui/internal/session"
)

// A Key runs a command from the screen, or opens the prompt on the start of one.
type Key struct {
	Name string // such as "t", "left" or "ctrl+r"; several have spaces between them
	Help string

	// One of these is set. Each is given the session and the selected node.
	Runs func(session.View, Node) Command
	Asks func(session.View, Node) Draft
}

// A Draft is a line for the user to finish.
type Draft struct {
	Start string
	Offer string // follows Start, until the user types something else
	End   string // stands after the cursor; only without an Offer
}

// runs returns a key that always runs the same command.
func runs(name, help string, c Command) Key {
	return Key{Name: name, Help: help, Runs: func(session.View, Node) Command { return c }}
}

// asks returns a key that opens the prompt on the start of a line, in which NODE stands for the selected node.
func asks(name, help, start string) Key {
	return Key{Name: name, Help: help, Asks: func(_ session.View, selected Node) Draft {
		return Draft{Start: strings.Replace(start, "NODE", selected.String(), 1)}
	}}
}
