package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestManualPage holds the page, which comes from the help, against what shell completion offers.
func TestManualPage(t *testing.T) {
	_, err := os.Stat(filepath.Join(top, "main.go")) // so that go test reuses no result once that has changed
	check(t, err)
	program := buildProgram(t, "-C", top)
	page, err := (&release{version: "1.2.0"}).manualPage(program)
	check(t, err)

	for _, option := range offered(t, program, "-") {
		wantBold(t, between(page, ".SH OPTIONS", ".SH"), option)
	}
	sources := offered(t, program, "console", "")
	for _, name := range sources {
		if !strings.Contains(page, ".B "+roff(name)+"\n") {
			t.Errorf("the page lacks the source %s", name)
		}
	}
	commands := between(page, ".SH COMMANDS", ".SH")
	for _, name := range offered(t, program, "") {
		if slices.Contains(sources, name) {
			continue
		}
		entry := between(commands, `\fBawndb `+name, `\fBawndb `)
		if entry == "" {
			t.Errorf("the page lacks the command %s", name)
		}
		for _, option := range offered(t, program, name, "-") {
			isShared := slices.Contains([]string{"-h", "--help", "--memory"}, option)
			if !isShared {
				wantBold(t, entry, option)
			}
		}
	}

	t.Run("groff", func(t *testing.T) {
		if _, err := exec.LookPath("groff"); err != nil {
			t.Skip(err)
		}
		groff := exec.Command("groff", "-man", "-Tutf8", "-ww", "-z")
		groff.Stdin = strings.NewReader(page)
		warnings, err := groff.CombinedOutput()
		if err != nil || len(warnings) > 0 {
			t.Errorf("%v\n%s", err, warnings)
		}
	})
}

// offered returns the completions of the last of some words. There must be some.
func offered(t *testing.T, program string, words ...string) (names []string) {
	t.Helper()
	reply := run(t, program, slices.Concat([]string{"__complete"}, words)...)
	for line := range strings.Lines(reply) {
		name, _, described := strings.Cut(line, "\t")
		if described {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		t.Fatalf("nothing completes %q", words)
	}
	return names
}

// between returns the text from the first start to the next end, or "" if there is no start.
func between(text, start, end string) string {
	_, text, _ = strings.Cut(text, start)
	text, _, _ = strings.Cut(text, end)
	return text
}

func wantBold(t *testing.T, text, name string) {
	t.Helper()
	if !strings.Contains(text, `\fB`+roff(name)+`\fR`) {
		t.Errorf("the page lacks %s in:\n%s", name, text)
	}
}
