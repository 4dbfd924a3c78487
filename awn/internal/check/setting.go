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
		c.composition(d)
	}
}

// compositionKey is the name under which a scenario says which composition a node runs.
const compositionKey = "runs"

// composition checks an entry of NODE.
func (c *checker) composition(d *syntax.Decl) {
	for _, old := range c.Nodes {
		switch {
		case old.Name != d.Name:
		case d.Name == "":
			c.errs.Addf(d.At, `the model has a NODE already, %s; give each a name, as in "server := P()"`, where(old.At))
		default:
			c.errs.Addf(d.At, "the composition %s is defined twice, here and %s", d.Name, where(old.At))
		}
	}
	if v := c.vars[compositionKey]; v != nil && d.Name != "" {
		c.errorOnce(v.At, "a scenario says by the key %s which composition a node runs, so this variable needs another name", v.Name)
	}
	if len(d.Chain) > maxChain {
		c.errs.Addf(d.At, "a node has more processes than the limit of %d", maxChain)
	}
	c.spend(d.At, len(c.Nodes))
	node := Composition{Name: d.Name, At: d.At}
	for _, p := range d.Chain {
		node.Calls = append(node.Calls, c.term(p, nil, nil, c.Vars))
	}
	c.Nodes = append(c.Nodes, node)
}

// set checks "variable := value", and adds it to a list.
func (c *checker) set(list *[]Setting, d *syntax.Decl) {
	v := c.variable(d.Name, d.At)
	if v == nil {
		return
	}
	if i := slices.IndexFunc(*list, func(s Setting) bool { return s.Var == v }); i >= 0 {
		c.errs.Addf(d.At, "%s is set twice under %s, here and %s", d.Name, d.Block, where((*list)[i].At))
	}
	*list = append(*list, Setting{At: d.At, Var: v, Value: c.typedFor(d.Value, v.Type, demand{v.Name, v.At})})
}
