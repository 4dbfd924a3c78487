package syntax

import "strings"

// include = "include" path {[","] path}
func (p *parser) include() []*Decl {
	p.take()
	decls := []*Decl{p.path()}
	for p.includesMore() {
		p.accept(",")
		decls = append(decls, p.path())
	}
	return decls
}

// includesMore reports whether the line of an include goes on with the names of files. It may
// also go on with entries of the block around it, as in "include a, T" under TYPES.
func (p *parser) includesMore() bool {
	var rest []token
	for t := p.tok; !t.first && !t.is(";"); t = p.peek(len(rest)) {
		if t.isAny(":", ":=", "=", "(", "proc", "include") || len(rest) == maxHeight {
			return false
		}
		rest = append(rest, t)
	}
	if len(rest) == 0 {
		return false
	}
	last := rest[len(rest)-1]
	switch {
	case last.is(","):
		return false
	case last.kind == quoted, last.is("awn"):
		return true
	}
	return p.block == "" || p.block == Node
}

// path = string | the rest of the line, up to a comma or to a space after ".awn"
//
// Without quotation marks it may have spaces in it, and so be the names of several files. Its text is that of At.
func (p *parser) path() *Decl {
	start := p.tok
	if start.kind == end {
		p.want("the name of a file")
	}
	p.take()
	d := &Decl{Block: Includes, At: p.span(start)}
	if start.kind == quoted {
		return d
	}
	for !p.tok.first && !p.tok.isAny(",", ";") {
		afterSpace := p.peek(-1).end < p.tok.start
		if afterSpace && strings.HasSuffix(p.since(start).Text(), ".awn") {
			break
		}
		p.take()
	}
	d.At = p.since(start)
	return d
}
