package check

import (
	"strconv"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// call checks name(args). The name may be that of several things. The first that fits counts:
// a local function, one of the model, a field, a built-in, or something that holds a function.
func (c *checker) call(e *syntax.Expr) *Expr {
	name := e.Text
	args := c.expand(e.Args)
	local := c.local(name)
	if local != nil && local.def != nil {
		return c.inline(e.At, local, args)
	}

	_, isBuiltin := c.builtins[Key{name, len(args)}]
	f := c.funcs[name]
	if f != nil {
		mayRegroup := len(f.Params) > 0 && !isBuiltin // see apply
		if len(f.Params) == len(args) || mayRegroup {
			return c.apply(e.At, f, args)
		}
	}
	field, isField := c.fields[name]
	if isField && len(args) == 1 {
		whole := c.typed(args[0], field.of)
		return c.done(&Expr{Op: Field, At: e.At, Name: name, Index: field.index, Args: []*Expr{whole}}, field.typ)
	}
	if isBuiltin {
		return c.builtin(e.At, name, args)
	}
	hasValue := local != nil || c.vars[name] != nil || f != nil
	if hasValue && len(args) > 0 {
		table := &syntax.Expr{Op: syntax.Name, At: nameOf(e), Text: name}
		return c.builtin(e.At, "apply", []*syntax.Expr{table, tupled(args)})
	}
	return c.badCall(e, len(args))
}

// mostArguments is the most that a built-in takes.
const mostArguments = 4

// badCall reports a call that nothing fits.
func (c *checker) badCall(e *syntax.Expr, found int) *Expr {
	if _, ok := c.fields[e.Text]; ok {
		return c.arity(e.At, e.Text, found, 1)
	}
	for n := range mostArguments + 1 {
		if _, ok := c.builtins[Key{e.Text, n}]; ok {
			return c.arity(e.At, e.Text, found, n)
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

// arity reports a wrong number of arguments.
func (c *checker) arity(at source.Span, name string, found, want int) *Expr {
	return c.invalid(at, "found %d arguments, but %s wants %d", found, name, want)
}

// isTupleOf reports whether t is a tuple of n elements.
func isTupleOf(t *types.Type, n int) bool { return t.Is(types.Tuple) && len(t.Actual().Elems) == n }

// apply checks a call of one of the model's functions. Several arguments and their
// tuple are the same, so f(a, b), f((a, b)) and f(pair) all fit one parameter or two.
func (c *checker) apply(at source.Span, f *Func, args []*syntax.Expr) *Expr {
	n := len(f.Params)
	switch {
	case len(args) == n:
	case n == 1 && isTupleOf(f.Params[0].Type, len(args)):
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
	if len(f.Params) == 0 {
		return c.arity(at, f.Name, 1, 0)
	}
	if !c.unify(at, tuple.Type, want) {
		return c.arity(at, f.Name, 1, len(f.Params))
	}
	defer c.enter()()
	var parts []*syntax.Expr
	for i := range f.Params {
		parts = append(parts, &syntax.Expr{Op: syntax.Name, At: at, Text: "part " + strconv.Itoa(i)})
	}
	return c.bindIn(at, tupled(parts), tuple, func() *Expr { return c.apply(at, f, parts) })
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
	c.spend(at, builtinCost)
	if isEquation(name) || isMembership(name) {
		return c.comparison(at, name, b, args)
	}
	return c.primitive(at, name, b, args)
}

func isEquation(name string) bool { return name == "=" || name == "!=" }

func isMembership(name string) bool { return name == "∈" || name == "∉" }

// primitive checks the arguments of a built-in against its type.
func (c *checker) primitive(at source.Span, name string, b Builtin, args []*syntax.Expr) *Expr {
	params, result := c.instantiate(b)
	out := &Expr{Op: Prim, At: at, Name: name}
	for i, a := range args {
		if i == 1 && isMembership(name) {
			out.Args = append(out.Args, c.collection(a, params[0]))
		} else {
			out.Args = append(out.Args, c.typed(a, params[i]))
		}
	}
	return c.done(out, result)
}

// collection checks what stands right of ∈: a set of elem, or a list for the set of its elements.
func (c *checker) collection(e *syntax.Expr, elem *types.Type) *Expr {
	out := c.expr(e)
	want := types.Of(types.Set, elem)
	if out.Type.Is(types.List) {
		c.expect(out, types.Of(types.List, elem))
		return c.done(&Expr{Op: Prim, Name: "elems", At: e.At, Args: []*Expr{out}}, want)
	}
	return c.expect(out, want)
}

// comparison checks =, !=, ∈ or ∉, whose sides may be patterns. Each _ in them is a new
// variable: (a, _) ∈ S is ∃ x. (a, x) ∈ S, and (a, _) ∉ S is the negation of that.
func (c *checker) comparison(at source.Span, name string, b Builtin, args []*syntax.Expr) *Expr {
	var wild []*Var
	outerWild := c.wild
	c.wild = &wild
	out := c.primitive(at, name, b, args)
	c.wild = outerWild

	left, right := out.Args[0], out.Args[1]
	c.matched(left, right)
	if isEquation(name) {
		c.matched(right, left)
	}
	switch {
	case len(wild) == 0:
		return out
	case name == "=" || name == "∈":
		return c.exists(at, wild, out)
	}
	return c.logic(Not, at, c.exists(at, wild, Negation(out)))
}
