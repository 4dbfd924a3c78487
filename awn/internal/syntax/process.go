package syntax

import "slices"

var actions = map[string]struct {
	form  Form
	arity int
}{
	"broadcast": {Broadcast, 1}, "groupcast": {Groupcast, 2}, "unicast": {Unicast, 2},
	"send": {Send, 1}, "receive": {Receive, 1}, "deliver": {Deliver, 1},
}

// choice = prefix {"+" prefix}
//
// A prefix binds tighter than "+", so by default only a whole body or the inside
// of parentheses (top) is a choice. Layout refines that: a "+" that begins a line
// goes to the largest open expression that begins a line at or right of it. outer
// is the rightmost column at which an expression around this one begins a line.
func (p *parser) choice(outer int32, top bool) *Proc {
	own := int32(-1)
	if p.tok.first || top && p.peek(-1).is("(") && p.peek(-1).first {
		own = p.tok.column
	}
	inner := max(outer, own)
	alts := []*Proc{p.prefix(inner)}
	for p.tok.is("+") {
		laidOut := p.tok.first && outer < p.tok.column && p.tok.column <= own
		if !top && !laidOut && (p.tok.first || len(alts) == 1) {
			break
		}
		p.count(p.take())
		alts = append(alts, p.choice(inner, false))
	}
	if len(alts) == 1 {
		return alts[0]
	}
	return &Proc{Form: Choice, At: alts[0].At, Next: alts}
}

// count gives the line of t a line number.
func (p *parser) count(t token) {
	if line := p.span(t).Line(); len(p.lines) == 0 || p.lines[len(p.lines)-1] != line {
		p.lines = append(p.lines, line)
	}
}

// prefix = "(" choice ")" | call | (guard | assignment | action ".") choice [">" choice]
func (p *parser) prefix(outer int32) *Proc {
	start := p.tok
	p.run++
	if p.run > maxHeight {
		panic(p.span(start).Errorf("this process is longer than the limit of %d steps in a row", maxHeight))
	}
	defer func() { p.run-- }()
	if p.accept("(") {
		defer p.nest()()
		inner := p.choice(-1, true)
		p.expect(")")
		return inner
	}
	p.count(start)
	action, isAction := actions[start.text]
	var proc *Proc
	switch {
	case start.is("⟦") || start.is("[") && p.peek(1).is("[") && p.assigns(1):
		proc = p.assignment()
	case p.accept("["):
		proc = &Proc{Form: Guard}
		p.enclosed("]", func() {
			if p.tok.is("Let") && (p.peek(1).kind == word || p.peek(1).is("(")) {
				p.take()
			}
			proc.Exprs = []*Expr{p.expr()}
		})
	case isAction && start.kind == word:
		p.take()
		p.expect("(")
		proc = &Proc{Form: action.form, Exprs: p.list(")", p.expr)}
		if len(proc.Exprs) != action.arity {
			panic(p.since(start).Errorf("%s has %d arguments, want %d", start.text, len(proc.Exprs), action.arity))
		}
	default:
		return p.call()
	}
	proc.At = p.since(start)
	if !p.accept(".") && isAction {
		p.want(`"." and the process that follows`)
	}
	proc.Next = []*Proc{p.choice(outer, false)}
	if proc.Form == Unicast && p.tok.is(">") {
		p.count(p.take())
		proc.Next = append(proc.Next, p.choice(outer, false))
	}
	return proc
}

// assignment = "[[" variable {"[" exprs "]" | "(" exprs ")"} ":=" expr "]]"
func (p *parser) assignment() *Proc {
	closer := closers[p.take().text]
	if closer == "]" {
		p.take()
	}
	start := p.tok
	targets := []*Expr{p.leaf(Name, p.word("a variable"))} // x, x(i), x(i)(j), …
	var val *Expr
	p.enclosed(closer, func() {
		for p.tok.is("[") || p.tok.is("(") {
			targets = append(targets, p.node(Apply, start, targets[len(targets)-1], p.bracketed()))
		}
		p.expect(":=")
		val = p.expr()
		for _, t := range slices.Backward(targets[1:]) {
			val = p.node(Update, start, t.Args[0], t.Args[1], val)
		}
	})
	if closer == "]" {
		p.expect("]")
	}
	return &Proc{Form: Assign, Exprs: []*Expr{targets[0], val}}
}

// call = name ["(" exprs ")"]
func (p *parser) call() *Proc {
	if p.tok.kind != word || p.heading() {
		p.want("a guard, an assignment, an action or a process call")
	}
	name := p.take()
	proc := &Proc{Form: Invoke, Name: name.text}
	if p.attached("(") {
		p.take()
		proc.Exprs = p.list(")", p.expr)
	}
	proc.At = p.since(name)
	return proc
}
