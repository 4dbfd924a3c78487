package console_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"awndb/awn/memory"
	"awndb/snapshots"
	"awndb/tui/console"
)

type bench struct {
	*testing.B
	*console.Console
}

func benchOn(b *testing.B, source string) bench {
	memory.Prepare()
	w, err := snapshots.Open(b.Context(), source, snapshots.Options{})
	if err != nil {
		b.Fatal(err)
	}
	return bench{b, console.New(w)}
}

func (b bench) do(format string, args ...any) console.Reply {
	reply, err := b.Console.Run(b.Context(), fmt.Sprintf(format, args...))
	position, _ := reply.(console.Position)
	if err != nil || position.GaveUp || position.Warning != "" {
		b.Fatal(reply, err)
	}
	return reply
}

func liveBytes() float64 {
	runtime.GC()
	return float64(memory.Live())
}

func BenchmarkTick(b *testing.B) {
	for _, run := range []struct {
		source string
		ticks  int
	}{{"grid:5x5", 150}, {"grid:5x5", 1500}, {"grid:10x10", 150}} {
		b.Run(fmt.Sprint(run.source, "/", run.ticks), func(b *testing.B) {
			var c bench
			for b.Loop() {
				c = benchOn(b, run.source)
				c.do("tick %d", run.ticks)
			}
			live := liveBytes()
			b.ReportMetric(float64(c.Cursor()), "steps")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*c.Cursor()), "ns/step")
			b.ReportMetric(live/(1<<20), "MiB-kept")
		})
	}
}

// BenchmarkLongRun works on the history of 150 ticks on a 10×10 grid.
func BenchmarkLongRun(b *testing.B) {
	c := benchOn(b, "grid:10x10")
	path := filepath.Join(b.TempDir(), "run.toml")
	c.do("tick 150")
	c.do("save %s", path)
	r := rand.New(rand.NewPCG(1, 2))
	for _, work := range []struct {
		name    string
		command func() string
	}{
		{"save", func() string { return "save " + path }},
		{"back", func() string { return "back" }},
		{"goto", func() string { return fmt.Sprint("goto ", r.IntN(c.Branch().Len())) }},
	} {
		b.Run(work.name, func(b *testing.B) {
			var worst float64
			for b.Loop() {
				before := b.Elapsed()
				bench{b, c.Console}.do("%s", work.command())
				worst = max(worst, (b.Elapsed() - before).Seconds())
			}
			b.ReportMetric(worst*1000, "ms-worst")
		})
	}
	c = bench{} // so that its memory is free again
	b.Run("reopen", func(b *testing.B) {
		for b.Loop() {
			if again := benchOn(b, path); again.Warning != "" {
				b.Fatal(again.Warning)
			}
		}
	})
}

// BenchmarkMPROptions pages the MPR sets of a router with 40 neighbours, each two of which share a router behind them.
func BenchmarkMPROptions(b *testing.B) {
	var links strings.Builder
	for i := range 40 {
		fmt.Fprintf(&links, `{from = "hub", to = "a%d"}, {from = "a%[1]d", to = "b%[1]d"}, {from = "a%[1]d", to = "b%d"},`, i, (i+1)%40)
	}
	path := filepath.Join(b.TempDir(), "hub.toml")
	if err := os.WriteFile(path, []byte("links = ["+links.String()+"]"), 0o666); err != nil {
		b.Fatal(err)
	}
	c := benchOn(b, path)
	c.do("break UPDATE_INFO:5 on hub if card(2hs) = 80")
	c.do("continue")
	for b.Loop() {
		if page := c.do("options 1").(console.Page); len(page.Options) != console.PageSize {
			b.Fatal(page)
		}
	}
}

func BenchmarkFind(b *testing.B) {
	for _, search := range []struct {
		name  string
		ticks int
	}{{"figure2", 52}, {"figure2", 80}, {"figure1", 11}, {"figure3", 20}, {"figure3", 21}} {
		b.Run(fmt.Sprint(search.name, "/", search.ticks), func(b *testing.B) {
			c := benchOn(b, search.name)
			states := 0
			for b.Loop() {
				states = *c.do("find false within %d", search.ticks).(console.Finding).States
			}
			b.ReportMetric(float64(states), "states")
			b.ReportMetric(float64(states*b.N)/b.Elapsed().Seconds(), "states/s")
		})
	}
}

func BenchmarkSweep(b *testing.B) {
	for _, name := range []string{"figure3-rfc", "figure3"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				benchOn(b, name).do("sweep time = 150 & !optimal within 150 nodes 4 metrics 1,2")
			}
		})
	}
}

// BenchmarkUntilOptimal runs the dump that AWNDB_MESH names, or else a random network, until all routes are optimal.
// It saves that session, and opens it again.
func BenchmarkUntilOptimal(b *testing.B) {
	source, ok := os.LookupEnv("AWNDB_MESH")
	if !ok {
		source = "random:100"
	}
	for _, policy := range []string{"first", "random 1"} {
		path := filepath.Join(b.TempDir(), "run.toml")
		b.Run(policy, func(b *testing.B) {
			for b.Loop() {
				c := benchOn(b, source)
				c.do("policy %s", policy)
				c.do("until optimal")
				c.do("save %s", path)
				b.ReportMetric(float64(c.Cursor()), "steps")
			}
		})
		b.Run(policy+", reopened", func(b *testing.B) {
			saved, err := os.Stat(path)
			if err != nil {
				b.Skip("the run has not been made")
			}
			for b.Loop() {
				if again := benchOn(b, path); again.Warning != "" {
					b.Fatal(again.Warning)
				}
			}
			b.ReportMetric(float64(saved.Size()>>10), "KiB-saved")
		})
	}
}
