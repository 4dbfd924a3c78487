// Package graph makes the nodes and links of a network: by hand, from a
// formula such as grid:3x3, or from a router's dump of its mesh.
package graph

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"awndb/awn"
	"awndb/awn/source"
)

// The limits on a network.
const (
	MaxNodes   = 5000
	MaxLinks   = 100_000 // linked pairs
	MaxAliases = 100_000
)

const maxName = 255 // bytes in the name of a node

var errTooManyLinks = fmt.Errorf("more links than the limit of %d", MaxLinks)

// A Graph is a list of nodes with directed links.
type Graph struct {
	Nodes   []string
	Links   []awn.Link
	Aliases map[string]int // other names of nodes

	index map[string]int // the place in Nodes
	link  map[[2]int]int // the place in Links
	pairs int            // of nodes that are linked in one direction or both
}

// New returns a graph without nodes.
func New() *Graph {
	return &Graph{Aliases: map[string]int{}, index: map[string]int{}, link: map[[2]int]int{}}
}

// normal makes composed and decomposed accents the same.
func normal(name string) string { return norm.NFC.String(name) }

// Find returns the index of a node, by its name or an alias.
func (g *Graph) Find(name string) (int, bool) {
	i, ok := g.index[normal(name)]
	if !ok {
		i, ok = g.Aliases[normal(name)]
	}
	return i, ok
}

// checked returns a name in its normal form, unless no node can have it.
func checked(name string) (string, error) {
	switch {
	case name == "":
		return "", errors.New("a node's name cannot be empty")
	case !utf8.ValidString(name):
		return "", errors.New(source.NotUnicode)
	case source.Printable(name) != name:
		return "", fmt.Errorf("the name %q has a character that cannot be printed", source.Clip(name))
	case len(normal(name)) > maxName:
		return "", fmt.Errorf("a node's name is longer than the limit of %d bytes", maxName)
	}
	return strings.Clone(normal(name)), nil // or it would keep its whole file in memory
}

// Node returns the index of a node, which it adds if need be.
func (g *Graph) Node(name string) (int, error) {
	if i, ok := g.Find(name); ok {
		return i, nil
	}
	name, err := checked(name)
	if err != nil {
		return 0, err
	}
	if len(g.Nodes) == MaxNodes {
		return 0, fmt.Errorf("more nodes than the limit of %d", MaxNodes)
	}
	g.index[name] = len(g.Nodes)
	g.Nodes = append(g.Nodes, name)
	return len(g.Nodes) - 1, nil
}

// Alias gives a node another name.
func (g *Graph) Alias(name string, node int) error {
	name, err := checked(name)
	if err != nil {
		return err
	}
	known, taken := g.Find(name)
	switch {
	case taken && known != node:
		return fmt.Errorf("%s is a name of %s already", name, g.Nodes[known])
	case taken:
		return nil
	case len(g.Aliases) == MaxAliases:
		return fmt.Errorf("more aliases than the limit of %d", MaxAliases)
	}
	g.Aliases[name] = node
	return nil
}

// Metric returns the metric of a link, or 0 if there is none.
func (g *Graph) Metric(from, to int) int64 {
	if i, ok := g.link[[2]int{from, to}]; ok {
		return g.Links[i].Metric
	}
	return 0
}

// Link adds a link or changes its metric.
func (g *Graph) Link(from, to int, metric int64) error {
	if i, ok := g.link[[2]int{from, to}]; ok {
		g.Links[i].Metric = metric
		return nil
	}
	if g.Metric(to, from) == 0 {
		g.pairs++
		if g.pairs > MaxLinks {
			return errTooManyLinks
		}
	}
	g.link[[2]int{from, to}] = len(g.Links)
	g.Links = append(g.Links, awn.Link{From: from, To: to, Metric: metric})
	return nil
}

// Around returns the part of g within some hops of a node, along links in either direction.
func (g *Graph) Around(centre, hops int) *Graph {
	near := g.within(centre, hops)
	part := New()
	inPart := make([]int, len(g.Nodes)) // the new index of each node that is near
	for i, name := range g.Nodes {
		if near[i] {
			inPart[i], _ = part.Node(name) // a part keeps to the limits of the whole
		}
	}
	for _, l := range g.Links {
		if near[l.From] && near[l.To] {
			_ = part.Link(inPart[l.From], inPart[l.To], l.Metric)
		}
	}
	return part
}

// within returns the set of nodes that are at most some hops from the centre.
func (g *Graph) within(centre, hops int) map[int]bool {
	near := map[int]bool{centre: true}
	for range min(hops, len(g.Nodes)) {
		var next []int
		for _, l := range g.Links {
			switch {
			case near[l.From] && !near[l.To]:
				next = append(next, l.To)
			case near[l.To] && !near[l.From]:
				next = append(next, l.From)
			}
		}
		if next == nil {
			break
		}
		for _, node := range next {
			near[node] = true
		}
	}
	return near
}
