package check

import (
	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// The names of the views whose meaning is fixed.
const (
	RoutesView = "routes"
	LinksView  = "links"
)

// triples says what the members of those views are.
var triples = map[string]string{
	RoutesView: "(destination, next hop, cost)",
	LinksView:  "(from, to, cost)",
}

// View checks the expression of a view, which sees one node's variables, the time and the links.
// It is checked as a query is, so it changes no type and no meaning in the rest of the model.
func (p *Program) View(name string, e *syntax.Expr) (Checked, error) {
	return p.checkApart(Scope{}, func(c *checker) *Expr {
		c.context = context{globals: true, observes: true}
		out := c.expr(e)
		members, fixed := triples[name]
		if fixed && !c.unify(e.At, out.Type, c.setOfTriples()) {
			c.errs.Addf(e.At, "found %s, want a set of %s: Pow(IP x IP x Int)", out.Type, members)
		}
		return out
	})
}

func (c *checker) setOfTriples() *types.Type {
	return types.Of(types.Set, types.Of(types.Tuple, c.types["IP"], c.types["IP"], c.types["Int"]))
}
