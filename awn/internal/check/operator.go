package check

import (
	"maps"
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// An operator that a model defines is a function like any other, called by that sign. The built-in
// keeps all other operands. Types of one shape are the same, so here their names count as well: a
// "<=" on SQN = Int is no order of all numbers, nor one on STAMP = IP x TIME of HOP = IP x Int.

// operator checks the use of an operator.
func (c *checker) operator(e *syntax.Expr) *Expr {
	builtin := string(e.Op)
	name := builtin
	if e.Op == syntax.Negate {
		name = "-"
	}
	own := slices.DeleteFunc(c.funcsOf(name, len(e.Args)), c.isSuspended)
	if len(own) == 0 && e.Op != "-" {
		return c.builtin(e.At, builtin, e.Args)
	}

	meanings := []meaning{c.asBuiltin(e.At, builtin, e.Args)}
	if e.Op == "-" {
		difference := c.asBuiltin(e.At, `\`, e.Args)
		if !c.setMinus { // then operands of unknown type are numbers
			difference.rank = ofFallback
			c.subtracts = true
		}
		meanings = append(meanings, difference)
	}
	for _, f := range own {
		m := c.asFunc(e.At, f, e.Args)
		if c.onlyDeclared(f) {
			m.rank = ofFallback
		}
		meanings = append(meanings, m)
	}
	resolve := func() *Expr {
		out := c.resolve(e.At, name, e.Args, meanings)
		c.watchKinds(out, own)
		return out
	}
	if isEquation(name) {
		return c.comparison(e.At, name, resolve)
	}
	return resolve()
}

// isSuspended reports whether f is an operator on numbers, and its sign means the built-in
// here: in its own definition, and in the formula that says which numbers a type has.
func (c *checker) isSuspended(f *Func) bool {
	isOther := func(param *Var) bool { return !param.Type.Is(types.Int) }
	return f.goesByName && (f == c.defining || c.refining) && !slices.ContainsFunc(f.Params, isOther)
}

// typeName returns what the type of e is called, or "".
func typeName(e *Expr) string { return e.Type.Actual().Name }

// isA reports whether the name of a type is that of a kind, or has been defined as that: after B = A, a B is an A.
func (c *checker) isA(name, kind string) bool {
	for name != "" && name != kind {
		c.spend(c.declaredAt(name), 1)
		name = c.renames[name]
	}
	return name != ""
}

// declaredAt returns the place of a type's definition, if it has one.
func (c *checker) declaredAt(name string) source.Span {
	if d := c.pending[name]; d != nil {
		return d.At
	}
	return source.Span{}
}

// mayApply reports whether the names of the operands' types leave it possible that the model's operator f is meant.
func (c *checker) mayApply(f *Func, operands []*Expr) bool {
	isUnknown := func(e *Expr) bool { return e.Type.Is(types.Unknown) || c.isLoose(e.Type) }
	return c.applies(f, operands) || slices.ContainsFunc(operands, isUnknown)
}

// applies reports whether the model's operator f is meant for operands that have the right shape. None may be of a type
// with another name than f says. And a plain number does not call for an operator that is about some named type.
func (c *checker) applies(f *Func, operands []*Expr) bool {
	namesSome := slices.ContainsFunc(f.Params, func(p *Var) bool { return p.Type.Actual().Name != "" })
	calledFor := false
	for i, a := range operands {
		param := f.Params[i].Type.Actual()
		name := typeName(a)
		switch {
		case a.Type.Is(types.Unknown):
		case c.isA(name, param.Name):
			calledFor = true
		case name != "" && param.Name != "":
			return false
		case !a.Type.Is(types.Int) || !namesSome:
			calledFor = true
		}
	}
	return calledFor
}

// findNamedNumbers notes the kinds of number on which the model defines operators. Its min and max on those go by the name too.
func (c *checker) findNamedNumbers() {
	c.namedNumbers = map[string]bool{}
	for _, f := range c.Funcs {
		f.goesByName = syntax.IsOperator(f.Name)
		for _, p := range f.Params {
			t := p.Type.Actual()
			mayBeNumber := t.Kind == types.Int || c.abstract(t) && t.Cases == nil
			if f.goesByName && c.clauses[f] != nil && mayBeNumber && t.Name != "" {
				c.namedNumbers[t.Name] = true
			}
		}
	}
	for _, kind := range slices.Collect(maps.Keys(c.namedNumbers)) {
		for name := range c.renames {
			if c.isA(name, kind) {
				c.namedNumbers[name] = true
			}
		}
	}
	for _, f := range slices.Concat(c.funcsOf("min", 2), c.funcsOf("max", 2)) {
		f.goesByName = c.namedNumbers[f.kind()]
	}
}

// kindOfNumber returns the type of a built-in's result. Where the names of numbers count, a SQN
// with a plain number added, or modulo one, is still a SQN, but the difference of two is not.
func (c *checker) kindOfNumber(e *Expr, result *types.Type) *types.Type {
	if len(c.namedNumbers) == 0 || !slices.Contains([]string{"+", "-", "%"}, e.Name) {
		return result
	}
	left, right := e.Args[0], e.Args[1]
	isPlain := func(a *Expr) bool { return typeName(a) == "" && !c.isLoose(a.Type) }
	switch {
	case !left.Type.Is(types.Int) || !right.Type.Is(types.Int): // which has been reported
		return result
	case e.Name == "+" && isPlain(left):
		return right.Type
	case isPlain(right), e.Name != "-" && typeName(right) == "":
		return left.Type
	}
	return result
}

// knowsOperands reports whether it is known what kinds of operand a meaning takes.
// Without a signature, that takes the patterns of its clauses.
func (c *checker) knowsOperands(m meaning) bool {
	return !m.isOperator() || !slices.ContainsFunc(m.params, func(t *types.Type) bool { return t.Is(types.Unknown) })
}
