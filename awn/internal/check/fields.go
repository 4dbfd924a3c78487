package check

import (
	"slices"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// constructors declares the cases of a type, which may use any type.
func (c *checker) constructors(d *syntax.Decl) {
	if c.pending[d.Name] != d || d.Cases == nil {
		return
	}
	t := c.types[d.Name]
	for rank, k := range d.Cases {
		args, fields := c.caseParts(t, d, rank)
		for _, other := range c.funcsOf(k.Text, len(args)) {
			if c.sameShapes(k.At, args, other.paramTypes()) {
				c.errs.Addf(k.At, "the constructor %s is declared twice, here and %s", k.Text, where(other.At))
			}
		}
		f := c.addFunc(&Func{Name: k.Text, At: k.At, Result: t}, args...)
		c.addCase(t, f)
		f.Tag.Fields = fields
	}
	for _, second := range c.again[d.Name] {
		named := c.nameCaseFields(t, d, second)
		if !named {
			c.definedTwice(d, second)
		}
	}
}

// caseParts is parts for the constructor of a rank in a definition of t.
// Several constructors may share a field, each at a position of its own.
func (c *checker) caseParts(t *types.Type, d *syntax.Decl, rank int) (args []*types.Type, names []string) {
	return c.parts(d.Cases[rank].Args, func(name string, position int) field {
		const absent = -1
		f := field{of: t, index: slices.Repeat([]int{absent}, len(d.Cases))}
		c.spend(d.Cases[rank].At, len(d.Cases))
		if i := slices.IndexFunc(c.fields[name], func(old field) bool { return old.of == t }); i >= 0 {
			f = c.fields[name][i]
		}
		f.index[rank] = position
		return f
	})
}

// parts reads the elements of a tuple type or the arguments of a constructor, as in (a: Int, Bool).
// It returns their types and, if any has one, their names. It declares a field for each
// name, and asks place what that is a field of.
func (c *checker) parts(list []*syntax.Expr, place func(name string, position int) field) (elems []*types.Type, names []string) {
	labels := map[string]*syntax.Expr{}
	for i, e := range list {
		if e.Op != ":" {
			elems = append(elems, c.typeOf(e))
			continue
		}
		label := e.Args[0]
		typ := c.typeOf(e.Args[1])
		elems = append(elems, typ)
		if names == nil {
			names = make([]string, len(list))
		}
		names[i] = label.Text
		if earlier := labels[label.Text]; earlier != nil {
			c.errs.Addf(label.At, "there is another field called %s, %s", label.Text, where(earlier.At))
			continue
		}
		labels[label.Text] = label
		c.declareField(label, place(label.Text, i), typ)
	}
	return elems, names
}

// declareField enters a field of a type. If f has a place, it is one that another constructor has already.
func (c *checker) declareField(label *syntax.Expr, f field, typ *types.Type) {
	name := label.Text
	if f.at.File != nil {
		if !c.unify(label.At, f.typ, typ) {
			c.errs.Addf(label.At, "there is another field called %s in %s, %s; that is %s, and this %s", name, f.of, where(f.at), f.typ, typ)
		}
		return
	}
	if len(c.fields[name]) == maxOverloads {
		panic(label.At.Errorf("more fields are called %s than the limit of %d", name, maxOverloads))
	}
	f.at = label.At
	f.typ = typ
	c.fields[name] = append(c.fields[name], f)
}

// nameFields reads the further definitions of t, which may only give names to its fields.
func (c *checker) nameFields(t *types.Type, first *syntax.Decl) {
	for _, second := range c.again[first.Name] {
		if second.Cases != nil || second.Value != nil || first.Value != nil {
			c.definedTwice(first, second)
			continue
		}
		named := c.typeOf(second.Type)
		if c.fit(second.At, t, named) != asTheyAre {
			c.definedTwice(first, second)
			continue
		}
		c.adoptNames(second, t, named)
	}
}

// adoptNames gives the tuples in t that have no names for their fields those of a type with the same shape.
func (c *checker) adoptNames(d *syntax.Decl, t, named *types.Type) {
	defer c.descend(d.At)()
	t, named = t.Actual(), named.Actual()
	if t == named || len(t.Elems) != len(named.Elems) {
		return
	}
	if t.Fields == nil {
		t.Fields = named.Fields
	}
	for i := range t.Elems {
		c.adoptNames(d, t.Elems[i], named.Elems[i])
	}
}

// nameCaseFields is nameFields for a type with constructors. It reports whether the second definition has the same.
func (c *checker) nameCaseFields(t *types.Type, first, second *syntax.Decl) bool {
	sameName := func(a, b *syntax.Expr) bool { return a.Text == b.Text && len(a.Args) == len(b.Args) }
	if !slices.EqualFunc(first.Cases, second.Cases, sameName) {
		return false
	}
	for rank, k := range t.Cases {
		args, fields := c.caseParts(t, second, rank)
		if !c.sameShapes(second.At, args, k.Args) {
			return false
		}
		if k.Tag.Fields == nil {
			k.Tag.Fields = fields
		}
	}
	return true
}

func (c *checker) definedTwice(first, second *syntax.Decl) {
	c.errs.Addf(second.At, "the type %s is defined twice, here and %s; a second definition may only name the fields",
		second.Name, where(first.At))
}

// distinctFields returns the fields of a name, without those that say what an earlier one does.
// Two tuple types of one shape are the same, so a field at the same place in both is one field.
func (c *checker) distinctFields(name string) (fields []field) {
	for _, f := range c.fields[name] {
		repeats := func(earlier field) bool {
			return slices.Equal(earlier.index, f.index) && c.fit(f.at, earlier.of, f.of) == asTheyAre
		}
		if !slices.ContainsFunc(fields, repeats) {
			fields = append(fields, f)
		}
	}
	return fields
}
