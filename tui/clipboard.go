package tui

import (
	"io"
	"os"
	"strings"

	"github.com/atotto/clipboard"
	"github.com/charmbracelet/x/ansi"

	"awndb/awn/source"
)

// copySelected copies the text that is open, or else all of the selected row.
func (a *app) copySelected() {
	const most = 750_000 // bytes; terminals drop a sequence of more than a million
	p := a.active()
	var text string
	if whole := p.window.List().Text; whole != nil {
		text = whole()
	} else {
		text = rowText(p)
	}
	text = strings.TrimRight(text, "\n")
	switch {
	case text == "":
		a.tell("There is nothing here to copy.")
	case len(text) > most:
		a.tell("This is too long for a terminal to copy; awndb console prints it.")
	default:
		a.copy(text)
		a.tell("copied " + source.Count(1+strings.Count(text, "\n"), "line") + ", if the terminal allows it")
	}
}

// copyThrough returns a function that asks a terminal to put a text on its clipboard, which works over
// SSH too. Some terminals refuse that, so on the user's own machine it also tries the system's tools.
func copyThrough(terminal io.Writer) func(text string) {
	return func(text string) {
		request := ansi.SetSystemClipboard(text)
		if os.Getenv("TMUX") != "" { // it takes one form or the other, as it is configured
			request += ansi.TmuxPassthrough(request)
		}
		_, _ = io.WriteString(terminal, request) // a terminal that is gone ends the program anyway
		if os.Getenv("SSH_CONNECTION") == "" && os.Getenv("SSH_TTY") == "" {
			go clipboard.WriteAll(text) // there may be no such tool
		}
	}
}
