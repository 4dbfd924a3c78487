package syntax

import (
	"fmt"
	"strings"
	"unicode"

	"awndb/awn/source"
)

// Other notations have features that this language lacks. An error that comes of one names it.

// juxtaposition returns a remark for an error at the next token, if that
// follows a name as the x of "f x" does. Otherwise it returns "".
func (p *parser) juxtaposition() string {
	followsName := p.pos > 0 && p.pos == p.afterName && !p.tok.first
	isOperand := p.tok.kind == word || p.tok.kind == number || p.tok.kind == quoted
	if !followsName || !isOperand || classOf(p.tok, "") == Keyword {
		return ""
	}
	const remark = "; there is no application by juxtaposition, so a call needs parentheses: %s(%s)"
	return fmt.Sprintf(remark, p.peek(-1).text, source.Clip(p.span(p.tok).Text()))
}

// signAround returns the run of operator characters that has the token n places after
// the next, such as <+>. If that token is not made of such, the span is empty.
func (p *parser) signAround(n int) source.Span {
	const reach = 8 // tokens on each side
	if !p.inSign(p.peek(n)) {
		return source.Span{}
	}
	joins := func(left int) bool {
		a, b := p.peek(left), p.peek(left+1)
		return a.end == b.start && p.inSign(a) && p.inSign(b)
	}
	first, last := n, n
	for first > n-reach && joins(first-1) {
		first--
	}
	for last < n+reach && joins(last) {
		last++
	}
	return p.span(p.peek(first)).To(p.span(p.peek(last)))
}

// afterSign returns how many tokens ahead the one is that follows the sign, or the one token, n tokens ahead.
func (p *parser) afterSign(n int) int {
	sign := p.signAround(n)
	n++
	for p.peek(n).kind != end && int(p.peek(n).start) < sign.End {
		n++
	}
	return n
}

// inSign reports whether a token could be a part of an operator.
func (p *parser) inSign(t token) bool {
	isOther := func(r rune) bool {
		return !unicode.In(r, unicode.Sm) && !strings.ContainsRune(`!#$%&*-/?@\^`, r)
	}
	isSign := t.kind == symbol || t.kind == invalid
	return isSign && !strings.ContainsFunc(p.span(t).Text(), isOther)
}

// isForeign reports whether a sign at which parsing fails was meant as an operator: it
// is made of several that the scanner knows, or has been refused as one before.
func (p *parser) isForeign(sign source.Span) bool {
	if sign.File == nil {
		return false
	}
	severalTokens := sign.End-sign.Start > int(p.tok.end-p.tok.start)
	return severalTokens || p.refused[noSuchOperator(sign)] != nil
}

func noSuchOperator(sign source.Span) string {
	const cause = "there is no operator %s, and a model cannot add an infix operator of its own; use a function with a name"
	return fmt.Sprintf(cause, source.Printable(sign.Text()))
}

// refuseOperator returns the error for an operator that does not exist.
func (p *parser) refuseOperator(sign source.Span) *source.Error {
	err := &source.Error{At: sign, Cause: noSuchOperator(sign)}
	if p.refused[err.Cause] == nil {
		p.refused[err.Cause] = err
	}
	return err
}

// repeatsRefusal reports whether an error is about an operator that an earlier one has refused.
func (p *parser) repeatsRefusal(err *source.Error) bool {
	first := p.refused[err.Cause]
	return first != nil && first != err
}
