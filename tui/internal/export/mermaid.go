package export

import (
	"fmt"
	"strings"
	"unicode"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/history"
)

// mermaid draws the messages of the branch as a sequence diagram.
func mermaid(s *sheet) {
	b, nodes := s.session.Branch(), s.session.Net.Nodes
	s.out.WriteString("sequenceDiagram\n")
	if s.part.Timed() {
		end := min(s.part.To, b.Time(b.Len()))
		fmt.Fprintf(s.out, "    %%%% only the times from %d to %d\n", s.part.From, end)
	}
	if s.part.Nodes != nil {
		fmt.Fprintf(s.out, "    %%%% only what passes among %d of the %d nodes\n", len(s.part.Nodes), len(nodes))
	}
	for i, name := range nodes {
		if s.part.has(i) {
			fmt.Fprintf(s.out, "    participant n%d as %s\n", i, mermaidText(name))
		}
	}
	var legend debug.Legend
	for _, m := range b.Messages(b.Len()) {
		if s.part.during(m.Time) && s.part.has(int(m.Node)) {
			s.message(m, fmt.Sprintf("t%d %s", m.Time, mermaidText(legend.Gist(m.Msg))))
		}
	}
}

func (s *sheet) message(m history.Message, text string) {
	switch {
	case m.Kind == awn.Deliver:
		fmt.Fprintf(s.out, "    Note over n%d: %s is delivered\n", m.Node, text)
	case m.Kind != awn.Cast:
		fmt.Fprintf(s.out, "    Note over n%d: %s is injected\n", m.Node, text)
	case m.Dests.IsEmpty() && len(m.Missed.Parts()) == 0:
		fmt.Fprintf(s.out, "    Note over n%d: %s %s\n", m.Node, text, debug.Fate(s.session.Net.Site(m.Move), m.Dests, m.Missed))
	}
	for _, d := range m.Missed.Parts() {
		if s.part.has(d.Index()) {
			fmt.Fprintf(s.out, "    n%d--xn%d: %s does not arrive\n", m.Node, d.Index(), text)
		}
	}
	for _, d := range m.Dests.Parts() {
		if s.part.has(d.Index()) {
			fmt.Fprintf(s.out, "    n%d->>n%d: %s\n", m.Node, d.Index(), text)
		}
	}
}

// mermaidText writes as an entity each character that might mean something to Mermaid.
func mermaidText(text string) string {
	var b strings.Builder
	for i, r := range text {
		harmless := unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(".,()[]{}…", r)
		innerSpace := r == ' ' && i > 0
		if harmless || innerSpace {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "#%d;", r)
		}
	}
	return b.String()
}
