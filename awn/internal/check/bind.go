package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// enter opens a scope; the function it returns closes it.
func (c *checker) enter() func() {
	scope, wild := c.scope, c.wild
	return func() { c.scope, c.wild = scope, wild }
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

// introduce binds the names of a pattern that accept agrees to, each once.
func (c *checker) introduce(pattern *syntax.Expr, vars []*Var, accept func(name string) bool) []*Var {
	c.walk(pattern, func(e *syntax.Expr) bool {
		if c.fresh(e) && !slices.ContainsFunc(vars, func(v *Var) bool { return v.Name == e.Text }) && accept(e.Text) {
			vars = append(vars, c.bind(e))
		}
		if e.Op == syntax.Call { // only a constructor, or what may become one, is a pattern
			f := c.funcs[e.Text]
			return f != nil && c.clauses[f.Name] == nil && f.Body == nil
		}
		return e.Op == syntax.Tuple || e.Op == syntax.List || e.Op == ":"
	})
	return vars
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

func (c *checker) let(e *syntax.Expr) *Expr {
	defer c.enter()()
	head := e.Args[0]
	if f := c.funcs[head.Text]; head.Op == syntax.Call && (f == nil || f.Tag == nil) {
		c.scope = &scope{name: head.Text, def: e, outer: c.scope}
		return c.expr(e.Args[2])
	}
	return c.bindIn(e.At, head, c.expr(e.Args[1]), func() *Expr { return c.expr(e.Args[2]) })
}

func (c *checker) bindIn(at source.Span, p *syntax.Expr, val *Expr, body func() *Expr) *Expr {
	pattern, vars := c.pattern(p, val.Type, always)
	in := body()
	return c.done(&Expr{Op: Let, At: at, Binds: vars, Args: []*Expr{pattern, val, in}}, in.Type)
}

// inline writes out a call of a local function, as a let for each argument.
func (c *checker) inline(at source.Span, f *scope, args []*syntax.Expr) *Expr {
	params := f.def.Args[0].Args
	if len(args) != len(params) {
		return c.arity(at, f.name, len(args), len(params))
	}
	var vals []*Expr
	for _, a := range args {
		vals = append(vals, c.expr(a))
	}
	defer c.enter()()
	c.scope = f.outer
	var from func(i int) *Expr
	from = func(i int) *Expr {
		if i == len(params) {
			return c.expr(f.def.Args[1])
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
		if binder.Op == "∈" || binder.Op == "⊆" {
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
	out := c.exists(e.At, vars, c.logic(And, e.At, append(conjuncts, body)...))
	if e.Op == syntax.Forall {
		return c.logic(Not, e.At, out)
	}
	return out
}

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
	var head, first *Expr
	var vars []*Var
	inHead := map[string]bool{}
	if h := e.Args[0]; h.Op == "∈" || h.Op == "⊆" {
		first, head, vars = c.generator(h)
	} else if h.Op == syntax.Name && c.mentions(e.Args[1], h.Text) {
		vars = c.introduce(h, nil, always)
		c.solveFor(vars...)
	} else {
		c.walk(h, func(e *syntax.Expr) bool { inHead[e.Text] = true; return true })
	}
	before := len(vars)
	vars = c.implicit(e.Args[1], vars, inHead)
	c.solveFor(vars[before:]...)
	cond := c.formula(e.Args[1])
	if first != nil {
		cond = c.logic(And, e.At, first, cond)
	} else {
		head = c.expr(e.Args[0])
	}
	t := types.Of(types.Set, head.Type)
	if first != nil && first.Is("∈") {
		t = first.Args[1].Type
	}
	return c.done(&Expr{Op: Collect, At: e.At, Binds: vars, Args: []*Expr{head, cond}}, t)
}

// implicit binds the other variables of a comprehension's condition, and appends them to vars.
func (c *checker) implicit(cond *syntax.Expr, vars []*Var, inHead map[string]bool) []*Var {
	free := func(name string) bool { return !c.known(name) }
	c.walk(cond, func(e *syntax.Expr) bool {
		switch {
		case e.Op == "∈" || e.Op == "⊆" || e.Op == syntax.Call && e.Text == "isElem" && len(e.Args) > 0:
			vars = c.introduce(e.Args[0], vars, func(name string) bool {
				return free(name) || inHead[name] && !c.process && c.local(name) == nil
			})
		case e.Op == "=":
			vars = c.introduce(e.Args[1], c.introduce(e.Args[0], vars, free), free)
		case e.Op == syntax.Name && (inHead[e.Text] || c.vars[e.Text] != nil && c.process):
			vars = c.introduce(e, vars, free)
		}
		return !slices.Contains([]syntax.Op{syntax.Forall, syntax.Exists, syntax.Collect, syntax.Let}, e.Op)
	})
	return vars
}
