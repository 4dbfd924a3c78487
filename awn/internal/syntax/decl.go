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

// ParseFile returns the declarations of a file. After an error, which it adds
// to errs, it goes on at the next declaration.
func ParseFile(file *source.File, errs *source.Errors) []*Decl {
	return newParser(source.Span{File: file, End: len(file.Text)}).decls(errs)
}

// ParseFileWithoutViews is ParseFile for a model to which VIEWS is a name like any other.
// The text alone does not always tell: under CONSTANTS, "VIEWS: Int := 3" is a constant
// if Int is a type, and otherwise a view called Int.
func ParseFileWithoutViews(file *source.File, errs *source.Errors) []*Decl {
	p := newParser(source.Span{File: file, End: len(file.Text)})
	p.withoutViews = true
	return p.decls(errs)
}

// decls = {entry [";" | ","]}
func (p *parser) decls(errs *source.Errors) (decls []*Decl) {
	for p.tok.kind != end && !errs.Full() {
		start, from := p.tok, p.pos
		p.margin = start.column
		p.depth = 0
		p.stop = stops{}
		p.lines = nil
		err := try(func() {
			for _, d := range p.entry() {
				d.Whole = p.since(start)
				d.Comment = commentAfter(d.Whole)
				decls = append(decls, d)
			}
			_ = p.accept(";") || p.accept(",")
		})
		if err != nil {
			errs.Add(err)
			p.recover(from, start.column)
		}
	}
	return decls
}

// entry = "proc" decl | "include" decl | heading | decl
//
// A heading changes the block under which the declarations after it stand.
func (p *parser) entry() []*Decl {
	switch start := p.tok; {
	case p.accept("proc"):
		return p.decl(Processes)
	case start.is("include") && p.heading():
		p.take()
		return p.decl(Includes)
	case p.heading():
		p.block = Block(strings.ToUpper(p.take().text))
		p.take()
		return nil
	case p.block == "" || start.kind == word && start.first && p.peek(1).is(":") && !p.continues(p.peek(2)):
		p.want(`"proc", "include" or a heading such as "TYPES:"` + source.Suggest(start.text, slices.Values(blocks)))
	}
	return p.decl(p.block)
}

// commentAfter returns the comment that follows a span on its last line, or "".
func commentAfter(at source.Span) string {
	const longest = 200
	rest := at.File.Text[at.End:]
	rest, _, _ = strings.Cut(rest[:min(len(rest), longest)], "\n")
	if comment, ok := strings.CutPrefix(strings.TrimSpace(rest), "--"); ok {
		return source.Printable(strings.TrimSpace(comment))
	}
	return ""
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
		i++
		if t.first || i > maxHeight {
			return false
		}
	}
	return p.peek(i).is(":=")
}

// heading reports whether a block, a process or an include begins here.
// A heading in other letter case stands alone on its line.
func (p *parser) heading() bool {
	name, next := p.tok.text, p.peek(1)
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
		return false
	}
	if !slices.Contains([]Block{Variables, Constants, Functions, Constraints}, p.block) {
		return true
	}
	first, second := p.peek(2), p.peek(3)
	defines := first.kind == word && (second.is(":=") || second.is("="))
	empty := first.kind == end || first.is("proc") || second.is(":")
	return defines || empty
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
		if p.tok.kind != quoted {
			p.want("a text in quotation marks")
		}
		d.Quoted = p.span(p.take())
		d.Quoted.Start++
		d.Quoted.End--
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
	p.take()
	if start.kind == quoted {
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
		d.Type = p.typ()
		if !p.continues(p.tok) {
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
