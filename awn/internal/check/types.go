package check

import (
	"maps"
	"slices"
	"unicode"
	"unicode/utf8"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

func predeclared() map[string]*types.Type {
	return map[string]*types.Type{
		"Bool": {Kind: types.Bool},
		"Int":  {Kind: types.Int},
		"IP":   {Kind: types.Addr},
		"DATA": {Kind: types.Text},
		"TIME": {Kind: types.Int, Name: "TIME", Time: true},
	}
}

// noteType records a type's definition. A bare name defines nothing, so it may
// be repeated, and defined in another file.
func (c *checker) noteType(d *syntax.Decl) {
	old, noted := c.pending[d.Name]
	switch {
	case !definesType(d):
		if !noted {
			c.pending[d.Name] = nil
		}
	case c.types[d.Name] != nil: // built in; see redefine.go
	case old != nil && old.Whole.Phrase() != d.Whole.Phrase():
		c.again[d.Name] = append(c.again[d.Name], d)
	default:
		c.pending[d.Name] = d
	}
}

func definesType(d *syntax.Decl) bool { return d.Type != nil || d.Cases != nil }

// resolveType works out a declared type, even if nothing uses it.
func (c *checker) resolveType(d *syntax.Decl) { c.namedType(d.Name, d.At) }

// namedType finds a type, working out its definition on first use.
func (c *checker) namedType(name string, at source.Span) *types.Type {
	if t, ok := c.types[name]; ok {
		if t == nil {
			c.errs.Addf(at, "the type %s is defined by itself; only constructors may do that", name)
			return unknown()
		}
		return t
	}
	d, declared := c.pending[name]
	if !declared && name != "MSG" {
		c.errorOnce(at, "unknown type %s%s", name, c.suggestType(at, name))
		return unknown()
	}
	t := &types.Type{Kind: types.Data, Name: name}
	if d != nil && d.Cases == nil {
		c.types[name] = nil // to notice a circle
		t = c.synonym(d)
		c.nameFields(t, d)
	}
	c.types[name] = t
	return t
}

func (c *checker) suggestType(at source.Span, name string) string {
	known := slices.Collect(maps.Keys(c.types))
	known = slices.AppendSeq(known, maps.Keys(c.pending))
	return c.suggest(at, name, slices.Values(known))
}

// synonym works out NAME = TYPE, or NAME = {x: TYPE | formula}.
func (c *checker) synonym(d *syntax.Decl) *types.Type {
	name := d.Type.Text
	_, isDeclared := c.pending[name]
	isLoneWord := d.Type.Op == syntax.Name && d.Value == nil
	if isLoneWord && !isDeclared && startsSmall(name) {
		c.errs.Addf(d.Type.At, `unknown type %s (a type with that one constructor is "%s = | %[1]s")%[3]s`,
			name, d.Name, c.suggestType(d.Type.At, name))
	}
	same := c.typeOf(d.Type)
	if same.Kind == types.Data && d.Value != nil {
		c.errs.Addf(d.Type.At, "a formula cannot narrow %s, which is abstract or has constructors", same)
	}
	if same.Kind == types.Data || same.Kind == types.Unknown {
		return same
	}
	// A type that has a name already is copied. One that is written out here
	// is new, and must not be copied, since its fields refer to it.
	t := same
	if d.Type.Op == syntax.Name {
		t = new(*same)
		c.renames[d.Name] = same.Name
	}
	t.Name = d.Name
	c.refined[t] = c.refined[same]
	if d.Value != nil {
		c.spend(d.At, partCost*len(c.refined[same]))
		c.refined[t] = append(slices.Clip(c.refined[same]), d.Value)
	}
	return t
}

// startsSmall reports whether a name begins with a small letter, as those of constructors mostly do.
func startsSmall(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsLower(first)
}

// typeOf returns the type that e spells.
func (c *checker) typeOf(e *syntax.Expr) *types.Type {
	defer c.descend(e.At)()
	switch e.Op {
	case syntax.Name:
		return c.namedType(e.Text, e.At)
	case syntax.List:
		return types.Of(types.List, c.typeOf(e.Args[0]))
	case syntax.Set:
		return types.Of(types.Set, c.typeOf(e.Args[0]))
	case "->":
		return mapping(c.typeOf(e.Args[0]), c.typeOf(e.Args[1]))
	case ":":
		c.errs.Addf(e.At, "only the fields of a tuple or a constructor have names")
		return c.typeOf(e.Args[1])
	}
	t := types.Of(types.Tuple)
	place := func(_ string, position int) field { return field{of: t, index: []int{position}} }
	t.Elems, t.Fields = c.parts(e.Args, place)
	return t
}

// mapping is the type of a variable that holds a function: a set of pairs.
func mapping(from, to *types.Type) *types.Type {
	t := types.Of(types.Set, types.Of(types.Tuple, from, to))
	t.Func = true
	return t
}

// signature reads A x B -> C as two parameters and a result.
func (c *checker) signature(e *syntax.Expr) (params []*types.Type, result *types.Type) {
	if e.Op != "->" {
		return nil, c.typeOf(e)
	}
	from, to := e.Args[0], e.Args[1]
	list := []*syntax.Expr{from}
	if from.Op == syntax.Tuple && from.Text == "x" { // not (A, B), which is one parameter
		list = from.Args
	}
	for _, p := range list {
		params = append(params, c.typeOf(p))
	}
	return params, c.typeOf(to)
}

// instantiate returns the signature of a built-in, with new unknowns for its letters.
func (c *checker) instantiate(b Builtin) (params []*types.Type, result *types.Type) {
	e, err := syntax.ParseType(source.NewFile("built-in", b.Type).Line(1))
	if err != nil {
		panic(err)
	}
	known := map[string]*types.Type{
		"a":    unknown(),
		"b":    unknown(),
		"Bool": c.types["Bool"],
		"Int":  c.types["Int"],
		"IP":   c.types["IP"],
	}
	apart := &checker{Program: &Program{names: names{types: known}}, fuel: maxWork} // it sees none of the model's types
	return apart.signature(e)
}
