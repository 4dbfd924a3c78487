package syntax

import (
	"cmp"
	"slices"
	"strings"
)

// quantified = ("forall" | "exists") binders expr
//
// A run of the same quantifier is one: "forall x. forall y. φ" is "forall x, y. φ".
func (p *parser) quantified() *Expr {
	start := p.tok
	var binders []*Expr
	anyBounded := false
	for p.accept(start.text) {
		more, bounded := p.binders()
		binders = append(binders, more...)
		anyBounded = anyBounded || bounded
	}
	var body *Expr
	if !anyBounded && p.tok.is("(") && p.scopeEndsWithParenthesis(binders) {
		body = p.binary(comparison)
	} else {
		body = p.expr()
	}
	return p.node(Op(start.text), start, append(binders, body)...)
}

// lambda = ("lambda" | "λ") binders expr
func (p *parser) lambda() *Expr {
	start := p.tok
	if name, joined := strings.CutPrefix(start.text, "λ"); joined && name != "" { // λa is one word
		p.tok.text = name
		p.tok.start += int32(len("λ"))
	} else {
		p.take()
	}
	binders, _ := p.binders()
	return p.node(Lambda, start, append(binders, p.expr())...)
}

// beginsLambda reports whether a lambda comes next. Where none can, the word is a name like any other.
func (p *parser) beginsLambda() bool {
	next := p.peek(1)
	switch {
	case p.tok.kind != word || next.first:
		return false
	case !p.tok.isAny(lambdaWords...):
		spaceFollows := next.end < p.peek(2).start // or it would be λa.x, a node's variable
		return strings.HasPrefix(p.tok.text, "λ") && next.is(".") && spaceFollows && !p.stop.dot
	case next.is("("):
		after := p.afterBracket(1)
		afterSpace := p.tok.end < next.start
		return afterSpace && p.peek(after).is(".") && !p.stop.dot
	}
	namesVariable := next.kind == word && classOf(next, "") == Word
	return namesVariable && p.peek(2).isAny(".", ",", "in", "∈")
}

// afterBracket returns how many tokens ahead the one is that follows the brackets which open n tokens ahead.
func (p *parser) afterBracket(n int) int {
	depth := 1
	for depth > 0 && n < maxHeight {
		n++
		depth += p.peek(n).bracket()
	}
	return n + 1
}

// binders = binder {"," binder} "."
//
// anyBounded says that one of them has a set.
func (p *parser) binders() (list []*Expr, anyBounded bool) {
	for {
		binder, bounded := p.binder()
		list = append(list, binder)
		anyBounded = anyBounded || bounded
		if !p.accept(",") {
			break
		}
	}
	p.expect(".")
	return list, anyBounded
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
