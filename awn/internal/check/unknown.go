package check

import (
	"maps"
	"slices"

	"awndb/awn/internal/syntax"
)

// badName reports a name that has no value here.
func (c *checker) badName(e *syntax.Expr) *Expr {
	name := e.Text
	switch {
	case name == "otherwise":
		return c.invalid(e.At, "otherwise needs a guard before it in the same choice; "+
			"if that guard follows a prefix, indent the choice further than the prefix")
	case c.vars[name] != nil:
		return c.invalid(e.At, "%s is a variable of the processes, and not visible here", name)
	case c.funcs[name] != nil:
		f := c.funcs[name][0]
		return c.invalid(e.At, "found 0 arguments, but %s wants %d, in parentheses: a function is no value, and is "+
			"not applied by juxtaposition; it is declared %s", name, len(f.Params), where(f.At))
	}
	return c.unknownName(e, "name")
}

// unknownName reports a name or a function that nothing declares, with the nearest
// that something does. One that could stand in its place goes before a nearer one that could not.
func (c *checker) unknownName(e *syntax.Expr, what string) *Expr {
	known := c.Names()
	for s := c.scope; s != nil; s = s.outer {
		known = append(known, s.name)
	}
	if c.query != nil {
		known = append(known, c.query.Nodes...)
		known = slices.AppendSeq(known, maps.Keys(c.query.Names))
		known = slices.AppendSeq(known, maps.Keys(c.query.Spare))
	}
	cannotStandHere := func(name string) bool {
		if e.Op == syntax.Call {
			return !c.callable(name)
		}
		return !c.known(name) && c.vars[name] == nil
	}
	at := nameOf(e)
	suggestion := c.suggest(at, e.Text, slices.Values(slices.DeleteFunc(slices.Clone(known), cannotStandHere)))
	if suggestion == "" {
		suggestion = c.suggest(at, e.Text, slices.Values(known))
	}
	c.errorOnce(at, "unknown %s %s%s", what, e.Text, suggestion)
	return anything(at)
}

// callable reports whether a name is that of something which takes arguments.
func (c *checker) callable(name string) bool {
	hasParams := func(f *Func) bool { return len(f.Params) > 0 }
	if slices.ContainsFunc(c.funcs[name], hasParams) || c.fields[name] != nil {
		return true
	}
	arity, isBuiltin := c.builtinArity(name)
	return isBuiltin && arity > 0
}
