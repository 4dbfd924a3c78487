package check

import (
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// declareFuncs enters all functions, constants and properties, and gives each its clauses.
func (c *checker) declareFuncs(decls []*syntax.Decl) {
	c.each(decls, c.noteClause, functionBlocks...)
	decls = c.respelled(decls)
	c.each(decls, func(d *syntax.Decl) {
		if syntax.IsOperator(d.Name) {
			c.declareOperator(d)
		} else {
			c.declareFunc(d)
		}
	}, functionBlocks...)
	c.assignClauses(decls)
	for _, f := range c.Funcs {
		c.settleSignature(f)
	}
	c.findNamedNumbers()
}

// noteClause files a declaration that has a right side under its name.
func (c *checker) noteClause(d *syntax.Decl) {
	if d.Value != nil {
		c.written[d.Name] = append(c.written[d.Name], d)
	}
}

// respelled returns decls with "union : …" as the signature of the operator, if its clauses have the form "a union b".
func (c *checker) respelled(decls []*syntax.Decl) []*syntax.Decl {
	decls = slices.Clone(decls)
	for i, d := range decls {
		sign := syntax.Spelled(d.Name)
		if d.Block == syntax.Functions && c.written[sign] != nil && c.written[d.Name] == nil {
			operator := *d
			operator.Name = sign
			decls[i] = &operator
		}
	}
	return decls
}

// declareFunc enters a signature, or the unknown types of a definition that has none.
func (c *checker) declareFunc(d *syntax.Decl) {
	params, result := c.declaredType(d)
	if old := c.declaredBefore(d, params); old != nil {
		c.redeclareFunc(d, old, params, result)
		return
	}
	if c.written[d.Name] == nil && c.funcsOf(d.Name, len(params)) == nil {
		provided := c.provides(d, params, result)
		if provided {
			return
		}
	}
	c.enterFunc(d, params, result)
}

// declaredBefore returns the function that a declaration is about if that has been entered, and otherwise nil.
func (c *checker) declaredBefore(d *syntax.Decl, params []*types.Type) *Func {
	var best *Func
	for _, f := range c.funcsOf(d.Name, len(params)) {
		c.spend(d.At, partCost)
		fit := c.fit(d.At, asOne(params), asOne(f.paramTypes()))
		switch {
		case fit == noFit:
		case d.Type == nil, sameTypeNames(params, f.paramTypes()):
			return f
		case best == nil && !c.keptApart(d, f):
			best = f
		}
	}
	return best
}

func sameTypeNames(a, b []*types.Type) bool {
	return slices.EqualFunc(a, b, func(s, t *types.Type) bool { return s.String() == t.String() })
}

// keptApart reports whether a signature is of another function than f, though only the names of their types differ.
// So it is for operators, and where f is defined for all arguments before the signature, and a clause comes after that.
func (c *checker) keptApart(d *syntax.Decl, f *Func) bool {
	if f.signatures == nil {
		return false
	}
	if syntax.IsOperator(d.Name) {
		return true
	}
	complete, followed := false, false
	for _, clause := range c.written[d.Name] {
		if clause.At.File != d.At.File || len(clause.Params) != len(f.Params) {
			continue
		}
		if clause.At.Start > d.At.Start {
			followed = true
		} else if c.catchesAll(clause) {
			complete = true
		}
	}
	return complete && followed
}

// catchesAll reports whether the parameters of a clause are different variables.
func (c *checker) catchesAll(clause *syntax.Decl) bool {
	seen := map[string]bool{}
	for _, p := range clause.Params {
		if p.Op != syntax.Name || seen[p.Text] || c.constant(p.Text) != nil || literals[p.Text].Defined() {
			return false
		}
		if p.Text != "_" { // which is a new variable each time
			seen[p.Text] = true
		}
	}
	return true
}

// redeclareFunc checks that a function which is declared again for the same arguments has the same result.
func (c *checker) redeclareFunc(d *syntax.Decl, old *Func, params []*types.Type, result *types.Type) {
	now, before := signatureText(params, result), signatureText(old.paramTypes(), old.Result)
	if !c.unify(d.At, funcType(params, result), funcType(old.paramTypes(), old.Result)) {
		c.errs.Addf(d.At, "%s is declared here with %s, and with %s %s", d.Name, now, before, where(old.signatureAt()))
	}
	old.sign(d)
}

// enterFunc adds the function that a declaration is the first to mention.
func (c *checker) enterFunc(d *syntax.Decl, params []*types.Type, result *types.Type) {
	f := &Func{Name: d.Name, At: d.At, Role: Function, Doc: d.Comment, Result: result}
	switch {
	case d.Block == syntax.Properties:
		f.Role = Property
	case len(params) == 0:
		f.Role = Constant
	}
	f.sign(d)
	c.addFunc(f, params...)
	if c.written[d.Name] == nil {
		c.presumeMessage(f)
	}
}

func (c *checker) addFunc(f *Func, params ...*types.Type) *Func {
	if len(c.funcs[f.Name]) == maxOverloads {
		panic(f.At.Errorf("%s has more signatures than the limit of %d", f.Name, maxOverloads))
	}
	for i, t := range params {
		f.Params = append(f.Params, &Var{Type: t, Slot: i})
	}
	f.Slot = len(c.Funcs)
	c.Funcs = append(c.Funcs, f)
	c.funcs[f.Name] = append(c.funcs[f.Name], f)
	return f
}

// sign notes a declaration of f, if that gives its type.
func (f *Func) sign(d *syntax.Decl) {
	if d.Type != nil {
		f.signatures = append(f.signatures, d)
	}
}

// signatureAt returns the declaration that gives f its type: its first signature, or else its first clause.
func (f *Func) signatureAt() source.Span {
	if f.signatures != nil {
		return f.signatures[0].At
	}
	return f.At
}

// settleSignature decides what a function without clauses is, if others of its name have some.
func (c *checker) settleSignature(f *Func) {
	if c.written[f.Name] == nil || c.clauses[f] != nil || f.signatures == nil {
		return
	}
	d := f.signatures[0]
	var provided bool
	if syntax.IsOperator(f.Name) {
		provided = c.takeForBuiltin(d, f.paramTypes(), f.Result)
	} else {
		provided = c.provides(d, f.paramTypes(), f.Result)
	}
	if provided {
		c.funcs[f.Name] = slices.DeleteFunc(c.funcs[f.Name], func(other *Func) bool { return other == f })
		return
	}
	unsigned := func(other *Func) bool { return other.signatures == nil && other.Tag == nil }
	if i := slices.IndexFunc(c.funcs[f.Name], unsigned); i >= 0 && f.Tag == nil {
		stray := c.funcs[f.Name][i]
		c.errs.Addf(stray.At, "%s has %s here, and %d in its signature %s",
			f.Name, source.Count(len(stray.Params), "parameter"), len(f.Params), where(d.At))
	}
	c.presumeMessage(f)
}

// declaredType returns the types of the parameters and the result that a declaration gives.
func (c *checker) declaredType(d *syntax.Decl) (params []*types.Type, result *types.Type) {
	switch {
	case d.Block == syntax.Properties:
		return nil, c.types["Bool"]
	case d.Type == nil:
		for range d.Params {
			params = append(params, unknown())
		}
		return params, unknown()
	case c.declaresValue(d):
		return nil, c.typeOf(d.Type)
	}
	return c.signature(d.Type)
}

// declaresValue reports whether a declaration with a type is of a constant. Then
// "f: A -> B" is a table, a set of pairs, and not a function with a parameter.
func (c *checker) declaresValue(d *syntax.Decl) bool {
	clauses := c.written[d.Name]
	definedWithParams := clauses != nil && clauses[0].Params != nil
	return d.Value != nil || (d.Block == syntax.Constants && !definedWithParams)
}

// funcType returns the tuple of a function's parameters and result, by which two signatures are unified.
func funcType(params []*types.Type, result *types.Type) *types.Type {
	return types.Of(types.Tuple, append(slices.Clone(params), result)...)
}

func (f *Func) paramTypes() (list []*types.Type) {
	for _, p := range f.Params {
		list = append(list, p.Type)
	}
	return list
}

// signatureText writes the type of a function as a model does.
func signatureText(params []*types.Type, result *types.Type) string {
	if len(params) == 0 {
		return result.String()
	}
	return product(params) + " -> " + result.String()
}

// product writes the types of some arguments.
func product(list []*types.Type) string {
	if len(list) == 0 {
		return "no arguments"
	}
	var texts []string
	for _, t := range list {
		texts = append(texts, t.String())
	}
	return strings.Join(texts, " x ")
}
