package graph

import (
	"regexp"
	"strings"

	"awndb/awn/source"
)

var (
	dotHead  = regexp.MustCompile(`(?mi)^[ \t]*digraph[ \t]+topology\b`)
	dotEdge  = regexp.MustCompile(`^"([^"]+)"\s*->\s*"([^"]+)"\s*(?:\[(.*)\])?\s*;?$`)
	dotLabel = regexp.MustCompile(`\blabel\s*=\s*"([^"]*)"`)
)

// readDot reads the output of olsrd's dot_draw plugin, which writes the whole graph again at each change.
func (r *reader) readDot(text source.Span) error {
	r.format = "olsrd dot_draw"
	graph, err := r.latestDot(text)
	if err != nil {
		return err
	}
	for line, at := range lines(graph) {
		if err := r.readDotLine(line, at); err != nil {
			return err
		}
	}
	return nil
}

// latestDot returns the last graph that is complete or, failing that, the whole lines of the first.
func (r *reader) latestDot(text source.Span) (graph source.Span, err error) {
	heads := dotHead.FindAllStringIndex(text.Text(), -1)
	if heads == nil {
		return graph, text.Errorf(`this is a Graphviz file, but not the "digraph topology" that olsrd's dot_draw writes`)
	}
	closed := strings.LastIndex(text.Text(), "}")
	latest := len(heads) - 1
	for latest > 0 && heads[latest][0] > closed {
		latest--
		r.remarks.add("left out %s", "unfinished graph")
	}
	for range latest {
		r.remarks.add("passed over %s", "earlier graph")
	}
	graph = source.Span{File: text.File, Start: text.Start + heads[latest][0], End: text.Start + closed}
	if graph.End < graph.Start {
		r.warn(text.File.At(text.End), `the graph has no closing "}", so links may be missing`)
		lastLineEnd := text.Start + strings.LastIndex(text.Text(), "\n")
		graph.End = max(graph.Start, lastLineEnd)
	}
	return graph, nil
}

func (r *reader) readDotLine(line string, at source.Span) error {
	if !strings.Contains(line, "->") {
		return nil
	}
	parts := dotEdge.FindStringSubmatch(line)
	if parts == nil {
		return at.Errorf(`want an edge such as "a" -> "b"[label="1.000"];`)
	}
	from, to, attributes := parts[1], parts[2], parts[3]
	cost := ""
	if label := dotLabel.FindStringSubmatch(attributes); label != nil {
		cost = label[1]
	}
	if cost == "HNA" { // it leads to an attached network
		r.remarks.add("dropped %s", "prefix link")
		return nil
	}
	return r.addOlsrdLink(at, from, to, cost)
}
