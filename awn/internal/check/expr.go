package check

import (
	"slices"
	"strconv"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

const (
	maxVars  = 1000       // of the processes, and of one function or formula
	maxChain = 64         // processes on a node
	maxWork  = 20_000_000 // of checking a model or a query
	maxDepth = 5000       // of an expression with its aliases and local functions written out
)

// descend enters a part of an expression or type; the function it returns leaves it.
func (c *checker) descend(at source.Span) func() {
	c.spend(at, 10)
	c.depth++
	if c.depth > maxDepth {
		panic(at.Errorf("with aliases, types and calls written out, this is nested deeper than the limit of %d; "+
			"does an alias use itself?", maxDepth))
	}
	return func() { c.depth-- }
}

// done completes an expression whose parts are checked.
func (c *checker) done(e *Expr, t *types.Type) *Expr {
	e.Type = t
	c.spend(e.At, len(e.Measure().Free)*len(e.Args))
	return e
}

// invalid reports an error, and returns an expression that causes no more.
func (c *checker) invalid(at source.Span, format string, args ...any) *Expr {
	c.errs.Addf(at, format, args...)
	return &Expr{At: at, Type: unknown()}
}

func (c *checker) formula(e *syntax.Expr) *Expr { return c.typed(e, c.types["Bool"]) }

func (c *checker) typed(e *syntax.Expr, want *types.Type) *Expr {
	if e.Op == syntax.Number && want.Is(types.Addr) && c.query != nil {
		e = &syntax.Expr{Op: syntax.String, At: e.At, Text: e.Text}
	}
	return c.expect(c.expr(e), want)
}

func (c *checker) expect(e *Expr, want *types.Type) *Expr {
	if !c.unify(e.At, e.Type, want) {
		at := e.At
		if e.Alias.File != nil {
			at = e.Alias
		}
		c.errs.Addf(at, "found %s, want %s", e.Type, want)
	}
	return e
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

func (c *checker) tuple(at source.Span, elems []*Expr) *Expr {
	if len(elems) == 1 {
		return elems[0]
	}
	t := types.Of(types.Tuple)
	for _, e := range elems {
		t.Elems = append(t.Elems, e.Type)
	}
	return c.done(&Expr{Op: Prim, Name: "tuple", At: at, Args: elems}, t)
}

func (c *checker) expr(e *syntax.Expr) *Expr {
	defer c.descend(e.At)()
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
		return c.enumeration(e, types.List)
	case syntax.Set:
		return c.enumeration(e, types.Set)
	case syntax.Collect:
		return c.comprehension(e)
	case syntax.Forall, syntax.Exists:
		return c.quantified(e)
	case syntax.Let:
		return c.let(e)
	case syntax.If:
		cond, then := c.formula(e.Args[0]), c.expr(e.Args[1])
		return c.done(&Expr{Op: If, At: e.At, Args: []*Expr{cond, then, c.typed(e.Args[2], then.Type)}}, then.Type)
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
		return c.logic(Or, e.At, c.negation(c.formula(e.Args[0])), c.formula(e.Args[1]))
	}
	return c.builtin(e.At, string(e.Op), e.Args)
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
	c.later = append(c.later, func() {
		if c.query != nil && c.query.isNode(e.Text) {
			c.unify(e.At, out.Type, c.types["IP"])
		} else if c.query != nil && out.Type.Is(types.Addr) {
			c.errs.Addf(e.At, "there is no node %q%s", e.Text, source.Suggest(e.Text, slices.Values(c.query.Nodes)))
		}
		if !out.Type.Is(types.Addr) && !c.unify(e.At, out.Type, c.types["DATA"]) {
			c.errs.Addf(e.At, "found a text, want %s", out.Type)
		}
	})
	return out
}

func (c *checker) call(e *syntax.Expr) *Expr {
	args := c.expand(e.Args)
	s := c.local(e.Text)
	if s != nil && s.def != nil {
		return c.inline(e.At, s, args)
	}
	_, builtin := c.builtins[Key{e.Text, len(args)}]
	if f := c.funcs[e.Text]; f != nil && (len(f.Params) == len(args) || len(f.Params) > 0 && !builtin) {
		return c.apply(e.At, f, args)
	}
	if f, ok := c.fields[e.Text]; ok && len(args) == 1 {
		return c.done(&Expr{Op: Field, At: e.At, Name: e.Text, Index: f.index, Args: []*Expr{c.typed(args[0], f.of)}}, f.typ)
	}
	if builtin {
		return c.builtin(e.At, e.Text, args)
	}
	if (s != nil || c.vars[e.Text] != nil || c.funcs[e.Text] != nil) && len(args) > 0 { // it holds a function
		return c.builtin(e.At, "apply", []*syntax.Expr{{Op: syntax.Name, At: nameOf(e), Text: e.Text}, tupled(args)})
	}
	if _, ok := c.fields[e.Text]; ok {
		return c.arity(e.At, e.Text, len(args), 1)
	}
	for n := range 5 {
		if _, ok := c.builtins[Key{e.Text, n}]; ok {
			return c.arity(e.At, e.Text, len(args), n)
		}
	}
	return c.unknownName(e, "function")
}

// nameOf returns where a name or a call has its name.
func nameOf(e *syntax.Expr) source.Span {
	at := e.At
	at.End = min(at.End, at.Start+len(e.Text))
	return at
}

func tupled(args []*syntax.Expr) *syntax.Expr {
	return &syntax.Expr{Op: syntax.Tuple, At: args[0].At.To(args[len(args)-1].At), Args: args}
}

func (c *checker) arity(at source.Span, name string, found, want int) *Expr {
	return c.invalid(at, "found %d arguments, but %s wants %d", found, name, want)
}

func (c *checker) apply(at source.Span, f *Func, args []*syntax.Expr) *Expr {
	switch n := len(f.Params); { // several arguments and their tuple are the same
	case len(args) == n:
	case n == 1 && f.Params[0].Type.Is(types.Tuple) && len(f.Params[0].Type.Actual().Elems) == len(args):
		args = []*syntax.Expr{tupled(args)}
	case len(args) == 1 && args[0].Op == syntax.Tuple && len(args[0].Args) == n:
		args = args[0].Args
	case len(args) == 1:
		return c.spread(at, f, c.expr(args[0]))
	default:
		return c.arity(at, f.Name, len(args), n)
	}
	if f.Role == Property && !c.peers {
		return c.invalid(at, "%s looks at the whole network, as only a property or a command may", f.Name)
	}
	params, result := c.typeOfCall(at, f)
	out := &Expr{Op: Call, At: at, Func: f}
	for i, a := range args {
		out.Args = append(out.Args, c.typed(a, params[i]))
	}
	if c.query == nil {
		f.Used = true
	}
	return c.done(out, result)
}

// spread checks f(t) for an f of several parameters, as let (a, b) = t in f(a, b).
func (c *checker) spread(at source.Span, f *Func, tuple *Expr) *Expr {
	params, _ := c.typeOfCall(at, f)
	want := types.Of(types.Tuple, params...)
	if len(f.Params) == 0 || !c.unify(at, tuple.Type, want) {
		return c.arity(at, f.Name, 1, len(f.Params))
	}
	defer c.enter()()
	var parts []*syntax.Expr
	for i := range f.Params {
		parts = append(parts, &syntax.Expr{Op: syntax.Name, At: at, Text: "part " + strconv.Itoa(i)})
	}
	return c.bindIn(at, tupled(parts), tuple, func() *Expr { return c.apply(at, f, parts) })
}

// collection checks what stands right of ∈: a set of elem, or a list for the set of its elements.
func (c *checker) collection(e *syntax.Expr, elem *types.Type) *Expr {
	out, want := c.expr(e), types.Of(types.Set, elem)
	if out.Type.Is(types.List) {
		c.expect(out, types.Of(types.List, elem))
		return c.done(&Expr{Op: Prim, Name: "elems", At: e.At, Args: []*Expr{out}}, want)
	}
	return c.expect(out, want)
}

// builtin checks an operator or a built-in function.
func (c *checker) builtin(at source.Span, name string, args []*syntax.Expr) *Expr {
	if name == "isElem" {
		name = "∈"
	}
	b := c.builtins[Key{name, len(args)}]
	if b.Observes && !c.observes {
		return c.invalid(at, "%s looks at the whole network, as only a property or a command may", name)
	}
	c.spend(at, 30)
	params, result := c.instantiate(b)
	wild := c.wild
	compares := name == "=" || name == "!=" || name == "∈" || name == "∉"
	if compares {
		c.wild = new([]*Var)
		defer func() { c.wild = wild }()
	}
	out := &Expr{Op: Prim, At: at, Name: name}
	for i, a := range args {
		if i == 1 && (name == "∈" || name == "∉") {
			out.Args = append(out.Args, c.collection(a, params[0]))
		} else {
			out.Args = append(out.Args, c.typed(a, params[i]))
		}
	}
	c.done(out, result)
	if !compares {
		return out
	}
	c.matched(out.Args[0], out.Args[1])
	if name == "=" || name == "!=" {
		c.matched(out.Args[1], out.Args[0])
	}
	switch {
	case len(*c.wild) == 0:
		return out
	case name == "=" || name == "∈":
		return c.exists(at, *c.wild, out)
	}
	return c.logic(Not, at, c.exists(at, *c.wild, Negation(out)))
}

// update checks t[field := e] and f[key := e].
func (c *checker) update(e *syntax.Expr) *Expr {
	f, ok := c.fields[e.Args[1].Text]
	if e.Args[1].Op == syntax.Name && ok {
		base := c.expr(e.Args[0])
		if !base.Type.Is(types.Set) {
			args := []*Expr{c.expect(base, f.of), c.typed(e.Args[2], f.typ)}
			return c.done(&Expr{Op: Update, At: e.At, Index: f.index, Args: args}, base.Type)
		}
	}
	return c.builtin(e.At, "store", e.Args)
}

// observe checks A.x.
func (c *checker) observe(e *syntax.Expr) *Expr {
	if !c.peers {
		return c.invalid(e.At, "only a property or a command may look at a node's variables")
	}
	node := *e.Args[0]
	if node.Op == syntax.Number || node.Op == syntax.Name && c.local(node.Text) == nil && c.query != nil &&
		(c.query.isNode(node.Text) || !c.known(node.Text)) {
		node.Op = syntax.String
	}
	of := c.typed(&node, c.types["IP"])
	v := c.variable(e.Text, source.Span{File: e.At.File, Start: e.Args[0].At.End + 1, End: e.At.End})
	if v == nil {
		return &Expr{At: e.At, Type: unknown()}
	}
	return c.done(&Expr{Op: Observe, At: e.At, Var: v, Args: []*Expr{of}}, v.Type)
}
