package syntax

import (
	"awndb/awn/source"
)

// typeDecl = name ["=" (type | "{" name ":" type "|" expr "}" | ["|"] case {"|" case})]
// case     = name ["(" fields ")"]
func (p *parser) typeDecl(d *Decl) {
	d.Name = p.word("the name of a type").text
	if !p.accept("=") && !p.accept(":=") {
		return
	}
	switch start, next := p.tok, p.peek(1); {
	case p.accept("{"):
		p.enclosed("}", func() {
			name := p.leaf(Name, p.word("a name"))
			p.expect(":")
			d.Type = p.typ()
			p.expect("|")
			d.Value = p.node(Collect, start, name, p.expr())
		})
		d.Value.At = d.At.To(p.since(start))
	case p.accept("|") || start.kind == word && (next.is("|") || next.is("(") && !next.first && !start.is("Pow")):
		for more := true; more; more = p.accept("|") {
			c := p.leaf(Call, p.word("the name of a constructor"))
			if p.attached("(") {
				p.take()
				c.Args = p.list(")", p.field)
			}
			d.Cases = append(d.Cases, c)
		}
	default:
		d.Type = p.typ()
	}
}

// type = factor {"x" factor} [("->" | "+->") type]
func (p *parser) typ() *Expr {
	defer p.nest()()
	start := p.tok
	factors := []*Expr{p.factor()}
	for p.times() {
		p.take()
		factors = append(factors, p.factor())
	}
	t := factors[0]
	if len(factors) > 1 {
		t = p.node(Tuple, start, factors...)
		t.Text = "x"
	}
	if !p.peek(1).is(":") && (p.accept("->") || p.accept("+->")) {
		return p.node("->", start, t, p.typ())
	}
	return t
}

// times tells the x of "A x B" from a variable called x.
func (p *parser) times() bool {
	next := p.peek(1)
	return p.tok.is("×") || p.tok.is("*") && !next.is(":") || p.tok.is("x") && p.continues(p.tok) && p.continues(next) &&
		(next.kind == word || next.is("(") || next.is("["))
}

// factor = name | "Pow" "(" type ")" | "[" type "]" | "(" fields ")"
func (p *parser) factor() *Expr {
	start, op, closer := p.tok, Tuple, ")"
	switch {
	case p.accept("Pow"):
		p.expect("(")
		op = Set
	case p.accept("["):
		op, closer = List, "]"
	case !p.accept("("):
		return p.leaf(Name, p.word("a type"))
	}
	if p.tok.is(closer) {
		p.want("a type")
	}
	t := p.node(Tuple, start, p.list(closer, p.field)...)
	if len(t.Args) == 1 {
		t = t.Args[0]
	}
	if op == Tuple {
		return t
	}
	return p.node(op, start, t)
}

// field = [name ":"] type
func (p *parser) field() *Expr {
	if start := p.tok; start.kind == word && p.peek(1).is(":") {
		name := p.leaf(Name, p.take())
		p.take()
		return p.node(":", start, name, p.typ())
	}
	return p.typ()
}

// ParseType parses a type.
func ParseType(in source.Span) (t *Expr, err *source.Error) {
	err = try(func() { t = newParser(in).typ() })
	return t, err
}
