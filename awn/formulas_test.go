package awn_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// This file generates the formulas of solver_test.go, each with its meaning in Go.

// A datum is a number or a compound, spelled so that equal ones are ==. The zero datum is undefined.
type datum struct {
	shape string
	n     int
}

func (d datum) defined() bool { return d != datum{} }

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

// A generator makes random terms and formulas.
type generator struct{ *rand.Rand }

func oneOf[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func constant(n int) term { return term{fmt.Sprint(n), func(int, int) datum { return number(n) }} }

// known returns an integer term without variables.
func (g generator) known() term {
	if g.oneIn(5) {
		return term{"1 / 0", func(int, int) datum { return datum{} }}
	}
	return constant(g.IntN(4))
}

func (g generator) integer() term {
	x := term{"x", func(x, _ int) datum { return number(x) }}
	y := term{"y", func(_, y int) datum { return number(y) }}
	v := oneOf(g, x, y)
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
			if !d.defined() {
				return d
			}
			numbers = append(numbers, fmt.Sprint(d.n))
		}
		return datum{shape: fmt.Sprintf(format, numbers...)}
	}}
}

// A termType is the type of a term.
type termType int

const (
	integerType termType = iota
	pairType
	boxType
	listType
)

// ofType returns a term of a type, with integers from part.
func (g generator) ofType(typ termType, part func() term) term {
	switch typ {
	case integerType:
		return part()
	case pairType:
		return compound("(%s, %s)", part(), part())
	case boxType:
		if g.oneIn(2) {
			return compound("one(%s)", part())
		}
		return compound("two(%s, %s)", part(), part())
	}
	if g.oneIn(3) {
		return compound("[%s]", part())
	}
	head := part()
	last := part()
	list := compound("[%s, %s]", head, last)
	if g.oneIn(2) { // the same list, spelled in another way
		list.text = fmt.Sprintf("(%s : [%s])", head.text, last.text)
	}
	return list
}

// relation compares two terms. It is false where either is undefined.
func relation(a term, op string, b term, holds func(a, b datum) bool) formula {
	return formula{a.text + " " + op + " " + b.text, func(x, y int) bool {
		left, right := a.at(x, y), b.at(x, y)
		return left.defined() && right.defined() && holds(left, right)
	}}
}

func (g generator) atom() formula {
	typ := oneOf(g, integerType, pairType, boxType, listType)
	positive := g.oneIn(2)
	switch g.IntN(3) {
	case 0:
		return g.ordering()
	case 1:
		return g.equation(typ, positive)
	}
	return g.membership(typ, positive)
}

var orderings = map[string]func(a, b datum) bool{
	"<":  func(a, b datum) bool { return a.n < b.n },
	"<=": func(a, b datum) bool { return a.n <= b.n },
	">":  func(a, b datum) bool { return a.n > b.n },
	">=": func(a, b datum) bool { return a.n >= b.n },
}

func (g generator) ordering() formula {
	op := oneOf(g, "<", "<=", ">", ">=")
	return relation(g.integer(), op, g.integer(), orderings[op])
}

// equation returns a = b or a != b, where one side mostly has no variables.
func (g generator) equation(typ termType, positive bool) formula {
	left := g.ofType(typ, g.integer)
	right := g.ofType(typ, oneOf(g, g.known, g.known, g.integer))
	if !g.oneIn(2) {
		left, right = right, left
	}
	if positive {
		return relation(left, "=", right, func(a, b datum) bool { return a == b })
	}
	return relation(left, "!=", right, func(a, b datum) bool { return a != b })
}

// membership returns "m in {a, b}" or "m notin {a, b}". Either is false where a term is undefined.
func (g generator) membership(typ termType, positive bool) formula {
	member := g.ofType(typ, g.integer)
	first := g.ofType(typ, g.known)
	second := g.ofType(typ, g.known)
	op := "notin"
	if positive {
		op = "in"
	}
	text := fmt.Sprintf("%s %s {%s, %s}", member.text, op, first.text, second.text)
	return formula{text, func(x, y int) bool {
		m, a, b := member.at(x, y), first.at(x, y), second.at(x, y)
		if !m.defined() || !a.defined() || !b.defined() {
			return false
		}
		isMember := m == a || m == b
		return isMember == positive
	}}
}

func (g generator) formula(depth int) formula {
	if depth == 0 {
		return g.atom()
	}
	a := g.formula(g.IntN(depth))
	b := g.formula(depth - 1)
	join := func(op string, holds func(a, b bool) bool) formula {
		text := fmt.Sprintf("(%s %s %s)", a.text, op, b.text)
		return formula{text, func(x, y int) bool { return holds(a.at(x, y), b.at(x, y)) }}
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
		text := fmt.Sprintf("(exists y. (0 <= y & %s & y < 3))", b.text)
		return formula{text, func(x, _ int) bool { return b.at(x, 0) || b.at(x, 1) || b.at(x, 2) }}
	}
	return formula{"!(" + b.text + ")", func(x, y int) bool { return !b.at(x, y) }}
}

// confined returns the conjunction of a formula with what keeps x and y in their range, in some order.
func (g generator) confined(f formula) string {
	conjuncts := []string{"(" + f.text + ")"}
	for _, v := range []string{"x", "y"} {
		ways := [][]string{{"V in -1..3"}, {"V >= -1", "V <= 3"}, {"-2 < V", "4 > V"}, {"!(V < -1)", "!(3 < V)"}}
		for _, text := range oneOf(g, ways...) {
			conjuncts = append(conjuncts, strings.ReplaceAll(text, "V", v))
		}
	}
	g.Shuffle(len(conjuncts), func(i, j int) { conjuncts[i], conjuncts[j] = conjuncts[j], conjuncts[i] })
	return strings.Join(conjuncts, " & ")
}
