package check

import (
	"slices"

	"awndb/awn/source"
	"awndb/awn/types"
)

// The name of a type decides whether the model's operator is meant, but types of one shape pass for each
// other. These checks find the places where that leaves a doubt. They run last, when all types are known.

// watchKinds looks out for the use of a sign that the model defines, where the names of the types are in doubt.
func (c *checker) watchKinds(use *Expr, own []*Func) {
	within := c.defining
	for _, f := range own {
		if c.clauses[f] == nil || len(use.Args) != len(f.Params) {
			continue
		}
		isPattern := isEquation(f.Name) && c.givesValues(use.Args)
		c.last = append(c.last, func() {
			switch {
			case c.namedNumbers[f.kind()]:
				c.doubtNumbers(use, f, within)
			case !isPattern:
				c.doubtShapes(use, f)
			}
		})
	}
}

// kind returns the name of the type that an operator is defined for.
func (f *Func) kind() string { return f.Params[0].Type.Actual().Name }

// doubtNumbers warns of a use on numbers, within some function or none, that may or may not be meant as the model's f.
func (c *checker) doubtNumbers(use *Expr, f, within *Func) {
	isOfKind := func(e *Expr) bool { return c.isA(typeName(e), f.kind()) }
	isNoNumber := func(e *Expr) bool { return !e.Type.Is(types.Int) && !e.Type.Is(types.Unknown) }
	readsVariable := func(e *Expr) bool { return len(e.Free) > 0 }
	nothingTellsTypes := within != nil && within.Params != nil && within.signatures == nil && within.calls == nil
	switch {
	case slices.ContainsFunc(use.Args, isNoNumber):
	case nothingTellsTypes && slices.ContainsFunc(use.Args, readsVariable):
		c.warnf(use.At, "this could be the %s of %s %s, or the built-in; give %s a signature, to say which",
			f.Name, f.kind(), where(f.At), within.Name)
	case use.Op == Prim && slices.ContainsFunc(use.Args, isOfKind):
		c.warnf(use.At, "this is the built-in %s, since the one %s does not take %s", f.Name, where(f.At), product(typesOf(use.Args)))
	}
}

// doubtShapes warns of the built-in on tuples, sets or lists that differ only in name from what the model's f takes.
func (c *checker) doubtShapes(use *Expr, f *Func) {
	hasParts := len(use.Args[0].Type.Actual().Elems) > 0
	if use.Op == Prim && hasParts && c.sameShapes(use.At, typesOf(use.Args), f.paramTypes()) {
		c.warnf(use.At, "this is the built-in %s, since the one %s is for %s; if %s is the same, define it as that",
			f.Name, where(f.At), f.Params[0].Type, use.Args[0].Type)
	}
}

// doubtCalls warns where a function without a signature is given both a kind that has an operator and something
// else. It has one type for all calls, and that chooses the operators in its body and on its result.
func (c *checker) doubtCalls() {
	for _, kind := range c.kindsWithOperators() {
		for _, f := range c.defined {
			if f.signatures != nil {
				continue
			}
			if arg, param := c.strayArgument(f, kind); arg != nil {
				c.warnf(arg.At, "%s has one type for all calls, so this counts as %s, which decides on the operators of %s; give it a signature",
					f.Name, param.Type, kind)
			}
		}
	}
}

// kindsWithOperators returns the names of the types for which the model defines an operator, each once.
func (c *checker) kindsWithOperators() (kinds []string) {
	for _, f := range c.defined {
		if f.goesByName && f.kind() != "" && !slices.Contains(kinds, f.kind()) {
			kinds = append(kinds, f.kind())
		}
	}
	return kinds
}

// strayArgument returns the first argument of f that differs from its parameter as to a kind, and that
// parameter. Both are nil if there is none. A numeral may be of any kind.
func (c *checker) strayArgument(f *Func, kind string) (*Expr, *Var) {
	for _, call := range f.calls {
		for i, arg := range call.Args {
			param := f.Params[i]
			if arg.Op == Const {
				continue
			}
			if c.differInKind(arg.At, kind, param.Type, arg.Type) || c.borrowsKind(arg, kind) {
				return arg, param
			}
		}
	}
	return nil, nil
}

// borrowsKind reports whether e has a kind only since it is used as that: head(xs) on plain numbers is a loose one.
func (c *checker) borrowsKind(e *Expr, kind string) bool {
	return len(e.Free) > 0 && c.hasKind(e.At, e.Type, kind) && !c.bringsKind(e, kind)
}

// bringsKind reports whether there is a kind in the type of e or, for a built-in, in that of an operand.
func (c *checker) bringsKind(e *Expr, kind string) bool {
	if e.Op != Prim {
		return c.hasKind(e.At, e.Type, kind)
	}
	return slices.ContainsFunc(e.Args, func(operand *Expr) bool { return c.bringsKind(operand, kind) })
}

// hasKind reports whether t is of a kind of number, or has a part that is.
func (c *checker) hasKind(at source.Span, t *types.Type, kind string) bool {
	defer c.descend(at)()
	t = t.Actual()
	if t.Kind == types.Int {
		return c.isA(t.Name, kind)
	}
	return slices.ContainsFunc(t.Elems, func(part *types.Type) bool { return c.hasKind(at, part, kind) })
}

// differInKind reports whether one of two types of the same shape has a kind
// in a place where the other has something for which its operators are not meant.
func (c *checker) differInKind(at source.Span, kind string, a, b *types.Type) bool {
	defer c.descend(at)()
	a, b = a.Actual(), b.Actual()
	isForeign := func(t *types.Type) bool { return !c.isA(t.Name, kind) && (t.Name != "" || t.Kind == types.Int) }
	switch {
	case a == b:
		return false
	case c.isA(a.Name, kind):
		return isForeign(b)
	case c.isA(b.Name, kind):
		return isForeign(a)
	}
	for i := range min(len(a.Elems), len(b.Elems)) {
		if c.differInKind(at, kind, a.Elems[i], b.Elems[i]) {
			return true
		}
	}
	return false
}
