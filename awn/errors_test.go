package awn_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"awndb/awn"
	"awndb/awn/source"
)

// In testdata/errors, each line that gets an error ends in "--! " and a part of its cause.
func TestErrors(t *testing.T) {
	for path, text := range testdata(t, "errors/*.awn") {
		_, err := compile(text)
		errs, _ := err.(source.Errors)
		got := map[int]string{}
		for _, e := range errs {
			got[e.At.Line()] += e.Cause + "\n"
		}
		for i, line := range strings.Split(text, "\n") {
			if _, want, _ := strings.Cut(line, "--! "); !strings.Contains(got[i+1], want) || want == "" && got[i+1] != "" {
				t.Errorf("%s:%d: got %q, want %q", path, i+1, got[i+1], want)
			}
		}
	}
}

func TestIncludes(t *testing.T) {
	fsys := fstest.MapFS{
		"m/main.awn":         {Data: []byte("INCLUDES:\n\t\"sub\\next.awn\", my types.awn\n\t../m/main.awn -- itself\n")},
		"m/my types.awn":     {Data: []byte("include sub")},
		"m/sub/next.awn":     {},
		"m/sub/other.AWN":    {},
		"m/sub/notes.txt":    {},
		"m/sub/.swap.awn":    {},
		"broken/main.awn":    {Data: []byte("-- first\ninclude gone.awn")},
		"empty/main.awn":     {Data: []byte("include notes")},
		"empty/notes/a.text": {},
	}
	for name, want := range map[string]string{
		"m/main.awn":      "m/main.awn m/sub/next.awn m/my types.awn m/sub/other.AWN",
		"broken/main.awn": "broken/main.awn:2:9: cannot include broken/gone.awn: file does not exist",
		"empty":           "empty/main.awn:1:9: cannot include empty/notes: this directory has no .awn file",
	} {
		files, err := awn.ReadFiles(fsys, name)
		var names []string
		for _, f := range files {
			names = append(names, f.Name)
		}
		got := strings.Join(names, " ")
		if err != nil {
			got, _, _ = strings.Cut(err.Error(), "\n")
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// series repeats a text for i from 1 to n, with i for # and i-1 for @.
func series(n int, format string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).Replace(format))
	}
	return b.String()
}

