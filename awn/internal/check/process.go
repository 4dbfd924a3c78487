package check

import (
	"maps"
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

func (c *checker) declareProcess(d *syntax.Decl) {
	if c.processes[d.Name] != nil {
		c.errs.Addf(d.At, "the process %s is defined twice", d.Name)
		return
	}
	p := &Process{Name: d.Name, At: d.Whole, Lines: d.Lines}
	c.context = context{}
	for _, written := range d.Params {
		for _, e := range c.expand([]*syntax.Expr{written}) {
			if e.Op != syntax.Name {
				c.errs.Addf(e.At, "found an expression, want the name of a variable")
			} else if v := c.variable(e.Text, e.At); v != nil {
				if slices.Contains(p.Params, v) {
					c.errs.Addf(e.At, "%s is a parameter of %s twice", v.Name, p.Name)
				}
				if e != written && v.Group == "" {
					v.Group = written.Text
				}
				p.Params = append(p.Params, v)
				continue
			}
			p.Params = append(p.Params, &Var{Type: unknown()})
		}
	}
	c.Processes = append(c.Processes, p)
	c.processes[d.Name] = p
}

func (c *checker) defineProcess(d *syntax.Decl) {
	if p := c.processes[d.Name]; p.Body == nil {
		c.previous = nil
		p.Body = c.term(d.Body, p, nil, p.Params)
	}
}

// term checks a process expression, reached with the variables in bound.
func (c *checker) term(p *syntax.Proc, in *Process, parent *Term, bound []*Var) *Term {
	c.spend(p.At, 10+len(bound))
	t := &Term{ID: len(c.Terms), Form: p.Form, At: p.At, Process: in, Parent: parent, Bound: bound}
	c.Terms = append(c.Terms, t)
	if in != nil {
		t.Line, _ = slices.BinarySearch(in.Lines, p.At.Line()+1)
	}
	c.context = context{globals: true, process: true, bound: bound, previous: c.previous}
	add := func(e *syntax.Expr, want *types.Type) { t.Exprs = append(t.Exprs, c.typed(e, want)) }
	binds := func(v *Var) {
		if v != nil && !slices.Contains(bound, v) {
			bound = append(slices.Clip(bound), v)
		}
	}
	switch p.Form {
	case syntax.Guard:
		t.Exprs = []*Expr{c.checkGuard(p.Exprs[0])}
		for _, v := range t.Exprs[0].Binds {
			binds(v.For)
		}
	case syntax.Assign:
		t.Var = c.variable(p.Exprs[0].Text, p.Exprs[0].At)
		if t.Var != nil {
			add(p.Exprs[1], t.Var.Type)
		}
	case syntax.Receive:
		if x := p.Exprs[0]; x.Op != syntax.Name {
			c.errs.Addf(x.At, "found an expression, want the variable that receives")
		} else if t.Var = c.variable(x.Text, x.At); t.Var != nil {
			c.expect(c.ref(x.At, t.Var), c.Msg)
		}
	case syntax.Invoke:
		c.invoke(t, p)
	case syntax.Groupcast:
		add(p.Exprs[0], types.Of(types.Set, c.types["IP"]))
		add(p.Exprs[1], c.Msg)
	case syntax.Unicast:
		add(p.Exprs[0], c.types["IP"])
		add(p.Exprs[1], c.Msg)
	case syntax.Broadcast, syntax.Send:
		add(p.Exprs[0], c.Msg)
	case syntax.Deliver:
		add(p.Exprs[0], c.types["DATA"])
	}
	binds(t.Var)
	var previous *Expr
	for _, next := range p.Next {
		c.previous = previous
		n := c.term(next, in, t, bound)
		t.Next = append(t.Next, n)
		if t.Form == syntax.Choice && n.Form == syntax.Guard {
			previous = n.Exprs[0]
		}
	}
	return t
}

// checkGuard closes a guard's formula over the variables that it binds.
func (c *checker) checkGuard(e *syntax.Expr) *Expr {
	var vars []*Var
	c.guard = &vars
	if c.previous != nil && c.mentions(e, "otherwise") {
		c.slots = c.previous.Frame // they share a frame
	}
	conjuncts := []*Expr{c.formula(e)}
	for _, v := range vars {
		conjuncts = append(conjuncts, c.members(v)...)
	}
	return c.exists(e.At, vars, c.logic(And, e.At, conjuncts...))
}

// mentions reports whether a name occurs in e, or in an alias that e uses.
func (c *checker) mentions(e *syntax.Expr, name string) bool {
	defer c.descend(e.At)()
	return slices.ContainsFunc(c.expand([]*syntax.Expr{e}), func(e *syntax.Expr) bool {
		return e.Op == syntax.Name && e.Text == name ||
			slices.ContainsFunc(e.Args, func(a *syntax.Expr) bool { return c.mentions(a, name) })
	})
}

func (c *checker) invoke(t *Term, p *syntax.Proc) {
	args := c.expand(p.Exprs)
	t.Callee = c.processes[p.Name]
	if t.Callee == nil {
		c.errs.Addf(p.At, "unknown process %s%s", p.Name, c.suggest(p.At, p.Name, maps.Keys(c.processes)))
	} else if len(args) != len(t.Callee.Params) {
		c.arity(p.At, p.Name, len(args), len(t.Callee.Params))
	} else {
		for i, a := range args {
			t.Exprs = append(t.Exprs, c.typed(a, t.Callee.Params[i].Type))
		}
	}
}

// maxOffers bounds the alternatives that calls with no step between can open at once.
const maxOffers = 10_000

// guarded refuses calls that reach themselves with no step between.
func (c *checker) guarded() {
	const entered = -1
	width := map[*Process]int{}
	var offers func(t *Term) int
	offers = func(t *Term) (n int) {
		defer c.descend(t.At)()
		switch {
		case t.Form == syntax.Choice:
			for _, next := range t.Next {
				n += offers(next)
			}
		case t.Callee == nil:
			n = 1
		case width[t.Callee] == entered:
			c.errs.Addf(t.At, "this call of %s reaches itself with no step between", t.Callee.Name)
		case width[t.Callee] == 0:
			width[t.Callee] = entered
			width[t.Callee] = 1 + offers(t.Callee.Body)
			fallthrough
		default:
			n = width[t.Callee]
		}
		if n > maxOffers {
			panic(t.At.Errorf("this choice has more alternatives than the limit of %d", maxOffers))
		}
		return n
	}
	for _, t := range c.Terms {
		offers(t)
	}
}
