package check

import (
	"slices"

	"awndb/awn/internal/syntax"
)

// setting checks an entry of the blocks that say how a network starts.
func (c *checker) setting(d *syntax.Decl) {
	c.context = context{globals: true, observes: d.Block == syntax.Choices}
	switch d.Block {
	case syntax.Initial:
		c.set(&c.Initial, d)
	case syntax.Defaults:
		c.set(&c.Defaults, d)
	case syntax.Choices:
		c.set(&c.Choices, d)
	case syntax.Constraints:
		conjuncts := c.formula(d.Value).Operands(And)
		c.Constraints = append(c.Constraints, conjuncts...)
	case syntax.Node:
		if c.Node != nil {
			c.errs.Addf(d.At, "the model has a NODE already")
		}
		if len(d.Chain) > maxChain {
			c.errs.Addf(d.At, "a node has more processes than the limit of %d", maxChain)
		}
		for _, p := range d.Chain {
			c.Node = append(c.Node, c.term(p, nil, nil, c.Vars))
		}
	}
}

// set checks "variable := value", and adds it to a list.
func (c *checker) set(list *[]Setting, d *syntax.Decl) {
	v := c.variable(d.Name, d.At)
	if v == nil {
		return
	}
	if slices.ContainsFunc(*list, func(s Setting) bool { return s.Var == v }) {
		c.errs.Addf(d.At, "%s is set twice under %s", d.Name, d.Block)
	}
	*list = append(*list, Setting{v, c.typed(d.Value, v.Type)})
}
