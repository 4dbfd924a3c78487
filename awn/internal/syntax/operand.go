package syntax

import "awndb/awn/source"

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
		case p.attached("⟦"), p.attached("[") && p.assigns(0):
			e = p.update(start, e)
		case p.attached("(") || p.attached("["):
			e = p.node(Apply, start, e, p.bracketed())
		default:
			return e
		}
	}
}

// assigns reports whether the bracket n tokens ahead has a ":=" of its own, as in [k := v].
// One in deeper brackets does not count, nor one after "let".
func (p *parser) assigns(n int) bool {
	depth := 1
	for i := n + 1; depth > 0 && i < maxHeight; i++ {
		t := p.peek(i)
		if t.is("let") {
			return false
		}
		depth += t.bracket()
		if depth == 1 && t.is(":=") {
			return true
		}
	}
	return false
}

// update = "[" key {"," key} ":=" expr {"," …} "]"
//
// Each key gets an Update of its own: e[a, b := 0] is e[a := 0][b := 0].
func (p *parser) update(start token, e *Expr) *Expr {
	var keys []*Expr
	if p.peek(1).is("⟧") {
		p.take()
		p.want("a field")
	}
	opener := p.take()
	p.list(closers[opener.text], func() *Expr {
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
	dot, name := p.tok, p.peek(1)
	if !dot.is(".") || name.kind != word {
		return false
	}
	spaced := p.peek(-1).end != dot.start || dot.end != name.start
	if spaced {
		return false
	}
	if !p.stop.dot {
		return true
	}
	// In a binder the dot selects only if the binders go on or end after the name:
	// it does in "forall x in A.ls. φ", and does not in "forall x in S.f(x)".
	after := p.peek(2)
	return after.isAny(".", ",") || levels[Op(after.text)] == joining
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
	case start.kind == word && !start.isAny("then", "else", "proc"):
		p.take()
		if !p.attached("(") {
			p.afterName = p.pos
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
	var head *Expr // the first expression; if "|" follows it, the items are the conditions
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
