package console

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"awndb/tui/internal/command"
)

var fenced = regexp.MustCompile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```$")

// TestDocs follows each page from top to bottom. A block whose opening line names
// a file is written to it or, if it is a diff, applied to it; a console block is a transcript.
func TestDocs(t *testing.T) {
	for _, page := range []string{"aodv", "commands", "scenarios", "search", "tutorial"} {
		eachFile(t, "../../docs/"+page+".md", func(t *testing.T, path, text string) {
			p := new(player)
			text = fenced.ReplaceAllStringFunc(text, func(block string) string {
				parts := fenced.FindStringSubmatch(block)
				kind, file, body := parts[1], parts[2], parts[3]
				switch {
				case kind == "console":
					return "```console\n" + p.play(t, body) + "```"
				case kind == "diff":
					write(t, file, patched(t, read(t, file), body))
				case file != "":
					write(t, file, body)
				}
				return block
			})
			if head, _, ok := strings.Cut(text, generated); ok {
				text = head + generated + reference()
			}
			golden(t, path, text)
		})
	}
}

// patched applies a diff of one piece.
func patched(t *testing.T, text, diff string) string {
	var before, after string
	for line := range strings.Lines(diff) {
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	if strings.Count(text, before) != 1 {
		t.Fatalf("this diff does not apply:\n%s", diff)
	}
	return strings.Replace(text, before, after, 1)
}

const generated = "<!-- The rest is made from the command table by: go test ./tui/console -update -->\n"

func reference() string {
	var b strings.Builder
	code := func(text string) string { return "`" + strings.ReplaceAll(text, "|", `\|`) + "`" }
	for _, g := range command.Groups() {
		fmt.Fprintf(&b, "\n### %s\n\n| Command | Also | What it does | JSON reply |\n|---|---|---|---|\n", g.Title)
		for _, e := range g.Entries {
			var aliases []string
			for _, name := range e.Aliases {
				aliases = append(aliases, code(name))
			}
			reply := e.Reply
			if strings.HasPrefix(reply, "{") {
				reply = code(reply)
			}
			fmt.Fprintf(&b, "| %s | %s | %s | %s |\n", code(e.Usage()), strings.Join(aliases, " "), e.Summary, reply)
		}
	}
	return b.String()
}
