package console

import (
	"context"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"awndb/awn/debug"
	"awndb/snapshots"
	"awndb/tui/internal/command"
)

// A budget is a context that ends once it has been asked so many times, which long work does at every step.
type budget struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func (b *budget) Err() error {
	if b.left.Add(-1) < 0 {
		b.cancel()
	}
	return b.Context.Err()
}

// FuzzCommands runs a few lines in a session that has something for every command to work on.
func FuzzCommands(f *testing.F) {
	seedFromTranscripts(f)
	works := map[bool]*snapshots.Work{false: open(f, "figure2").Work, true: open(f, "discovery").Work}
	f.Chdir(f.TempDir())
	f.Fuzz(func(t *testing.T, script string, other bool) {
		w := *works[other]
		w.Session = debug.New(w.Net)
		c := New(&w)
		run(t, c, "tick 4", "mark m", "back 9", "disconnect A B", "watch time / 9", "step 9")
		for _, line := range strings.SplitN(script, "\n", 8) {
			tryLine(t, c, line)
		}
	})
}

// seedFromTranscripts adds the first few uses of each command.
func seedFromTranscripts(f *testing.F) {
	const few = 4
	paths, _ := filepath.Glob("testdata/*.txt")
	seen := map[string]int{}
	for _, path := range paths {
		for line := range strings.Lines(read(f, path)) {
			typed, isCommand := strings.CutPrefix(line, "(awndb) ")
			if !isCommand {
				continue
			}
			name := strings.Fields(typed)[0]
			seen[name]++
			if seen[name] <= few {
				f.Add(typed, seen[name] == few)
			}
		}
	}
}

// tryLine checks that a line fails cleanly or has a reply, and that it can be completed.
func tryLine(t *testing.T, c *Console, line string) {
	name, rest, _ := strings.Cut(strings.Join(strings.Fields(line), " "), " ")
	entry, _ := command.Lookup(name) // with an error, it has no arguments
	if strings.Contains(entry.Args, "FILE") && !plainNames(rest) {
		return
	}
	before := fingerprint(c)
	limit := &budget{}
	limit.Context, limit.cancel = context.WithCancel(t.Context())
	limit.left.Store(2000)
	reply, err := c.Run(limit, line)
	limit.cancel()

	if err != nil && (strings.Contains(err.Error(), "internal error, please") || fingerprint(c) != before) {
		t.Fatalf("%q: %v; the session was\n%s\nand is\n%s", line, err, before, fingerprint(c))
	}
	saysNothing := reply != nil && reply.String() == "" && entry.Name != "export"
	if _, err := json.Marshal(reply); err != nil || saysNothing {
		t.Fatalf("%q: the reply is %q; as JSON: %v", line, reply, err)
	}
	if start, words := c.Complete(line); !strings.HasPrefix(line, start) || slices.Contains(words, "") {
		t.Fatalf("%q completes to %q and %q", line, start, words)
	}
}

// plainNames reports whether a text can name nothing outside the working directory, and no large network.
func plainNames(text string) bool {
	return !strings.ContainsAny(text, `/\~:`) && !strings.Contains(text, "..")
}
