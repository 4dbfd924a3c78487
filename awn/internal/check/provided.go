package check

import (
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// A specification in the draft syntax declares all that it uses, fields and built-ins too.

// provides reports whether a declaration only repeats the type of a field or of something built in.
func (c *checker) provides(d *syntax.Decl, params []*types.Type, result *types.Type) bool {
	name := d.Name
	declared := funcType(params, result)
	if fields := c.fields[name]; fields != nil {
		fits := func(f field) bool { return c.fit(d.At, declared, types.Of(types.Tuple, f.of, f.typ)) != noFit }
		f := fields[max(0, slices.IndexFunc(fields, fits))]
		return c.unify(d.At, declared, types.Of(types.Tuple, f.of, f.typ))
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
