package check

import (
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
)

// A Scope is what a query may name beside the model's own names.
type Scope struct {
	Nodes []string
	Names map[string]*Expr // properties that the model does not declare
	Row   *types.Type      // if set, the query is about a value of this type; see Query
}

func (s *Scope) isNode(name string) bool { return slices.Contains(s.Nodes, name) }

// Query checks an expression that a user asks about a network. want may be nil.
//
// With a Row, the result is a test of the value in local slot 0. The text may
// call that value "it" or by any one unknown name, and its fields by their
// names; and a text that is no formula asks whether the value contains that one.
func (p *Program) Query(text source.Span, scope Scope, want *types.Type) (out *Expr, err error) {
	list, bad := syntax.ParseExprs(text)
	if bad != nil {
		return nil, bad
	}
	if len(list) != 1 {
		return nil, text.Errorf("found %d expressions, want one", len(list))
	}
	c := newChecker(p)
	c.query, c.context = &scope, context{globals: true, observes: true, peers: true}
	err = c.run(func() {
		switch {
		case scope.Row != nil:
			out = c.rowTest(list[0])
		case want != nil:
			out = c.typed(list[0], want)
		default:
			out = c.expr(list[0])
		}
	})
	return out, err
}

// fieldOf returns the field of a row that a name means: in full, or without a prefix such as R_.
func (c *checker) fieldOf(row *types.Type, name *syntax.Expr) string {
	if name.Op != syntax.Name {
		return ""
	}
	if f, ok := c.fields[name.Text]; ok && c.unify(name.At, f.of, row) {
		return name.Text
	}
	for _, field := range row.Actual().Fields {
		if _, short, _ := strings.Cut(field, "_"); short == name.Text && !c.query.isNode(short) {
			return field
		}
	}
	return ""
}

func (c *checker) rowTest(e *syntax.Expr) *Expr {
	row := c.newLocal("it", e.At, c.query.Row)
	c.scope = &scope{name: "it", v: row}
	named := false
	var rewrite func(e *syntax.Expr) *syntax.Expr
	rewrite = func(e *syntax.Expr) *syntax.Expr {
		c.spend(e.At, 10)
		out := *e
		if name := c.fieldOf(row.Type, e); name != "" {
			out.Op, out.Text, out.Args = syntax.Call, name, []*syntax.Expr{{Op: syntax.Name, At: e.At, Text: "it"}}
			return &out
		}
		out.Args = nil
		for _, a := range e.Args {
			if a.Op == syntax.Name && !named && !c.known(a.Text) && c.fields[a.Text].of == nil && c.fieldOf(row.Type, a) == "" && (e.Op == syntax.Call || e.Op == "=") {
				c.scope, named = &scope{name: a.Text, v: row, outer: c.scope}, true
			}
			out.Args = append(out.Args, rewrite(a))
		}
		return &out
	}
	test := c.expr(rewrite(e))
	if test.Type.Is(types.Bool) {
		return test
	}
	return c.done(&Expr{Op: Prim, Name: "row has", At: e.At, Args: []*Expr{c.ref(e.At, row), test}}, c.types["Bool"])
}

// typeOfCall returns the signature of a function, for one call. The model's own calls
// decide what it leaves open; a query's must not, so each of those gets a copy.
func (c *checker) typeOfCall(at source.Span, f *Func) (params []*types.Type, result *types.Type) {
	if c.query == nil {
		return f.paramTypes(), f.Result
	}
	copies := map[*types.Type]*types.Type{}
	for _, p := range f.Params {
		params = append(params, c.reopened(at, p.Type, copies))
	}
	return params, c.reopened(at, f.Result, copies)
}

// reopened returns t with a new unknown for each that it has, or t itself if it has none.
func (c *checker) reopened(at source.Span, t *types.Type, copies map[*types.Type]*types.Type) *types.Type {
	defer c.descend(at)()
	t = t.Actual()
	if known := copies[t]; known != nil {
		return known
	}
	own := *t
	own.Elems = nil
	open := t.Kind == types.Unknown
	for _, e := range t.Elems {
		part := c.reopened(at, e, copies)
		own.Elems = append(own.Elems, part)
		open = open || part != e.Actual()
	}
	copies[t] = t
	if open {
		copies[t] = &own
	}
	return copies[t]
}
