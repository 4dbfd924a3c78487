package check

import (
	"slices"

	"awndb/awn/internal/syntax"
)

// assignClauses gives each clause to the function that it defines.
func (c *checker) assignClauses(decls []*syntax.Decl) {
	above := map[string][]*syntax.Decl{} // for each name, the last run of its signatures
	previous := &syntax.Decl{}
	c.each(decls, func(d *syntax.Decl) {
		startsRun := previous.Name != d.Name || previous.Value != nil
		previous = d
		if d.Value == nil {
			if startsRun {
				above[d.Name] = nil
			}
			above[d.Name] = append(above[d.Name], d)
			return
		}
		if f := c.definedBy(d, above[d.Name]); f != nil {
			if c.clauses[f] == nil {
				c.defined = append(c.defined, f)
			}
			c.clauses[f] = append(c.clauses[f], d)
		}
	}, functionBlocks...)
}

// definedBy returns the function that a clause belongs to, or nil. Of several with as many parameters,
// that is the one whose signature stands alone above it, or else the only one for which it makes sense.
func (c *checker) definedBy(clause *syntax.Decl, above []*syntax.Decl) *Func {
	candidates := c.funcsOf(clause.Name, len(clause.Params))
	switch len(candidates) {
	case 0: // which has been reported
		return nil
	case 1:
		return candidates[0]
	}
	isAbove := func(d *syntax.Decl) bool { return slices.Contains(above, d) && d.At.File == clause.At.File }
	near := slices.DeleteFunc(slices.Clone(candidates), func(f *Func) bool { return !slices.ContainsFunc(f.signatures, isAbove) })
	if len(near) == 1 {
		return near[0]
	}
	fitting := slices.DeleteFunc(slices.Clone(candidates), func(f *Func) bool { return !c.makesSense(clause, f) })
	if len(fitting) == 1 {
		return fitting[0]
	}
	var meanings []meaning
	for _, f := range candidates {
		meanings = append(meanings, meaning{at: f.signatureAt(), params: f.paramTypes(), result: f.Result})
	}
	c.errs.Addf(clause.At, "it is not clear which %s this defines: %s; put its signature right above it",
		clause.Name, listMeanings(meanings, " or "))
	return nil
}

// makesSense reports whether a clause checks as one of f. It is tried as a query is, so that nothing changes.
func (c *checker) makesSense(clause *syntax.Decl, f *Func) bool {
	trial := newChecker(c.Program)
	trial.query = &Scope{}
	trial.fuel = c.fuel
	err := trial.run(func() {
		params, result := trial.typeOfCall(clause.At, f)
		for i, p := range clause.Params {
			trial.pattern(p, params[i], trial.isNotLocal)
		}
		trial.typed(clause.Value, result)
	})
	c.fuel = trial.fuel
	return err == nil
}

// onlyDeclared reports whether f has no definition. While the model is checked its clauses tell, and afterwards its body.
func (c *checker) onlyDeclared(f *Func) bool { return c.clauses[f] == nil && f.Body == nil }

// defineFuncs defines the functions in the order of their first clauses.
func (c *checker) defineFuncs() {
	for _, f := range c.defined {
		c.define(f, c.clauses[f])
	}
}

// define joins the clauses of a function into one body, which tries them in order.
// It works from the last, since each is a let that falls back on those after it:
//
//	f(0) := 1
//	f(n) := n * f(n - 1)
//
// is f(x) := let 0 = x in 1, or else let n = x in n * f(n - 1).
func (c *checker) define(f *Func, clauses []*syntax.Decl) {
	if f.Tag != nil {
		c.errs.Addf(clauses[0].At, "%s is a constructor and cannot be defined; it is declared %s", f.Name, where(f.At))
		return
	}
	if len(clauses) > maxVars {
		panic(clauses[0].At.Errorf("%s has more clauses than the limit of %d", f.Name, maxVars))
	}
	isProperty := f.Role == Property
	for i, d := range slices.Backward(clauses) {
		c.context = context{slots: len(f.Params), observes: isProperty, peers: isProperty, defining: f}
		head := c.clauseHead(f, d, len(clauses) == 1)
		if !c.knowsOperands(meaning{f: f, params: f.paramTypes()}) {
			c.errs.Addf(d.At, `%s needs a signature that says which operands it is for, such as "%[1]s : T x T -> …"`, d.At.Text())
			return
		}
		body := c.typedFor(d.Value, f.Result, f.resultDemand())
		if head.matchesAll() && i+1 < len(clauses) {
			c.errs.Addf(clauses[i+1].At, "%s is already defined for all arguments, %s", f.Name, where(d.At))
		}
		f.Body = c.prependClause(f, d, head, body)
	}
}

// resultDemand returns what wants the clauses of f to be of its result's type.
func (f *Func) resultDemand() demand {
	if f.signatures == nil {
		return demand{}
	}
	return demand{"the result of " + f.Name, f.signatureAt()}
}

// A clauseHead is what a clause asks of the arguments.
type clauseHead struct {
	patterns []*Expr
	args     []*Expr // the parameter that each pattern is matched against
	binds    []*Var
}

// clauseHead checks the parameters of a clause, and brings their variables into scope.
// In a function's only clause, a plain name needs no pattern: it names the parameter itself.
func (c *checker) clauseHead(f *Func, d *syntax.Decl, only bool) (head clauseHead) {
	for i, written := range d.Params {
		param := f.Params[i]
		if only && c.fresh(written) && c.isNotLocal(written) {
			param.Name = written.Text
			param.At = written.At
			c.scope = &scope{name: written.Text, v: param, outer: c.scope}
			continue
		}
		pattern, vars := c.pattern(written, param.Type, c.isNotLocal)
		if !only {
			c.watchHiding(vars)
		}
		head.patterns = append(head.patterns, pattern)
		head.args = append(head.args, c.ref(written.At, param))
		head.binds = append(head.binds, vars...)
	}
	return head
}

// watchHiding warns of a variable in one of several clauses that reads as a test against a constant, as in f(LIMIT, 0).
func (c *checker) watchHiding(vars []*Var) {
	for _, v := range vars {
		if c.seesConstant(v.Name) || v.Name == "self" {
			c.warnf(v.At, "this %s is a new variable, which fits any argument; to compare with the value of %[1]s, use if", v.Name)
		}
	}
}

// matchesAll reports whether each pattern is a variable of its own, as in f(x, y) but not in f(x, x) or f(x, 0).
func (h clauseHead) matchesAll() bool {
	for _, p := range h.patterns {
		if p.Op != Ref {
			return false
		}
	}
	return len(h.binds) == len(h.patterns)
}

// prependClause returns a body that tries a clause, and else the body that f has so far.
func (c *checker) prependClause(f *Func, d *syntax.Decl, head clauseHead, body *Expr) *Expr {
	if len(head.patterns) == 0 {
		return body
	}
	pattern := c.tuple(d.At, head.patterns)
	args := c.tuple(d.At, head.args)
	let := &Expr{Op: Let, At: d.Whole, Head: d.Head, Binds: head.binds, Args: []*Expr{pattern, args, body}}
	if f.Body != nil {
		let.Args = append(let.Args, f.Body)
	}
	return c.done(let, f.Result)
}
