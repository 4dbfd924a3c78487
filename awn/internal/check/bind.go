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
func (c *checker) introduce(pattern *syntax.Expr, vars []*Var, accept func(name string) bool) []*Var {
	has := func(name string) bool {
		return slices.ContainsFunc(vars, func(v *Var) bool { return v.Name == name })
	}
	c.walk(pattern, func(e *syntax.Expr) bool {
		if c.fresh(e) && !has(e.Text) && accept(e.Text) {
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
		f := c.funcs[e.Text]
		return f != nil && c.clauses[f.Name] == nil && f.Body == nil
	}
	return false
}

func always(string) bool { return true }

// pattern checks the pattern of a parameter or a let, and brings its new variables into scope.
func (c *checker) pattern(p *syntax.Expr, t *types.Type, isNew func(name string) bool) (*Expr, []*Var) {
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
	f := c.funcs[head.Text]
	isConstructor := f != nil && f.Tag != nil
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
		return c.arity(at, f.name, len(args), len(params))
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

// comprehension checks {x ∈ S | φ}, {x | φ} and {e | φ}. The other variables of φ are
// the names without a value that it matches, that e uses too, or that are declared.
func (c *checker) comprehension(e *syntax.Expr) *Expr {
	defer c.enter()()
	left, right := e.Args[0], e.Args[1]
	var head, generator *Expr
	var vars []*Var
	var inHead map[string]bool
	switch {
	case isGenerator(left): // {x ∈ S | φ}
		generator, head, vars = c.generator(left)
	case left.Op == syntax.Name && c.mentions(right, left.Text): // {x | φ}
		vars = c.introduce(left, nil, always)
		c.solveFor(vars...)
	default: // {e | φ}
		inHead = c.wordsIn(left)
	}

	before := len(vars)
	vars = c.implicit(right, vars, inHead)
	c.solveFor(vars[before:]...)
	cond := c.formula(right)
	if generator != nil {
		cond = c.logic(And, e.At, generator, cond)
	} else {
		head = c.expr(left)
	}

	t := types.Of(types.Set, head.Type)
	if generator != nil && generator.Is("∈") {
		t = generator.Args[1].Type // a part of S keeps the name of its type
	}
	return c.done(&Expr{Op: Collect, At: e.At, Binds: vars, Args: []*Expr{head, cond}}, t)
}

// wordsIn returns the Text of e and of all its parts.
func (c *checker) wordsIn(e *syntax.Expr) map[string]bool {
	words := map[string]bool{}
	c.walk(e, func(part *syntax.Expr) bool {
		words[part.Text] = true
		return true
	})
	return words
}

// implicit binds the variables that a comprehension's condition uses without introducing
// them, as y in {x | (x, y) ∈ S}. It appends them to vars.
func (c *checker) implicit(cond *syntax.Expr, vars []*Var, inHead map[string]bool) []*Var {
	free := func(name string) bool { return !c.known(name) }
	// Outside a process, a name of the head that stands left of ∈ hides all but a local one.
	generated := func(name string) bool {
		hides := inHead[name] && !c.process && c.local(name) == nil
		return free(name) || hides
	}
	c.walk(cond, func(e *syntax.Expr) bool {
		callsIsElem := e.Op == syntax.Call && e.Text == "isElem" && len(e.Args) > 0
		switch {
		case isGenerator(e), callsIsElem:
			vars = c.introduce(e.Args[0], vars, generated)
		case e.Op == "=":
			vars = c.introduce(e.Args[0], vars, free)
			vars = c.introduce(e.Args[1], vars, free)
		case e.Op == syntax.Name:
			declared := c.process && c.vars[e.Text] != nil
			if inHead[e.Text] || declared {
				vars = c.introduce(e, vars, free)
			}
		}
		return !opensScope(e)
	})
	return vars
}

// opensScope reports whether e binds variables of its own.
func opensScope(e *syntax.Expr) bool {
	return e.Op == syntax.Forall || e.Op == syntax.Exists || e.Op == syntax.Collect || e.Op == syntax.Let
}
