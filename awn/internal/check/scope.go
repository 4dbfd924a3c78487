package check

import (
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A context says what names mean in the expression being checked.
type context struct {
	scope *scope
	slots int                  // how many local variables there are so far
	open  map[*Var]*types.Type // those that a formula is solved for, each with the type it is open to, or nil; see fix
	wild  *[]*Var              // collects the _ of a comparison or pattern

	globals  bool // process variables are visible
	observes bool // the time and the links are visible
	peers    bool // the variables of every node are visible

	defining *Func // whose clause it is part of
	refining bool  // it is the formula of a type

	process  bool    // the expression stands in a process
	bound    []*Var  // the process variables that have values there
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

// local finds the innermost local variable or function of that name, or returns nil.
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
	if c.guard == nil {
		return nil
	}
	for _, local := range *c.guard {
		if local.For == v {
			return local
		}
	}
	return nil
}

var literals = map[string]value.Value{"true": value.True, "false": value.False, "True": value.True, "False": value.False}

// name checks a name that stands alone. Of the things that it may be, the first counts.
func (c *checker) name(e *syntax.Expr) *Expr {
	name := e.Text
	if s := c.local(name); s != nil && s.v != nil {
		return c.ref(e.At, s.v)
	}
	isNode := c.isNode(name)
	if v := c.vars[name]; v != nil && c.globals && !isNode {
		return c.processVariable(e.At, v)
	}
	if len(c.funcsOf(name, 0)) > 1 { // which has been reported
		return anything(e.At)
	}
	if f := c.constant(name); f != nil {
		return c.apply(e.At, f, nil)
	}
	if c.alias(name) != nil {
		return c.aliased(e)
	}
	if v, ok := literals[name]; ok {
		return &Expr{At: e.At, Value: v, Type: c.types["Bool"]}
	}
	if property := c.scenarioProperty(name); property != nil {
		return referredTo(property, e.At)
	}
	_, isBuiltin := c.builtins[Key{name, 0}]
	hiddenByNode := isNode && name != "time"
	switch {
	case isBuiltin && !hiddenByNode:
		return c.builtin(e.At, name, nil)
	case isNode:
		return c.expect(c.quoted(e), c.types["IP"], demand{})
	case name == "_" && c.wild != nil:
		return c.wildcard(e.At)
	case name == "otherwise" && c.previous != nil:
		return c.logic(Not, e.At, c.previous)
	case c.types[name] != nil:
		return c.typeAsSet(e)
	case c.query != nil && c.query.Spare[name] != nil:
		return referredTo(c.query.Spare[name], e.At)
	}
	return c.badName(e)
}

// processVariable reads v. If v has no value and this is a guard, the guard binds it through a local variable.
func (c *checker) processVariable(at source.Span, v *Var) *Expr {
	if c.guard == nil || !c.unbound(v) {
		return c.ref(at, v)
	}
	local := c.guarding(v)
	if local == nil {
		local = c.newLocal(v.Name, at, v.Type)
		local.For = v
		*c.guard = append(*c.guard, local)
		c.solveFor(local)
	}
	return c.ref(at, local)
}

// wildcard checks a _, which is a new variable each time.
func (c *checker) wildcard(at source.Span) *Expr {
	v := c.newLocal("_", at, unknown())
	*c.wild = append(*c.wild, v)
	c.solveFor(v)
	return c.ref(at, v)
}

// constant returns the model's function of that name without parameters, or nil.
func (c *checker) constant(name string) *Func {
	if list := c.funcsOf(name, 0); list != nil {
		return list[0]
	}
	return nil
}

// namesValue reports whether a name is that of a variable or a constant, whether or not that has a value here.
func (c *checker) namesValue(name string) bool {
	return c.local(name) != nil || c.vars[name] != nil || c.constant(name) != nil
}

// funcsOf returns the model's functions that have a name and some number of parameters.
func (c *checker) funcsOf(name string, arity int) (list []*Func) {
	for _, f := range c.funcs[name] {
		if len(f.Params) == arity {
			list = append(list, f)
		}
	}
	return list
}

// fresh reports whether e, in a pattern, introduces a variable.
func (c *checker) fresh(e *syntax.Expr) bool { return e.Op == syntax.Name && !c.reserved(e.Text) }

// reserved reports whether a name keeps its meaning even in a pattern, as true and a constructor do.
func (c *checker) reserved(name string) bool {
	if _, isLiteral := literals[name]; isLiteral {
		return true
	}
	switch name {
	case "_", "infinity", "emptyList", "emptySet":
		return true
	}
	f := c.constant(name)
	if f == nil {
		return false
	}
	return f.Tag != nil || f.Result.Is(types.Data)
}
