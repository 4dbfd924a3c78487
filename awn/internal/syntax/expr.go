package syntax

import (
	"cmp"
	"slices"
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

// expr = binary, with operators of every level
func (p *parser) expr() *Expr { return p.binary(iff) }

// until parses operators of a level or tighter, and ends at the given stops in place of the current ones.
func (p *parser) until(stop stops, level int) *Expr {
	defer func(old stops) { p.stop = old }(p.stop)
	p.stop = stop
	return p.binary(level)
}

// operator returns the binary operator that comes next, and its level or 0.
func (p *parser) operator() (Op, int) {
	var op Op
	switch p.tok.kind {
	case word:
		op = spelled[p.tok.text]
	case symbol:
		op = Op(p.tok.text)
	default:
		return "", 0
	}
	mayBeginDecl := op == "-" || p.tok.kind == word
	switch {
	case mayBeginDecl && !p.continues(p.tok),
		p.stop.bar && op == "|",
		p.stop.in && p.tok.is("in"):
		return "", 0
	}
	return op, levels[op]
}

// binary = unary {operator binary}
//
// It takes the operators of the level least and tighter. Comparisons chain: a < b <= c is a < b & b <= c.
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
		right := p.rightOperand(level)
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

// rightOperand parses what follows an operator of a level. "->" and ":" group
// to the right, so that a : b : c is a : (b : c). The others group to the left.
func (p *parser) rightOperand(level int) *Expr {
	if level != implies && level != cons {
		return p.binary(level + 1)
	}
	defer p.nest()()
	return p.binary(level)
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
			e.Text = "-" + e.Text
			e.At = p.since(start)
			return e
		}
		return p.node(Negate, start, p.unary())
	case start.isAny("forall", "exists"):
		return p.quantified()
	case p.accept("let"):
		return p.let(start)
	case p.accept("if"):
		return p.conditional(start)
	}
	return p.postfix()
}

// quantified = ("forall" | "exists") binder {"," binder} "." expr
//
// A run of the same quantifier is one: "forall x. forall y. φ" is "forall x, y. φ".
func (p *parser) quantified() *Expr {
	start := p.tok
	var binders []*Expr
	anyBounded := false
	for p.accept(start.text) {
		for {
			binder, bounded := p.binder()
			binders = append(binders, binder)
			anyBounded = anyBounded || bounded
			if !p.accept(",") {
				break
			}
		}
		p.expect(".")
	}
	var body *Expr
	if !anyBounded && p.tok.is("(") && p.scopeEndsWithParenthesis(binders) {
		body = p.binary(comparison)
	} else {
		body = p.expr()
	}
	return p.node(Op(start.text), start, append(binders, body)...)
}

// binder = pattern [("∈" | "⊆") set]
//
// bounded says that it has a set.
func (p *parser) binder() (binder *Expr, bounded bool) {
	start := p.tok
	pattern := p.atom()
	op := cmp.Or(spelled[p.tok.text], Op(p.tok.text))
	bounds := op == "∈" || op == "⊆"
	if !bounds || p.tok.kind == quoted {
		return pattern, false
	}
	p.take()
	set := p.until(stops{dot: true}, joining)
	return p.node(op, start, pattern, set), true
}

// scopeEndsWithParenthesis decides how to read "exists x. (φ) & ψ". A quantifier
// reaches as far right as it can, but this spelling leaves out a ψ that has no use for x.
func (p *parser) scopeEndsWithParenthesis(binders []*Expr) bool {
	mayUse := func(t token) bool {
		return slices.ContainsFunc(binders, func(b *Expr) bool {
			if b.Op != Name {
				return true // any word may be one of the pattern's names
			}
			return b.Text == t.text && p.continues(t)
		})
	}
	depth := 0
	closed := false // the parenthesis around φ
	for i := range maxHeight {
		t := p.peek(i)
		depth += t.bracket()
		if depth == 0 {
			closed = true
		}
		if closed && t.kind == word && mayUse(t) {
			boundAnew := p.peek(i-1).isAny("forall", "exists")
			return boundAnew
		}
		declEnds := closed && !p.continues(t)
		if depth < 0 || declEnds {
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
	if p.tok.is("and") {
		rest := p.let(p.take())
		return p.node(Let, start, head, val, rest)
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
	if p.tok.isAny("elsif", "elif") {
		rest := p.conditional(p.take())
		return p.node(If, start, cond, then, rest)
	}
	p.expect("else")
	return p.node(If, start, cond, then, p.expr())
}
