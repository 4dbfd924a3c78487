package syntax

import (
	"strconv"

	"awndb/awn/source"
)

// maxHeight bounds chains such as a + b + … and long runs of prefixes, which
// nest in the tree though not to the eye.
const maxHeight = 2000

// noColumn lies to the left of every column.
const noColumn int32 = -1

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

	afterName int                      // the index of the token after the last name that stood alone in an expression
	refused   map[string]*source.Error // by their causes, the first errors about operators that do not exist

	block        Block // under which the declaration stands
	withoutViews bool  // see ParseFileWithoutViews
}

// stops says which tokens end an expression that they would otherwise continue.
type stops struct {
	bar bool // the "|" of {x | φ}
	in  bool // the "in" of let x = e in …
	dot bool // the "." of forall x in S. φ
}

func newParser(in source.Span) *parser {
	p := &parser{file: in.File, tokens: scan(in), margin: noColumn, refused: map[string]*source.Error{}}
	p.tok = p.tokens[0]
	return p
}

// try runs parse and returns the error that stopped it.
func try(parse func()) (err *source.Error) {
	defer func() {
		if r := recover(); r != nil {
			e, ok := r.(*source.Error)
			if !ok {
				panic(r)
			}
			err = e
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
			if p.tok.kind == end {
				break
			}
			if !p.accept(",") {
				p.want("an operator or the end of the expression")
			}
		}
	})
	return list, err
}

func (p *parser) span(t token) source.Span {
	return source.Span{File: p.file, Start: int(t.start), End: int(t.end)}
}

// unquoted returns the span of a text without its quotation marks.
func (p *parser) unquoted(t token) source.Span {
	at := p.span(t)
	at.Start += len(`"`)
	at.End -= len(`"`)
	return at
}

// since returns the span from t to the last token taken.
func (p *parser) since(t token) source.Span { return p.span(t).To(p.span(p.peek(-1))) }

// peek returns the token n places after the next; -1 gives the last one taken.
// Beyond either end of the text, it returns the token at that end.
func (p *parser) peek(n int) token {
	i := p.pos + n
	switch {
	case i < 0:
		return p.tokens[0]
	case i >= len(p.tokens):
		return p.tokens[len(p.tokens)-1]
	}
	return p.tokens[i]
}

// take returns the next token and moves past it, unless it is the end.
func (p *parser) take() token {
	t := p.tok
	if t.kind != end {
		p.pos++
		p.tok = p.tokens[p.pos]
	}
	return t
}

// continues reports whether t still belongs to the current declaration.
func (p *parser) continues(t token) bool { return t.kind != end && (!t.first || t.column > p.margin) }

// attached reports whether the next token is text and does not begin a line.
func (p *parser) attached(text string) bool { return p.tok.is(text) && !p.tok.first }

// accept takes the next token if it is text, and reports whether it did.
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

// word takes a word. what describes it, for the error if there is none.
func (p *parser) word(what string) token {
	if p.tok.kind != word {
		p.want(what)
	}
	return p.take()
}

// want fails at the next token.
func (p *parser) want(what string) {
	if sign := p.signAround(0); p.isForeign(sign) {
		panic(p.refuseOperator(sign))
	}
	switch at := p.span(p.tok); p.tok.kind {
	case invalid:
		panic(at.Errorf("%s", p.tok.text))
	case end:
		panic(at.Errorf("found the end of the text, want %s", what))
	default:
		panic(at.Errorf("found %q, want %s%s", source.Clip(at.Text()), what, p.juxtaposition()))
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

// bracketed = "(" exprs ")" | "[" exprs "]"
//
// It returns the one expression in the brackets, or the tuple of several.
func (p *parser) bracketed() *Expr {
	start := p.take()
	closer := closers[start.text]
	if p.tok.is(closer) {
		p.want("an expression")
	}
	items := p.list(closer, p.expr)
	if len(items) == 1 {
		return items[0]
	}
	return p.node(Tuple, start, items...)
}

// enclosed runs parse inside brackets, where layout and stops do not apply.
func (p *parser) enclosed(closer string, parse func()) {
	outerMargin := p.margin
	outerStop := p.stop
	p.margin = noColumn
	p.stop = stops{}
	parse()
	p.expect(closer)
	p.margin = outerMargin
	p.stop = outerStop
}

// list = [item {("," | ";") item}] closer
func (p *parser) list(closer string, item func() *Expr) (items []*Expr) {
	p.enclosed(closer, func() {
		for !p.tok.is(closer) {
			items = append(items, item())
			if p.tok.isAny(",", ";") {
				p.take()
			} else if !p.tok.is(closer) {
				p.want(`"," or ` + strconv.Quote(closer))
			}
		}
	})
	return items
}
