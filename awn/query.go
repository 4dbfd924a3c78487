package awn

import (
	"errors"
	"fmt"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A Query is an expression about a network.
type Query struct {
	Text string
	Type *types.Type

	expr eval.Expr

	warnings, corrections source.Errors
	definedness           *eval.Definedness // see Network.Recording
}

// Query compiles an expression that is to be evaluated on a node. want may be nil.
func (n *Network) Query(text string, want *types.Type) (*Query, error) {
	return n.query(text, n.scope, want)
}

// NetworkQuery compiles an expression about the whole network; see [Network.Placed]. want may be nil.
func (n *Network) NetworkQuery(text string, want *types.Type) (*Query, error) {
	scope := n.scope
	scope.WholeNetwork = true
	return n.query(text, scope, want)
}

// Formula is NetworkQuery for an expression that is true or false.
func (n *Network) Formula(text string) (*Query, error) {
	return n.NetworkQuery(text, types.Of(types.Bool))
}

// RowTest compiles a test for [Machine.Matches]. It may call the row "it" or by
// any one new name, use its fields by their names, or just give a value that the row
// must contain. Of a pair it may also use key, value and the fields of those.
func (n *Network) RowTest(text string, row *types.Type) (*Query, error) {
	scope := n.scope
	scope.Row = row
	return n.query(text, scope, nil)
}

func (n *Network) query(text string, scope check.Scope, want *types.Type) (*Query, error) {
	whole := source.Span{File: source.NewFile("", text), End: len(text)}
	e, err := n.checked.Query(whole, scope, want)
	if err != nil {
		return nil, n.withHint(err, text)
	}
	c := n.code.Compiler()
	q := &Query{Text: text, Type: e.Type, expr: c.Expr(e.Expr), warnings: e.Warnings, corrections: e.Corrections}
	return q, c.Errs.Err()
}

// Recording returns a copy of a query that notes in d which of its parts have a value, whenever it is evaluated. It is for searches.
func (n *Network) Recording(q *Query, d *eval.Definedness) *Query {
	recording := *q
	recording.definedness = d
	recording.expr = n.code.Recording(q.expr.Expr, d).Expr(q.expr.Expr)
	return &recording
}

// withHint adds to an error what the network knows better than the model: that
// it is about a view, or that a node's name in the text needs quotation marks.
func (n *Network) withHint(err error, text string) error {
	if errs, ok := errors.AsType[source.Errors](err); ok {
		if hint := n.viewHint(errs[0].At.Text()); hint != "" {
			return fmt.Errorf("%w\n%s", err, hint)
		}
	}
	for _, name := range n.Nodes {
		quoted := value.Quote(name)
		isNumber := strings.Trim(name, "0123456789") == ""
		needsQuotes := quoted != name && !isNumber
		if needsQuotes && strings.Contains(text, name+".") {
			return fmt.Errorf("%w\nwrite the node as %s", err, quoted)
		}
	}
	return err
}

// ErrNoSelf is part of the error of [Network.Placed] for a query that depends on self.
var ErrNoSelf = errors.New("a question about the network has no self")

// Placed returns an error if a query needs a node to be evaluated on: it names a variable without its node, or depends on self.
func (n *Network) Placed(q *Query) error {
	if err := n.checkVariablesPlaced(q); err != nil {
		return err
	}
	if part := n.selfIn(q.expr.Expr); part != nil {
		return fmt.Errorf("%s, but %w; name a node, or write forall a in nodes", readingOfSelf(part), ErrNoSelf)
	}
	return nil
}

func (n *Network) checkVariablesPlaced(q *Query) error {
	if vars := n.globals(q.expr.Free); vars != nil {
		return fmt.Errorf("say whose %s it means, as in %s.%[1]s", vars[0].Name, n.Addr(0))
	}
	return nil
}

// A Home is the process whose variables a query means where it names no node.
// A variable that has no value there is that of the leftmost process on the node in which it has one.
type Home struct{ Node, Proc int }

// Eval returns the value of a query, which may be undefined.
func (m *Machine) Eval(q *Query, h Home) (value.Value, error) { return m.askAbout(q, h).value(q.expr) }

// Matches reports whether a row passes a RowTest.
func (m *Machine) Matches(q *Query, h Home, row value.Value) (bool, error) {
	v, err := m.askAbout(q, h).value(q.expr, row)
	return v.IsTrue(), err
}

// A Column is a function of a row and the clock, such as the status of a link.
type Column struct {
	Name string
	f    *check.Func
}

// Columns returns the model's functions that take a row and a TIME to a constant or a Boolean.
func (m *Model) Columns(row *types.Type) (columns []Column) {
	for _, f := range m.checked.Columns(row) {
		columns = append(columns, Column{f.Name, f})
	}
	return columns
}

// Cell returns the value of a column for a row of a process's table.
func (m *Machine) Cell(c Column, h Home, row value.Value) (v value.Value, err error) {
	env := &m.askAt(h).Env
	defer env.Catch(&err)
	return m.code.Apply(env, c.f, row, env.Vars[clockSlot]), nil
}

// observer shows a machine's current state to the evaluator.
type observer struct{ *Machine }

func (o observer) Time() int { return o.State.Time }

// Property ends the evaluation with an error if what it asks about cannot be worked out.
func (o observer) Property(name string) bool {
	o.nodesRead = len(o.Nodes)
	if name == quietness {
		quiet, err := o.quiet()
		if err != nil {
			panic(asPlaced(err))
		}
		return quiet
	}
	if routes, ok := o.Auditor().(*routeAuditor); ok {
		if failure := routes.Failure(); failure != nil {
			panic(failure)
		}
	}
	return o.Auditor().Holds(name)
}

func (o observer) Var(node, slot int) value.Value {
	if len(o.procs) == 0 { // the network is being set up
		return value.Value{}
	}
	o.nodesRead = max(o.nodesRead, node+1)
	return o.State.Var(node, slot)
}
