package check

import (
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// A rowPart is the row that a query is about, or a part of it.
type rowPart struct {
	name string // in scope
	typ  *types.Type
}

// The names of the parts of a map's row, in a form that no text can have.
const keyPart, valuePart = "its key", "its value"

// rowTest checks a test of the row in slot 0; see [Program.Query].
func (c *checker) rowTest(e *syntax.Expr) *Expr {
	row := c.newLocal("it", e.At, c.query.Row)
	c.scope = &scope{name: "it", v: row}
	r := &rowReader{checker: c, row: row, parts: []rowPart{{"it", row.Type}}}
	test := func() *Expr {
		test := c.expr(r.rewrite(e))
		if test.Type.Is(types.Bool) {
			return test
		}
		return c.done(&Expr{Op: Prim, Name: "row has", At: e.At, Args: []*Expr{c.ref(e.At, row), test}}, c.types["Bool"])
	}
	t := row.Type.Actual()
	if t.Kind != types.Tuple || len(t.Elems) != 2 {
		return test()
	}
	r.parts = append(r.parts, rowPart{valuePart, t.Elems[1]}, rowPart{keyPart, t.Elems[0]})
	pair := tupled([]*syntax.Expr{named(keyPart, e), named(valuePart, e)})
	return c.bindIn(e.At, pair, c.ref(e.At, row), test)
}

// named returns a name at the place of another expression.
func named(name string, place *syntax.Expr) *syntax.Expr {
	return &syntax.Expr{Op: syntax.Name, At: place.At, Text: name}
}

// A rowReader rewrites the names in a test that stand for the row or its parts.
type rowReader struct {
	*checker
	row    *Var
	parts  []rowPart
	called bool // some unknown name has been taken for the row
}

// field returns what reads the field that a name means, in full or without a prefix such as R_, or nil.
func (r *rowReader) field(name *syntax.Expr) *syntax.Expr {
	for _, part := range r.parts {
		if full := r.fieldOf(part.typ, name); full != "" {
			return &syntax.Expr{Op: syntax.Call, At: name.At, Text: full, Args: []*syntax.Expr{named(part.name, name)}}
		}
	}
	return nil
}

func (r *rowReader) fieldOf(t *types.Type, name *syntax.Expr) string {
	if f, ok := r.fields[name.Text]; ok && r.unify(name.At, f.of, t) {
		return name.Text
	}
	for _, field := range t.Actual().Fields {
		if _, short, _ := strings.Cut(field, "_"); short == name.Text && !r.query.isNode(short) {
			return field
		}
	}
	return ""
}

// part returns what a name stands for in the row, or nil.
func (r *rowReader) part(name *syntax.Expr) *syntax.Expr {
	if name.Op != syntax.Name {
		return nil
	}
	if read := r.field(name); read != nil {
		return read
	}
	isPair := len(r.parts) > 1
	if isPair && slices.Contains([]string{"key", "value"}, name.Text) && !r.query.isNode(name.Text) {
		return named("its "+name.Text, name)
	}
	return nil
}

func (r *rowReader) rewrite(e *syntax.Expr) *syntax.Expr {
	r.spend(e.At, 10)
	if part := r.part(e); part != nil {
		return part
	}
	out := *e
	out.Args = nil
	for _, a := range e.Args {
		unknown := a.Op == syntax.Name && !r.known(a.Text) && r.fields[a.Text].of == nil && r.part(a) == nil
		if unknown && !r.called && (e.Op == syntax.Call || e.Op == "=") {
			r.scope, r.called = &scope{name: a.Text, v: r.row, outer: r.scope}, true
		}
		out.Args = append(out.Args, r.rewrite(a))
	}
	if r.readsRow(&out) { // cost(it) may mean the cost in a map's value
		if read := r.field(&out); read != nil {
			return read
		}
	}
	return &out
}

// readsRow reports whether e applies a field to the row.
func (r *rowReader) readsRow(e *syntax.Expr) bool {
	if e.Op != syntax.Call || len(e.Args) != 1 || e.Args[0].Op != syntax.Name || r.fields[e.Text].of == nil || r.funcs[e.Text] != nil {
		return false
	}
	s := r.local(e.Args[0].Text)
	return s != nil && s.v == r.row
}
