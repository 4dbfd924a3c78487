package console

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"

	"awndb/snapshots"
	"awndb/tui/internal/command"
)

var update = flag.Bool("update", false, "rewrite the transcripts, the docs' sessions and reference, and the example snapshots")

// TestTranscripts plays each file in testdata; see [player]. The files that a
// transcript needs follow it, as in a txtar archive.
func TestTranscripts(t *testing.T) {
	eachFile(t, "testdata/*.txt", func(t *testing.T, path, text string) {
		archive := txtar.Parse([]byte(text))
		for _, f := range archive.Files {
			write(t, f.Name, string(f.Data))
		}
		archive.Comment = []byte(new(player).play(t, string(archive.Comment)))
		golden(t, path, string(txtar.Format(archive)))
	})
}

// A player runs transcripts, in which
//
//	$ awndb console [--json] SOURCE [--model FILE]
//
// opens a session, a line that starts with the prompt is a command, and blank
// lines and those that start with "# " are comments. All else is what came back.
type player struct {
	*Console
	json bool
}

// play returns a transcript with the replies that its commands get now.
func (p *player) play(t *testing.T, transcript string) string {
	var out strings.Builder
	for line := range strings.Lines(transcript) {
		if source, ok := strings.CutPrefix(line, "$ awndb console "); ok {
			source, p.json = strings.CutPrefix(strings.TrimSpace(source), "--json ")
			p.Console = open(t, source)
			out.WriteString(line)
			if warnings := p.Net.Warnings(); len(warnings) > 0 {
				out.WriteString(warnings.String() + "\n")
			}
		} else if command, ok := strings.CutPrefix(line, "(awndb) "); ok {
			out.WriteString(line + p.ask(t, command))
		} else if line == "\n" || strings.HasPrefix(line, "# ") {
			out.WriteString(line)
		}
	}
	return out.String()
}

// ask returns what a script sees of a command, and checks that one that fails changes nothing.
func (p *player) ask(t *testing.T, line string) string {
	var out, errs strings.Builder
	checkRoundTrip(t, p.Console, line)
	before := fingerprint(p.Console)
	err := p.Serve(t.Context(), Dialogue{In: strings.NewReader(line), Out: &out, Err: &errs, JSON: p.json})
	if err != nil {
		if after := fingerprint(p.Console); err != ErrFailed || after != before {
			t.Errorf("%s: %v; the session was\n%s\nand is\n%s", line, err, before, after)
		}
	}
	text := out.String() + strings.Replace(errs.String(), "line 1: ", "error: ", 1)
	if strings.Contains(text, "internal error") || p.json && strings.Count(out.String(), "\n") != 1 {
		t.Errorf("%s: the reply is %q", line, text)
	}
	for strings.Contains(text, "\n\n") { // or it would read as a comment
		text = strings.ReplaceAll(text, "\n\n", "\n")
	}
	return text
}

// checkRoundTrip checks that the command on a line, if there is one, writes itself as a line for the same.
func checkRoundTrip(t *testing.T, c *Console, line string) {
	cmd, err := command.Parse(c.view(), line)
	if err != nil || cmd == nil {
		return
	}
	again, err := command.Parse(c.view(), cmd.String())
	if err != nil || fmt.Sprintf("%T %[1]s", again) != fmt.Sprintf("%T %[1]s", cmd) {
		t.Errorf("%s writes itself as %q, which is read as %v, %v", line, cmd, again, err)
	}
}

// fingerprint spells out all that a command can change.
func fingerprint(c *Console) string {
	text := fmt.Sprintln(c.Scenario.Name, c.Branch().ID, c.Cursor(), c.Net.Digest(c.Machine().Freeze()))
	text += fmt.Sprintln(c.Marks, c.Stops, c.LastID, c.Policy, c.Selected)
	for _, b := range c.Branches() {
		text += c.About(b) + "\n"
	}
	return text
}

func open(t testing.TB, source string) *Console {
	t.Helper()
	source, model, _ := strings.Cut(source, " --model ")
	w, err := snapshots.Open(context.Background(), source, snapshots.Options{Model: model})
	if err != nil {
		t.Fatal(err)
	} else if w.Warning != "" {
		t.Fatal(w.Warning)
	}
	return New(w)
}

// run runs commands that must succeed, and returns the last reply.
func run(t *testing.T, c *Console, commands ...string) (reply Reply) {
	t.Helper()
	for _, command := range commands {
		var err error
		reply, err = c.Run(t.Context(), command)
		if err != nil {
			t.Fatalf("%s: %v", command, err)
		}
	}
	return reply
}

// eachFile runs a subtest for each file that matches, in an empty directory.
func eachFile(t *testing.T, pattern string, test func(t *testing.T, path, text string)) {
	pattern, _ = filepath.Abs(pattern)
	paths, _ := filepath.Glob(pattern)
	if paths == nil {
		t.Fatalf("nothing matches %s", pattern)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Chdir(t.TempDir())
			test(t, path, read(t, path))
		})
	}
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// golden checks that a file holds a text or, with -update, makes it so.
func golden(t *testing.T, path, got string) {
	t.Helper()
	if *update {
		write(t, path, got)
		return
	}
	if difference := diff.Diff("file", []byte(read(t, path)), "now", []byte(got)); difference != nil {
		t.Errorf("%s is stale; if the change is meant, run go test ./tui/console -update\n%.4000s", path, difference)
	}
}

func TestTranscriptsUseEveryCommand(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	type use struct {
		command string
		json    bool
	}
	used := map[use]bool{}
	json := false
	for _, path := range paths {
		for line := range strings.Lines(read(t, path)) {
			words := strings.Fields(line)
			switch {
			case strings.HasPrefix(line, "$ "):
				json = strings.Contains(line, "--json")
			case len(words) > 1 && words[0] == "(awndb)":
				used[use{words[1], json}] = true
			}
		}
	}
	for _, c := range Commands() {
		if name := c.Name(); !used[use{name, false}] || !used[use{name, true}] {
			t.Errorf("%s needs a transcript in text and one in JSON", name)
		}
	}
}
