package tui

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"
)

// lineEnd stands in the prompt for the end of a pasted line.
const lineEnd = "⏎"

func commandLines(text string) []string {
	isBlank := func(line string) bool { return strings.TrimSpace(line) == "" }
	return slices.DeleteFunc(strings.Split(text, lineEnd), isBlank)
}

// ask opens the prompt for a command.
func (a *app) ask(draft command.Draft) {
	p := &prompt{kind: commands, label: ":", accept: a.enter, offered: draft.Offer}
	p.changed = func(text string) { p.help = commandHelp(text) }
	a.open(p)
	p.set(draft.Start + draft.Offer + draft.End)
	p.input.SetCursor(utf8.RuneCountInString(draft.Start + draft.Offer))
}

// commandHelp says how to go on with what has been typed.
func commandHelp(text string) string {
	if n := len(commandLines(text)); n > 1 {
		return fmt.Sprintf("%d commands; enter runs them in turn, up to the first that fails · esc cancels", n)
	}
	if name, _, finished := strings.Cut(strings.TrimLeft(text, " "), " "); finished {
		if entry, err := command.Lookup(name); err == nil {
			return entry.Usage() + " · " + entry.Summary
		}
	}
	return "tab completes · ↑ recalls · help lists the commands · esc cancels"
}

// enter runs what has been typed, and keeps it to be recalled.
func (a *app) enter(text string) {
	lines := commandLines(text)
	if len(lines) == 0 {
		return
	}
	a.typed = slices.DeleteFunc(a.typed, func(old string) bool { return old == text })
	a.typed = append(a.typed, text)
	a.runScript(lines)
}

// recall goes further back among the commands that have been typed.
func (a *app) recall(back int) {
	p := a.prompt
	p.recalled = canvas.Clamp(p.recalled+back, 0, len(a.typed))
	if p.recalled == 0 {
		p.set("")
	} else {
		p.set(a.typed[len(a.typed)-p.recalled])
	}
}

// complete adds what all completions share. Pressed again, it goes through them, which are then the cycle.
func (a *app) complete(cycle []string) {
	const listed = 100
	p := a.prompt
	if cycle != nil {
		choices := p.help
		p.set(cycle[0])
		p.help = choices
		p.cycle = append(cycle[1:], cycle[0])
		return
	}

	before, words := command.Complete(a.scene.Session, p.input.Value())
	switch {
	case len(words) == 0:
		p.help = "nothing to complete"
	case len(words) == 1 && before == "": // a command's name, so its arguments come next
		p.set(words[0] + " ")
	case len(words) == 1:
		p.set(before + words[0])
	default:
		p.set(before + commonStart(words))
		p.help = strings.Join(words[:min(len(words), listed)], "  ")
		for _, word := range words {
			p.cycle = append(p.cycle, before+word)
		}
	}
}

// commonStart returns the letters with which all of some sorted words begin.
func commonStart(words []string) string {
	common, last := words[0], words[len(words)-1]
	for !strings.HasPrefix(last, common) {
		common = strings.ToValidUTF8(common[:len(common)-1], "")
	}
	return common
}
