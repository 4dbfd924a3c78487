package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// An operator that a model defines is a function like any other, called by that sign. The built-in
// keeps all other operands. Types of one shape are the same, so here their names count as well: a
// "<=" on SQN = Int is no order of all numbers, nor one on STAMP = IP x TIME of HOP = IP x Int.

// fixedOperators are those that guards and quantifiers are solved by, so that a model cannot define them.
var fixedOperators = []string{"&", "|", "!", "->", "<->", "∈", "∉", ":"}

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
		if c.clauses[f] == nil && f.Body == nil {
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
		case name != "" && name == param.Name:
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
	for _, f := range slices.Concat(c.funcsOf("min", 2), c.funcsOf("max", 2)) {
		f.goesByName = c.namedNumbers[f.Params[0].Type.Actual().Name]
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

// declareOperator enters the signature or the clause of an operator, unless that only describes the built-in.
func (c *checker) declareOperator(d *syntax.Decl) {
	isFixed := slices.Contains(fixedOperators, d.Name)
	if isFixed && d.Value != nil {
		c.errs.Addf(d.At, "a model cannot define %s, since its formulas are solved by that; use a function with a name", d.At.Text())
		return
	}
	if c.written[d.Name] != nil && !isFixed {
		c.declareFunc(d)
		return
	}
	var params []*types.Type
	var result *types.Type
	if !c.leniently(func(apart *checker) { params, result = apart.signature(d.Type) }) {
		return
	}
	switch {
	case c.describesBuiltin(d, params, result):
	case isFixed:
		c.ignoref(d.At, "this declaration is ignored: %s is built in, and cannot be %s", d.At.Text(), signatureText(params, result))
	default:
		c.enterFunc(d, params, result)
	}
}

// describesBuiltin reports whether the signature of an operator fits what that does anyway.
func (c *checker) describesBuiltin(d *syntax.Decl, params []*types.Type, result *types.Type) bool {
	declared := funcType(params, result)
	fits := func(b Builtin) bool {
		return b.Type != "" && c.fit(d.At, declared, funcType(c.instantiate(b))) != noFit
	}
	builtin := func(name string) Builtin { return c.builtins[Key{name, len(params)}] }
	switch d.Name {
	case "!":
		return fits(Builtin{Type: "Bool -> Bool"})
	case "&", "|", "->":
		return fits(builtin("<->"))
	case "∈", "∉":
		return fits(builtin(d.Name)) || fits(Builtin{Type: "a x [a] -> Bool"})
	case "-":
		if fits(builtin(`\`)) {
			c.setMinus = true
			return true
		}
		return fits(builtin("-")) || fits(builtin("negate"))
	}
	if !fits(builtin(d.Name)) {
		return false
	}
	c.watchDeclaredOrder(d, params)
	return true
}
