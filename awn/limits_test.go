package awn_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"awndb/awn"
	"awndb/awn/source"
)

// series repeats a text for i from 1 to n, with i for # and i-1 for @.
func series(n int, format string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).Replace(format))
	}
	return b.String()
}

// runOneTick compiles a model and runs it on one node. It returns the first error.
func runOneTick(text string) error {
	model, err := compile(text)
	if err != nil {
		return err
	}
	s := session{model: model}
	if err := s.start("A"); err != nil {
		return err
	}
	return s.ticks(1)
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
			text := fmt.Sprint(runOneTick(c.model))
			if !strings.HasPrefix(text, "model:") || !strings.Contains(text, c.want) {
				t.Errorf("got %.300s, want a place and %q", text, c.want)
			}
		})
	}
}

// A model may reach each limit, but not pass it.
func TestBothSidesOfALimit(t *testing.T) {
	rep := strings.Repeat
	const idle = "proc P() := [false] P()"
	for _, c := range []struct {
		name  string
		most  int
		model func(n int) string
	}{
		{"parentheses", 199, func(n int) string { return "proc P() := [" + rep("(", n) + "false" + rep(")", n) + "] P()" }},
		{"operators", 1999, func(n int) string { return "proc P() := [" + rep("1 + ", n) + "1 = 0] P()" }},
		{"prefixes", 1999, func(n int) string { return "proc P() := " + rep("[false] ", n) + "P()" }},
		{"word", 256, func(n int) string { return "VARIABLES: " + rep("x", n) + ": Int\n" + idle }},
		{"variables", 999, func(n int) string { return "VARIABLES:\n" + series(n, "x#: Int\n") + idle }}, // and now
		{"local variables", 1000, func(n int) string { return "FUNCTIONS: f((" + series(n-2, "x#, ") + "y)) := y\n" + idle }},
		{"clauses", 1000, func(n int) string { return "FUNCTIONS:\n" + series(n, "f(#) := 0\n") + idle }},
		{"alternatives", 9999, func(n int) string { return idle + rep(" + [false] P()", n-1) }},
		{"handovers", 100, func(n int) string {
			return "VARIABLES: m: MSG\nCONSTANTS: c: MSG\nproc Q() := [false] Q()\nproc P() := [false] P()" +
				rep(" + receive(m). Q()", 100) + "\nproc R() := [false] R()" + rep(" + send(c). Q()", n) + "\nNODE: P() << R()"
		}},
		{"processes", 64, func(n int) string { return idle + "\nNODE: P()" + rep(" << P()", n-1) }},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, n := range []int{c.most, c.most + 1} {
				text := c.model(n)
				if !strings.Contains(text, "NODE:") {
					text += "\nNODE: P()"
				}
				err := runOneTick(text)
				if n == c.most && err != nil {
					t.Errorf("%d: got %.200v, want no error", n, err)
				}
				if n > c.most && !strings.Contains(fmt.Sprint(err), "limit") {
					t.Errorf("%d: got %.200v, want a limit", n, err)
				}
			}
		})
	}
}

func TestLimitsOfTheWholeModel(t *testing.T) {
	half := []byte("--" + strings.Repeat("x", source.MaxText/2-2))
	for extra, want := range map[string]string{"": "<nil>", "x": "larger than the limit of 8 MiB"} {
		fsys := fstest.MapFS{"m/a.awn": {Data: half}, "m/b.awn": {Data: append(half, extra...)}}
		_, err := awn.ReadFiles(fsys, "m")
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for n, last := range map[int]string{1000: "f1000 needs a definition", 1002: "and 2 more"} {
		model, err := compile("FUNCTIONS:\n" + series(n, "f#: Int -> Int\ng#(x) := f#(x)\n") + "proc P() := [false] P()\nNODE: P()")
		if err != nil {
			t.Fatal(err)
		}
		missing := model.Missing()
		if got := missing[len(missing)-1]; got.Cause != last {
			t.Errorf("of %d, the last is %v", n, got)
		}
	}
	_, err := compile("VARIABLES:\n" + series(30, "x#: T#\n"))
	if errs := err.(source.Errors); len(errs) != 20 || !strings.HasSuffix(err.Error(), "too many errors") {
		t.Errorf("got %d errors", len(errs))
	}
}

func TestAnExplanationHasAnEnd(t *testing.T) {
	const model = "FUNCTIONS: deep(n) := n = 0 | deep(n - 1) & deep(n - 1)\nproc P() := [false] P()\nNODE: P()"
	for depth, cut := range map[int]bool{2: false, 14: true} {
		got := play(model, fmt.Sprintf("$ why deep(%d)\n", depth))
		if strings.Contains(got, "too long to go on") != cut {
			t.Errorf("at depth %d: %.300s", depth, got)
		}
	}
}
