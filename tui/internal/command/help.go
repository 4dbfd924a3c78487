package command

import (
	"fmt"
	"strings"
)

func helpEntries() []Entry {
	return []Entry{{
		Name: "help", Aliases: []string{"?"}, Args: "[COMMAND]",
		Summary: "lists the commands, or explains one",
		Reply:   `{"text"}`,
		parse:   parseHelp,
	}, {
		Name: "quit", Aliases: []string{"q", "exit"},
		Summary: "leaves",
		Reply:   "{}",
		Keys: []Key{
			runs("q", "quit; awndb --resume comes back here", Quit{}),
			runs("ctrl+c", "", Quit{}),
		},
		parse: always(Quit{}),
	}}
}

// Help explains a command or, if About is nil, lists them all.
type Help struct{ About *Entry }

func parseHelp(p *parser) (Command, error) {
	if p.done() {
		return Help{}, nil
	}
	entry, err := Lookup(p.all())
	return Help{&entry}, err
}

func (h Help) String() string {
	if h.About == nil {
		return "help"
	}
	return line("help", h.About.Name)
}

func (h Help) run(*call) (Outcome, error) {
	if h.About == nil {
		return answer(Text{Overview()})
	}
	text := h.About.Usage() + "\n    " + h.About.Summary
	if h.About.Aliases != nil {
		text += "\n    also: " + strings.Join(h.About.Aliases, ", ")
	}
	return answer(Text{text})
}

// Overview lists all commands.
func Overview() string {
	var b strings.Builder
	for _, g := range Groups() {
		fmt.Fprintf(&b, "%s\n", g.Title)
		for _, e := range g.Entries {
			fmt.Fprintf(&b, "  %s\n      %s\n", e.Usage(), e.Summary)
		}
	}
	return strings.TrimSpace(b.String())
}

// Quit leaves.
type Quit struct{}

func (Quit) String() string { return "quit" }

func (Quit) run(*call) (Outcome, error) { return Outcome{Quit: true}, nil }
