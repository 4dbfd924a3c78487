package syntax

import "awndb/awn/source"

// typeDecl = name ["=" (refinement | cases | type)]
func (p *parser) typeDecl(d *Decl) {
	d.Name = p.word("the name of a type").text
	if !p.tok.isAny("=", ":=") {
		return
	}
	p.take()
	switch {
	case p.tok.is("{"):
		p.refinement(d)
	case p.beginsCases():
		d.Cases = p.cases()
	default:
		d.Type = p.typ()
	}
}

// refinement = "{" name ":" type "|" expr "}"
func (p *parser) refinement(d *Decl) {
	start := p.take()
	p.enclosed("}", func() {
		name := p.leaf(Name, p.word("a name"))
		p.expect(":")
		d.Type = p.typ()
		p.expect("|")
		d.Value = p.node(Collect, start, name, p.expr())
	})
	d.Value.At = d.At.To(p.since(start))
}

// beginsCases tells constructors, as in "red | green" and "box(Int)", from a type, as in "T" and "Pow(T)".
func (p *parser) beginsCases() bool {
	if p.tok.kind != word {
		return p.tok.is("|")
	}
	next := p.peek(1)
	hasFields := next.is("(") && !next.first && !p.tok.is("Pow")
	return hasFields || next.is("|")
}

// cases = ["|"] case {"|" case}
// case  = name ["(" fields ")"]
func (p *parser) cases() (cases []*Expr) {
	p.accept("|")
	for {
		c := p.leaf(Call, p.word("the name of a constructor"))
		if p.attached("(") {
			p.take()
			c.Args = p.list(")", p.field)
		}
		cases = append(cases, c)
		if !p.accept("|") {
			return cases
		}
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
	if p.tok.isAny("->", "+->") && !p.peek(1).is(":") { // "->:" declares the operator
		p.take()
		return p.node("->", start, t, p.typ())
	}
	return t
}

// times reports whether the sign of a product comes next. It tells the x of "A x B" from a variable called x.
func (p *parser) times() bool {
	next := p.peek(1)
	switch {
	case p.tok.is("×"):
		return true
	case p.tok.is("*"):
		return !next.is(":") // "*:" declares the operator
	case p.tok.is("x"):
		typeFollows := next.kind == word || next.isAny("(", "[")
		return typeFollows && p.continues(p.tok) && p.continues(next)
	}
	return false
}

// factor = name | "Pow" "(" type ")" | "[" type "]" | "(" fields ")"
func (p *parser) factor() *Expr {
	start := p.tok
	switch {
	case p.accept("Pow"):
		p.expect("(")
		return p.node(Set, start, p.fields(start, ")"))
	case p.accept("["):
		return p.node(List, start, p.fields(start, "]"))
	case p.accept("("):
		return p.fields(start, ")")
	}
	return p.leaf(Name, p.word("a type"))
}

// fields = field {"," field} closer
//
// It returns the one field, or the tuple of several.
func (p *parser) fields(start token, closer string) *Expr {
	if p.tok.is(closer) {
		p.want("a type")
	}
	tuple := p.node(Tuple, start, p.list(closer, p.field)...)
	if len(tuple.Args) == 1 {
		return tuple.Args[0]
	}
	return tuple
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
