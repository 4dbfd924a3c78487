package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// enter opens a scope; the function it returns closes it.
func (c *checker) enter() func() {
	scope := c.scope
	wild := c.wild
	return func() {
		c.scope = scope
		c.wild = wild
	}
}

// walk calls visit on e and on its parts, as far down as visit returns true.
func (c *checker) walk(e *syntax.Expr, visit func(*syntax.Expr) bool) {
	c.spend(e.At, 1)
	if visit(e) {
		for _, a := range e.Args {
			c.walk(a, visit)
		}
	}
}

// introduce brings into scope the names of a pattern that accept agrees to,
// unless they are among vars already. It appends them to vars.
func (c *checker) introduce(pattern *syntax.Expr, vars []*Var, accept func(name *syntax.Expr) bool) []*Var {
	has := func(name string) bool {
		return slices.ContainsFunc(vars, func(v *Var) bool { return v.Name == name })
	}
	c.walk(pattern, func(e *syntax.Expr) bool {
		if c.fresh(e) && !has(e.Text) && accept(e) {
			vars = append(vars, c.bind(e))
		}
		return c.mayBuild(e)
	})
	return vars
}

// mayBuild reports whether the parts of e can be patterns: it is a tuple, a list,
// or the call of a constructor or of a function that may yet become one.
func (c *checker) mayBuild(e *syntax.Expr) bool {
	switch e.Op {
	case syntax.Tuple, syntax.List, ":":
		return true
	case syntax.Call:
		return slices.ContainsFunc(c.funcs[e.Text], c.onlyDeclared)
	}
	return false
}

func always(*syntax.Expr) bool { return true }

// isNotLocal reports whether no local variable or function has a name yet.
func (c *checker) isNotLocal(name *syntax.Expr) bool { return c.local(name.Text) == nil }

// pattern checks the pattern of a parameter or a let, and brings its new variables into scope.
func (c *checker) pattern(p *syntax.Expr, t *types.Type, isNew func(name *syntax.Expr) bool) (*Expr, []*Var) {
	vars := c.introduce(p, nil, isNew)
	wild := c.wild
	c.wild = &vars
	out := c.typed(p, t)
	c.wild = wild
	c.construct(out)
	if !out.Matches(vars) {
		c.errs.Addf(p.At, "this is not a pattern; want names, constants, tuples, lists and constructors")
	}
	return out, vars
}

// let checks "let pattern = value in body". If it defines a function,
// as in "let f(x) = …", that is checked only where it is called; see inline.
func (c *checker) let(e *syntax.Expr) *Expr {
	defer c.enter()()
	head, val, body := e.Args[0], e.Args[1], e.Args[2]
	isConstructor := slices.ContainsFunc(c.funcs[head.Text], func(f *Func) bool { return f.Tag != nil })
	if head.Op == syntax.Call && !isConstructor {
		c.scope = &scope{name: head.Text, def: e, outer: c.scope}
		return c.expr(body)
	}
	return c.bindIn(e.At, head, c.expr(val), func() *Expr { return c.expr(body) })
}

// bindIn returns "let p = val in body". It calls body once the variables of p are in scope.
func (c *checker) bindIn(at source.Span, p *syntax.Expr, val *Expr, body func() *Expr) *Expr {
	pattern, vars := c.pattern(p, val.Type, always)
	in := body()
	return c.done(&Expr{Op: Let, At: at, Binds: vars, Args: []*Expr{pattern, val, in}}, in.Type)
}

// inline writes out a call of a local function, as a let for each argument.
func (c *checker) inline(at source.Span, f *scope, args []*syntax.Expr) *Expr {
	head, body := f.def.Args[0], f.def.Args[1]
	params := head.Args
	if len(args) != len(params) {
		return c.arity(at, f.name, len(args), len(params), head.At)
	}
	var vals []*Expr
	for _, a := range args {
		vals = append(vals, c.expr(a))
	}
	defer c.enter()()
	c.scope = f.outer          // the body sees what its definition saw
	var from func(i int) *Expr // the lets for the ith argument and the later ones, around the body
	from = func(i int) *Expr {
		if i == len(params) {
			return c.expr(body)
		}
		return c.bindIn(at, params[i], vals[i], func() *Expr { return from(i + 1) })
	}
	return from(0)
}

func (c *checker) exists(at source.Span, vars []*Var, body *Expr) *Expr {
	return c.done(&Expr{Op: Exists, At: at, Binds: vars, Args: []*Expr{body}}, c.types["Bool"])
}

// quantified checks ∃ x ∈ S. φ as ∃ x. x ∈ S ∧ φ, and ∀ as ¬∃¬.
func (c *checker) quantified(e *syntax.Expr) *Expr {
	defer c.enter()()
	var vars []*Var
	var conjuncts []*Expr
	last := len(e.Args) - 1
	for _, binder := range e.Args[:last] {
		if isGenerator(binder) {
			member, _, bound := c.generator(binder)
			vars = append(vars, bound...)
			conjuncts = append(conjuncts, member)
		} else {
			before := len(vars)
			vars = c.introduce(binder, vars, always)
			c.solveFor(vars[before:]...)
			c.watchTypes(vars[before:])
		}
	}
	body := c.formula(e.Args[last])
	if e.Op == syntax.Forall {
		body = c.negation(body)
	}
	conjuncts = append(conjuncts, body)
	out := c.exists(e.At, vars, c.logic(And, e.At, conjuncts...))
	if e.Op == syntax.Forall {
		return c.logic(Not, e.At, out)
	}
	return out
}

// isGenerator reports whether e has the form "pattern ∈ S" or "M ⊆ S".
func isGenerator(e *syntax.Expr) bool { return e.Op == "∈" || e.Op == "⊆" }

// generator checks "pattern ∈ S" or "M ⊆ S" where that introduces the variables
// on its left, which S cannot see. It also returns the pattern.
func (c *checker) generator(e *syntax.Expr) (formula, pattern *Expr, vars []*Var) {
	elem := unknown()
	set := c.collection(e.Args[1], elem)
	if e.Op == "⊆" {
		elem = set.Type
	}
	pattern, vars = c.pattern(e.Args[0], elem, always)
	formula = c.done(&Expr{Op: Prim, Name: string(e.Op), At: e.At, Args: []*Expr{pattern, set}}, c.types["Bool"])
	return formula, pattern, vars
}
