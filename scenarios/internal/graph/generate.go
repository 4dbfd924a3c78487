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
	formula = regexp.MustCompile(`^(?:` +
		`(line|ring|star|complete):(\d+)` + // groups 1 and 2
		`|(grid):(\d+)(?:[x×](\d+))?` + // 3 to 5
		`|(random):(\d+)(?::(\d+))?` + // 6 to 8
		`)$`)
)

// IsFormula reports whether a text is meant for Generate.
func IsFormula(text string) bool { return shape.MatchString(text) }

// Generate makes the network that one of the Formulas describes. Its nodes are
// A, B, … if the alphabet is enough, and otherwise n0, n1, ….
func Generate(text string) (*Graph, error) {
	g, err := parseFormula(text)
	if err != nil {
		return nil, err
	}
	if err := g.generate(); err != nil {
		return nil, fmt.Errorf("%s: %w", text, err)
	}
	return g.graph, nil
}

// A generator makes the network of one formula.
type generator struct {
	kind   string    // such as "ring"
	size   int       // the number of nodes
	width  int       // of a grid
	random *rand.PCG // used directly: its numbers are the same in every Go release
	graph  *Graph
}

// parseFormula returns the generator for a formula, whose graph is still empty.
func parseFormula(text string) (*generator, error) {
	parts := formula.FindStringSubmatch(strings.ToLower(strings.ReplaceAll(text, " ", "")))
	if parts == nil {
		return nil, fmt.Errorf("found %q, want %s", source.Clip(text), Formulas)
	}
	// Only one of the three alternatives has matched. The groups of the others are empty.
	kind := cmp.Or(parts[1], parts[3], parts[6])
	firstDigits := cmp.Or(parts[2], parts[4], parts[7])
	heightDigits := cmp.Or(parts[5], firstDigits) // grid:3 is grid:3x3
	seedDigits := cmp.Or(parts[8], "0")

	g := &generator{kind: kind, size: parseCount(firstDigits), graph: New()}
	if kind == "grid" {
		g.width = g.size
		g.size = g.width * parseCount(heightDigits)
	}
	if g.size == 0 {
		return nil, fmt.Errorf("%s: a network needs a node", text)
	}
	seed, err := strconv.ParseUint(seedDigits, 10, 64)
	if err != nil {
		return nil, fmt.Errorf("%s: the seed does not fit in 64 bits", text)
	}
	g.random = rand.NewPCG(seed, 0)
	return g, nil
}

// parseCount reads digits. A number that is too large for 32 bits gives the largest that fits.
func parseCount(digits string) int {
	n, _ := strconv.ParseInt(digits, 10, 32)
	return int(n)
}

func (g *generator) generate() error {
	for i := range g.size {
		if _, err := g.graph.Node(g.name(i)); err != nil {
			return err
		}
	}
	for i := range g.size {
		if err := g.addLinks(i); err != nil {
			return err
		}
	}
	return nil
}

func (g *generator) name(node int) string {
	const letters = 26
	if g.size <= letters {
		return string(rune('A' + node))
	}
	return fmt.Sprint("n", node)
}

// addLinks adds node i's share of the links.
func (g *generator) addLinks(i int) error {
	switch g.kind {
	case "line":
		return g.link(i, i+1)
	case "ring":
		return g.link(i, (i+1)%g.size)
	case "star":
		return g.link(0, i)
	case "complete":
		return g.linkToAllEarlier(i)
	case "grid":
		return g.linkRightAndDown(i)
	case "random":
		return g.linkAtRandom(i)
	}
	return nil
}

func (g *generator) linkToAllEarlier(i int) error {
	for earlier := range i {
		if err := g.link(earlier, i); err != nil {
			return err
		}
	}
	return nil
}

func (g *generator) linkRightAndDown(i int) error {
	endsRow := (i+1)%g.width == 0
	if !endsRow {
		if err := g.link(i, i+1); err != nil {
			return err
		}
	}
	return g.link(i, i+g.width)
}

// linkAtRandom links node i to an earlier one, so that all nodes together form a tree.
// Every other node draws a second link, which gives about half as many links again.
func (g *generator) linkAtRandom(i int) error {
	const maxMetric = 9
	if i == 0 {
		return nil
	}
	links := 1
	if i%2 == 1 {
		links = 2
	}
	for range links {
		earlier := g.below(i)
		there := int64(1 + g.below(maxMetric))
		back := int64(1 + g.below(maxMetric))
		if err := g.linkWithMetrics(earlier, i, there, back); err != nil {
			return err
		}
	}
	return nil
}

// below draws a number from 0 to n-1.
func (g *generator) below(n int) int { return int(g.random.Uint64() % uint64(n)) }

func (g *generator) link(a, b int) error { return g.linkWithMetrics(a, b, 1, 1) }

// linkWithMetrics links two nodes in both directions. It does nothing if b is a, or is past the last node.
func (g *generator) linkWithMetrics(a, b int, there, back int64) error {
	if a == b || b >= g.size {
		return nil
	}
	if err := g.graph.Link(a, b, there); err != nil {
		return err
	}
	return g.graph.Link(b, a, back)
}
