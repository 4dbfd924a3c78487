package syntax

import (
	"strconv"

	"awndb/awn/source"
)

// maxHeight bounds chains such as a + b + … and long runs of prefixes, which
// nest in the tree though not to the eye.
const maxHeight = 2000

// A parser descends recursively. It reports an error by panicking with a
// *source.Error, which try recovers.
type parser struct {
	file   *source.File
	tokens []token
	pos    int
	tok    token // tokens[pos]
	depth  int   // of nesting
	margin int32 // the column of the declaration; a line that starts no further right ends it
	stop   stops
	lines  []int // see Decl.Lines
	run    int   // prefixes around the current process expression

	block        Block // under which the declaration stands
	withoutViews bool  // see ParseFileWithoutViews
}

// stops says which tokens end an expression that they would otherwise continue.
type stops struct{ bar, in, dot bool }

func newParser(in source.Span) *parser {
	p := &parser{file: in.File, tokens: scan(in), margin: -1}
	p.tok = p.tokens[0]
	return p
}

// try runs parse and returns the error that stopped it.
func try(parse func()) (err *source.Error) {
	defer func() {
		if r := recover(); r != nil {
			var ok bool
			if err, ok = r.(*source.Error); !ok {
				panic(r)
			}
		}
	}()
	parse()
	return nil
}

// ParseExprs parses expressions with commas between them.
func ParseExprs(in source.Span) (list []*Expr, err *source.Error) {
	p := newParser(in)
	err = try(func() {
		for p.tok.kind != end {
			list = append(list, p.expr())
			if p.tok.kind != end && !p.accept(",") {
				p.want("an operator or the end of the expression")
			}
		}
	})
	return list, err
}

func (p *parser) span(t token) source.Span {
	return source.Span{File: p.file, Start: int(t.start), End: int(t.end)}
}

// since returns the span from t to the last token taken.
func (p *parser) since(t token) source.Span { return p.span(t).To(p.span(p.peek(-1))) }

func (p *parser) peek(n int) token { return p.tokens[max(0, min(p.pos+n, len(p.tokens)-1))] }

func (p *parser) take() token {
	t := p.tok
	p.pos = min(p.pos+1, len(p.tokens)-1)
	p.tok = p.tokens[p.pos]
	return t
}

func (t token) is(text string) bool { return t.text == text && (t.kind == symbol || t.kind == word) }

// continues reports whether t still belongs to the current declaration.
func (p *parser) continues(t token) bool { return t.kind != end && (!t.first || t.column > p.margin) }

// attached reports whether the next token is text and does not begin a line.
func (p *parser) attached(text string) bool { return p.tok.is(text) && !p.tok.first }

func (p *parser) accept(text string) bool {
	if !p.tok.is(text) {
		return false
	}
	p.take()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.want(strconv.Quote(text))
	}
}

func (p *parser) word(what string) token {
	if p.tok.kind != word {
		p.want(what)
	}
	return p.take()
}

// bracket returns 1 for a token that opens a bracket, and -1 for one that closes it.
func (t token) bracket() int {
	switch {
	case t.is("(") || t.is("[") || t.is("{") || t.is("⟦"):
		return 1
	case t.is(")") || t.is("]") || t.is("}") || t.is("⟧"):
		return -1
	}
	return 0
}

// want fails at the next token.
func (p *parser) want(what string) {
	switch at := p.span(p.tok); p.tok.kind {
	case invalid:
		panic(at.Errorf("%s", p.tok.text))
	case end:
		panic(at.Errorf("found the end of the text, want %s", what))
	default:
		panic(at.Errorf("found %q, want %s", source.Clip(at.Text()), what))
	}
}

// nest enters a level of nesting; the function it returns leaves it.
func (p *parser) nest() func() {
	p.depth++
	if p.depth > source.MaxNesting {
		panic(p.span(p.tok).Errorf("nested deeper than the limit of %d", source.MaxNesting))
	}
	return func() { p.depth-- }
}

// node returns the expression that began at start and has just ended.
func (p *parser) node(op Op, start token, args ...*Expr) *Expr {
	e := &Expr{Op: op, At: p.since(start), Args: args}
	for _, a := range args {
		e.height = max(e.height, a.height+1)
	}
	if e.height > maxHeight {
		panic(p.span(p.tok).Errorf("this expression is longer than the limit of %d operators in a row", maxHeight))
	}
	return e
}

func (p *parser) leaf(op Op, t token) *Expr { return &Expr{Op: op, At: p.span(t), Text: t.text} }

var closers = map[string]string{"(": ")", "[": "]", "⟦": "⟧"}

// bracketed parses one expression in brackets, or the tuple of several.
func (p *parser) bracketed() *Expr {
	start := p.take()
	if p.tok.is(closers[start.text]) {
		p.want("an expression")
	}
	items := p.list(closers[start.text], p.expr)
	if len(items) == 1 {
		return items[0]
	}
	return p.node(Tuple, start, items...)
}

// enclosed runs parse inside brackets, where layout and stops do not apply.
func (p *parser) enclosed(closer string, parse func()) {
	margin, stop := p.margin, p.stop
	p.margin, p.stop = -1, stops{}
	parse()
	p.expect(closer)
	p.margin, p.stop = margin, stop
}

// list = [item {"," item}] closer
func (p *parser) list(closer string, item func() *Expr) (items []*Expr) {
	p.enclosed(closer, func() {
		for !p.tok.is(closer) {
			items = append(items, item())
			if !p.tok.is(closer) && !p.accept(",") && !p.accept(";") {
				p.want(`"," or ` + strconv.Quote(closer))
			}
		}
	})
	return items
}
