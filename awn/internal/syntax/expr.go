package syntax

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
	mayBeginDecl := op == "-" || p.tok.kind == word || p.beginsSignature()
	switch {
	case mayBeginDecl && !p.continues(p.tok),
		p.stop.bar && op == "|",
		p.stop.in && p.tok.is("in"):
		return "", 0
	}
	return op, levels[op]
}

// beginsSignature reports whether a line begins here with a sign and a colon, as "<= : T x T -> Bool" does.
func (p *parser) beginsSignature() bool {
	return p.tok.first && p.peek(p.afterSign(0)).is(":")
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

// unary = "!" comparison | "-" unary | quantified | lambda | let | if | postfix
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
	case p.beginsLambda():
		return p.lambda()
	case p.accept("let"):
		return p.let(start)
	case p.accept("if"):
		return p.conditional(start)
	}
	return p.postfix()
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
