package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// An operator that a model defines is a function like any other, called by that sign. The built-in
// keeps all other operands. Types of one shape are the same, so here their names count as well: a
// "<=" on SQN = Int is no order of all numbers, nor one on STAMP = IP x TIME of HOP = IP x Int.

// fixedOperators are those that guards and quantifiers are solved by, so that a model cannot define them.
var fixedOperators = []string{"&", "|", "!", "->", "<->", "∈", "∉", ":"}

// orders are the built-ins that go by the order which every type has.
var orders = []string{"<", "<=", ">", ">=", "min", "max"}

// operator checks the use of an operator.
func (c *checker) operator(e *syntax.Expr) *Expr {
	builtin := string(e.Op)
	name := builtin
	if e.Op == syntax.Negate {
		name = "-"
	}
	own := c.funcsOf(name, len(e.Args))
	if own == nil && e.Op != "-" {
		return c.builtin(e.At, builtin, e.Args)
	}

	meanings := []meaning{c.asBuiltin(e.At, builtin, e.Args)}
	if e.Op == "-" {
		difference := c.asBuiltin(e.At, `\`, e.Args)
		if !c.setMinus { // then operands of unknown type are numbers
			difference.rank = ofFallback
		}
		meanings = append(meanings, difference)
	}
	for _, f := range own {
		m := c.asFunc(e.At, f, e.Args)
		if c.clauses[f] == nil && f.Body == nil {
			m.rank = ofFallback
		}
		inOwnDefinition := f == c.defining && !slices.ContainsFunc(f.Params, mayRecur)
		if !inOwnDefinition {
			meanings = append(meanings, m)
		}
	}
	resolve := func() *Expr {
		out := c.resolve(e.At, name, e.Args, meanings)
		c.watchUnsigned(out, own)
		return out
	}
	if isEquation(name) {
		return c.comparison(e.At, name, resolve)
	}
	return resolve()
}

// watchUnsigned warns if an operator has turned out to be the built-in only because a function has no
// signature: its parameter is a plain number then, whatever kind of number the function is called with.
func (c *checker) watchUnsigned(use *Expr, own []*Func) {
	within := c.defining
	if !c.namedNumbers || within == nil || within.signatures != nil {
		return
	}
	c.last = append(c.last, func() {
		for _, f := range own {
			kind := f.Params[0].Type
			mayBeMeant := f.Body != nil && kind.Is(types.Int) && within.givenKinds[kind.Actual().Name]
			if use.Op == Prim && mayBeMeant && use.Args[0].Type.Is(types.Int) {
				c.warnf(use.At, "this is the built-in %s, and not that of %s %s; give %s a signature, to say which is meant",
					f.Name, kind, where(f.At), within.Name)
			}
		}
	})
}

// noteKinds notes what the types of the arguments in a call of f are called.
func (f *Func) noteKinds(args []*Expr) {
	if f.givenKinds == nil {
		f.givenKinds = map[string]bool{}
	}
	for _, a := range args {
		f.givenKinds[typeName(a)] = true
	}
}

// mayRecur reports whether a parameter is more than a number. In the definition of an operator on numbers, its sign means the built-in.
func mayRecur(param *Var) bool { return !param.Type.Is(types.Int) }

// typeName returns what the type of e is called, or "".
func typeName(e *Expr) string { return e.Type.Actual().Name }

// definesOnNumbers reports whether the model has an operator of its own for a kind of number.
func (c *checker) definesOnNumbers() bool {
	for name, list := range c.funcs {
		isOnNumber := func(f *Func) bool {
			first := f.Params[0].Type
			return c.clauses[f] != nil && (first.Is(types.Int) || c.abstract(first))
		}
		if syntax.IsOperator(name) && slices.ContainsFunc(list, isOnNumber) {
			return true
		}
	}
	return false
}

// kindOfNumber returns the type of a built-in's result. Where the names of numbers count, a SQN
// with a plain number added, or modulo one, is still a SQN, but the difference of two is not.
func (c *checker) kindOfNumber(e *Expr, result *types.Type) *types.Type {
	if !c.namedNumbers || !slices.Contains([]string{"+", "-", "%"}, e.Name) {
		return result
	}
	left, right := e.Args[0], e.Args[1]
	switch {
	case !left.Type.Is(types.Int) || !right.Type.Is(types.Int): // which has been reported
		return result
	case typeName(right) == "":
		return left.Type
	case typeName(left) == "" && e.Name == "+":
		return right.Type
	}
	return result
}

// mayApply reports whether the names of the operands' types leave it possible that the model's operator f is meant.
func (c *checker) mayApply(f *Func, operands []*Expr) bool {
	isUnknown := func(e *Expr) bool { return e.Type.Is(types.Unknown) }
	return c.applies(f, operands) || slices.ContainsFunc(operands, isUnknown)
}

// applies reports whether the model's operator f is meant for operands that have the right shape. None may be of a
// type with another name than f says. If f takes only simple values of named types, one must be of such a type.
func (c *checker) applies(f *Func, operands []*Expr) bool {
	identified := false
	for i, a := range operands {
		param := f.Params[i].Type.Actual()
		name := typeName(a)
		switch {
		case a.Type.Is(types.Unknown):
		case param.Name == "" || name == param.Name:
			identified = true
		case name != "":
			return false
		case len(param.Elems) > 0:
			identified = true
		}
	}
	return identified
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
		c.warnf(d.At, "this declaration is ignored: %s is built in, and cannot be %s", d.At.Text(), signatureText(params, result))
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

// watchDeclaredOrder warns of an order that is declared and not defined, unless it turns out to be one of numbers.
func (c *checker) watchDeclaredOrder(d *syntax.Decl, params []*types.Type) {
	if !slices.Contains(orders, d.Name) {
		return
	}
	t := params[0]
	if len(params) == 1 { // the least or the greatest member of a set
		t = t.Elem()
	}
	c.last = append(c.last, func() {
		if !t.Is(types.Int) {
			c.warnf(d.At, "%s is declared on %s, which is not a number, and has no definition, so it runs as the built-in order: %s",
				d.Name, t, builtinOrder(t))
		}
	})
}

// builtinOrder says how the values of a type are ordered.
func builtinOrder(t *types.Type) string {
	switch t.Actual().Kind {
	case types.Addr:
		return "as the scenario lists the nodes"
	case types.Data:
		return "as the model lists the constructors"
	case types.Set:
		return "by the members from the least, and not by inclusion"
	}
	return "by the parts from the left"
}

// watchRelation looks out for a built-in comparison of operands for which the model defines a related
// one, as "<" is to "<=". The two would disagree. A query has no warnings, so for that it is an error.
func (c *checker) watchRelation(e *Expr) {
	related := []string{"=", "!="}
	if slices.Contains(orders, e.Name) {
		related = orders
	}
	if !slices.Contains(related, e.Name) || c.defining != nil && syntax.IsOperator(c.defining.Name) {
		return
	}
	for _, name := range related {
		for _, f := range c.funcsOf(name, 2) {
			if syntax.IsOperator(name) {
				c.last = append(c.last, func() { c.compareWithOwn(e, f) })
			}
		}
	}
}

// compareWithOwn reports the use e of a built-in if the model's operator f would take its operands.
func (c *checker) compareWithOwn(e *Expr, f *Func) {
	operands := e.Args
	if len(operands) == 1 {
		member := &Expr{Type: operands[0].Type.Elem()}
		operands = []*Expr{member, member}
	}
	found := types.Of(types.Tuple, operands[0].Type, operands[1].Type)
	if f.Body == nil || !c.applies(f, operands) || c.fit(e.At, found, asOne(f.paramTypes())) != asTheyAre {
		return
	}
	const cause = "this is the built-in %s, which knows nothing of the %s that is defined for %s %s; define %[1]s too"
	if c.query != nil {
		c.errs.Addf(e.At, cause, e.Name, f.Name, f.Params[0].Type, where(f.At))
	} else {
		c.warnf(e.At, cause, e.Name, f.Name, f.Params[0].Type, where(f.At))
	}
}

// leniently runs read with a checker that sees the model's types and changes nothing. It is for a
// declaration that a model can do without: an error in that is a warning. It reports whether there was none.
func (c *checker) leniently(read func(apart *checker)) bool {
	err := c.aside(read)
	errs, _ := err.(source.Errors)
	for _, e := range errs {
		c.warnf(e.At, "%s", e.Cause)
	}
	return err == nil
}

// aside runs read with a checker that sees the model's types and changes nothing, and returns its errors.
func (c *checker) aside(read func(apart *checker)) error {
	apart := newChecker(&Program{names: names{types: c.types, fields: map[string][]field{}}})
	apart.fuel = c.fuel
	defer func() { c.fuel = apart.fuel }()
	return apart.run(func() { read(apart) })
}
