package awn_test

import (
	"cmp"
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

// A datum is a number or a compound, spelled so that equal ones are ==. The zero datum is undefined.
type datum struct {
	shape string
	n     int
}

func number(n int) datum { return datum{"number", n} }

// A term or a formula is a text with its meaning.
type (
	term struct {
		text string
		at   func(x, y int) datum
	}
	formula struct {
		text string
		at   func(x, y int) bool
	}
)

type generator struct{ *rand.Rand }

func constant(n int) term { return term{fmt.Sprint(n), func(int, int) datum { return number(n) }} }

func (g generator) known() term {
	if g.IntN(5) == 0 {
		return term{"1 / 0", func(int, int) datum { return datum{} }}
	}
	return constant(g.IntN(4))
}

func (g generator) integer() term {
	x := term{"x", func(x, _ int) datum { return number(x) }}
	y := term{"y", func(_, y int) datum { return number(y) }}
	v := []term{x, y}[g.IntN(2)]
	switch g.IntN(8) {
	case 0, 1:
		return g.known()
	case 2:
		return term{v.text + " + 1", func(x, y int) datum { return number(v.at(x, y).n + 1) }}
	case 3:
		return term{"half(" + v.text + ")", func(x, y int) datum {
			if n := v.at(x, y).n; n%2 == 0 {
				return number(n / 2)
			}
			return datum{}
		}}
	}
	return v
}

// compound fills a format with terms.
func compound(format string, parts ...term) term {
	var texts []any
	for _, p := range parts {
		texts = append(texts, p.text)
	}
	return term{fmt.Sprintf(format, texts...), func(x, y int) datum {
		var numbers []any
		for _, p := range parts {
			d := p.at(x, y)
			if d == (datum{}) {
				return d
			}
			numbers = append(numbers, fmt.Sprint(d.n))
		}
		return datum{shape: fmt.Sprintf(format, numbers...)}
	}}
}

// ofType returns a term of the nth type, with integers from part.
func (g generator) ofType(n int, part func() term) term {
	switch {
	case n == 0:
		return part()
	case n == 1:
		return compound("(%s, %s)", part(), part())
	case n == 2 && g.IntN(2) == 0:
		return compound("one(%s)", part())
	case n == 2:
		return compound("two(%s, %s)", part(), part())
	case g.IntN(3) == 0:
		return compound("[%s]", part())
	}
	list := compound("[%s, %s]", part(), part())
	if head, tail, _ := strings.Cut(list.text[1:], ", "); g.IntN(2) == 0 {
		list.text = "(" + head + " : [" + tail + ")"
	}
	return list
}

func relation(a term, op string, b term, holds func(a, b datum) bool) formula {
	return formula{a.text + " " + op + " " + b.text, func(x, y int) bool {
		left, right := a.at(x, y), b.at(x, y)
		return left != datum{} && right != datum{} && holds(left, right)
	}}
}

func (g generator) atom() formula {
	typ, positive := g.IntN(4), g.IntN(2) == 0
	switch g.IntN(3) {
	case 0:
		op := []string{"<", "<=", ">", ">="}[g.IntN(4)]
		return relation(g.integer(), op, g.integer(), func(a, b datum) bool { return strings.Contains(op, "<=>"[cmp.Compare(a.n, b.n)+1:][:1]) })
	case 1:
		sides := []term{g.ofType(typ, g.integer), g.ofType(typ, []func() term{g.known, g.known, g.integer}[g.IntN(3)])}
		first := g.IntN(2)
		op := map[bool]string{true: "=", false: "!="}[positive]
		return relation(sides[first], op, sides[1-first], func(a, b datum) bool { return a == b == positive })
	}
	member, set := g.ofType(typ, g.integer), []term{g.ofType(typ, g.known), g.ofType(typ, g.known)}
	op := map[bool]string{true: "in", false: "notin"}[positive]
	return formula{fmt.Sprintf("%s %s {%s, %s}", member.text, op, set[0].text, set[1].text), func(x, y int) bool {
		all := []datum{member.at(x, y), set[0].at(x, y), set[1].at(x, y)}
		return !slices.Contains(all, datum{}) && slices.Contains(all[1:], all[0]) == positive
	}}
}

func (g generator) formula(depth int) formula {
	if depth == 0 {
		return g.atom()
	}
	a, b := g.formula(g.IntN(depth)), g.formula(depth-1)
	join := func(op string, holds func(a, b bool) bool) formula {
		return formula{"(" + a.text + " " + op + " " + b.text + ")", func(x, y int) bool { return holds(a.at(x, y), b.at(x, y)) }}
	}
	switch g.IntN(9) {
	case 0, 1:
		return join("&", func(a, b bool) bool { return a && b })
	case 2, 3:
		return join("|", func(a, b bool) bool { return a || b })
	case 4:
		return join("->", func(a, b bool) bool { return !a || b })
	case 5:
		return join("<->", func(a, b bool) bool { return a == b })
	case 6:
		return formula{"(exists y. (0 <= y & " + b.text + " & y < 3))", func(x, _ int) bool { return b.at(x, 0) || b.at(x, 1) || b.at(x, 2) }}
	}
	return formula{"!(" + b.text + ")", func(x, y int) bool { return !b.at(x, y) }}
}

// confined returns the conjunction of a formula with what keeps x and y in their range, in some order.
func (g generator) confined(f formula) string {
	conjuncts := []string{"(" + f.text + ")"}
	for _, v := range []string{"x", "y"} {
		ways := [][]string{{"V in -1..3"}, {"V >= -1", "V <= 3"}, {"-2 < V", "4 > V"}, {"!(V < -1)", "!(3 < V)"}}
		for _, text := range ways[g.IntN(len(ways))] {
			conjuncts = append(conjuncts, strings.ReplaceAll(text, "V", v))
		}
	}
	g.Shuffle(len(conjuncts), func(i, j int) { conjuncts[i], conjuncts[j] = conjuncts[j], conjuncts[i] })
	return strings.Join(conjuncts, " & ")
}

func TestSolverAgreesWithPlainEnumeration(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(9, 1))}
	for round := range 1500 {
		f := g.formula(g.IntN(4))
		var solutions []string
		for x := -1; x <= 3; x++ {
			for y := -1; y <= 3; y++ {
				if f.at(x, y) {
					solutions = append(solutions, fmt.Sprintf("(%d, %d)", x, y))
				}
			}
		}
		confined := g.confined(f)
		model, err := compile(fmt.Sprintf(solverModel, confined))
		if err != nil {
			t.Fatal(err)
		}
		s := &session{model: model}
		if err := s.start("A"); err != nil {
			t.Fatal(err)
		}
		slices.Sort(solutions)
		if got := s.guardSolutions(t); !slices.Equal(got, solutions) {
			t.Fatalf("[%s] has the options %v, want %v", confined, got, solutions)
		}

		// In a query, x and y would be the variables of the process.
		local := strings.NewReplacer("exists", "exists", "x", "u", "y", "w").Replace
		for query, want := range map[string]bool{
			fmt.Sprintf("{(x, y) | %s} = {%s}", confined, strings.Join(solutions, ", ")):      true,
			fmt.Sprintf("exists x. exists y. (%s)", confined):                                 len(solutions) > 0,
			fmt.Sprintf("forall x, y. (%s -> %s)", g.confined(formula{text: "true"}), f.text): len(solutions) == 25,
		} {
			s.out.Reset()
			if err := s.ask(local(query), false); err != nil || s.out.String() != fmt.Sprintln(want) {
				t.Fatalf("%s is %s%v, want %t", local(query), &s.out, err, want)
			}
			if round%10 > 0 { // explaining is slow
				continue
			}
			if err := s.ask(local(query), true); err != nil {
				t.Fatalf("why %s: %s", local(query), source.Cause(err))
			}
		}
	}
}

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
