package check

import (
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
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

// declareFunc enters a signature, or the unknown types of a definition that has none.
func (c *checker) declareFunc(d *syntax.Decl) {
	f := &Func{Name: d.Name, At: d.At, Doc: d.Comment, Result: unknown()}
	var params []*types.Type
	clauses := c.clauses[d.Name]
	switch {
	case d.Block == syntax.Properties:
		f.Role, f.Result = Property, c.types["Bool"]
	case d.Type != nil && (d.Value != nil || d.Block == syntax.Constants && (clauses == nil || clauses[0].Params == nil)):
		f.Result = c.typeOf(d.Type) // if that is a function, it is a table
	case d.Type != nil:
		params, f.Result = c.signature(d.Type)
	default:
		for range d.Params {
			params = append(params, unknown())
		}
	}
	if len(params) == 0 && f.Role != Property {
		f.Role = Constant
	}
	declared := types.Of(types.Tuple, append(slices.Clone(params), f.Result)...)
	if old := c.funcs[d.Name]; old != nil {
		if len(old.Params) != len(params) {
			c.errs.Addf(d.At, "%s has %d parameters here, and %d elsewhere", d.Name, len(params), len(old.Params))
			return
		}
		c.redeclared(d, declared, types.Of(types.Tuple, append(old.paramTypes(), old.Result)...))
		return
	}
	if clauses == nil && c.provides(d, declared) {
		return
	}
	c.addFunc(f, params...)
	if f.Result.Actual() == c.Msg && f.Role == Function {
		c.makeConstructor(f)
	}
}

func (f *Func) paramTypes() (list []*types.Type) {
	for _, p := range f.Params {
		list = append(list, p.Type)
	}
	return list
}

// provides reports whether a declaration only repeats the type of a field or of something built in.
func (c *checker) provides(d *syntax.Decl, declared *types.Type) bool {
	name, at := d.Name, d.At
	if f, ok := c.fields[name]; ok {
		return c.unify(at, declared, types.Of(types.Tuple, f.of, f.typ))
	}
	inList := name == "isElem" && len(declared.Elems) == 3 && declared.Elems[1].Is(types.List)
	if _, literal := literals[name]; literal || inList || name == "otherwise" {
		return true
	}
	if strings.Trim(name, "0123456789") == "" {
		c.unify(at, declared.Elems[0], c.types["Int"])
		return true
	}
	b, ok := c.builtins[Key{name, len(declared.Elems) - 1}]
	if !ok || b.Observes {
		return false
	}
	params, result := c.instantiate(b)
	return c.unify(at, types.Of(types.Tuple, append(params, result)...), declared)
}

// define joins the clauses of a function into one body, which tries them in order.
func (c *checker) define(clauses []*syntax.Decl) {
	f := c.funcs[clauses[0].Name]
	if f.Tag != nil {
		c.errs.Addf(clauses[0].At, "%s is a constructor and cannot be defined", f.Name)
		return
	}
	if len(clauses) > maxVars {
		panic(clauses[0].At.Errorf("%s has more clauses than the limit of %d", f.Name, maxVars))
	}
	for i, d := range slices.Backward(clauses) {
		if len(d.Params) != len(f.Params) {
			continue // reported with its declaration
		}
		c.context = context{slots: len(f.Params), observes: f.Role == Property, peers: f.Role == Property}
		var patterns, args []*Expr
		var binds []*Var
		for j, p := range d.Params {
			if param := f.Params[j]; len(clauses) == 1 && c.fresh(p) && c.local(p.Text) == nil {
				param.Name, param.At = p.Text, p.At
				c.scope = &scope{name: p.Text, v: param, outer: c.scope}
			} else {
				pattern, vars := c.pattern(p, param.Type, func(name string) bool { return c.local(name) == nil })
				patterns = append(patterns, pattern)
				args = append(args, c.ref(p.At, param))
				binds = append(binds, vars...)
			}
		}
		body := c.typed(d.Value, f.Result)
		total := len(binds) == len(patterns) && !slices.ContainsFunc(patterns, func(p *Expr) bool { return p.Op != Ref })
		if total && i+1 < len(clauses) {
			c.errs.Addf(clauses[i+1].At, "%s is already defined for all arguments, on line %d", f.Name, d.At.Line())
		}
		if len(patterns) > 0 {
			let := &Expr{Op: Let, At: d.Whole, Binds: binds, Args: []*Expr{c.tuple(d.At, patterns), c.tuple(d.At, args), body}}
			if f.Body != nil {
				let.Args = append(let.Args, f.Body)
			}
			body = c.done(let, f.Result)
		}
		f.Body = body
	}
}
