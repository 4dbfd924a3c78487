package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A context says what names mean in the expression being checked.
type context struct {
	scope    *scope
	slots    int                  // local variables so far
	open     map[*Var]*types.Type // those of them that a formula is solved for; see matched
	wild     *[]*Var              // collects the _ of a comparison or pattern
	globals  bool                 // process variables are visible
	observes bool                 // so are the time and the links
	peers    bool                 // and the variables of every node
	process  bool                 // only those in bound have values
	bound    []*Var
	guard    *[]*Var // collects what a guard binds
	previous *Expr   // the guard that "otherwise" negates
}

// A scope is a local variable or function, and the ones around it.
type scope struct {
	name  string
	v     *Var
	def   *syntax.Expr // the "let" of a function
	outer *scope
}

func (c *checker) local(name string) *scope {
	s := c.scope
	for s != nil && s.name != name {
		s = s.outer
	}
	return s
}

func (c *checker) newLocal(name string, at source.Span, t *types.Type) *Var {
	c.slots++
	if c.slots > maxVars {
		panic(at.Errorf("more local variables than the limit of %d", maxVars))
	}
	return &Var{Name: name, At: at, Type: t, Slot: c.slots - 1}
}

// bind brings a new local variable into scope. If nothing else gives it a type,
// it takes that of the process variable of the same name.
func (c *checker) bind(name *syntax.Expr) *Var {
	v := c.newLocal(name.Text, name.At, unknown())
	c.scope = &scope{name: name.Text, v: v, outer: c.scope}
	if global := c.vars[name.Text]; global != nil {
		c.later = append(c.later, func() {
			if v.Type.Is(types.Unknown) {
				c.unify(name.At, v.Type, global.Type)
			}
		})
	}
	return v
}

func (c *checker) ref(at source.Span, v *Var) *Expr {
	return c.done(&Expr{Op: Ref, At: at, Var: v}, v.Type)
}

// guarding returns the local variable through which the guard binds a process variable, if it does yet.
func (c *checker) guarding(v *Var) *Var {
	if c.guard != nil {
		if i := slices.IndexFunc(*c.guard, func(l *Var) bool { return l.For == v }); i >= 0 {
			return (*c.guard)[i]
		}
	}
	return nil
}

// unbound reports whether a process variable has no value here.
func (c *checker) unbound(v *Var) bool {
	return c.process && v.Slot != 0 && !slices.Contains(c.bound, v)
}

var literals = map[string]value.Value{"true": value.True, "false": value.False, "True": value.True, "False": value.False}

func (c *checker) name(e *syntax.Expr) *Expr {
	name := e.Text
	if s := c.local(name); s != nil && s.v != nil {
		return c.ref(e.At, s.v)
	}
	isNode := c.query != nil && c.query.isNode(name)
	if v := c.vars[name]; v != nil && c.globals && !isNode {
		if c.guard == nil || !c.unbound(v) {
			return c.ref(e.At, v)
		}
		if c.guarding(v) == nil {
			l := c.newLocal(name, e.At, v.Type)
			l.For = v
			*c.guard = append(*c.guard, l)
			c.solveFor(l)
		}
		return c.ref(e.At, c.guarding(v))
	}
	if f := c.funcs[name]; f != nil && len(f.Params) == 0 {
		return c.apply(e.At, f, nil)
	}
	if c.alias(name) != nil {
		list := c.expand([]*syntax.Expr{e})
		if len(list) != 1 {
			return c.invalid(e.At, "%s stands for %d expressions, want one", name, len(list))
		}
		out := *c.expr(list[0])
		out.Alias = e.At
		return &out
	}
	if v, ok := literals[name]; ok {
		return &Expr{At: e.At, Value: v, Type: c.types["Bool"]}
	}
	if c.query != nil && c.query.Names[name] != nil {
		out := *c.query.Names[name]
		out.Alias = e.At
		return &out
	}
	if _, ok := c.builtins[Key{name, 0}]; ok && (!isNode || name == "time") {
		return c.builtin(e.At, name, nil)
	}
	switch {
	case isNode:
		return c.expect(c.quoted(e), c.types["IP"])
	case name == "_" && c.wild != nil:
		v := c.newLocal(name, e.At, unknown())
		*c.wild = append(*c.wild, v)
		c.solveFor(v)
		return c.ref(e.At, v)
	case name == "otherwise" && c.previous != nil:
		return c.logic(Not, e.At, c.previous)
	case name == "otherwise":
		return c.invalid(e.At, "otherwise needs a guard before it in the same choice; "+
			"if that guard follows a prefix, indent the choice further than the prefix")
	case c.vars[name] != nil:
		return c.invalid(e.At, "%s is a variable of the processes, and not visible here", name)
	case c.funcs[name] != nil:
		return c.arity(e.At, name, 0, len(c.funcs[name].Params))
	}
	return c.unknownName(e, "name")
}

func (c *checker) unknownName(e *syntax.Expr, what string) *Expr {
	known := c.Names()
	for s := c.scope; s != nil; s = s.outer {
		known = append(known, s.name)
	}
	if c.query != nil {
		known = append(known, c.query.Nodes...)
		for name := range c.query.Names {
			known = append(known, name)
		}
	}
	at := nameOf(e)
	return c.invalid(at, "unknown %s %s%s", what, e.Text, c.suggest(at, e.Text, slices.Values(known)))
}

// known reports whether a name has a value here.
func (c *checker) known(name string) bool {
	v, f := c.vars[name], c.funcs[name]
	_, builtin := c.builtins[Key{name, 0}]
	switch {
	case c.local(name) != nil, c.alias(name) != nil, builtin, name == "otherwise":
		return true
	case v != nil && c.globals && (!c.unbound(v) || c.guarding(v) != nil):
		return true
	case f != nil && len(f.Params) == 0:
		return true
	case c.query != nil && (c.query.isNode(name) || c.query.Names[name] != nil):
		return true
	}
	return !c.fresh(&syntax.Expr{Op: syntax.Name, Text: name})
}

// fresh reports whether e, in a pattern, introduces a variable.
func (c *checker) fresh(e *syntax.Expr) bool {
	f := c.funcs[e.Text]
	_, literal := literals[e.Text]
	symbol := f != nil && len(f.Params) == 0 && (f.Tag != nil || f.Result.Is(types.Data))
	return e.Op == syntax.Name && !literal && !symbol && !slices.Contains([]string{"_", "infinity", "emptyList", "emptySet"}, e.Text)
}

var greek = map[string][]string{"σ": {"sigma"}, "Γ": {"Gamma", "gamma"}, "sigma": {"σ"}, "Gamma": {"Γ"}, "gamma": {"Γ"}}

// alias finds an alias by its name, or by the other spelling of its Greek letter.
func (c *checker) alias(name string) *syntax.Decl {
	if c.local(name) != nil {
		return nil
	}
	for _, n := range append([]string{name}, greek[name]...) {
		if d := c.aliases[n]; d != nil && c.vars[name] == nil {
			return d
		}
	}
	return nil
}

// expand replaces the aliases in a list by what they stand for.
func (c *checker) expand(list []*syntax.Expr) (out []*syntax.Expr) {
	for _, e := range list {
		d := c.alias(e.Text)
		if e.Op != syntax.Name || d == nil {
			out = append(out, e)
			continue
		}
		c.spend(e.At, d.Quoted.End-d.Quoted.Start)
		items, err := syntax.ParseExprs(d.Quoted)
		if err != nil {
			panic(err)
		}
		leave := c.descend(e.At)
		out = append(out, c.expand(items)...)
		leave()
	}
	return out
}
