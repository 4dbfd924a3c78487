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

// goneIn returns the names in an expression that the dump has, but not as routers. A name
// that the model has too counts only in quotation marks: "LB" is a node, and LB the timing.
func (p *parser) goneIn(expression string) (names []string) {
	for _, word := range wordOrQuoted.FindAllString(expression, -1) {
		name, _ := source.CutWord(word)
		if !p.gone[name] {
			continue
		}
		quoted := name != word
		if quoted || !slices.Contains(p.model.Names(), name) {
			names = append(names, name)
		}
	}
	return names
}

// reconcile fits the values, properties and events to the routers that the dump has.
func (p *parser) reconcile() {
	if len(p.gone) == 0 && len(p.aliased) == 0 {
		return
	}
	p.keepNodesInValues()
	p.dropLostProperties()
	p.dropLostEvents()
}

// keepNodesInValues adds a node for each name in a value that is no router.
// The value cannot be left out, since the model may be unable to start without it.
func (p *parser) keepNodesInValues() {
	own := slices.Concat(p.setup.Own...)
	for _, g := range slices.Concat(p.setup.Constants, p.setup.Values, own) {
		for _, name := range p.goneIn(g.Text) {
			_, err := p.graph.Node(name)
			if err == nil {
				delete(p.gone, name)
				p.warnAt(g.At, "%s is no router of the dump, so it is a node without links", name)
			}
		}
	}
}

// dropLostProperties leaves out the properties that name what is no router.
func (p *parser) dropLostProperties() {
	p.setup.Properties = slices.DeleteFunc(p.setup.Properties, func(g awn.Given) bool {
		names := p.goneIn(g.Text)
		if names != nil {
			p.warnAt(g.At, "%s is no router of the dump, so the property %s is left out", source.Printable(names[0]), g.Name)
		}
		return names != nil
	})
}

// dropLostEvents leaves out the events that cannot happen.
func (p *parser) dropLostEvents() {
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
	words := splitWords(e.Text)
	if name := meddledWith(words); p.gone[name] {
		return source.Printable(name) + " is no router of the dump"
	}
	if len(words) < 3 || strings.EqualFold(words[0], "set") { // the network judges the rest
		return ""
	}
	// It is "connect A B …", "disconnect A B" or "inject A DATA B".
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
	sameRouter := known && alsoKnown && from == to
	if sameRouter && ends[0] != ends[1] && !injects {
		return "both ends are the router " + p.graph.Nodes[from]
	}
	return ""
}

// meddledWith returns the node in the words of "restart NODE" or "set NODE.VAR = EXPR", and otherwise "".
func meddledWith(words []string) string {
	switch {
	case len(words) == 2 && strings.EqualFold(words[0], "restart"):
		return words[1]
	case len(words) < 2 || !strings.EqualFold(words[0], "set"):
		return ""
	case len(words) > 2 && strings.HasPrefix(words[2], "."): // the node was in quotation marks
		return words[1]
	}
	target, _, _ := strings.Cut(words[1], "=")
	return target[:max(0, strings.LastIndex(target, "."))]
}

// splitWords returns the words of a move. A name in quotation marks is one word.
func splitWords(move string) (words []string) {
	rest := strings.TrimSpace(strings.ReplaceAll(move, "\t", " "))
	for rest != "" {
		word, after := source.CutWord(rest)
		words = append(words, word)
		rest = strings.TrimSpace(after)
	}
	return words
}
