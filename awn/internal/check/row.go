package check

import (
	"cmp"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/types"
)

// A test of a row is checked by rewriting it into an ordinary expression. For a row that has
// the fields R_dest and R_cost, "cost > 2" becomes "R_cost(it) > 2". A row of two elements
// may be an entry of a map, so there the test stands in "let (its key, its value) = it in …".

// A rowPart is the row that a query is about, or a part of it.
type rowPart struct {
	name string // in scope
	typ  *types.Type
}

// The names of the parts of a map's row, in a form that no text can have.
const (
	keyPart   = "its key"
	valuePart = "its value"
)

// rowTest checks a test of the row in slot 0; see [Program.Query].
func (c *checker) rowTest(e *syntax.Expr) *Expr {
	row := c.newLocal("it", e.At, c.query.Row)
	c.scope = &scope{name: "it", v: row}
	r := &rowReader{checker: c, row: row, parts: []rowPart{{"it", row.Type}}}
	test := func() *Expr { return r.test(e) }
	if !isTupleOf(row.Type, 2) {
		return test()
	}
	elems := row.Type.Actual().Elems
	r.parts = append(r.parts, rowPart{valuePart, elems[1]}, rowPart{keyPart, elems[0]})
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
	parts  []rowPart // in the order in which their fields are tried
	called bool      // some unknown name has been taken for the row
}

// test checks a formula, or a value that the row must contain.
func (r *rowReader) test(e *syntax.Expr) *Expr {
	checked := r.expr(r.rewrite(e))
	if checked.Type.Is(types.Bool) {
		return checked
	}
	args := []*Expr{r.ref(e.At, r.row), checked}
	return r.done(&Expr{Op: Prim, Name: "row has", At: e.At, Args: args}, r.types["Bool"])
}

// field returns what reads the field that a name means, in full or without a prefix such as R_, or nil.
func (r *rowReader) field(name *syntax.Expr) *syntax.Expr {
	for _, part := range r.parts {
		if full := r.fieldOf(part.typ, name); full != "" {
			return callAt(name, full, named(part.name, name))
		}
	}
	row := r.row.Type.Actual()
	for i, outer := range row.Fields { // a table spreads out the tuples in a row
		if full := r.fieldOf(row.Elems[i], name); full != "" && outer != "" && row.Elems[i].Is(types.Tuple) {
			return callAt(name, full, callAt(name, outer, named("it", name)))
		}
	}
	return nil
}

// callAt returns the call of a function at the place of another expression.
func callAt(place *syntax.Expr, function string, args ...*syntax.Expr) *syntax.Expr {
	return &syntax.Expr{Op: syntax.Call, At: place.At, Text: function, Args: args}
}

// Columns returns the model's functions that take a row and a TIME to a constant or a Boolean. A table shows them beside the fields.
func (p *Program) Columns(row *types.Type) (columns []*Func) {
	for _, f := range p.Funcs {
		if f.Body == nil || len(f.Params) != 2 {
			continue
		}
		takesRow := f.Params[0].Type.Actual() == row.Actual()
		takesTime := f.Params[1].Type.Actual().Time
		givesWord := f.Result.Is(types.Data) || f.Result.Is(types.Bool)
		if takesRow && takesTime && givesWord {
			columns = append(columns, f)
		}
	}
	return columns
}

// column returns what works out the column that a name means, in full or without a prefix such as L_, or nil.
func (r *rowReader) column(name *syntax.Expr) *syntax.Expr {
	if r.known(name.Text) {
		return nil
	}
	for _, f := range r.Columns(r.row.Type) {
		if _, short, _ := strings.Cut(f.Name, "_"); name.Text == f.Name || name.Text == short {
			return callAt(name, f.Name, named("it", name), named("now", name))
		}
	}
	return nil
}

// fieldOf returns the full name of the field of t that a name means, or "".
func (r *rowReader) fieldOf(t *types.Type, name *syntax.Expr) string {
	for _, f := range r.fields[name.Text] {
		if r.fit(name.At, f.of, t) != noFit {
			return name.Text
		}
	}
	for _, full := range t.Actual().Fields {
		_, short, _ := strings.Cut(full, "_")
		if short == name.Text && !r.isNode(short) {
			return full
		}
	}
	return ""
}

// part returns what a name stands for in the row, or nil.
func (r *rowReader) part(name *syntax.Expr) *syntax.Expr {
	if name.Op != syntax.Name {
		return nil
	}
	if read := cmp.Or(r.field(name), r.column(name)); read != nil {
		return read
	}
	if name.Text == "member" && !r.known(name.Text) { // the head of a table whose rows have no fields
		return named("it", name)
	}
	isPair := len(r.parts) > 1
	if !isPair || r.isNode(name.Text) {
		return nil
	}
	switch name.Text {
	case "key":
		return named(keyPart, name)
	case "value":
		return named(valuePart, name)
	}
	return nil
}

// rewrite returns e with the parts of the row spelled out. The first name that
// means nothing, as an argument or a side of an equation, becomes a name of the row.
func (r *rowReader) rewrite(e *syntax.Expr) *syntax.Expr {
	r.spend(e.At, partCost)
	if part := r.part(e); part != nil {
		return part
	}
	mayNameRow := e.Op == syntax.Call || e.Op == "="
	out := *e
	out.Args = nil
	for _, a := range e.Args {
		meaningless := r.meansNothing(a)
		if meaningless && mayNameRow && !r.called {
			r.scope = &scope{name: a.Text, v: r.row, outer: r.scope}
			r.called = true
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

// meansNothing reports whether e is a name that has no value, and is no field or part of the row.
func (r *rowReader) meansNothing(e *syntax.Expr) bool {
	if e.Op != syntax.Name || r.known(e.Text) || r.isField(e.Text) {
		return false
	}
	return r.part(e) == nil
}

func (r *rowReader) isField(name string) bool { return r.fields[name] != nil }

// readsRow reports whether e applies a field to the row.
func (r *rowReader) readsRow(e *syntax.Expr) bool {
	callsField := e.Op == syntax.Call && r.isField(e.Text) && r.funcs[e.Text] == nil
	if !callsField || len(e.Args) != 1 || e.Args[0].Op != syntax.Name {
		return false
	}
	s := r.local(e.Args[0].Text)
	return s != nil && s.v == r.row
}
