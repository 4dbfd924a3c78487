package scenarios

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/scenarios/document"
	"awndb/scenarios/internal/graph"
)

// Filled returns the scenario as TOML, with every default written out.
func (s *Scenario) Filled() string {
	var b strings.Builder
	writeNetwork(&b, s.Title, s.ModelName, s.setup.Unchecked, s.graph)
	writeAliases(&b, s.graph)
	b.WriteString("\n[timing]\n")
	for _, name := range timings {
		fmt.Fprintf(&b, "%s = %d\n", name, s.setup.Timing[name])
	}
	s.writeConstants(&b)
	common := commonValues(s.Chosen.Values)
	s.writeValues(&b, "values", common)
	for node, own := range s.Chosen.Values {
		own = maps.Clone(own)
		maps.DeleteFunc(own, func(name string, _ value.Value) bool { return common[name].Defined() })
		if name := s.Runs(node).Name; name != "" {
			own[runsKey] = value.Text(name)
		}
		s.writeValues(&b, "node."+document.QuoteKey(s.Nodes[node]), own)
	}
	if len(s.setup.Properties) > 0 {
		b.WriteString("\n[properties]\n")
	}
	for _, p := range s.setup.Properties {
		fmt.Fprintf(&b, "%s = %s\n", document.QuoteKey(p.Name), document.Quote(p.Text))
	}
	for _, e := range s.setup.Events {
		fmt.Fprintf(&b, "\n[[event]]\nat = %d\ndo = %s\n", e.Time, document.Quote(e.Text))
	}
	return b.String()
}

// writeConstants writes the value of each constant. One that depends on self has
// none for all nodes, so it is left to the model, or written as the scenario gives it.
func (s *Scenario) writeConstants(b *strings.Builder) {
	s.writeValues(b, "constants", s.Chosen.Constants)
	hasHeading := len(s.Chosen.Constants) > 0
	for _, g := range s.setup.Constants {
		if s.Chosen.Constants[g.Name].Defined() {
			continue
		}
		if !hasHeading {
			b.WriteString("\n[constants]\n")
			hasHeading = true
		}
		fmt.Fprintf(b, "%s = %s\n", document.QuoteKey(g.Name), document.Quote(g.Text))
	}
}

// commonValues returns the values that are the same on every node.
func commonValues(byNode []map[string]value.Value) map[string]value.Value {
	common := maps.Clone(byNode[0])
	for _, own := range byNode {
		maps.DeleteFunc(common, func(name string, v value.Value) bool { return !value.Equal(v, own[name]) })
	}
	return common
}

// Editable returns a scenario with only the network of s: all of it or, if
// centre names a node, the part within some hops of that one.
func (s *Scenario) Editable(centre string, hops int) (string, error) {
	g := s.graph
	title := s.Name
	if centre != "" {
		node, err := s.Node(centre)
		if err != nil {
			return "", err
		}
		g = g.Around(node, hops)
		title = fmt.Sprintf("%s, the %d-hop surroundings of %s", title, hops, centre)
	}
	var b strings.Builder
	writeNetwork(&b, title, "olsr", false, g)
	if b.Len() > source.MaxText {
		return "", fmt.Errorf(`%w; keep the part around one node, or name the dump in a scenario as topology = "FILE"`,
			source.TooLarge("the scenario for "+s.Name, source.MaxText))
	}
	return b.String(), nil
}

func writeNetwork(b *strings.Builder, title, model string, unchecked bool, g *graph.Graph) {
	fmt.Fprintf(b, "title = %s\nmodel = %s\n", document.Quote(title), document.Quote(model))
	if unchecked {
		b.WriteString("unchecked = true\n")
	}
	writeNodes(b, g)
	writeLinks(b, g)
}

func writeNodes(b *strings.Builder, g *graph.Graph) {
	const perLine = 6
	b.WriteString("nodes = [")
	for row := range slices.Chunk(g.Nodes, perLine) {
		b.WriteString("\n ")
		for _, name := range row {
			fmt.Fprintf(b, " %s,", document.Quote(name))
		}
	}
	b.WriteString("\n]\n")
}

// writeLinks writes the two directions of a link as one entry, in the place of the first.
func writeLinks(b *strings.Builder, g *graph.Graph) {
	b.WriteString("links = [\n")
	written := map[direction]bool{}
	for _, l := range g.Links {
		written[direction{l.From, l.To}] = true
		if written[direction{l.To, l.From}] {
			continue
		}
		fmt.Fprintf(b, "  { from = %s, to = %s", document.Quote(g.Nodes[l.From]), document.Quote(g.Nodes[l.To]))
		if l.Metric != 1 {
			fmt.Fprintf(b, ", metric = %d", l.Metric)
		}
		if back := g.Metric(l.To, l.From); back == 0 {
			b.WriteString(", oneway = true")
		} else if back != l.Metric {
			fmt.Fprintf(b, ", back = %d", back)
		}
		b.WriteString(" },\n")
	}
	b.WriteString("]\n")
}

func writeAliases(b *strings.Builder, g *graph.Graph) {
	if len(g.Aliases) == 0 {
		return
	}
	byNode := make([][]string, len(g.Nodes))
	for _, alias := range slices.Sorted(maps.Keys(g.Aliases)) {
		node := g.Aliases[alias]
		byNode[node] = append(byNode[node], document.Quote(alias))
	}
	b.WriteString("\n[aliases]\n")
	for node, aliases := range byNode {
		if aliases != nil {
			fmt.Fprintf(b, "%s = [%s]\n", document.QuoteKey(g.Nodes[node]), strings.Join(aliases, ", "))
		}
	}
}

func (s *Scenario) writeValues(b *strings.Builder, heading string, values map[string]value.Value) {
	if len(values) > 0 {
		fmt.Fprintf(b, "\n[%s]\n", heading)
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		fmt.Fprintf(b, "%s = %s\n", document.QuoteKey(name), s.asTOML(name, values[name]))
	}
}

// typeOf returns the type of a variable or a constant. The name of a composition is a plain text.
func (s *Scenario) typeOf(name string) *types.Type {
	if v := s.Var(name); v != nil {
		return v.Type.Actual()
	}
	return cmp.Or(s.Constants()[name], types.Of(types.Text)).Actual()
}

// asTOML writes the value for a name so that expression reads it back.
func (s *Scenario) asTOML(name string, v value.Value) string {
	switch {
	case v.Kind() == value.TextKind && spellsData(v.Name(), s.typeOf(name)):
		return document.Quote(v.String())
	case v.Kind() == value.AddrKind || v.Kind() == value.TextKind:
		return document.Quote(v.Name())
	case v.Finite() || v.Kind() == value.BoolKind: // TOML writes integers and Booleans as the model does
		return v.String()
	}
	return document.Quote(v.String())
}
