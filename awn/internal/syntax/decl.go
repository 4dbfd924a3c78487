package syntax

// decl parses one entry of a block; it may declare several names.
func (p *parser) decl(block Block) []*Decl {
	d := &Decl{Block: block, At: p.span(p.tok)}
	switch block {
	case Includes:
		return []*Decl{p.path()}
	case Types:
		p.typeDecl(d)
	case Variables, Constants, Functions:
		return p.typed(d)
	case Aliases:
		p.alias(d)
	case Processes:
		p.process(d)
	case Node:
		p.chain(d)
	case Constraints:
		d.Value = p.expr()
	default:
		p.head(d)
		d.Value = p.expr()
	}
	return []*Decl{d}
}

// alias = head string
func (p *parser) alias(d *Decl) {
	p.head(d)
	if p.tok.kind != quoted {
		p.want("a text in quotation marks")
	}
	d.Quoted = p.unquoted(p.take())
}

// process = head choice
func (p *parser) process(d *Decl) {
	p.head(d)
	p.lines = []int{} // not nil: see inProcess
	d.Body = p.choice(noColumn, true)
	d.Lines = p.lines
}

// chain = [name ":="] call {"<<" call}
func (p *parser) chain(d *Decl) {
	if p.peek(1).isAny(":=", "=") {
		p.head(d)
	}
	d.Chain = []*Proc{p.call()}
	for p.accept("<<") {
		d.Chain = append(d.Chain, p.call())
	}
}

// head = name ["(" patterns ")"] ":="
func (p *parser) head(d *Decl) {
	name := p.word("a name")
	d.Name = name.text
	takesParams := d.Block == Processes || d.Block == Functions
	if takesParams && p.tok.is("(") {
		p.take()
		d.Params = p.list(")", p.expr)
	}
	d.Head = p.since(name)
	if !p.accept("=") {
		p.expect(":=")
	}
}

// typed = names ":" type [":=" expr] | type names | head expr | operator
func (p *parser) typed(d *Decl) (decls []*Decl) {
	if d.Block == Functions {
		if operator := p.operatorDecl(); operator != nil {
			return []*Decl{operator}
		}
	}
	next := p.peek(1)
	hasParams := d.Block == Functions && next.is("(")
	if hasParams || next.isAny(":=", "=") {
		p.head(d)
		d.Value = p.expr()
		return []*Decl{d}
	}

	var names []token
	if next.isAny(":", ",") {
		names = p.namesThenType(d)
	} else {
		names = p.typeThenNames(d)
	}
	if d.Block != Variables && p.tok.isAny(":=", "=") {
		p.take()
		d.Value = p.expr()
	}
	for _, name := range names {
		each := *d
		each.Name = name.text
		each.At = p.span(name)
		decls = append(decls, &each)
	}
	return decls
}

// namesThenType = name {"," name} ":" type
func (p *parser) namesThenType(d *Decl) []token {
	names := []token{p.declaredName(d)}
	for p.accept(",") {
		names = append(names, p.declaredName(d))
	}
	p.expect(":")
	d.Type = p.typ()
	return names
}

// typeThenNames = type name {"," name}
func (p *parser) typeThenNames(d *Decl) []token {
	d.Type = p.typ()
	if !p.continues(p.tok) {
		panic(d.Type.At.Errorf(`want "name: TYPE" or "TYPE name"`))
	}
	names := []token{p.declaredName(d)}
	for p.tok.is(",") && p.listsName() {
		p.take()
		names = append(names, p.declaredName(d))
	}
	return names
}

// declaredName takes a name. To the draft syntax, the 0 of "0: SQN" is the name of a constant.
func (p *parser) declaredName(d *Decl) token {
	if d.Block != Variables && p.tok.kind == number {
		return p.take()
	}
	return p.word("a name")
}

// listsName reports whether the comma that comes next leads to another name, as in
// "T a, b", rather than to another declaration, as in "T a, U b".
func (p *parser) listsName() bool {
	name, after := p.peek(1), p.peek(2)
	standsAlone := after.first || after.isAny(",", ";", ":=", "=")
	return name.kind != end && standsAlone
}
