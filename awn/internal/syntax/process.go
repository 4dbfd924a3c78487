package syntax

var actions = map[string]struct {
	form  Form
	arity int
}{
	"broadcast": {Broadcast, 1},
	"groupcast": {Groupcast, 2},
	"unicast":   {Unicast, 2},
	"send":      {Send, 1},
	"receive":   {Receive, 1},
	"deliver":   {Deliver, 1},
}

// choice = prefix {"+" prefix}
//
// A prefix binds tighter than "+", so by default only a whole body or the inside
// of parentheses (top) is a choice. Layout refines that: a "+" that begins a line
// goes to the largest open expression that begins a line at or right of it.
//
//	[a]
//	    [b] P()
//	    +          -- between [b] and [c]
//	    [c] Q()
//	+              -- between [a] and [d]
//	[d] R()
//
// outer is the rightmost column at which an expression around this one begins a line.
func (p *parser) choice(outer int32, top bool) *Proc {
	own := noColumn // where this expression begins a line, if it does
	before := p.peek(-1)
	parenthesisBeginsLine := top && before.is("(") && before.first
	if p.tok.first || parenthesisBeginsLine {
		own = p.tok.column
	}
	inner := max(outer, own)
	alts := []*Proc{p.prefix(inner)}
	for p.tok.is("+") {
		plus := p.tok
		laidOut := plus.first && outer < plus.column && plus.column <= own
		extends := !plus.first && len(alts) > 1 // within a line, it adds to a choice that has begun
		if !top && !laidOut && !extends {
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

// count adds the line of t to those that the process's line numbers count; see Decl.Lines.
func (p *parser) count(t token) {
	line := p.span(t).Line()
	counted := len(p.lines) > 0 && p.lines[len(p.lines)-1] == line
	if !counted {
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
		inner := p.choice(noColumn, true)
		p.expect(")")
		return inner
	}

	p.count(start)
	_, isAction := actions[start.text]
	var proc *Proc
	switch {
	case p.beginsAssignment():
		proc = p.assignment()
	case start.is("["):
		proc = p.guard()
	case isAction && start.kind == word:
		proc = p.action()
	default:
		return p.call()
	}
	proc.At = p.since(start)

	hasDot := p.accept(".")
	if isAction && !hasDot {
		p.want(`"." and the process that follows`)
	}
	proc.Next = []*Proc{p.choice(outer, false)}
	if proc.Form == Unicast && p.tok.is(">") {
		p.count(p.take())
		proc.Next = append(proc.Next, p.choice(outer, false))
	}
	return proc
}

// guard = "[" ["Let"] expr "]"
func (p *parser) guard() *Proc {
	p.take()
	var formula *Expr
	p.enclosed("]", func() {
		next := p.peek(1)
		operandFollows := next.kind == word || next.is("(")
		if p.tok.is("Let") && operandFollows {
			p.take()
		}
		formula = p.expr()
	})
	return &Proc{Form: Guard, Exprs: []*Expr{formula}}
}

// action = ("broadcast" | "groupcast" | "unicast" | "send" | "receive" | "deliver") "(" exprs ")"
func (p *parser) action() *Proc {
	name := p.take()
	action := actions[name.text]
	p.expect("(")
	args := p.list(")", p.expr)
	if len(args) != action.arity {
		panic(p.since(name).Errorf("%s has %d arguments, want %d", name.text, len(args), action.arity))
	}
	return &Proc{Form: action.form, Exprs: args}
}

// beginsAssignment tells the assignment [[x := 1]] from a guard that begins with a list, as [[x] = xs] does.
func (p *parser) beginsAssignment() bool {
	if p.tok.is("⟦") {
		return true
	}
	return p.tok.is("[") && p.peek(1).is("[") && p.assigns(1)
}

// assignment = "[[" variable {"[" exprs "]" | "(" exprs ")"} ":=" expr "]]"
//
// An assignment to a part is one to the whole: [[f[i] := e]] is [[f := f[i := e]]].
func (p *parser) assignment() *Proc {
	opener := p.take()
	doubled := opener.is("[") // rather than "⟦"
	if doubled {
		p.take()
	}
	start := p.tok
	variable := p.leaf(Name, p.word("a variable"))
	var val *Expr
	p.enclosed(closers[opener.text], func() {
		target := variable
		for p.tok.isAny("[", "(") {
			target = p.node(Apply, start, target, p.bracketed())
		}
		p.expect(":=")
		val = p.expr()
		for target != variable {
			whole, key := target.Args[0], target.Args[1]
			val = p.node(Update, start, whole, key, val)
			target = whole
		}
	})
	if doubled {
		p.expect("]")
	}
	return &Proc{Form: Assign, Exprs: []*Expr{variable, val}}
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
