package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A type with few values can be gone through. A lambda and the name of a type are
// therefore comprehensions: "lambda a. e" is {(a, e) | true}, and T is {x | true}.

// lambda checks "lambda a. e". want is the type that its place asks for, which may be unknown.
func (c *checker) lambda(e *syntax.Expr, want *types.Type) *Expr {
	defer c.descend(e.At)()
	defer c.enter()()
	from, to := unknown(), unknown()
	if c.fit(e.At, want, mapping(from, to)) != noFit {
		c.unify(e.At, want, mapping(from, to))
	}
	binders, body := e.Args[:len(e.Args)-1], e.Args[len(e.Args)-1]

	var vars, unbounded []*Var
	var keys, conditions []*Expr
	for _, binder := range binders {
		if isGenerator(binder) {
			member, key, bound := c.generator(binder)
			keys = append(keys, key)
			vars = append(vars, bound...)
			conditions = append(conditions, member)
			continue
		}
		key, bound := c.pattern(binder, unknown(), always)
		keys = append(keys, key)
		unbounded = append(unbounded, bound...)
	}
	key := c.expect(c.tuple(e.At, keys), from, demand{})
	for _, v := range unbounded {
		parts, formulas := c.allOfType(v, "a lambda", `; give it a set, as in "lambda x in S. …"`)
		vars = append(vars, parts...)
		conditions = append(conditions, formulas...)
	}
	pair := c.tuple(e.At, []*Expr{key, c.typed(body, to)})
	return c.collect(e.At, vars, pair, conditions, mapping(from, to))
}

// typeAsSet checks the name of a type where it stands for the set of its values.
func (c *checker) typeAsSet(e *syntax.Expr) *Expr {
	v := c.newLocal("a value of "+e.Text, e.At, c.types[e.Text])
	vars, conditions := c.allOfType(v, "a set", "")
	return c.collect(e.At, vars, c.ref(e.At, v), conditions, types.Of(types.Set, v.Type))
}

func (c *checker) collect(at source.Span, vars []*Var, head *Expr, conditions []*Expr, t *types.Type) *Expr {
	condition := &Expr{At: at, Value: value.True, Type: c.types["Bool"]}
	if conditions != nil {
		condition = c.logic(And, at, conditions...)
	}
	return c.done(&Expr{Op: Collect, At: at, Binds: vars, Args: []*Expr{head, condition}}, t)
}

// allOfType lets v go through the values of its type. It returns v and a variable for each part
// of a tuple, with the formulas that tie those to v and to their types. use and advice are for the error.
func (c *checker) allOfType(v *Var, use, advice string) (vars []*Var, formulas []*Expr) {
	defer c.descend(v.At)()
	if declared := c.vars[v.Name]; declared != nil && v.Type.Is(types.Unknown) {
		c.unify(v.At, v.Type, declared.Type)
	}
	v.Type = v.Type.Actual()
	vars = []*Var{v}
	formulas = c.members(v)
	if v.Type.Kind != types.Tuple {
		refined := formulas != nil
		c.last = append(c.last, func() { c.checkSmall(v, refined, use, advice) })
		return vars, formulas
	}
	var parts []*Expr
	for _, t := range v.Type.Elems {
		part := c.newLocal("a part of "+v.Name, v.At, t)
		inner, conditions := c.allOfType(part, use, advice)
		parts = append(parts, c.ref(v.At, part))
		vars = append(vars, inner...)
		formulas = append(formulas, conditions...)
	}
	sides := []*Expr{c.ref(v.At, v), c.tuple(v.At, parts)}
	formulas = append(formulas, c.done(&Expr{Op: Prim, Name: "=", At: v.At, Args: sides}, c.types["Bool"]))
	slices.Reverse(vars) // the parts are solved for first
	return vars, formulas
}

// checkSmall refuses a variable that would have to go through too many values. refined says that its type's formula confines it.
func (c *checker) checkSmall(v *Var, refined bool, use, advice string) {
	t := v.Type.Actual()
	switch {
	case t.Kind == types.Unknown:
		c.errs.Addf(v.At, "nothing tells the type of %s%s", v.Name, advice)
	case t.Kind == types.Int && refined: // the solver says so if that is not enough
	case c.abstract(t) && t.Cases == nil:
		if c.Nodes != nil { // otherwise the definitions are still to come
			c.warnf(v.At, "%s is abstract and has no constants, so %s over it is empty", t, use)
		}
	case c.refined[t] != nil && !refined:
		c.errs.Addf(v.At, `%s turns out to be of the type %s only later; write "lambda %[1]s in %s. …"`, v.Name, t)
	case !isSmall(t, c.refined):
		c.errs.Addf(v.At, "%s has too many values for %s%s", t, use, advice)
	}
}

// isSmall reports whether the solver can list the values of a type. It knows nothing of the formulas of its parts.
func isSmall(t *types.Type, refined map[*types.Type][]*syntax.Expr) bool {
	isSimple := func(t *types.Type) bool {
		t = t.Actual()
		hasArgs := slices.ContainsFunc(t.Cases, func(k types.Case) bool { return len(k.Args) > 0 })
		return t.Kind == types.Bool || t.Kind == types.Addr || t.Kind == types.Data && !hasArgs
	}
	parts := []*types.Type{t}
	if t.Kind == types.Set {
		parts = []*types.Type{t.Elem()}
	}
	if parts[0].Is(types.Tuple) {
		parts = parts[0].Actual().Elems
	}
	for _, part := range parts {
		hasOwnFormula := part != t && refined[part.Actual()] != nil
		if !isSimple(part) || hasOwnFormula {
			return false
		}
	}
	return true
}
