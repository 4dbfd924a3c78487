package syntax

import (
	"slices"
	"strings"

	"awndb/awn/source"
)

var blocks = []string{
	string(Includes), string(Types), string(Variables), string(Constants), string(Functions), string(Aliases),
	string(Processes), string(Node), string(Initial), string(Defaults), string(Constraints), string(Choices), string(Properties),
}

// ParseFile returns the declarations of a file. After an error, which it adds
// to errs, it goes on at the next declaration.
func ParseFile(file *source.File, errs *source.Errors) (decls []*Decl) {
	p := newParser(source.Span{File: file, End: len(file.Text)})
	var block Block
	for p.tok.kind != end && !errs.Full() {
		start, from := p.tok, p.pos
		p.margin, p.depth, p.stop, p.lines = start.column, 0, stops{}, nil
		err := try(func() {
			var found []*Decl
			switch {
			case p.accept("proc"):
				found = p.decl(Processes)
			case start.is("include") && p.heading():
				p.take()
				found = p.decl(Includes)
			case p.heading():
				block = Block(strings.ToUpper(p.take().text))
				p.take()
			case block == "" || start.kind == word && start.first && p.peek(1).is(":") && !p.continues(p.peek(2)):
				p.want(`"proc", "include" or a heading such as "TYPES:"` + source.Suggest(start.text, slices.Values(blocks)))
			default:
				found = p.decl(block)
			}
			for _, d := range found {
				d.Whole = p.since(start)
				rest := p.file.Text[d.Whole.End:min(d.Whole.End+200, len(p.file.Text))]
				rest, _, _ = strings.Cut(rest, "\n")
				if comment, ok := strings.CutPrefix(strings.TrimSpace(rest), "--"); ok {
					d.Comment = source.Printable(strings.TrimSpace(comment))
				}
			}
			decls = append(decls, found...)
			_ = p.accept(";") || p.accept(",")
		})
		if err != nil {
			errs.Add(err)
			p.recover(from, start.column)
		}
	}
	return decls
}

// recover skips to a line that can begin a declaration.
func (p *parser) recover(from int, margin int32) {
	inProcess := p.lines != nil
	for p.tok.kind != end {
		begins := p.tok.first && p.tok.column <= margin && p.tok.kind == word
		if p.pos > from && (p.heading() || begins && (!inProcess || p.defines())) {
			return
		}
		p.take()
	}
}

// defines reports whether a head and ":=" come next.
func (p *parser) defines() bool {
	i := 1
	for t := p.peek(i); t.kind == word || t.is("(") || t.is(",") || t.is(")"); t = p.peek(i) {
		if i++; t.first || i > maxHeight {
			return false
		}
	}
	return p.peek(i).is(":=")
}

// heading reports whether a block, a process or an include begins here.
// A heading in other letter case stands alone on its line.
func (p *parser) heading() bool {
	name, next := p.tok.text, p.peek(1)
	if p.peek(2).first {
		name = strings.ToUpper(name)
	}
	return p.tok.kind == word &&
		(p.tok.is("proc") || p.tok.is("include") && !next.is(":") && !next.is("(") || next.is(":") && slices.Contains(blocks, name))
}

// decl parses one entry of a block; it may declare several names.
func (p *parser) decl(block Block) []*Decl {
	d := &Decl{Block: block, At: p.span(p.tok)}
	switch block {
	case Includes:
		p.path(d)
	case Types:
		p.typeDecl(d)
	case Variables, Constants, Functions:
		return p.typed(d)
	case Aliases:
		p.head(d)
		if d.Quoted = p.span(p.tok); p.tok.kind == quoted {
			d.Quoted.Start, d.Quoted.End = d.Quoted.Start+1, d.Quoted.End-1
			p.take()
		} else {
			p.want("a text in quotation marks")
		}
	case Processes:
		p.head(d)
		p.lines = []int{}
		d.Body = p.choice(-1, true)
		d.Lines = p.lines
	case Node:
		for more := true; more; more = p.accept("<<") {
			d.Chain = append(d.Chain, p.call())
		}
	case Constraints:
		d.Value = p.expr()
	default:
		p.head(d)
		d.Value = p.expr()
	}
	return []*Decl{d}
}

// head = name ["(" patterns ")"] ":="
func (p *parser) head(d *Decl) {
	d.Name = p.word("a name").text
	if (d.Block == Processes || d.Block == Functions) && p.accept("(") {
		d.Params = p.list(")", p.expr)
	}
	if !p.accept("=") {
		p.expect(":=")
	}
}

// path = string | the rest of the line, up to a comma or to a space after ".awn"
func (p *parser) path(d *Decl) {
	start := p.tok
	if start.kind == end {
		p.want("the name of a file")
	}
	if p.take(); start.kind == quoted {
		d.Name = strings.Trim(d.At.Text(), `"`) // a backslash parts folders
		return
	}
	for !p.tok.first && !p.tok.is(",") && !p.tok.is(";") &&
		!(strings.HasSuffix(p.since(start).Text(), ".awn") && p.peek(-1).end < p.tok.start) {
		p.take()
	}
	d.At = p.since(start)
	d.Name = d.At.Text()
}

// typed = names ":" type [":=" expr] | type names | head expr | operator ":" type
func (p *parser) typed(d *Decl) (decls []*Decl) {
	if d.Block == Functions && p.declaresOperator() {
		p.typ() // the operators are built in
		return nil
	}
	if next := p.peek(1); next.is(":=") || next.is("=") || d.Block == Functions && next.is("(") {
		p.head(d)
		d.Value = p.expr()
		return []*Decl{d}
	}
	typeFirst := !p.peek(1).is(":") && !p.peek(1).is(",")
	if typeFirst {
		if d.Type = p.typ(); !p.continues(p.tok) {
			panic(d.Type.At.Errorf(`want "name: TYPE" or "TYPE name"`))
		}
	}
	var names []token
	for more := true; more; more = (!typeFirst || p.listsName()) && p.accept(",") {
		if d.Block == Constants && p.tok.kind == number { // to the draft syntax, 0 is a name
			names = append(names, p.take())
		} else {
			names = append(names, p.word("a name"))
		}
	}
	if !typeFirst {
		p.expect(":")
		d.Type = p.typ()
	}
	if d.Block != Variables && (p.accept(":=") || p.accept("=")) {
		d.Value = p.expr()
	}
	for _, name := range names {
		each := *d
		each.Name, each.At = name.text, p.span(name)
		decls = append(decls, &each)
	}
	return decls
}

// declaresOperator takes `+:`, `(+):` or `"+":`, and reports whether one came next.
func (p *parser) declaresOperator() bool {
	op, length := p.tok, 2
	if op.is("(") && p.peek(2).is(")") {
		op, length = p.peek(1), 4
	}
	if op.kind == word || levels[Op(op.text)] == 0 && op.text != "!" || !p.peek(length-1).is(":") {
		return false
	}
	for range length {
		p.take()
	}
	return true
}

// listsName reports whether the comma that comes next leads to another name of
// "T a, b" rather than to another declaration.
func (p *parser) listsName() bool {
	return p.peek(1).kind != end && (p.peek(2).first || p.peek(2).is(",") || p.peek(2).is(";") || p.peek(2).is(":=") || p.peek(2).is("="))
}

// typeDecl = name ["=" (type | "{" name ":" type "|" expr "}" | ["|"] case {"|" case})]
// case     = name ["(" fields ")"]
func (p *parser) typeDecl(d *Decl) {
	if d.Name = p.word("the name of a type").text; !p.accept("=") && !p.accept(":=") {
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
