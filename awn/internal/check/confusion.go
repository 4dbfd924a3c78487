package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// A model may declare or define an operator, and yet get the built-in in some place. These
// checks tell it so. They run last, when the types and the meanings of all signs are known.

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

// orders are the built-ins that go by the order which every type has.
var orders = []string{"<", "<=", ">", ">=", "min", "max"}

// families are the signs and names that a reader expects to agree with each other.
var families = [][]string{orders, {"=", "!="}, {"∪", "union"}, {"∩", "inter"}, {"⊆", "subset"}}

// watchRelation looks out for a built-in whose operands the model has a related operator for, as "<=" is to "<".
func (c *checker) watchRelation(e *Expr) {
	i := slices.IndexFunc(families, func(family []string) bool { return slices.Contains(family, e.Name) })
	if i < 0 || c.refining {
		return
	}
	if c.defining != nil && (c.defining.goesByName || slices.Contains(families[i], c.defining.Name)) {
		return // one is often defined by another
	}
	isPattern := isEquation(e.Name) && c.givesValues(e.Args)
	bindsWhole := isPattern && slices.ContainsFunc(e.Args, func(side *Expr) bool { return side.Op == Ref && c.readsOpen(side, nil) })
	for _, name := range families[i] {
		// A model's own min or max need not agree with the order.
		if slices.Contains(orders, name) && !syntax.IsOperator(name) {
			continue
		}
		for _, f := range c.funcsOf(name, 2) {
			switch {
			case bindsWhole:
				c.whenTaken(e, f, "this equation gives a variable its value, so it is the built-in %s, and not the %s that is defined for %s %s")
			case !isPattern && name != e.Name:
				c.whenTaken(e, f, "this is the built-in %s, which knows nothing of the %s that is defined for %s %s; define %[1]s too")
			}
		}
	}
}

// whenTaken warns of the use e of a built-in if the model's f turns out to take its operands.
// In a query it is an error, as far as operators go.
func (c *checker) whenTaken(e *Expr, f *Func, cause string) {
	c.last = append(c.last, func() {
		operands := e.Args
		if len(operands) == 1 { // min or max of a set
			if !operands[0].Type.Is(types.Set) {
				return
			}
			member := &Expr{Type: operands[0].Type.Elem()}
			operands = []*Expr{member, member}
		}
		if f.Body == nil || !c.applies(f, operands) || !c.sameShapes(e.At, typesOf(operands), f.paramTypes()) {
			return
		}
		switch {
		case c.query == nil:
			c.warnf(e.At, cause, e.Name, f.Name, f.Params[0].Type, where(f.At))
		case f.goesByName && e.Name != f.Name:
			c.errs.Addf(e.At, cause, e.Name, f.Name, f.Params[0].Type, where(f.At))
		}
	})
}

func typesOf(list []*Expr) (all []*types.Type) {
	for _, e := range list {
		all = append(all, e.Type)
	}
	return all
}
