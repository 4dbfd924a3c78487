package check

import (
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// A specification in the draft syntax declares all that it uses, fields, built-ins and operators too.

// provides reports whether a declaration only repeats the type of a field or of something built in.
func (c *checker) provides(d *syntax.Decl, params []*types.Type, result *types.Type) bool {
	name := d.Name
	declared := funcType(params, result)
	if fields := c.fields[name]; fields != nil {
		signature := func(f field) *types.Type { return types.Of(types.Tuple, f.of, f.typ) }
		fits := func(f field) bool { return c.fit(d.At, declared, signature(f)) != noFit }
		meant := fields[0]
		if i := slices.IndexFunc(fields, fits); i >= 0 {
			meant = fields[i]
		}
		return c.unify(d.At, declared, signature(meant))
	}
	_, isLiteral := literals[name]
	switch {
	case isLiteral || name == "otherwise":
		c.last = append(c.last, func() { c.checkLiteral(d, declared, c.types["Bool"]) })
		return true
	case isNumeral(name): // "0: SQN" says that SQN is a kind of integer
		c.unify(d.At, declared.Elems[0], c.types["Int"])
		c.checkLiteral(d, declared, c.types["Int"])
		return true
	case name == "isElem" && len(params) == 2 && params[1].Is(types.List):
		return true
	}
	b, ok := c.builtins[Key{name, len(params)}]
	if !ok || b.Observes {
		return false
	}
	isBuiltin := c.unify(d.At, funcType(c.instantiate(b)), declared)
	if isBuiltin {
		c.watchDeclaredOrder(d, params)
	}
	return isBuiltin
}

func isNumeral(name string) bool { return strings.Trim(name, "0123456789") == "" }

// checkLiteral warns if a word such as true or 0 is declared with a type that it cannot have.
func (c *checker) checkLiteral(d *syntax.Decl, declared, actual *types.Type) {
	if c.fit(d.At, declared, funcType(nil, actual)) == noFit {
		c.warnf(d.At, "this declaration is ignored: %s is built in, and is of the type %s", d.Name, actual)
	}
}

// declareOperator enters the signature or the clause of an operator, unless that only describes the built-in.
func (c *checker) declareOperator(d *syntax.Decl) {
	isFixed := slices.Contains(fixedOperators, d.Name)
	if isFixed && d.Value != nil {
		c.errs.Addf(d.At, "a model cannot define %s, since its formulas are solved by that; use a function with a name", d.At.Text())
		return
	}
	if c.written[d.Name] != nil && !isFixed {
		c.declareFunc(d)
		return
	}
	var params []*types.Type
	var result *types.Type
	readable := c.leniently(func(apart *checker) { params, result = apart.signature(d.Type) })
	if !readable {
		return
	}
	isBuiltin := c.takeForBuiltin(d, params, result)
	switch {
	case isBuiltin:
	case isFixed:
		c.ignoref(d.At, "this declaration is ignored: %s is built in, and cannot be %s", d.At.Text(), signatureText(params, result))
	default:
		c.enterFunc(d, params, result)
	}
}

// takeForBuiltin takes the signature of an operator for a description of the built-in, and reports whether it fits that.
func (c *checker) takeForBuiltin(d *syntax.Decl, params []*types.Type, result *types.Type) bool {
	declared := funcType(params, result)
	fits := func(b Builtin) bool {
		return b.Type != "" && c.fit(d.At, declared, funcType(c.instantiate(b))) != noFit
	}
	builtin := func(name string) Builtin { return c.builtins[Key{name, len(params)}] }
	switch d.Name {
	case "!":
		return fits(Builtin{Type: "Bool -> Bool"})
	case "&", "|", "->":
		return fits(builtin("<->"))
	case "∈", "∉":
		return fits(builtin(d.Name)) || fits(Builtin{Type: "a x [a] -> Bool"})
	case "-":
		if fits(builtin(`\`)) {
			c.setMinus = true
			return true
		}
		return fits(builtin("-")) || fits(builtin("negate"))
	}
	if !fits(builtin(d.Name)) {
		return false
	}
	c.watchDeclaredOrder(d, params)
	return true
}

// fixedOperators are those that guards and quantifiers are solved by, so that a model cannot define them.
var fixedOperators = []string{"&", "|", "!", "->", "<->", "∈", "∉", ":"}
