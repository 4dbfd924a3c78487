package check

import (
	"fmt"
	"strconv"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// call checks name(args). The name may be that of a local function, of functions of the model,
// of fields and of a built-in, and failing those, of something that holds a function.
func (c *checker) call(e *syntax.Expr) *Expr {
	name := e.Text
	args := c.expand(e.Args)
	local := c.local(name)
	if local != nil && local.def != nil {
		return c.inline(e.At, local, args)
	}
	_, isBuiltin := c.builtins[Key{name, len(args)}]
	meanings := c.declaredMeanings(e.At, name, args, isBuiltin)
	switch {
	case isBuiltin && meanings == nil:
		return c.builtin(e.At, name, args)
	case isBuiltin:
		return c.resolve(e.At, name, args, append(meanings, c.asBuiltin(e.At, name, args)))
	case meanings != nil:
		return c.resolve(e.At, name, args, meanings)
	}
	if c.namesValue(name) && len(args) > 0 {
		table := &syntax.Expr{Op: syntax.Name, At: nameOf(e), Text: name}
		return c.builtin(e.At, "apply", []*syntax.Expr{table, tupled(args)})
	}
	return c.badCall(e, len(args))
}

// declaredMeanings returns the model's functions and fields that a call may mean. isBuiltin says that a built-in takes it too.
func (c *checker) declaredMeanings(at source.Span, name string, args []*syntax.Expr, isBuiltin bool) (meanings []meaning) {
	for _, f := range c.funcs[name] {
		mayRegroup := len(f.Params) > 0 && !isBuiltin // see apply
		if (len(f.Params) == len(args) || mayRegroup) && !c.isSuspended(f) {
			meanings = append(meanings, c.asFunc(at, f, args))
		}
	}
	if len(args) == 1 {
		for _, f := range c.distinctFields(name) {
			meanings = append(meanings, c.asField(at, name, f, args[0]))
		}
	}
	return meanings
}

// asFunc is the meaning of a call of one of the model's functions.
func (c *checker) asFunc(at source.Span, f *Func, args []*syntax.Expr) meaning {
	m := meaning{rank: ofFunc, at: f.signatureAt(), f: f, build: func() *Expr { return c.apply(at, f, args) }}
	m.params, m.result = c.typeOfCall(at, f)
	if len(f.Params) != len(args) {
		m.rank = ofRegrouped
	}
	return m
}

// asField is the meaning of a call that reads a field.
func (c *checker) asField(at source.Span, name string, f field, arg *syntax.Expr) meaning {
	build := func() *Expr {
		whole := c.typedFor(arg, f.of, demand{"the field " + name, f.at})
		return c.done(&Expr{Op: Field, At: at, Name: name, Index: f.index, Args: []*Expr{whole}}, f.typ)
	}
	return meaning{rank: ofField, at: f.at, params: []*types.Type{f.of}, result: f.typ, build: build}
}

// asBuiltin is the meaning of a call of a built-in.
func (c *checker) asBuiltin(at source.Span, name string, args []*syntax.Expr) meaning {
	m := meaning{rank: ofBuiltin, build: func() *Expr { return c.builtin(at, name, args) }}
	m.params, m.result = c.instantiate(c.builtins[Key{name, len(args)}])
	return m
}

// mostArguments is the most that a built-in takes.
const mostArguments = 4

// builtinArity returns the fewest arguments that a built-in of that name takes.
func (c *checker) builtinArity(name string) (arity int, exists bool) {
	for n := range mostArguments + 1 {
		if _, ok := c.builtins[Key{name, n}]; ok {
			return n, true
		}
	}
	return 0, false
}

// badCall reports a call that nothing fits.
func (c *checker) badCall(e *syntax.Expr, found int) *Expr {
	if fields := c.fields[e.Text]; fields != nil {
		return c.arity(e.At, e.Text, found, 1, fields[0].at)
	}
	if arity, isBuiltin := c.builtinArity(e.Text); isBuiltin {
		return c.arity(e.At, e.Text, found, arity, source.Span{})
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
		return c.arity(at, f.Name, len(args), n, f.signatureAt())
	}
	if f.Role == Property && !c.peers {
		return c.invalid(at, "%s looks at the whole network, as only a property or a command may", f.Name)
	}
	params, result := c.typeOfCall(at, f)
	out := &Expr{Op: Call, At: at, Func: f}
	for i, a := range args {
		by := demand{fmt.Sprintf("argument %d of %s", i+1, f.Name), f.signatureAt()}
		out.Args = append(out.Args, c.typedFor(a, params[i], by))
	}
	if c.query == nil {
		f.Used = true
		f.calls = append(f.calls, out)
	}
	return c.done(out, result)
}

// spread checks f(t) for an f of several parameters, as let (a, b) = t in f(a, b).
func (c *checker) spread(at source.Span, f *Func, tuple *Expr) *Expr {
	params, _ := c.typeOfCall(at, f)
	want := types.Of(types.Tuple, params...)
	if len(f.Params) == 0 {
		return c.arity(at, f.Name, 1, 0, f.At)
	}
	if !c.unify(at, tuple.Type, want) {
		return c.arity(at, f.Name, 1, len(f.Params), f.signatureAt())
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
		return c.comparison(at, name, func() *Expr { return c.primitive(at, name, b, args) })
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
		var by demand
		takesTypeOfFirst := i > 0 && params[i] == params[0] && params[0].Kind == types.Unknown
		if takesTypeOfFirst {
			by = c.originOf(out.Args[0])
			by.what = "a match with " + by.what
		}
		if i == 1 && isMembership(name) {
			out.Args = append(out.Args, c.collection(a, params[0]))
		} else {
			out.Args = append(out.Args, c.typedFor(a, params[i], by))
		}
	}
	c.watchRelation(out)
	return c.done(out, c.kindOfNumber(out, result))
}

// collection checks what stands right of ∈: a set of elem, or a list for the set of its elements.
func (c *checker) collection(e *syntax.Expr, elem *types.Type) *Expr {
	out := c.expr(e)
	want := types.Of(types.Set, elem)
	if out.Type.Is(types.List) {
		c.expect(out, types.Of(types.List, elem), demand{})
		return c.done(&Expr{Op: Prim, Name: "elems", At: e.At, Args: []*Expr{out}}, want)
	}
	return c.expect(out, want, demand{})
}

// comparison checks =, !=, ∈ or ∉, whose sides may be patterns. Each _ in them is a new
// variable: (a, _) ∈ S is ∃ x. (a, x) ∈ S, and (a, _) ∉ S is the negation of that.
// sides checks the comparison itself.
func (c *checker) comparison(at source.Span, name string, sides func() *Expr) *Expr {
	var wild []*Var
	outerWild := c.wild
	c.wild = &wild
	out := sides()
	c.wild = outerWild
	if len(out.Args) != 2 { // it has an error
		return out
	}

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
