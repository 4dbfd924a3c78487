package export

import (
	"fmt"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/tui/internal/describe"
)

var dotText = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace

// dot draws the network at the cursor: each node with its labels and routes, and an arrow for each link.
func dot(s *sheet) {
	s.out.WriteString("digraph awndb {\n  node [shape=box, style=rounded];\n")
	for node := range s.session.Net.Nodes {
		if s.part.has(node) {
			s.box(node)
		}
	}
	used := map[string]bool{}
	for node := range s.session.Net.Nodes {
		if s.part.has(node) {
			s.arrows(node, used)
		}
	}
	caption := fmt.Sprintf("time %d, step %d", s.session.Now().Time, s.session.Cursor())
	for _, view := range s.session.Net.Views {
		if used[view.Name] && view.Doc != "" {
			caption += fmt.Sprintf("; %s: %s", view.Name, view.Doc)
		}
	}
	fmt.Fprintf(s.out, "  label=\"%s\";\n}\n", dotText(caption))
}

func (s *sheet) see(node int, roles ...awn.ViewRole) describe.Sight {
	sight := describe.See(s.session, node, roles...)
	for _, fault := range sight.Faults {
		isKnown := func(f describe.Fault) bool { return f.View == fault.View }
		if !slices.ContainsFunc(s.faults, isKnown) {
			s.faults = append(s.faults, fault)
		}
	}
	return sight
}

func (s *sheet) box(node int) {
	names := s.session.Net.Nodes
	sight := s.see(node, awn.LabelView, awn.RoutesView)
	var lines []string
	for _, label := range sight.Labels {
		lines = append(lines, label.String())
	}
	for _, r := range sight.Routes {
		lines = append(lines, fmt.Sprintf("to %s via %s, cost %s", names[r.Dest], names[r.Next], r.Cost))
	}

	const perString = 50 // Graphviz limits the length of one string
	fmt.Fprintf(s.out, `  n%d [label="%s`, node, dotText(names[node]))
	for i, line := range lines {
		if i == 0 {
			s.out.WriteString(`\n`)
		} else if i%perString == 0 {
			s.out.WriteString("\" +\n    \"")
		}
		s.out.WriteString(dotText(line) + `\l`)
	}
	s.out.WriteString("\"];\n")
}

// arrows draws the links from a node, and notes the views that mark them.
func (s *sheet) arrows(from int, used map[string]bool) {
	now := s.session.Now()
	marks := s.see(from, awn.MarkView).Marks
	for addr := range now.Range(from).All() {
		to := addr.Index()
		if !s.part.has(to) {
			continue
		}
		label, style := fmt.Sprint(now.Metric(from, to)), "color=gray50"
		for _, name := range marks[to] {
			label += " " + name
			style = "color=blue, penwidth=2"
			used[name] = true
		}
		fmt.Fprintf(s.out, "  n%d -> n%d [label=\"%s\", %s];\n", from, to, dotText(label), style)
	}
}
