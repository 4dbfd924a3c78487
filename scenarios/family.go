package scenarios

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"awndb/awn"
	"awndb/scenarios/internal/graph"
)

// A Family is a scenario with its network left open. Its members have the scenario's model, values and events.
type Family struct {
	// Named are the nodes that every member has: those that a formula names, or an event, a value or a table of the scenario.
	Named []string
	// LeftOut are the scenario's properties that name another node, and that no member has.
	LeftOut []string

	of         *Scenario
	places     []int       // of the named nodes in that
	positions  []int       // of the named nodes in a member; nil if they come first
	properties []awn.Given // those that name no other node
	texts      string      // in which a new node's name would change what a word means
}

// Family returns the scenarios like s on which a formula can be asked.
func (s *Scenario) Family(formula *awn.Query) *Family {
	f := &Family{of: s, places: s.Named(formula), texts: formula.Text}
	for node := range s.tabled {
		f.places = append(f.places, node)
	}
	slices.Sort(f.places)
	f.places = slices.Compact(f.places)
	for _, node := range f.places {
		f.Named = append(f.Named, s.Nodes[node])
	}

	absent := func(node int) bool { return !slices.Contains(f.places, node) }
	for _, given := range s.setup.Properties {
		i := slices.IndexFunc(s.Properties, func(p awn.Property) bool { return p.Name == given.Name })
		if slices.ContainsFunc(s.Named(s.Properties[i].Query), absent) {
			f.LeftOut = append(f.LeftOut, given.Name)
			continue
		}
		f.properties = append(f.properties, given)
		f.texts += " " + given.Name + " " + given.Text
	}
	return f
}

// At returns the family in whose members the named nodes stand at some places, in ascending order. For nil they come first.
func (f *Family) At(positions []int) *Family {
	moved := *f
	moved.positions = positions
	return &moved
}

// position returns where the ith named node stands in a member.
func (f *Family) position(i int) int {
	if f.positions == nil {
		return i
	}
	return f.positions[i]
}

// Nodes returns the names of a member's nodes: the named ones, and letters that mean nothing else.
func (f *Family) Nodes(count int) []string {
	words := strings.FieldsFunc(f.texts, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
	taken := slices.Concat(words, f.Named, f.of.Names(), slices.Collect(maps.Keys(f.of.graph.Aliases)))
	var names []string
	for i := 0; len(names) < count-len(f.Named); i++ {
		name := string(rune('A' + i%26))
		if i >= 26 {
			name += strconv.Itoa(i / 26)
		}
		if !slices.Contains(taken, name) {
			names = append(names, name)
		}
	}
	for i, name := range f.Named {
		names = slices.Insert(names, f.position(i), name)
	}
	return names
}

// Member returns the scenario that has some number of nodes, and links between those.
func (f *Family) Member(nodes int, links []awn.Link) (*Scenario, error) {
	g, err := f.graph(nodes, links)
	if err != nil {
		return nil, err
	}
	from := f.of
	s := &Scenario{
		Name: "sweep", Title: "A network that a sweep has found",
		ModelName: from.ModelName, ModelFile: from.ModelFile,
		graph: g, setup: from.setup, commonRuns: from.commonRuns, tabled: map[int]bool{},
	}
	s.setup.Properties = f.properties
	s.setup.Own = make([][]awn.Given, nodes)
	s.setup.Runs = slices.Repeat([]awn.Given{from.commonRuns}, nodes)
	for i, place := range f.places {
		if !from.tabled[place] {
			continue
		}
		node := f.position(i)
		s.tabled[node] = true
		s.setup.Own[node] = from.setup.Own[place]
		if from.setup.Runs != nil {
			s.setup.Runs[node] = from.setup.Runs[place]
		}
	}
	return s.start(from.Model)
}

func (f *Family) graph(nodes int, links []awn.Link) (*graph.Graph, error) {
	g := graph.New()
	var errs []error
	for _, name := range f.Nodes(nodes) {
		_, err := g.Node(name)
		errs = append(errs, err)
	}
	for alias, place := range f.of.graph.Aliases {
		if i := slices.Index(f.places, place); i >= 0 {
			errs = append(errs, g.Alias(alias, f.position(i)))
		}
	}
	for _, l := range links {
		errs = append(errs, g.Link(l.From, l.To, l.Metric))
	}
	return g, errors.Join(errs...)
}
