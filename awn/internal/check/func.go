package check

import (
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

func (c *checker) addFunc(f *Func, params ...*types.Type) *Func {
	for i, t := range params {
		f.Params = append(f.Params, &Var{Type: t, Slot: i})
	}
	f.Slot = len(c.Funcs)
	c.Funcs = append(c.Funcs, f)
	c.funcs[f.Name] = f
	return f
}

// noteClause files a declaration that has a right side under its name.
func (c *checker) noteClause(d *syntax.Decl) {
	if d.Value != nil {
		c.clauses[d.Name] = append(c.clauses[d.Name], d)
	}
}

// declareFunc enters a signature, or the unknown types of a definition that has none.
func (c *checker) declareFunc(d *syntax.Decl) {
	params, result := c.declaredType(d)
	if old := c.funcs[d.Name]; old != nil {
		if len(old.Params) != len(params) {
			c.errs.Addf(d.At, "%s has %d parameters here, and %d elsewhere", d.Name, len(params), len(old.Params))
			return
		}
		c.redeclared(d, funcType(params, result), funcType(old.paramTypes(), old.Result))
		return
	}
	if c.clauses[d.Name] == nil {
		provided := c.provides(d, params, result)
		if provided {
			return
		}
	}

	f := &Func{Name: d.Name, At: d.At, Role: Function, Doc: d.Comment, Result: result}
	switch {
	case d.Block == syntax.Properties:
		f.Role = Property
	case len(params) == 0:
		f.Role = Constant
	}
	c.addFunc(f, params...)
	if f.Role == Function && result.Actual() == c.Msg {
		c.makeConstructor(f)
	}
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
	clauses := c.clauses[d.Name]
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

// provides reports whether a declaration only repeats the type of a field or of something built in.
func (c *checker) provides(d *syntax.Decl, params []*types.Type, result *types.Type) bool {
	name := d.Name
	declared := funcType(params, result)
	if f, ok := c.fields[name]; ok {
		return c.unify(d.At, declared, types.Of(types.Tuple, f.of, f.typ))
	}
	_, isLiteral := literals[name]
	isElemOfList := name == "isElem" && len(params) == 2 && params[1].Is(types.List)
	if isLiteral || isElemOfList || name == "otherwise" {
		return true
	}
	isNumber := strings.Trim(name, "0123456789") == ""
	if isNumber { // "0: SQN" says that SQN is a kind of integer
		c.unify(d.At, declared.Elems[0], c.types["Int"])
		return true
	}
	b, ok := c.builtins[Key{name, len(params)}]
	if !ok || b.Observes {
		return false
	}
	return c.unify(d.At, funcType(c.instantiate(b)), declared)
}

// defineFunc defines a function when it comes to its first clause.
func (c *checker) defineFunc(d *syntax.Decl) {
	clauses := c.clauses[d.Name]
	if len(clauses) > 0 && clauses[0] == d {
		c.define(clauses)
	}
}

// define joins the clauses of a function into one body, which tries them in order.
// It works from the last, since each is a let that falls back on those after it:
//
//	f(0) := 1
//	f(n) := n * f(n - 1)
//
// is f(x) := let 0 = x in 1, or else let n = x in n * f(n - 1).
func (c *checker) define(clauses []*syntax.Decl) {
	f := c.funcs[clauses[0].Name]
	if f.Tag != nil {
		c.errs.Addf(clauses[0].At, "%s is a constructor and cannot be defined", f.Name)
		return
	}
	if len(clauses) > maxVars {
		panic(clauses[0].At.Errorf("%s has more clauses than the limit of %d", f.Name, maxVars))
	}
	isProperty := f.Role == Property
	for i, d := range slices.Backward(clauses) {
		if len(d.Params) != len(f.Params) {
			continue // reported with its declaration
		}
		c.context = context{slots: len(f.Params), observes: isProperty, peers: isProperty}
		head := c.clauseHead(f, d, len(clauses) == 1)
		body := c.typed(d.Value, f.Result)
		if head.matchesAll() && i+1 < len(clauses) {
			c.errs.Addf(clauses[i+1].At, "%s is already defined for all arguments, on line %d", f.Name, d.At.Line())
		}
		f.Body = c.prependClause(f, d, head, body)
	}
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
	isNew := func(name string) bool { return c.local(name) == nil }
	for i, written := range d.Params {
		param := f.Params[i]
		if only && c.fresh(written) && isNew(written.Text) {
			param.Name = written.Text
			param.At = written.At
			c.scope = &scope{name: written.Text, v: param, outer: c.scope}
			continue
		}
		pattern, vars := c.pattern(written, param.Type, isNew)
		head.patterns = append(head.patterns, pattern)
		head.args = append(head.args, c.ref(written.At, param))
		head.binds = append(head.binds, vars...)
	}
	return head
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
	let := &Expr{Op: Let, At: d.Whole, Head: leftSide(d), Binds: head.binds, Args: []*Expr{pattern, args, body}}
	if f.Body != nil {
		let.Args = append(let.Args, f.Body)
	}
	return c.done(let, f.Result)
}

// leftSide returns where a clause that has parameters says "f(x, y)".
func leftSide(d *syntax.Decl) source.Span {
	at := d.At.To(d.Params[len(d.Params)-1].At)
	at.End += strings.Index(at.File.Text[at.End:], ")") + 1
	return at
}
