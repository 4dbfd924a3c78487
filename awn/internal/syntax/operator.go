package syntax

import "awndb/awn/source"

// IsOperator reports whether the name of a declaration is an operator.
func IsOperator(name string) bool { return levels[Op(name)] > 0 || name == "!" }

// Spelled returns the operator that a word such as "union" stands for, or "".
func Spelled(word string) string { return string(spelled[word]) }

// operator = signature | clause
//
// operatorDecl returns nil, and takes nothing, if what comes next is about no operator.
func (p *parser) operatorDecl() *Decl {
	if d := p.operatorSignature(); d != nil {
		return d
	}
	return p.operatorClause()
}

// signature = (sign | "(" sign ")" | string) ":" type
func (p *parser) operatorSignature() *Decl {
	first := 0 // how many tokens ahead the operator begins
	if p.tok.is("(") {
		first = 1
	}
	op := p.peek(first)
	sign := p.span(op)
	if op.kind == quoted {
		sign = p.unquoted(op)
	} else if run := p.signAround(first); run.File != nil {
		sign = sign.To(run)
	}
	colon := p.afterSign(first) // likewise
	if first == 1 && p.peek(colon).is(")") {
		colon++
	}
	if !p.peek(colon).is(":") || op.kind == word || op.kind == number {
		return nil
	}
	if !p.isKnown(op, sign) {
		if op.kind == quoted || p.inSign(op) {
			panic(p.refuseOperator(sign))
		}
		return nil
	}
	for range colon + 1 {
		p.take()
	}
	return &Decl{Block: Functions, Name: op.text, At: p.span(op), Type: p.typ()}
}

// isKnown reports whether a sign that begins with the token op is just that, and an operator of the language.
func (p *parser) isKnown(op token, sign source.Span) bool {
	return IsOperator(op.text) && sign.End <= int(op.end)
}

// clause = (pattern sign pattern | "-" pattern) ":=" expr
//
// Only the ":=" tells it from other entries, such as "c = d", so it is read on trial.
func (p *parser) operatorClause() *Decl {
	start := p.pos
	var d *Decl
	var foreign source.Span
	err := try(func() { d, foreign = p.operatorHead() })
	if err != nil || d == nil || !p.tok.is(":=") {
		p.backTo(start)
		return nil
	}
	if foreign.File != nil {
		panic(p.refuseOperator(foreign))
	}
	p.take()
	d.Value = p.expr()
	return d
}

// operatorHead parses the left side of an operator's clause, or returns nil.
// If the language has no such operator, foreign is its place.
func (p *parser) operatorHead() (d *Decl, foreign source.Span) {
	start := p.tok
	d = &Decl{Block: Functions}
	if !start.isAny("-", "!") {
		d.Params = append(d.Params, p.atom())
	}
	op := p.tok
	sign := p.signAround(0)
	d.At = p.span(op)
	d.Name = op.text
	if op.kind == word {
		d.Name = string(spelled[op.text])
	}
	switch {
	case op.first && op != start, op.is(":"), op.kind == quoted:
		return nil, foreign
	case sign.File != nil && !p.isKnown(op, sign):
		foreign = sign
	case !IsOperator(d.Name):
		return nil, foreign
	}
	for range p.afterSign(0) {
		p.take()
	}
	d.Params = append(d.Params, p.atom())
	d.Head = p.since(start)
	return d, foreign
}

// backTo undoes the reading of a declaration that began at the token with an index.
func (p *parser) backTo(start int) {
	p.pos = start
	p.tok = p.tokens[start]
	p.margin = p.tok.column
	p.stop = stops{}
	p.afterName = 0
	p.depth = 0
}
