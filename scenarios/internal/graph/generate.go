package graph

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"

	"awndb/awn/source"
)

// Formulas says how generated networks are written.
const Formulas = "line:N, ring:N, star:N, complete:N, grid:WxH or random:N[:SEED]"

var (
	shape   = regexp.MustCompile(`(?i)^(line|ring|star|complete|grid|random):`)
	formula = regexp.MustCompile(`^(?:(line|ring|star|complete):(\d+)|(grid):(\d+)(?:[x×](\d+))?|(random):(\d+)(?::(\d+))?)$`)
)

// IsFormula reports whether a text is meant for Generate.
func IsFormula(text string) bool { return shape.MatchString(text) }

// Generate makes the network that one of the Formulas describes. Its nodes are
// A, B, … if the alphabet is enough, and otherwise n0, n1, ….
func Generate(text string) (*Graph, error) {
	parts := formula.FindStringSubmatch(strings.ToLower(strings.ReplaceAll(text, " ", "")))
	if parts == nil {
		return nil, fmt.Errorf("found %q, want %s", source.Clip(text), Formulas)
	}
	number := func(digits string, otherwise int) int {
		if digits == "" {
			return otherwise
		}
		n, _ := strconv.ParseInt(digits, 10, 32) // the largest, if it is too large
		return int(n)
	}
	kind, width := parts[1]+parts[3]+parts[6], number(parts[2]+parts[4]+parts[7], 0)
	n := width
	if kind == "grid" {
		n *= number(parts[5], width)
	}
	if n == 0 {
		return nil, fmt.Errorf("%s: a network needs a node", text)
	}
	seed, err := strconv.ParseUint(cmp.Or(parts[8], "0"), 10, 64)
	if err != nil {
		return nil, fmt.Errorf("%s: the seed does not fit in 64 bits", text)
	}
	g := New()
	for i := range n {
		name := fmt.Sprint("n", i)
		if n <= 26 {
			name = string(rune('A' + i))
		}
		if _, err := g.Node(name); err != nil {
			return nil, fmt.Errorf("%s: %w", text, err)
		}
	}
	link := func(a, b int, there, back int64) {
		if a != b && b < n && err == nil {
			err = cmp.Or(g.Link(a, b, there), g.Link(b, a, back))
		}
	}
	r := rand.NewPCG(seed, 0) // used directly: its numbers are the same in every Go release
	below := func(n int) int { return int(r.Uint64() % uint64(n)) }
	for i := 0; i < n && err == nil; i++ {
		switch kind {
		case "line":
			link(i, i+1, 1, 1)
		case "ring":
			link(i, (i+1)%n, 1, 1)
		case "star":
			link(0, i, 1, 1)
		case "complete":
			for j := range i {
				link(j, i, 1, 1)
			}
		case "grid":
			if (i+1)%width != 0 {
				link(i, i+1, 1, 1)
			}
			link(i, i+width, 1, 1)
		case "random": // a tree, and about half as many links again
			for k := 0; i > 0 && k <= i%2; k++ {
				link(below(i), i, int64(1+below(9)), int64(1+below(9)))
			}
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text, err)
	}
	return g, nil
}
