package awn

import (
	"errors"
	"fmt"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A View says what a part of a node's state means. It is an entry of the model's VIEWS.
type View struct {
	Name, Doc string
	Role      ViewRole
	Reads     []*Var

	expr     eval.Expr
	err      error // why it does not check
	warnings source.Errors
	implied  bool // see Setup.ImpliedViews
}

// A ViewRole says what a view is used for. That follows from its name and its type.
type ViewRole uint8

// The roles of views.
const (
	LabelView  ViewRole = iota // any value, which labels the node
	MarkView                   // a set of addresses, which marks the links to them
	RoutesView                 // "routes", a set of (destination, next hop, cost)
	LinksView                  // "links", the set of (from, to, cost) that the node knows
)

const maxViews = 64

// ViewErrors returns the errors in the model's views, or nil. They keep no model from running.
func (m *Model) ViewErrors() error { return m.viewErrors.Err() }

func (m *Model) compileViews(decls []*syntax.Decl) {
	for _, d := range decls {
		switch {
		case !isView(d):
		case viewNamed(m.views, d.Name) != nil:
			m.viewErrors.Addf(d.At, "the view %s is defined twice", d.Name)
		case len(m.views) == maxViews:
			m.viewErrors.Addf(d.At, "more views than the limit of %d", maxViews)
			return
		default:
			v, errs := m.compileView(d.Name, d.Value)
			v.Doc = d.Comment
			m.warn(v.warnings...)
			m.views = append(m.views, v)
			for _, e := range errs {
				m.viewErrors.Add(e)
			}
		}
	}
}

// compileView returns a view even if it has errors, so that whoever asks for it hears of them.
func (m *Model) compileView(name string, text *syntax.Expr) (*View, source.Errors) {
	v := &View{Name: name}
	e, err := m.checked.View(name, text)
	if err == nil {
		c := m.code.Compiler()
		v.expr = c.Expr(e.Expr)
		v.warnings = e.Warnings
		v.Reads = m.globals(e.Free)
		err = c.Errs.Err()
	}
	switch {
	case name == check.RoutesView:
		v.Role = RoutesView
	case name == check.LinksView:
		v.Role = LinksView
	case err == nil && e.Type.Is(types.Set) && e.Type.Elem().Is(types.Addr):
		v.Role = MarkView
	}
	errs, failed := errors.AsType[source.Errors](err)
	if !failed {
		return v, nil
	}
	for i, e := range errs {
		errs[i] = v.blame(e)
	}
	v.err = errs
	return v, errs
}

// blame names the view in an error.
func (v *View) blame(e *source.Error) *source.Error {
	return e.At.Errorf("the view %s: %s", v.Name, e.Cause)
}

func viewNamed(views []*View, name string) *View {
	if i := slices.IndexFunc(views, func(v *View) bool { return v.Name == name }); i >= 0 {
		return views[i]
	}
	return nil
}

// View returns the first view that has a role, or nil.
func (n *Network) View(role ViewRole) *View {
	if i := slices.IndexFunc(n.Views, func(v *View) bool { return v.Role == role }); i >= 0 {
		return n.Views[i]
	}
	return nil
}

// setViews gives the network the model's views and, unless those have the routes, the implied ones that fit.
func (n *Network) setViews(implied []Given) {
	n.Views = slices.Clip(n.views)
	if n.View(RoutesView) != nil {
		return
	}
	for _, g := range implied {
		text, bad := syntax.ParseExprs(source.Span{File: source.NewFile("", g.Text), End: len(g.Text)})
		if bad != nil || len(text) != 1 || viewNamed(n.Views, g.Name) != nil {
			continue
		}
		if v, errs := n.compileView(g.Name, text[0]); errs == nil {
			v.implied = true
			n.Views = append(n.Views, v)
		}
	}
}

// A viewer evaluates views for a machine. It has an evaluator of its own,
// since a query may ask for a route property, and so for a view, as it goes.
type viewer struct {
	evaluator
	seen map[*View][]seen // by node
	vars []value.Value    // room for a valuation
}

// seen is the last result of a view on a node, with all that it depended on.
type seen struct {
	inputs []value.Value // one for each of the view's Reads
	time   int
	links  *topology
	value  value.Value
	err    error
}

func (m *Machine) viewer() *viewer {
	if m.viewing == nil {
		m.viewing = &viewer{evaluator: m.newEvaluator(), seen: map[*View][]seen{}, vars: make([]value.Value, len(m.Vars))}
	}
	return m.viewing
}

// See returns the value of a view on a node. While a variable that it needs has no
// value, it is undefined; if it is undefined for any other cause, that is an error.
func (m *Machine) See(v *View, node int) (value.Value, error) {
	byNode := m.viewer().seen[v]
	if byNode == nil {
		byNode = make([]seen, len(m.Nodes))
		m.viewer().seen[v] = byNode
	}
	last := &byNode[node]
	if !m.stillSees(last, v, node) {
		now := seen{inputs: m.inputs(v, node), time: m.Time, links: m.links}
		now.value, now.err = m.evalView(v, node, now.inputs)
		*last = now
	}
	return last.value, last.err
}

func (m *Machine) stillSees(last *seen, v *View, node int) bool {
	if last.time != m.Time || last.links != m.links { // as before the first look, which has no links
		return false
	}
	for i, variable := range v.Reads {
		if last.inputs[i] != m.State.Var(node, variable.Slot) {
			return false
		}
	}
	return true
}

func (m *Machine) inputs(v *View, node int) []value.Value {
	inputs := make([]value.Value, len(v.Reads))
	for i, variable := range v.Reads {
		inputs[i] = m.State.Var(node, variable.Slot)
	}
	return inputs
}

// SeeWith is See as if one of the node's variables had another value.
func (m *Machine) SeeWith(v *View, node int, variable *Var, x value.Value) (value.Value, error) {
	inputs := m.inputs(v, node)
	if i := slices.Index(v.Reads, variable); i >= 0 {
		inputs[i] = x
	}
	return m.evalView(v, node, inputs)
}

func (m *Machine) evalView(v *View, node int, inputs []value.Value) (value.Value, error) {
	if v.err != nil {
		return value.Value{}, v.err
	}
	e := m.viewer()
	clear(e.vars)
	for i, variable := range v.Reads {
		e.vars[variable.Slot] = inputs[i]
	}
	e.attend(node, e.vars)
	e.Grant(m.env.Invested)

	result, err := e.value(v.expr)
	waitsForVariable := slices.Contains(inputs, value.Value{})
	if err == nil && !result.Defined() && !waitsForVariable {
		err = m.undefinedView(v)
	}
	if err != nil {
		return value.Value{}, m.failedView(v, node, err)
	}
	return result, nil
}

// undefinedView says why the view that has just been evaluated has no value.
func (m *Machine) undefinedView(v *View) (err error) {
	env := &m.viewer().Env
	defer env.Catch(&err)
	return v.expr.At.Errorf("%s", m.code.Undefined(env, v.expr))
}

// failedView names the view and the node in an error, and gives that the view's place if it has none.
func (m *Machine) failedView(v *View, node int, err error) *source.Error {
	at := v.expr.At
	if placed, ok := errors.AsType[*source.Error](err); ok {
		at = placed.At
	}
	return &source.Error{At: at, Cause: fmt.Sprintf("the view %s fails on %s: %s", v.Name, m.Addr(node), source.Cause(err))}
}
