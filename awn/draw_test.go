package awn_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/value"
)

// drawEvenly draws the first step of a session some number of times.
func (s *session) drawEvenly(t *testing.T, r *rand.Rand, draws int) (bindings []map[string]value.Value) {
	for range draws {
		step, err := s.DrawEvenly(r)
		if err != nil {
			t.Fatal(err)
		}
		bindings = append(bindings, s.Bindings(step))
	}
	return bindings
}

// isPlausible reports whether a count lies within five standard deviations of its share of some draws.
func isPlausible(count, draws int, share float64) bool {
	mean := float64(draws) * share
	return math.Abs(float64(count)-mean) <= 5*math.Sqrt(mean*(1-share))
}

func TestEveryOptionOfAGeneratedGuardIsEquallyLikely(t *testing.T) {
	const drawsEach = 150
	g := generator{rand.New(rand.NewPCG(22, 1))}
	for tested := 0; tested < 200; {
		f := g.formula(g.IntN(4))
		solutions := f.solutions()
		if len(solutions) < 2 {
			continue
		}
		tested++
		guard := g.confined(f)
		s := started(t, fmt.Sprintf(solverModel, guard), "A")
		counts := map[string]int{}
		draws := drawsEach * len(solutions)
		for _, b := range s.drawEvenly(t, g.Rand, draws) {
			counts[fmt.Sprintf("(%s, %s)", b["x"], b["y"])]++
		}
		isImplausible := func(pair string) bool { return !isPlausible(counts[pair], draws, 1/float64(len(solutions))) }
		if len(counts) != len(solutions) || slices.ContainsFunc(solutions, isImplausible) {
			t.Fatalf("[%s] has the options %v, and draws %v", guard, solutions, counts)
		}
	}
}

const drawModel = `
VARIABLES: x, y: Int; M, N: Pow(Int); f: Bool +-> Bool; a, b: IP; rs: Pow(IP x IP x Int)
FUNCTIONS: covering(ground, via) := covers(ground, {t | (t, _, _) in via}, via, {})
CONSTANTS:
    pairs := {(n / 2, 1, n) | n in 0..79}
    neighbours := {(n, 1, m) | n in 1..99 & m in n..n + 1}
    row := 1..100
proc P() := [%s] [false] P()
NODE: P()`

func TestSharesOfOptionsTooManyToList(t *testing.T) {
	const draws = 1000
	type bound = map[string]value.Value
	has := func(name string, member int64) func(bound) bool {
		return func(b bound) bool { return b[name].Has(value.Int(member)) }
	}
	atMost := func(name string, limit int64) func(bound) bool {
		return func(b bound) bool { return b[name].Int() <= limit }
	}
	golden := (1 + math.Sqrt(5)) / 2

	for _, c := range []struct {
		guard string
		event func(bound) bool
		share float64
	}{
		{"M subset 1..60", has("M", 7), 0.5},
		{"M subset 1..60 & (1 in M | 2 in M)", has("M", 1), 2.0 / 3},
		{"M subset 1..40 & card(M) <= 20", func(b bound) bool { return b["M"].Len() == 20 }, 0.12537 / 0.56269},
		{"M subset 1..40 | M subset 2..41", has("M", 1), 1.0 / 3},
		{"M subset 1..30 & N subset 1..30 & x = card(M)", has("N", 3), 0.5},
		{"x in 0..3 & M subset 1..(30 + x)", atMost("x", 2), 7.0 / 15},
		{"1 <= x & x <= 1000000000000 & x % 7 = 0", atMost("x", 250_000_000_000), 0.25},
		{"x = 0 | 1 <= x & x <= 1000000000", atMost("x", 0), 1e-9},
		{"x in 1..200 & 1 <= y & y <= 1000000 * x", atMost("x", 100), 5050.0 / 20100},
		{"(x, _) in {(1, 1), (1, 2), (1, 3), (2, 1)} & M subset 1..50", atMost("x", 1), 0.5},
		{"f = f & M subset 1..50", func(b bound) bool { return b["f"].IsEmpty() }, 1.0 / 9},

		// Each of 40 targets needs one of two members of its own.
		{"M in covering(0..79, pairs)", has("M", 0), 2.0 / 3},
		// Of any two neighbours in a row of 100, one is needed. Such sets are counted by Fibonacci numbers.
		{"M in covering(row, neighbours)", has("M", 1), 1 / golden},

		{`rs in shortestRoutes("A", {("A", "B", 1), ("A", "C", 1), ("B", "D", 1), ("C", "D", 1)})`,
			func(b bound) bool { return strings.Contains(b["rs"].String(), "(D, B, 2)") }, 0.5},
		{"x in {1, 2, 3} & y > x", atMost("x", 1), 1.0 / 3}, // y is open, and keeps its first value
	} {
		s := started(t, fmt.Sprintf(drawModel, c.guard), "A B C D")
		count := 0
		for _, b := range s.drawEvenly(t, rand.New(rand.NewPCG(22, 2)), draws) {
			if c.event(b) {
				count++
			}
		}
		if !isPlausible(count, draws, c.share) {
			t.Errorf("[%s]: %d of %d draws, want a share of %.3f", c.guard, count, draws, c.share)
		}
		if assumed := s.Assumed(); slices.ContainsFunc(assumed, func(a awn.Assumption) bool { return a.Uneven }) {
			t.Errorf("[%s]: %v", c.guard, assumed)
		}
	}
}

func TestADrawThatCannotBeEvenSaysSo(t *testing.T) {
	s := started(t, fmt.Sprintf(drawModel, "M subset 1..200 & card(M) < 20"), "A")
	picked := s.drawEvenly(t, rand.New(rand.NewPCG(22, 3)), 1)[0]["M"]
	assumed := s.Assumed()
	if picked.Len() >= 20 || len(assumed) != 1 || !assumed[0].Uneven {
		t.Errorf("drew %s, and assumed %v", picked, assumed)
	}
}

func TestASeedGivesOneDrawWhateverWasDrawnBefore(t *testing.T) {
	model := fmt.Sprintf(drawModel, "M subset 1..30 & N subset M")
	fresh, used := started(t, model, "A"), started(t, model, "A")
	used.drawEvenly(t, rand.New(rand.NewPCG(1, 1)), 1)
	draw := func(s *session) string {
		return fmt.Sprint(s.drawEvenly(t, rand.New(rand.NewPCG(22, 5)), 3), s.Assumed())
	}
	if a, b := draw(fresh), draw(used); a != b {
		t.Errorf("drew %s, and then %s", a, b)
	}
}
