package awn_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
)

// The solver is held against plain enumeration, in Go, on formulas about two integers
// x and y from -1 to 3. Their terms may be undefined, and are mostly of the shapes for
// which the solver has a short cut.

const solverModel = `
TYPES: BOX = one(a: Int) | two(a: Int, b: Int) | none
VARIABLES: x, y: Int
FUNCTIONS: half(n) := if n %% 2 = 0 then n / 2 else 1 / 0
proc P() := [%s] [false] P()
NODE: P()`

// The range of x and of y, and how many pairs they make.
const (
	lowest, highest = -1, 3
	allPairs        = (highest - lowest + 1) * (highest - lowest + 1)
)

// solutions returns the pairs (x, y) for which f holds, sorted.
func (f formula) solutions() (pairs []string) {
	for x := lowest; x <= highest; x++ {
		for y := lowest; y <= highest; y++ {
			if f.at(x, y) {
				pairs = append(pairs, fmt.Sprintf("(%d, %d)", x, y))
			}
		}
	}
	slices.Sort(pairs)
	return pairs
}

func TestSolverAgreesWithPlainEnumeration(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(9, 1))}
	for round := range 1500 {
		f := g.formula(g.IntN(4))
		solutions := f.solutions()
		confined := g.confined(f)
		s := started(t, fmt.Sprintf(solverModel, confined), "A")
		if got := s.guardSolutions(t); !slices.Equal(got, solutions) {
			t.Fatalf("[%s] has the options %v, want %v", confined, got, solutions)
		}

		inRange := g.confined(formula{text: "true"})
		queries := map[string]bool{
			fmt.Sprintf("{(x, y) | %s} = {%s}", confined, strings.Join(solutions, ", ")): true,
			fmt.Sprintf("exists x. exists y. (%s)", confined):                            len(solutions) > 0,
			fmt.Sprintf("forall x, y. (%s -> %s)", inRange, f.text):                      len(solutions) == allPairs,
		}
		explain := round%10 == 0 // that is slow
		for query, want := range queries {
			query = withLocalNames.Replace(query)
			s.out.Reset()
			err := s.ask(query, false)
			if err != nil || s.out.String() != fmt.Sprintln(want) {
				t.Fatalf("%s is %s%v, want %t", query, &s.out, err, want)
			}
			if !explain {
				continue
			}
			if err := s.ask(query, true); err != nil {
				t.Fatalf("why %s: %s", query, source.Cause(err))
			}
		}
	}
}

// withLocalNames renames x and y, which in a query would be the variables of the process.
// It spares the x of "exists".
var withLocalNames = strings.NewReplacer("exists", "exists", "x", "u", "y", "w")

// guardSolutions returns the options of the first guard as pairs (x, y), sorted.
func (s *session) guardSolutions(t *testing.T) (pairs []string) {
	step, err := s.First()
	if err != nil {
		t.Fatal(err)
	}
	if step.Kind == awn.Tick {
		return nil
	}
	picks, err := s.Options(step.Move, 100)
	if err != nil {
		t.Fatal(err)
	}
	for _, pick := range picks {
		bound := s.Bindings(awn.Step{Move: step.Move, Pick: pick})
		pairs = append(pairs, fmt.Sprintf("(%s, %s)", bound["x"], bound["y"]))
	}
	slices.Sort(pairs)
	return pairs
}
