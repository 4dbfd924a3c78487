package check

import (
	"awndb/awn/internal/syntax"
)

// An alias names a text, which stands for one expression or for several with commas
// between them. That text is parsed and checked anew wherever the alias is used.

func (c *checker) declareAlias(d *syntax.Decl) {
	if old := c.aliases[d.Name]; old != nil && old.Quoted.Phrase() != d.Quoted.Phrase() {
		c.errs.Addf(d.At, "the alias %s is defined twice, here and %s", d.Name, where(old.At))
	}
	c.aliases[d.Name] = d
}

// greek gives the other spellings of the letters that name aliases.
var greek = map[string][]string{"σ": {"sigma"}, "Γ": {"Gamma", "gamma"}, "sigma": {"σ"}, "Gamma": {"Γ"}, "gamma": {"Γ"}}

// alias finds an alias by its name, or by the other spelling of its Greek letter. A variable hides it.
func (c *checker) alias(name string) *syntax.Decl {
	if c.local(name) != nil || c.vars[name] != nil {
		return nil
	}
	if d := c.aliases[name]; d != nil {
		return d
	}
	for _, spelling := range greek[name] {
		if d := c.aliases[spelling]; d != nil {
			return d
		}
	}
	return nil
}

// expand replaces the aliases in a list by what they stand for.
func (c *checker) expand(list []*syntax.Expr) (out []*syntax.Expr) {
	for _, e := range list {
		d := c.alias(e.Text)
		if e.Op != syntax.Name || d == nil {
			out = append(out, e)
			continue
		}
		c.spend(e.At, d.Quoted.End-d.Quoted.Start)
		items, err := syntax.ParseExprs(d.Quoted)
		if err != nil {
			panic(err)
		}
		for _, item := range items {
			c.through[item.At] = e
		}
		leave := c.descend(e.At)
		out = append(out, c.expand(items)...)
		leave()
	}
	return out
}

// aliased checks an alias that stands where one expression is wanted.
func (c *checker) aliased(e *syntax.Expr) *Expr {
	list := c.expand([]*syntax.Expr{e})
	if len(list) != 1 {
		return c.invalid(e.At, "%s stands for %d expressions, want one; it is defined %s", e.Text, len(list), where(c.alias(e.Text).At))
	}
	out := c.expr(list[0])
	out.Alias = e.At
	return out
}
