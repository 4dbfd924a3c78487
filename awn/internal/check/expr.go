package check

import (
	"slices"
	"strconv"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// done completes an expression whose parts are checked.
func (c *checker) done(e *Expr, t *types.Type) *Expr {
	e.Type = t
	e.Measure()
	c.spend(e.At, len(e.Free)*len(e.Args))
	return e
}

func (c *checker) formula(e *syntax.Expr) *Expr { return c.typed(e, c.types["Bool"]) }

// typed checks an expression that must have a type.
func (c *checker) typed(e *syntax.Expr, want *types.Type) *Expr { return c.typedFor(e, want, demand{}) }

// typedFor is typed where a declaration wants that type.
func (c *checker) typedFor(e *syntax.Expr, want *types.Type, by demand) *Expr {
	namesNode := e.Op == syntax.Number && want.Is(types.Addr) && c.query != nil // as 7 does in range(7)
	switch {
	case namesNode:
		e = &syntax.Expr{Op: syntax.String, At: e.At, Text: e.Text}
	case e.Op == syntax.Lambda && c.checked[e] == nil:
		return c.expect(c.lambda(e, want), want, by)
	}
	return c.expect(c.expr(e), want, by)
}

func (c *checker) logic(op Op, at source.Span, args ...*Expr) *Expr {
	return c.done(&Expr{Op: op, At: at, Args: args}, c.types["Bool"])
}

// negation is [Negation], which takes work.
func (c *checker) negation(e *Expr) *Expr {
	if e.Op == And || e.Op == Or {
		c.spend(e.At, e.Size)
	}
	return Negation(e)
}

// tuple returns the tuple of several expressions, or the only one.
func (c *checker) tuple(at source.Span, elems []*Expr) *Expr {
	if len(elems) == 1 {
		return elems[0]
	}
	t := types.Of(types.Tuple)
	for _, e := range elems {
		t.Elems = append(t.Elems, e.Type)
	}
	c.tuples[t] = &Expr{Op: Prim, Name: "tuple", At: at, Args: elems}
	return c.done(c.tuples[t], t)
}

// expr checks an expression, and infers its type.
func (c *checker) expr(e *syntax.Expr) *Expr {
	defer c.descend(e.At)()
	if ready := c.checked[e]; ready != nil {
		return ready
	}
	switch e.Op {
	case syntax.Number:
		n, err := strconv.ParseInt(e.Text, 10, 64)
		if err != nil {
			return c.invalid(e.At, "integer overflow: this number does not fit in 64 bits")
		}
		return &Expr{At: e.At, Value: value.Int(n), Type: c.types["Int"]}
	case syntax.String:
		return c.quoted(e)
	case syntax.Name:
		return c.name(e)
	case syntax.Call:
		return c.call(e)
	case syntax.Tuple:
		var elems []*Expr
		for _, a := range c.expand(e.Args) {
			elems = append(elems, c.expr(a))
		}
		if len(elems) == 0 {
			return c.invalid(e.At, "this stands for no expression")
		}
		return c.tuple(e.At, elems)
	case syntax.List:
		return c.list(e)
	case syntax.Set:
		return c.enumeration(e, types.Set)
	case syntax.Collect:
		return c.comprehension(e)
	case syntax.Forall, syntax.Exists:
		return c.quantified(e)
	case syntax.Lambda:
		return c.lambda(e, unknown())
	case syntax.Let:
		return c.let(e)
	case syntax.If:
		cond := c.formula(e.Args[0])
		then := c.expr(e.Args[1])
		otherwise := c.typed(e.Args[2], then.Type)
		return c.done(&Expr{Op: If, At: e.At, Args: []*Expr{cond, then, otherwise}}, then.Type)
	case syntax.Update:
		return c.update(e)
	case syntax.Dot:
		return c.observe(e)
	case "!":
		return c.logic(Not, e.At, c.formula(e.Args[0]))
	case "&":
		return c.logic(And, e.At, c.formula(e.Args[0]), c.formula(e.Args[1]))
	case "|":
		return c.logic(Or, e.At, c.formula(e.Args[0]), c.formula(e.Args[1]))
	case "->":
		premise := c.formula(e.Args[0])
		return c.logic(Or, e.At, c.negation(premise), c.formula(e.Args[1]))
	}
	return c.operator(e)
}

// list checks [a, b]. To the parser, [f(x) | x ∈ xs] is the list of one disjunction. If it
// does not check as that, a single error says what its author is likely to have meant.
func (c *checker) list(e *syntax.Expr) *Expr {
	before := len(c.errs)
	out := c.enumeration(e, types.List)
	if len(c.errs) == before || !c.readsAsComprehension(e) {
		return out
	}
	c.errs = c.errs[:before]
	return c.invalid(e.At, "there are no list comprehensions; use a set, {e | x in xs}, or a function with clauses for [] and x : xs")
}

// readsAsComprehension reports whether a list begins as [e | x ∈ xs] or [e | x <- xs] does.
func (c *checker) readsAsComprehension(list *syntax.Expr) (draws bool) {
	if len(list.Args) == 0 || list.Args[0].Op != "|" {
		return false
	}
	c.walk(list.Args[0].Args[1], func(e *syntax.Expr) bool {
		isArrow := e.Op == "<" && e.Args[1].Op == syntax.Negate
		draws = draws || drawsFromSet(e) || isArrow
		return e.Op == "&"
	})
	return draws
}

// enumeration checks [a, b] or {a, b}.
func (c *checker) enumeration(e *syntax.Expr, kind types.Kind) *Expr {
	elem := unknown()
	out := &Expr{Op: Prim, Name: string(e.Op), At: e.At}
	for _, a := range c.expand(e.Args) {
		out.Args = append(out.Args, c.typed(a, elem))
	}
	return c.done(out, types.Of(kind, elem))
}

// quoted checks a text in quotation marks, which is a node's name or application data.
func (c *checker) quoted(e *syntax.Expr) *Expr {
	out := &Expr{Op: Quoted, At: e.At, Name: e.Text, Type: unknown()}
	c.later = append(c.later, func() { c.settleQuoted(e, out.Type) })
	if !c.peers && c.query == nil {
		c.texts = append(c.texts, out)
	}
	return out
}

// settleQuoted decides what a text is, once its use has had its say on the type t.
func (c *checker) settleQuoted(e *syntax.Expr, t *types.Type) {
	switch {
	case c.isNode(e.Text):
		c.unify(e.At, t, c.types["IP"])
	case c.knowsNodes() && t.Is(types.Addr):
		c.errs.Addf(e.At, "there is no node %q%s", e.Text, source.Suggest(e.Text, slices.Values(c.query.Nodes)))
	}
	if t.Is(types.Addr) {
		return
	}
	if !c.unify(e.At, t, c.Data) {
		c.errs.Addf(e.At, "found a text, want %s", t)
	}
}

// update checks t[field := e] and f[key := e].
func (c *checker) update(e *syntax.Expr) *Expr {
	whole, key, val := e.Args[0], e.Args[1], e.Args[2]
	fields := c.distinctFields(key.Text)
	if key.Op != syntax.Name || fields == nil {
		return c.builtin(e.At, "store", e.Args)
	}
	base := c.expr(whole)
	defer c.remember(whole, base)()
	isFunction := base.Type.Is(types.Set)
	if isFunction {
		return c.builtin(e.At, "store", e.Args)
	}
	var meanings []meaning
	for _, f := range fields {
		build := func() *Expr {
			by := demand{"the field " + key.Text, f.at}
			args := []*Expr{c.typedFor(whole, f.of, by), c.typedFor(val, f.typ, by)}
			return c.done(&Expr{Op: Update, At: e.At, Index: f.index, Args: args}, base.Type)
		}
		meanings = append(meanings, meaning{rank: ofField, at: f.at, params: []*types.Type{f.of, f.typ}, result: f.of, build: build})
	}
	return c.resolve(e.At, key.Text, []*syntax.Expr{whole, val}, meanings)
}

// observe checks A.x.
func (c *checker) observe(e *syntax.Expr) *Expr {
	if !c.peers {
		return c.invalid(e.At, "only a property or a command may look at a node's variables")
	}
	node := *e.Args[0]
	if c.spellsNode(&node) {
		node.Op = syntax.String
	}
	of := c.typed(&node, c.types["IP"])
	afterDot := source.Span{File: e.At.File, Start: node.At.End + len("."), End: e.At.End}
	v := c.variable(e.Text, afterDot)
	if v == nil {
		return anything(e.At)
	}
	return c.done(&Expr{Op: Observe, At: e.At, Var: v, Args: []*Expr{of}}, v.Type)
}

// spellsNode reports whether what stands before a dot is meant as the name of a node,
// rather than as an expression that gives one. A name that means nothing is taken for a misspelt node.
func (c *checker) spellsNode(e *syntax.Expr) bool {
	if e.Op == syntax.Number {
		return true
	}
	if e.Op != syntax.Name || c.query == nil || c.local(e.Text) != nil {
		return false
	}
	return c.isNode(e.Text) || !c.known(e.Text)
}
