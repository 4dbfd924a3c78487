package check

import (
	"fmt"
	"maps"
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

func (c *checker) declareProcess(d *syntax.Decl) {
	if old := c.processes[d.Name]; old != nil {
		c.errs.Addf(d.At, "the process %s is defined twice, here and %s", d.Name, where(old.Head))
		return
	}
	p := &Process{Name: d.Name, At: d.Whole, Head: d.Head, Lines: d.Lines}
	c.context = context{}
	for _, written := range d.Params {
		for _, e := range c.expand([]*syntax.Expr{written}) {
			v := c.parameter(p, e)
			if v == nil {
				p.Params = append(p.Params, &Var{Type: unknown()}) // so that calls still have the right length
				continue
			}
			fromAlias := e != written
			if fromAlias && v.Group == "" {
				v.Group = written.Text
			}
			p.Params = append(p.Params, v)
		}
	}
	c.Processes = append(c.Processes, p)
	c.processes[d.Name] = p
}

// parameter returns the variable that is the next parameter of p, or nil if e names none.
func (c *checker) parameter(p *Process, e *syntax.Expr) *Var {
	if e.Op != syntax.Name {
		c.errs.Addf(e.At, "found an expression, want the name of a variable")
		return nil
	}
	v := c.variable(e.Text, e.At)
	if v != nil && slices.Contains(p.Params, v) {
		c.errs.Addf(e.At, "%s is a parameter of %s twice", v.Name, p.Name)
	}
	return v
}

func (c *checker) defineProcess(d *syntax.Decl) {
	if p := c.processes[d.Name]; p.Body == nil {
		c.previous = nil
		p.Body = c.term(d.Body, p, nil, p.Params)
	}
}

// term checks a process expression, reached with the variables in bound.
func (c *checker) term(p *syntax.Proc, in *Process, parent *Term, bound []*Var) *Term {
	c.spend(p.At, partCost+len(bound))
	t := &Term{ID: len(c.Terms), Form: p.Form, At: p.At, Process: in, Parent: parent, Bound: bound}
	c.Terms = append(c.Terms, t)
	if in != nil {
		t.Line = in.lineNumber(p.At.Line())
	}
	c.context = context{globals: true, process: true, bound: bound, previous: c.previous}
	c.statement(t, p)

	after := t.boundAfter()
	var previous *Expr // the last guard among the alternatives so far
	for _, next := range p.Next {
		c.previous = previous
		n := c.term(next, in, t, after)
		t.Next = append(t.Next, n)
		if t.Form == syntax.Choice && n.Form == syntax.Guard {
			previous = n.Exprs[0]
		}
	}
	return t
}

// lineNumber returns how many of the lines that count in p lie at or before a line of the file.
func (p *Process) lineNumber(fileLine int) int {
	n, _ := slices.BinarySearch(p.Lines, fileLine+1)
	return n
}

// statement checks p without its continuations, and fills in t.
func (c *checker) statement(t *Term, p *syntax.Proc) {
	add := func(e *syntax.Expr, want *types.Type) { t.Exprs = append(t.Exprs, c.typed(e, want)) }
	switch p.Form {
	case syntax.Guard:
		t.Exprs = []*Expr{c.checkGuard(p.Exprs[0])}
	case syntax.Assign:
		t.Var = c.variable(p.Exprs[0].Text, p.Exprs[0].At)
		if t.Var != nil {
			t.Exprs = []*Expr{c.typedFor(p.Exprs[1], t.Var.Type, demand{t.Var.Name, t.Var.At})}
		}
	case syntax.Receive:
		t.Var = c.receiver(p.Exprs[0])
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
		add(p.Exprs[0], c.Data)
	}
}

// receiver returns the variable of a receive, or nil if e names none.
func (c *checker) receiver(e *syntax.Expr) *Var {
	if e.Op != syntax.Name {
		c.errs.Addf(e.At, "found an expression, want the variable that receives")
		return nil
	}
	v := c.variable(e.Text, e.At)
	if v != nil {
		c.expect(c.ref(e.At, v), c.Msg, demand{})
	}
	return v
}

// boundAfter returns the variables that have values once t is done.
func (t *Term) boundAfter() []*Var {
	bound := t.Bound
	add := func(v *Var) {
		if v != nil && !slices.Contains(bound, v) {
			bound = append(slices.Clip(bound), v) // other terms share the array
		}
	}
	if t.Form == syntax.Guard {
		for _, v := range t.Exprs[0].Binds {
			add(v.For)
		}
	}
	add(t.Var)
	return bound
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
	for _, expanded := range c.expand([]*syntax.Expr{e}) {
		if expanded.Op == syntax.Name && expanded.Text == name {
			return true
		}
		for _, a := range expanded.Args {
			if c.mentions(a, name) {
				return true
			}
		}
	}
	return false
}

// invoke checks the call of a process.
func (c *checker) invoke(t *Term, p *syntax.Proc) {
	args := c.expand(p.Exprs)
	t.Callee = c.processes[p.Name]
	if t.Callee == nil {
		c.errorOnce(p.At, "unknown process %s%s", p.Name, c.suggest(p.At, p.Name, maps.Keys(c.processes)))
		return
	}
	params := t.Callee.Params
	if len(args) != len(params) {
		c.arity(p.At, p.Name, len(args), len(params), t.Callee.Head)
		return
	}
	for i, a := range args {
		by := demand{fmt.Sprintf("the parameter %s of %s", params[i].Name, p.Name), t.Callee.Head}
		t.Exprs = append(t.Exprs, c.typedFor(a, params[i].Type, by))
	}
}
