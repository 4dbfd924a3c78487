package scenarios

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
)

// A scenario may speak of names in its dump that are not routers of their own: the
// address of an interface, or a name in a part that is left out. It opens all the
// same, with a warning wherever that changes what it says.

func (p *parser) warnAt(at source.Span, format string, args ...any) {
	p.warn(fmt.Sprintf("%s:%d: %s", source.Printable(at.File.Name), at.Line(), fmt.Sprintf(format, args...)))
}

// mergeGivens joins the values that a router is given under two of its names.
func (p *parser) mergeGivens(first, second []awn.Given, node int) []awn.Given {
	for _, g := range second {
		i := slices.IndexFunc(first, func(earlier awn.Given) bool { return earlier.Name == g.Name })
		if i < 0 {
			first = append(first, g)
		} else if first[i].Text != g.Text {
			p.warnAt(g.At, "this is the router %s, which has %s = %s already", p.graph.Nodes[node], g.Name, source.Clip(first[i].Text))
		}
	}
	return first
}

var wordOrQuoted = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[\pL\pN_']+`)

// goneIn returns the names in an expression that are no routers of the dump, nor names of the model.
func (p *parser) goneIn(expression string) (names []string) {
	for _, word := range wordOrQuoted.FindAllString(expression, -1) {
		name, _ := source.CutWord(word)
		if p.gone[name] && (name != word || !slices.Contains(p.model.Names(), name)) {
			names = append(names, name)
		}
	}
	return names
}

// reconcile leaves out the events and properties that can no longer apply.
func (p *parser) reconcile() {
	if len(p.gone)+len(p.aliased) == 0 {
		return
	}
	// The model may be unable to start without a value, so the node that one names has to stay.
	for _, g := range slices.Concat(p.setup.Constants, p.setup.Values, slices.Concat(p.setup.Own...)) {
		for _, name := range p.goneIn(g.Text) {
			if _, err := p.graph.Node(name); err == nil {
				delete(p.gone, name)
				p.warnAt(g.At, "%s is no router of the dump, so it is a node without links", name)
			}
		}
	}
	p.setup.Properties = slices.DeleteFunc(p.setup.Properties, func(g awn.Given) bool {
		names := p.goneIn(g.Text)
		if names != nil {
			p.warnAt(g.At, "%s is no router of the dump, so the property %s is left out", source.Printable(names[0]), g.Name)
		}
		return names != nil
	})
	p.setup.Events = slices.DeleteFunc(p.setup.Events, func(e awn.Event) bool {
		cause := p.obstacle(e)
		if cause != "" {
			p.warnAt(e.At, "%s, so this event is left out", cause)
		}
		return cause != ""
	})
}

// obstacle says why an event cannot happen in the dump's network, or returns "".
func (p *parser) obstacle(e awn.Event) string {
	var words []string
	for rest := strings.TrimSpace(strings.ReplaceAll(e.Text, "\t", " ")); rest != ""; rest = strings.TrimSpace(rest) {
		var word string
		word, rest = source.CutWord(rest)
		words = append(words, word)
	}
	if len(words) < 3 {
		return ""
	}
	injects := strings.EqualFold(words[0], "inject")
	ends := []string{words[1], words[2]}
	if injects {
		ends[1] = words[len(words)-1]
	}
	for _, name := range ends {
		if p.gone[name] {
			return source.Printable(name) + " is no router of the dump"
		}
	}
	from, known := p.graph.Find(ends[0])
	to, alsoKnown := p.graph.Find(ends[1])
	if known && alsoKnown && from == to && ends[0] != ends[1] && !injects {
		return "both ends are the router " + p.graph.Nodes[from]
	}
	return ""
}
