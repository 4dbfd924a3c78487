// Package export writes a session for other programs.
package export

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/value"
	"awndb/olsr"
)

// A Format is a kind of export.
type Format struct {
	Name, Extension string
	Start           *regexp.Regexp // how its text begins
	Timed           bool           // it is about a run, and not one state
	Limit           int            // the characters that its readers take, or 0
	write           func(*bufio.Writer, *debug.Session, Part)
}

// Formats lists the kinds of export.
var Formats = []Format{
	{Name: "mermaid", Extension: ".mmd", Start: regexp.MustCompile(`^sequenceDiagram\n`), Timed: true, Limit: 50_000, write: mermaid},
	{Name: "dot", Extension: ".dot", Start: regexp.MustCompile(`^digraph awndb \{\n`), write: dot},
	{Name: "jsonl", Extension: ".jsonl", Start: regexp.MustCompile(`^\{"step":\d+,"time":\d+,"kind":`), Timed: true, write: steps},
}

// A Part is the times, both included, and the nodes that an export is about.
type Part struct {
	From, To int
	Nodes    map[int]bool // nil for all
}

// Timed reports whether some times are left out.
func (p Part) Timed() bool { return p.From > 0 || p.To < math.MaxInt }

func (p Part) during(time int) bool { return p.From <= time && time <= p.To }

func (p Part) has(node int) bool { return p.Nodes == nil || p.Nodes[node] }

// Write writes the export.
func (f Format) Write(w io.Writer, s *debug.Session, part Part) error {
	b := bufio.NewWriter(w)
	f.write(b, s, part)
	return b.Flush()
}

// mermaid draws the messages of the branch as a sequence diagram.
func mermaid(w *bufio.Writer, s *debug.Session, part Part) {
	escape := func(text string) string {
		var b strings.Builder
		for i, r := range text {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(".,()[]{}…", r) || r == ' ' && i > 0 {
				b.WriteRune(r)
			} else {
				fmt.Fprintf(&b, "#%d;", r)
			}
		}
		return b.String()
	}
	w.WriteString("sequenceDiagram\n")
	if part.Timed() {
		fmt.Fprintf(w, "    %%%% only the times from %d to %d\n", part.From, min(part.To, s.Branch().Time(s.Branch().Len())))
	}
	if part.Nodes != nil {
		fmt.Fprintf(w, "    %%%% only what passes among %d of the %d nodes\n", len(part.Nodes), len(s.Net.Nodes))
	}
	for i, name := range s.Net.Nodes {
		if part.has(i) {
			fmt.Fprintf(w, "    participant n%d as %s\n", i, escape(name))
		}
	}
	var legend debug.Legend
	for _, m := range s.Branch().Messages(s.Branch().Len()) {
		if !part.during(m.Time) || !part.has(int(m.Node)) {
			continue
		}
		text := fmt.Sprintf("t%d %s", m.Time, escape(legend.Gist(m.Msg)))
		switch {
		case m.Kind == awn.Deliver:
			fmt.Fprintf(w, "    Note over n%d: %s is delivered\n", m.Node, text)
		case m.Kind != awn.Cast:
			fmt.Fprintf(w, "    Note over n%d: %s is injected\n", m.Node, text)
		case m.Dests.IsEmpty():
			fmt.Fprintf(w, "    Note over n%d: %s reaches nobody\n", m.Node, text)
		}
		for _, d := range m.Dests.Parts() {
			if part.has(d.Index()) {
				fmt.Fprintf(w, "    n%d->>n%d: %s\n", m.Node, d.Index(), text)
			}
		}
	}
}

// dot draws the network at the cursor: each node with its routes, and an arrow for each link.
func dot(w *bufio.Writer, s *debug.Session, part Part) {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace
	net, state := s.Net, s.Machine().Freeze()
	w.WriteString("digraph awndb {\n  node [shape=box, style=rounded];\n")
	for i, name := range net.Nodes {
		if !part.has(i) {
			continue
		}
		fmt.Fprintf(w, `  n%d [label="%s`, i, escape(name))
		for k, r := range olsr.Routes(net.Model, state, i) {
			if k == 0 {
				w.WriteString(`\n`)
			} else if k%50 == 0 {
				w.WriteString("\" +\n    \"") // Graphviz limits the length of one string
			}
			fmt.Fprintf(w, `to %s via %s, cost %d\l`, escape(net.Nodes[r.Dest]), escape(net.Nodes[r.Next]), r.Cost)
		}
		w.WriteString("\"];\n")
	}
	legend := ""
	for i := range net.Nodes {
		flooding, routing := olsr.MPRs(net.Model, state, i)
		for to := range state.Range(i).All() {
			if !part.has(i) || !part.has(to.Index()) {
				continue
			}
			marks, style := "", "color=gray50"
			for k, mprs := range [][]int{flooding, routing} {
				if slices.Contains(mprs, to.Index()) {
					marks, style = marks+" "+"FR"[k:k+1], "color=blue, penwidth=2"
					legend = "; F marks a flooding MPR, R a routing MPR"
				}
			}
			fmt.Fprintf(w, "  n%d -> n%d [label=\"%d%s\", %s];\n", i, to.Index(), state.Metric(i, to.Index()), marks, style)
		}
	}
	fmt.Fprintf(w, "  label=\"time %d, step %d%s\";\n}\n", state.Time, s.Cursor(), legend)
}

// steps writes one JSON object for each step of the branch.
func steps(w *bufio.Writer, s *debug.Session, part Part) {
	b, out := s.Branch(), json.NewEncoder(w)
	log := b.Messages(b.Len())
	for n := 1; n <= b.Len(); n++ {
		step := b.Step(n)
		line := struct {
			Step    int                    `json:"step"`
			Time    int                    `json:"time"`
			Kind    string                 `json:"kind"`
			Node    string                 `json:"node,omitempty"`
			At      string                 `json:"at,omitempty"`
			Bind    map[string]value.Value `json:"bind,omitempty"`
			Args    value.Value            `json:"args,omitzero"`
			Message value.Value            `json:"message,omitzero"`
			To      value.Value            `json:"to,omitzero"`
		}{Step: n, Time: b.Time(n), Kind: step.Kind.String(), Bind: s.Net.Bindings(step)}
		if step.Kind != awn.Tick {
			line.Node = s.Net.Nodes[step.Node]
		}
		if site := s.Net.Site(step.Move); site != nil {
			line.At = site.String()
		} else if step.Kind != awn.Tick {
			line.Args = step.Pick
		}
		if len(log) > 0 && log[0].N == n {
			line.Message, line.To, log = log[0].Msg, log[0].Dests, log[1:]
		}
		concerned := step.Kind == awn.Tick || part.has(int(step.Node)) ||
			slices.ContainsFunc(slices.Concat(line.To.Parts(), line.Args.Parts()), func(v value.Value) bool {
				return v.Kind() == value.AddrKind && part.has(v.Index())
			})
		if !concerned || !part.during(line.Time) {
			continue
		}
		if out.Encode(line) != nil {
			return // w keeps the error
		}
	}
}