// A model that passes a limit, as it is checked or as it runs, gets an error that says where.
func TestLimits(t *testing.T) {
	rep := strings.Repeat
	const start = "\nproc P() := [false] P()\nNODE: P()"
	guard := func(declarations, formula string) string {
		return declarations + "\nproc P() := [" + formula + "] P()\nNODE: P()"
	}
	for _, c := range []struct{ name, model, want string }{
		{"parentheses", guard("", rep("(", 100_000)), "limit of 200"},
		{"negations", guard("", rep("!", 100_000)), "limit of 200"},
		{"implications", guard("", rep("true -> ", 1000)), "limit of 200"},
		{"types", "TYPES: T = " + rep("Pow(", 1000), "limit of 200"},
		{"processes", "proc P() := " + rep("(", 1000), "limit of 200"},
		{"operators", guard("", rep("1 + ", 100_000)), "limit of 2000"},
		{"prefixes", "proc P() := " + rep("[true] ", 100_000), "limit of 2000"},
		{"word", guard("", rep("x", 1<<20)), "limit of 256"},
		{"8 MiB", guard("", "0 in {"+rep("1,", source.MaxText/2-100)+"1}"), "limit of 1,000,000"},
		{"many errors", "VARIABLES:\n" + series(5000, "x#: T#\n") + "TYPES:\n" + series(5000, "U#\n"), "unknown type T1"},
		{"variables", "VARIABLES:\n" + series(2000, "x#: Int\n"), "limit of 1000"},
		{"chain", start + rep(" << P()", 100), "limit of 64"},
		{"circular alias", guard(`ALIASES: a := "!a"`, "a"), "does an alias use itself?"},
		{"doubling aliases", guard(`ALIASES: a0 := "true"`+series(60, "\na# := \"a@ & a@\""), "a60"), "limit on work"},
		{"doubling types", "TYPES: A0 = Int; B0 = Int" + series(60, "\nA# = A@ x A@; B# = B@ x B@") + "\nVARIABLES: x: A60; x: B60", "limit on work"},
		{"doubling lets", guard("", "let a0 = 0 "+series(60, "and a# = (a@, a@) ")+"in true"), "limit on work"},
		{"doubling local functions", guard("", "let f0(x) = x "+series(60, "and f#(x) = f@(f@(x)) ")+"in f60(true)"), "limit"},
		{"doubling comparisons", guard("", rep("true = (", 60)+"true"+rep(") = true", 60)), "limit on work"},
		{"doubling plans", guard("", rep("exists (a, b) in {(true, 1)}. a = (", 60)+"true"+rep(")", 60)), "too intricate"},
		{"doubling otherwise", "proc P() := [true] P()" + rep(" + [otherwise & otherwise] P()", 60) + "\nNODE: P()", "too intricate"},
		{"doubling choices", "proc P0() := [true] P0()" + series(60, "\nproc P#() := P@() + P@()"), "limit of 10000"},
		{"doubling samples", guard("TYPES: T0 = Int"+series(7, "\nT# = T@"+rep(" x T@", 40))+"\nVARIABLES: x: T7\nFUNCTIONS: f: T7 -> Bool; f(s) := true", "f(x)"), "budget"},
		{"handovers", "VARIABLES: m: MSG\nCONSTANTS: c: MSG\nproc P() := receive(m). P()" + rep(" + receive(m). P() + send(c). P()", 200) + "\nNODE: P() << P()", "limit of 10000"},
		{"recursion", guard("FUNCTIONS: f(n) := f(n + 1) + 1", "f(0) = 0"), "does f call itself without end?"},
		{"recursion in quantifiers", guard("FUNCTIONS: f(s) := exists "+series(200, "a# in s, ")+"z in s. f({z})", "f({1})"), "does f call itself without end?"},
		{"circular constant", "CONSTANTS: c: Int := c" + start, "does c call itself without end?"},
		{"branching recursion", guard("FUNCTIONS: f(n) := if n = 0 then 1 else f(n - 1) * f(n - 1)", "f(60) = 0"), "work budget"},
		{"interval", guard("", "card(1..infinity) = 0"), "work budget"},
		{"many constants", "CONSTANTS:" + series(100, "\nc# := 1..300000") + start, "work budget"},
		{"many guards", "proc P() := [false] P()" + rep(" + [exists x. 0 < x < 3000000 & x = -x] P()", 1000) + "\nNODE: P()", "work budget"},
		{"long body", guard("", "exists x in 1..9999, y in 1..1999. "+rep("x = y & y != x | ", 900)+"false"), "work budget"},
		{"subsets", guard("", "exists M ⊆ 1..20000. card(M) < 0"), "work budget"},
		{"open guard", guard("VARIABLES: x: Int", "x != x"), "work budget"},
		{"wide value", "TYPES: T = z | two(T, T)\nVARIABLES: x: T\nproc P(x) := [true] P(two(x, x))\nNODE: P(z)", "limit of 8,388,608"},
		{"deep value", "TYPES: T = z | s(Pow(T))\nVARIABLES: x: T\nproc P(x) := [true] P(s({x}))\nNODE: P(z)", "limit of 2,000"},
		{"overflow", "VARIABLES: x: Int\nproc P(x) := [true] P(2 * x)\nNODE: P(1)", "overflow"},
		{"clock", "VARIABLES: x: Int\nproc P() := [[now := 9223372036854775807]] [false] P()\nNODE: P()", "overflow"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var s session
			var err error
			if s.model, err = compile(c.model); err == nil {
				if err = s.start("A"); err == nil {
					err = s.run(1, true)
				}
			}
			if text := fmt.Sprint(err); !strings.HasPrefix(text, "model:") || !strings.Contains(text, c.want) {
				t.Errorf("got %.300s, want a place and %q", text, c.want)
			}
		})
	}
}
