package syntax

import (
	"cmp"

	"awndb/awn/source"
)

// Levels of precedence, from loose to tight.
const (
	iff = iota + 1
	implies
	or
	and
	comparison
	cons
	joining
	interval
	sum
	product
	unary
)

var levels = map[Op]int{
	"<->": iff, "->": implies, "|": or, "&": and,
	"=": comparison, "!=": comparison, "<": comparison, "<=": comparison, ">": comparison, ">=": comparison,
	"∈": comparison, "∉": comparison, "⊆": comparison,
	":": cons, "∪": joining, "∩": joining, `\`: joining, "++": joining, "..": interval,
	"+": sum, "-": sum, "*": product, "/": product, "%": product,
}

// spelled holds the words that are operators when they follow an operand.
var spelled = map[string]Op{"in": "∈", "notin": "∉", "subset": "⊆", "union": "∪", "inter": "∩"}

func (p *parser) expr() *Expr { return p.binary(iff) }

// until parses an expression with other stops.
func (p *parser) until(stop stops, level int) *Expr {
	defer func(old stops) { p.stop = old }(p.stop)
	p.stop = stop
	return p.binary(level)
}

// operator returns the binary operator that comes next, and its level or 0.
func (p *parser) operator() (Op, int) {
	op := Op(p.tok.text)
	if p.tok.kind == word {
		op = spelled[p.tok.text]
	} else if p.tok.kind != symbol {
		return "", 0
	}
	if !p.continues(p.tok) && (op == "-" || p.tok.kind == word) || p.stop.bar && op == "|" || p.stop.in && p.tok.is("in") {
		return "", 0
	}
	return op, levels[op]
}

// binary = unary {operator binary}
//
// Comparisons chain: a < b <= c is a < b & b <= c.
func (p *parser) binary(least int) *Expr {
	start := p.tok
	left := p.unary()
	var compared *Expr // the right side of the comparison just read
	for {
		op, level := p.operator()
		if level < least {
			return left
		}
		p.take()
		var right *Expr
		if level == implies || level == cons {
			leave := p.nest()
			right = p.binary(level)
			leave()
		} else {
			right = p.binary(level + 1)
		}
		if level == comparison && compared != nil {
			link := p.node(op, start, compared, right)
			link.At.Start = compared.At.Start
			left = p.node("&", start, left, link)
		} else {
			left = p.node(op, start, left, right)
		}
		compared = nil
		if level == comparison {
			compared = right
		}
	}
}

// unary = "!" comparison | "-" unary | quantified | let | if | postfix
func (p *parser) unary() *Expr {
	defer p.nest()()
	switch start := p.tok; {
	case p.accept("!"):
		return p.node("!", start, p.binary(comparison))
	case p.accept("-"):
		if p.tok.kind == number { // so that the smallest integer can be written
			e := p.leaf(Number, p.take())
			e.Text, e.At = "-"+e.Text, p.since(start)
			return e
		}
		return p.node(Negate, start, p.unary())
	case start.is("forall") || start.is("exists"):
		return p.quantified()
	case p.accept("let"):
		return p.let(start)
	case p.accept("if"):
		return p.conditional(start)
	}
	return p.postfix()
}

// quantified = ("forall" | "exists") binder {"," binder} "." expr
// binder     = pattern [("∈" | "⊆") set]
func (p *parser) quantified() *Expr {
	start, bounded := p.tok, false
	var args []*Expr
	for p.accept(start.text) {
		for more := true; more; more = p.accept(",") {
			from := p.tok
			binder := p.atom()
			if op := cmp.Or(spelled[p.tok.text], Op(p.tok.text)); p.tok.kind != quoted && (op == "∈" || op == "⊆") {
				p.take()
				binder, bounded = p.node(op, from, binder, p.until(stops{dot: true}, joining)), true
			}
			args = append(args, binder)
		}
		p.expect(".")
	}
	if !bounded && p.tok.is("(") && p.scopeEndsWithParenthesis(args) {
		return p.node(Op(start.text), start, append(args, p.binary(comparison))...)
	}
	return p.node(Op(start.text), start, append(args, p.expr())...)
}

// scopeEndsWithParenthesis decides how to read "exists x. (φ) & ψ". A quantifier
// reaches as far right as it can, but this spelling leaves out a ψ that has no use for x.
func (p *parser) scopeEndsWithParenthesis(binders []*Expr) bool {
	depth, closed := 0, false
	for i := range maxHeight {
		t := p.peek(i)
		depth += t.bracket()
		closed = closed || depth == 0
		if closed && t.kind == word {
			for _, b := range binders {
				if b.Op != Name || b.Text == t.text && p.continues(t) {
					return p.peek(i-1).is("forall") || p.peek(i-1).is("exists")
				}
			}
		}
		if depth < 0 || closed && !p.continues(t) {
			break
		}
	}
	return true
}

// let = "let" head "=" expr {"and" head "=" expr} "in" expr
func (p *parser) let(start token) *Expr {
	defer p.nest()()
	head := p.atom()
	if !p.accept(":=") {
		p.expect("=")
	}
	val := p.until(stops{in: true}, iff)
	if next := p.tok; p.accept("and") {
		return p.node(Let, start, head, val, p.let(next))
	}
	p.expect("in")
	return p.node(Let, start, head, val, p.expr())
}

// if = "if" expr "then" expr {"elsif" expr "then" expr} "else" expr
func (p *parser) conditional(start token) *Expr {
	defer p.nest()()
	cond := p.until(stops{}, iff)
	p.expect("then")
	then := p.until(stops{}, iff)
	if next := p.tok; p.accept("elsif") || p.accept("elif") {
		return p.node(If, start, cond, then, p.conditional(next))
	}
	p.expect("else")
	return p.node(If, start, cond, then, p.expr())
}

// postfix = atom {"." variable | "(" exprs ")" | "[" exprs "]" | update}
func (p *parser) postfix() *Expr {
	start := p.tok
	e := p.atom()
	for {
		switch {
		case p.selects():
			p.take()
			name := p.take()
			e = p.node(Dot, start, e)
			e.Text = name.text
		case p.attached("⟦") || p.attached("[") && p.assigns(0):
			e = p.update(start, e)
		case p.attached("(") || p.attached("["):
			e = p.node(Apply, start, e, p.bracketed())
		default:
			return e
		}
	}
}

// assigns reports whether the bracket n tokens ahead has a ":=" of its own.
func (p *parser) assigns(n int) bool {
	for i, depth := n+1, 1; depth > 0 && i < maxHeight && !p.peek(i).is("let"); i++ {
		depth += p.peek(i).bracket()
		if depth == 1 && p.peek(i).is(":=") {
			return true
		}
	}
	return false
}

// update = "[" key {"," key} ":=" expr {"," …} "]"
func (p *parser) update(start token, e *Expr) *Expr {
	var keys []*Expr
	if p.peek(1).is("⟧") {
		p.take()
		p.want("a field")
	}
	p.list(closers[p.take().text], func() *Expr {
		keys = append(keys, p.expr())
		if p.accept(":=") {
			val := p.expr()
			for _, key := range keys {
				e = p.node(Update, start, e, key, val)
			}
			keys = nil
		} else if !p.tok.is(",") {
			p.want(`":="`)
		}
		return nil
	})
	if len(keys) > 0 {
		panic(keys[0].At.Errorf(`this field has no ":=" and value`))
	}
	e.At = p.since(start)
	return e
}

// selects tells the dot of A.ls from the one that ends a quantifier's binders.
func (p *parser) selects() bool {
	name, after := p.peek(1), p.peek(2)
	if !p.tok.is(".") || name.kind != word || p.peek(-1).end != p.tok.start || p.tok.end != name.start {
		return false
	}
	return !p.stop.dot || after.is(".") || after.is(",") || levels[Op(after.text)] == joining
}

// atom = name | name "(" exprs ")" | number | string | "(" exprs ")" | "[" exprs "]" | braces
func (p *parser) atom() *Expr {
	start := p.tok
	switch {
	case start.kind == number:
		return p.leaf(Number, p.take())
	case start.kind == quoted:
		if source.Garbled(p.span(start).Text()) >= 0 {
			panic(p.span(start).Errorf(source.NotUnicode))
		}
		return p.leaf(String, p.take())
	case start.kind == word && !start.is("then") && !start.is("else") && !start.is("proc"):
		p.take()
		if !p.attached("(") {
			return p.leaf(Name, start)
		}
		p.take()
		e := p.node(Call, start, p.list(")", p.expr)...)
		e.Text = start.text
		return e
	case start.is("("):
		return p.bracketed()
	case p.accept("["):
		return p.node(List, start, p.list("]", p.expr)...)
	case p.accept("{"):
		return p.braces(start)
	}
	p.want("an expression")
	return nil
}

// braces = "{" exprs "}" | "{" expr "|" expr {"," expr} "}"
func (p *parser) braces(start token) *Expr {
	op := Set
	var head *Expr
	items := p.list("}", func() *Expr {
		if head != nil {
			return p.expr()
		}
		head = p.until(stops{bar: true}, iff)
		if p.accept("|") {
			op = Collect
			return p.expr()
		}
		return head
	})
	if op == Set {
		return p.node(Set, start, items...)
	}
	cond := items[0]
	for _, more := range items[1:] {
		cond = p.node("&", start, cond, more)
		cond.At = items[0].At.To(more.At)
	}
	return p.node(Collect, start, head, cond)
}
