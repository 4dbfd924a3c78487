package syntax

import (
	"slices"
	"strings"

	"awndb/awn/source"
)

var blocks = []string{
	string(Includes), string(Types), string(Variables), string(Constants), string(Functions), string(Aliases),
	string(Processes), string(Node), string(Initial), string(Defaults), string(Constraints), string(Choices),
	string(Properties), string(Views),
}

// heading reports whether a block, a process or an include begins here.
// A heading in other letter case stands alone on its line.
func (p *parser) heading() bool {
	name := p.tok.text
	next := p.peek(1)
	switch {
	case p.tok.kind != word:
		return false
	case name == "proc":
		return true
	case name == "include":
		return !next.is(":") && !next.is("(")
	case !next.is(":"):
		return false
	}
	if p.peek(2).first {
		name = strings.ToUpper(name)
	}
	if Block(name) == Views {
		return p.opensViews()
	}
	return slices.Contains(blocks, name)
}

// opensViews reports whether the "VIEWS:" that comes next is a heading. Where it could
// also declare a name, as in "VIEWS: Int", it is one only if a view or nothing follows.
func (p *parser) opensViews() bool {
	if p.withoutViews {
		// Under INCLUDES it is a heading even so, or the views would pass for names of files.
		return p.block == Includes && !p.inProcess()
	}
	if !slices.Contains([]Block{Variables, Constants, Functions, Constraints}, p.block) {
		return true
	}
	first, second := p.peek(2), p.peek(3)
	defines := first.kind == word && second.isAny(":=", "=")
	empty := first.kind == end || first.is("proc") || second.is(":")
	return defines || empty
}

// looksLikeHeading reports whether a line begins with a word and a colon that
// no type follows, as the misspelt heading "VARIABELS:" does.
func (p *parser) looksLikeHeading() bool {
	labelled := p.tok.kind == word && p.tok.first && p.peek(1).is(":")
	return labelled && !p.continues(p.peek(2))
}

// A badHeading is a line that may be meant as a heading, as "VIEWS" and "View:" are when they
// stand alone. It may also begin a declaration, so it is blamed only for an error in what it covers.
type badHeading struct {
	column int32
	fault  *source.Error
}

// suspectHeading returns the line that comes next if that may be a bad heading, or nil.
func (p *parser) suspectHeading() *badHeading {
	if p.tok.kind != word || !p.tok.first || p.heading() {
		return nil
	}
	name := p.tok.text
	at := p.span(p.tok)
	if p.endsLine(0) && slices.Contains(blocks, name) {
		return &badHeading{p.tok.column, at.Errorf("the heading %s needs a colon after it", name)}
	}
	labelled := p.peek(1).is(":") && p.endsLine(1)
	declaresViews := strings.EqualFold(name, string(Views)) // since it is no heading here
	if !labelled || declaresViews {
		return nil
	}
	suggestion := source.Suggest(name, slices.Values(blocks))
	if suggestion == "" {
		return nil
	}
	return &badHeading{p.tok.column, at.Errorf("there is no heading %s%s", name, suggestion)}
}

// covers reports whether t is on the heading's line or indented below it. h may be nil.
func (h *badHeading) covers(t token) bool { return h != nil && t.column > h.column }

// endsLine reports whether the token n places after the next is the last on its line.
func (p *parser) endsLine(n int) bool {
	after := p.peek(n + 1)
	return after.first || after.kind == end
}
