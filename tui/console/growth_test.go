package console_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// series repeats a text for each number from 1 to n, with the number for #.
func series(n int, text string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(i+1)))
	}
	return b.String()
}

const (
	declarations = "TYPES: MSG = m(v: Int)\nVARIABLES: k: Int; xs: [Int]; s: Pow(Int x Int)\n"
	picking      = "proc P() := [k > 0] groupcast({}, m(k)). P()\nNODE: P()"
	appending    = "proc P(k, xs) := broadcast(m(k)). P(k + 1, append(xs, k))\nNODE: P(0, [])"
	tabulating   = "proc P(k, s) := broadcast(m(k)). P(k + 1, s union {(k, k)})\nNODE: P(0, {})"
)

// A workload is a model, the rest of a scenario, and commands.
type workload struct{ model, scenario, script string }

// BenchmarkGrowth does each kind of work at one size, and at ten times that.
func BenchmarkGrowth(b *testing.B) {
	const one, reopen = "topology = 'line:1'", "save saved.toml\nload saved.toml\n"
	line := func(n int) string { return fmt.Sprintf("topology = 'line:%d'", n) }
	for _, c := range []struct {
		name string
		size int
		make func(n int) workload
	}{
		{"appends", 4000, func(n int) workload { return workload{appending, one, fmt.Sprint("tick ", n)} }},
		{"rows", 4000, func(n int) workload {
			return workload{tabulating, one, fmt.Sprintf("tick %d\norigin A.s where it = (5, 5)\ndiff 0", n)}
		}},
		{"branches", 1000, func(n int) workload { return workload{picking, one, series(n, "take 1 with k = #\nback\n") + reopen} }},
		{"alternatives", 900, func(n int) workload {
			model := "proc P() := [false] P()" + series(n, "\n  + [now > -#] broadcast(m(#)). P()") + "\nNODE: P()"
			return workload{model, one, "list\ntick 100\n" + reopen}
		}},
		{"marks", 1000, func(n int) workload { return workload{picking, one, series(n, "step\nmark m#\n") + reopen} }},
		{"stops", 1000, func(n int) workload {
			return workload{picking, one, series(n, "break P:1 if k = -#\n") + "advance 100\n" + reopen}
		}},
		{"events", 1000, func(n int) workload {
			return workload{picking, line(2) + series(n, "\n[[event]]\nat = #\ndo = 'connect A B #'"), fmt.Sprint("tick ", n, "\n", reopen)}
		}},
		{"nodes", 500, func(n int) workload { return workload{picking, line(n), "tick 20\nlist\nback 10\n" + reopen} }},
		{"nodes at random", 500, func(n int) workload { return workload{picking, line(n), "policy random 1\ntick 20"} }},
		{"routers", 500, func(n int) workload { return workload{"", line(n), "tick 10"} }},
		{"routers judged", 500, func(n int) workload { return workload{"", line(n), "until time = 5 | !correct | optimal"} }},
	} {
		for _, n := range []int{c.size, 10 * c.size} {
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) { c.make(n).run(b) })
		}
	}
}

func (w workload) run(b *testing.B) {
	b.Chdir(b.TempDir())
	if w.model != "" {
		w.scenario = "model = 'm.awn'\n" + w.scenario
	}
	for name, text := range map[string]string{"m.awn": declarations + w.model, "s.toml": w.scenario} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			b.Fatal(err)
		}
	}
	for b.Loop() {
		c := benchOn(b, "s.toml")
		for command := range strings.Lines(w.script) {
			c.do("%s", command)
		}
	}
}
