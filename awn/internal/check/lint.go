package check

import (
	"fmt"
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// lint warns of what a model that checks declares in vain, or says in a way that is easily misread.
func (c *checker) lint(decls []*syntax.Decl) {
	c.lintRedefinitions(decls)
	c.each(decls, c.lintAlias, syntax.Aliases)
	c.each(decls, c.lintMerger, syntax.Types)
	for _, f := range c.Funcs {
		c.spend(f.At, partCost)
		c.lintName(f)
		c.lintOverload(f)
		c.lintClauses(f)
		c.lintPresumed(f)
	}
	for _, t := range c.Terms {
		c.lintUnbound(t)
		c.lintOtherwise(t)
	}
	c.lintClock()
	c.lintSettings()
}

// lintAlias warns of an alias that another name hides, or whose text could stand nowhere.
func (c *checker) lintAlias(d *syntax.Decl) {
	if v := c.vars[d.Name]; v != nil {
		c.warnf(d.At, "this alias is never used: %s means the variable that is declared %s", d.Name, where(v.At))
	}
	if f := c.constant(d.Name); f != nil {
		c.warnf(d.At, "%s is also declared %s: as an argument it means this alias, and elsewhere that constant", d.Name, where(f.At))
	}
	if _, err := syntax.ParseExprs(d.Quoted); err != nil {
		c.warnf(err.At, "the alias %s cannot be used: %s", d.Name, err.Cause)
	}
}

// lintMerger warns of an abstract type that has become a number only by being mixed up with another type.
func (c *checker) lintMerger(d *syntax.Decl) {
	t := c.types[d.Name]
	use, isShaped := c.shaped[t]
	if !isShaped || t.Kind != types.Int || !c.declaredAbstract(use.as) {
		return
	}
	c.spend(d.At, len(c.Funcs))
	c.warnf(use.at, "%s is used as %s, and so becomes a number like that; if they are one type, write %[1]s = %s", t, use.as)
	for _, f := range c.Funcs {
		if f.Role == Constant && f.Result.Actual() == t {
			f.Merged = fmt.Sprintf("%s is used as %s %s", t, use.as, where(use.at))
		}
	}
}

// timings are the built-ins that say how long a sending takes.
var timings = []string{"LB", "DB", "LG", "DG", "LU", "DU"}

// lintName warns of a constant that does not have the effect which its name promises.
func (c *checker) lintName(f *Func) {
	v := c.vars[f.Name]
	switch {
	case len(f.Params) > 0:
	case v != nil:
		c.warnf(f.At, "%s is also a variable, declared %s, and a process or a command means that", f.Name, where(v.At))
	case isNumeral(f.Name):
		c.warnf(f.At, "this definition is ignored: %s is a number", f.Name)
	case slices.Contains(timings, f.Name) && f.Body != nil:
		c.warnf(f.At, "this does not change how long a sending takes; a scenario sets that %s under [timing]", f.Name)
	}
}

// lintOverload warns of a signature that may be a slip for another: it differs in a type, and nothing defines or uses it.
func (c *checker) lintOverload(f *Func) {
	isIdle := func(f *Func) bool { return !f.Used && f.Body == nil && f.Tag == nil }
	siblings := c.funcsOf(f.Name, len(f.Params))
	if slices.Index(siblings, f) < 1 || syntax.IsOperator(f.Name) {
		return
	}
	first := siblings[0]
	if isIdle(f) || isIdle(first) {
		c.warnf(f.At, "%s is declared here with %s, and with %s %s; these are two functions, and one is neither defined nor used",
			f.Name, signatureText(f.paramTypes(), f.Result), signatureText(first.paramTypes(), first.Result), where(first.signatureAt()))
	}
}

// lintClauses warns of a clause that has the left side of an earlier one.
func (c *checker) lintClauses(f *Func) {
	seen := map[string]*syntax.Decl{}
	for _, d := range c.clauses[f] {
		head := d.Head.Phrase()
		if earlier := seen[head]; earlier != nil {
			c.warnf(d.At, "this clause is never used: the one %s has the same left side", where(earlier.At))
			continue
		}
		seen[head] = d
	}
}

// lintPresumed warns of a function that has been taken for a constructor, though nothing
// could then make a value for it to match. Messages and data may come from outside.
func (c *checker) lintPresumed(f *Func) {
	fromOutside := f.Result.Actual() == c.Msg || f.Result.Is(types.Text)
	onlyMatched := f.Presumed && f.patterns > 0 && f.patterns >= len(f.calls)
	if onlyMatched && !fromOutside && c.Nodes != nil {
		c.warnf(f.At, "%s has no definition and stands in a pattern, so it is taken for a constructor of %s, "+
			"which the model never applies; if it is a look-up, define it", f.Name, f.Result)
	}
}

// lintSettings warns of first values and first options that play no part.
func (c *checker) lintSettings() {
	started, chosen := map[*Var]bool{}, map[*Var]bool{}
	for _, t := range c.Terms {
		for _, e := range t.Exprs {
			if t.Process == nil {
				markAll(started, e.Free)
			}
			for _, v := range e.Binds {
				chosen[v.For] = true
			}
		}
	}
	for _, s := range slices.Concat(c.Initial, c.Defaults) {
		markAll(started, s.Value.Free)
	}
	for _, e := range c.Constraints {
		markAll(started, e.Free)
	}

	for _, s := range c.Defaults {
		if i := slices.IndexFunc(c.Initial, func(fixed Setting) bool { return fixed.Var == s.Var }); i >= 0 {
			c.warnf(s.At, "this default is never used: %s is set under INITIAL, %s", s.Var.Name, where(c.Initial[i].At))
		}
	}
	for _, s := range slices.Concat(c.Initial, c.Defaults) {
		if c.Nodes != nil && !started[s.Var] && s.Var.Slot != clockSlot {
			c.warnf(s.At, "this value is never used: no process under NODE, %s, is given %s", where(c.Nodes[0].At), s.Var.Name)
		}
	}
	for _, s := range c.Choices {
		if !chosen[s.Var] {
			c.warnf(s.At, "this choice is never used: no guard gives %s a value", s.Var.Name)
		}
	}
}

func markAll(marked map[*Var]bool, vars []*Var) {
	for _, v := range vars {
		marked[v] = true
	}
}
