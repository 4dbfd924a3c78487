package check

import (
	"maps"
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

func predeclared() map[string]*types.Type {
	return map[string]*types.Type{
		"Bool": {Kind: types.Bool}, "Int": {Kind: types.Int}, "IP": {Kind: types.Addr}, "DATA": {Kind: types.Text},
		"TIME": {Kind: types.Int, Name: "TIME", Time: true},
	}
}

func unknown() *types.Type { return types.Of(types.Unknown) }

// noteType records a type's definition. A bare name defines nothing, so it may
// be repeated, and defined in another file.
func (c *checker) noteType(d *syntax.Decl) {
	switch {
	case d.Type == nil && d.Cases == nil:
		if _, known := c.pending[d.Name]; !known {
			c.pending[d.Name] = nil
		}
	case c.types[d.Name] != nil: // built in: saying so again is harmless
	case c.pending[d.Name] != nil && c.pending[d.Name].Whole.Phrase() != d.Whole.Phrase():
		c.errs.Addf(d.At, "the type %s is defined twice", d.Name)
	default:
		c.pending[d.Name] = d
	}
}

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
		known := slices.AppendSeq(slices.Collect(maps.Keys(c.types)), maps.Keys(c.pending))
		c.errs.Addf(at, "unknown type %s%s", name, c.suggest(at, name, slices.Values(known)))
		return unknown()
	}
	t := &types.Type{Kind: types.Data, Name: name}
	if d != nil && d.Cases == nil {
		c.types[name] = nil // to notice a circle
		t = c.synonym(d)
	}
	c.types[name] = t
	return t
}

// synonym works out NAME = TYPE, or NAME = {x: TYPE | formula}.
func (c *checker) synonym(d *syntax.Decl) *types.Type {
	same := c.typeOf(d.Type)
	if same.Kind == types.Data && d.Value != nil {
		c.errs.Addf(d.Type.At, "a formula cannot narrow %s, which is abstract or has constructors", same)
	}
	if same.Kind == types.Data || same.Kind == types.Unknown {
		return same
	}
	t := same // one that is written out is new, and its fields refer to it
	if d.Type.Op == syntax.Name {
		t = new(*same)
	}
	t.Name = d.Name
	c.refined[t] = c.refined[same]
	if d.Value != nil {
		c.spend(d.At, 10*len(c.refined[same]))
		c.refined[t] = append(slices.Clip(c.refined[same]), d.Value)
	}
	return t
}

// constructors declares the cases of a type, which may use any type.
func (c *checker) constructors(d *syntax.Decl) {
	if c.pending[d.Name] != d {
		return
	}
	t, cases := c.types[d.Name], d.Cases
	for rank, k := range cases {
		if c.funcs[k.Text] != nil {
			c.errs.Addf(k.At, "the constructor %s is declared twice", k.Text)
		}
		args, fields := c.parts(k.Args, func(name string, i int) field {
			f, ok := c.fields[name]
			if !ok || f.of != t {
				f = field{of: t, index: slices.Repeat([]int{-1}, len(cases))}
				c.spend(k.At, len(cases))
			}
			f.index[rank] = i
			return f
		})
		f := c.addFunc(&Func{Name: k.Text, At: k.At, Result: t}, args...)
		c.addCase(t, f)
		f.Tag.Fields = fields
	}
}

// parts returns the types and names of fields, and declares those that place describes.
func (c *checker) parts(list []*syntax.Expr, place func(name string, i int) field) (elems []*types.Type, names []string) {
	seen := map[string]bool{}
	for i, e := range list {
		if e.Op != ":" {
			elems = append(elems, c.typeOf(e))
			continue
		}
		if names == nil {
			names = make([]string, len(list))
		}
		name := e.Args[0].Text
		elems = append(elems, c.typeOf(e.Args[1]))
		names[i] = name
		f := place(name, i)
		if old, ok := c.fields[name]; ok && (old.of != f.of || seen[name] || !c.unify(e.At, old.typ, elems[i])) {
			c.errs.Addf(e.Args[0].At, "there is another field called %s", name)
		}
		f.typ, seen[name] = elems[i], true
		c.fields[name] = f
	}
	return elems, names
}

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
	t.Elems, t.Fields = c.parts(e.Args, func(_ string, i int) field { return field{of: t, index: []int{i}} })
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
	list := e.Args[:1]
	if list[0].Op == syntax.Tuple && list[0].Text == "x" {
		list = list[0].Args
	}
	for _, p := range list {
		params = append(params, c.typeOf(p))
	}
	return params, c.typeOf(e.Args[1])
}

// instantiate returns the signature of a built-in, with new unknowns for its letters.
func (c *checker) instantiate(b Builtin) (params []*types.Type, result *types.Type) {
	e, err := syntax.ParseType(source.NewFile("built-in", b.Type).Line(1))
	if err != nil {
		panic(err)
	}
	known := map[string]*types.Type{"a": unknown(), "b": unknown(), "Bool": c.types["Bool"], "Int": c.types["Int"], "IP": c.types["IP"]}
	return (&checker{Program: &Program{names: names{types: known}}, fuel: maxWork}).signature(e)
}

// unify makes two types the same, if filling in unknowns can.
func (c *checker) unify(at source.Span, a, b *types.Type) bool {
	defer c.descend(at)()
	a, b = a.Actual(), b.Actual()
	if b.Kind == types.Unknown && (a.Kind != types.Unknown || c.chain[a] > c.chain[b]) || a.Kind != types.Unknown && b.Kind == types.Data {
		a, b = b, a
	}
	switch {
	case a == b:
		return true
	case a.Kind == types.Unknown:
		if c.occurs(at, a, b) {
			return false
		}
		a.Same = b
		if b.Kind == types.Unknown {
			c.chain[b] = max(c.chain[b], c.chain[a]+1)
		}
		return true
	case c.abstract(a) && a.Cases == nil && canBe(a, b.Kind):
		a.Kind = b.Kind
		return true
	case a.Kind != b.Kind || a.Kind == types.Data || len(a.Elems) != len(b.Elems):
		return false
	}
	for i := range a.Elems {
		if !c.unify(at, a.Elems[i], b.Elems[i]) {
			return false
		}
	}
	return true
}

// canBe reports whether use may decide that an abstract type is of a kind:
// one that is used as a number is one, and BOOL is Bool.
func canBe(t *types.Type, kind types.Kind) bool {
	return kind == types.Int || kind == types.Bool && strings.HasPrefix(strings.ToLower(t.Name), "bool")
}

// occurs reports whether the unknown v is part of t. A declared type has no unknowns.
func (c *checker) occurs(at source.Span, v, t *types.Type) bool {
	defer c.descend(at)()
	t = t.Actual()
	return t == v || t.Name == "" && slices.ContainsFunc(t.Elems, func(e *types.Type) bool { return c.occurs(at, v, e) })
}
