package awn

import (
	"errors"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/source"
	"awndb/awn/types"
)

// A Property is a named formula about the whole network.
type Property struct {
	Name, Doc string
	*Query
	Audited bool // an Auditor decides it
}

// An Audit adds properties that Go code decides.
type Audit struct {
	Properties []Property // names and docs
	New        func(*Machine) Auditor
}

// An Auditor decides the properties of an Audit in the current state of one machine.
// If it has a method Doubt(node int), that is called whenever a node may change.
type Auditor interface {
	Holds(property string) bool
	Report(property string, limit int) Report
}

// A Report says how far a property holds.
type Report struct {
	Good, Total int
	Head        []string
	Rows        [][]string // the first offending cases, up to the limit
}

// Auditor returns the machine's auditor. The network must have an Audit.
func (m *Machine) Auditor() Auditor {
	if m.auditor == nil {
		m.auditor = m.audit.New(m)
		if f, ok := m.auditor.(follower); ok {
			m.followers = append(m.followers, f)
		}
	}
	return m.auditor
}

// setProperties lists the properties of the audit, of the model and of the scenario.
// The audit's give way to any other use of their names.
func (n *Network) setProperties(_ *Machine, setup Setup) error {
	n.scope.Spare = map[string]*check.Expr{"quiet": hosted(quietness)}
	if n.audit != nil {
		n.addAudited(setup.Properties)
	}
	for _, f := range n.checked.Funcs {
		if f.Role == check.Property {
			call := &check.Expr{Op: check.Call, At: f.At, Func: f, Type: f.Result}
			n.addProperty(Property{Name: f.Name, Doc: f.Doc}, call)
			n.warnOfTexts(f.Body, func(text *check.Expr) source.Span { return text.At })
		}
	}
	for _, g := range setup.Properties {
		if err := n.addGiven(g); err != nil {
			return g.At.Errorf("%s: %s", g.Name, source.Cause(err))
		}
	}
	return nil
}

func (n *Network) addAudited(givens []Given) {
	for _, p := range n.audit.Properties {
		givenToo := slices.ContainsFunc(givens, func(g Given) bool { return g.Name == p.Name })
		if n.taken(p.Name) || givenToo {
			continue
		}
		p.Audited = true
		n.addProperty(p, hosted(p.Name))
	}
}

// hosted returns a formula that the machine's observer decides.
func hosted(name string) *check.Expr {
	return &check.Expr{Op: check.Prim, Name: eval.Hosted + name, Type: types.Of(types.Bool)}
}

// quietness is what the observer calls the formula quiet. No property of an audit can be named so.
const quietness = "being quiet"

// quiet reports whether the state is settled, nobody is sending, and no event of the scenario is still to come.
func (m *Machine) quiet() (bool, error) {
	eventsLeft := m.injected < len(m.packets) || m.Time < m.lastEvent()
	if eventsLeft || slices.ContainsFunc(m.procs, (*Proc).sends) {
		return false, nil
	}
	first, err := m.First() // where nobody sends, there is no deadlock
	return first.Kind == Tick, err
}

func (n *Network) addGiven(g Given) error {
	if n.taken(g.Name) {
		return errors.New("the model has this name already")
	}
	q, err := n.Formula(g.Text)
	if err != nil {
		return err
	}
	if err := n.checkVariablesPlaced(q); err != nil {
		return err
	}
	if part := n.selfIn(q.expr.Expr); part != nil {
		n.warnings.Addf(g.At, "%s%s", readingOfSelf(part), selfInProperty)
	}
	n.noteRemarks(q, g.At)
	n.warnOfTexts(q.expr.Expr, func(*check.Expr) source.Span { return g.At })
	n.addProperty(Property{Name: g.Name, Doc: g.Text}, q.expr.Expr)
	return nil
}

// addProperty gives p the meaning e, and lets queries name it.
func (n *Network) addProperty(p Property, e *check.Expr) {
	p.Query = &Query{Text: p.Name, Type: e.Type, expr: n.code.Compiler().Expr(e)}
	n.Properties = append(n.Properties, p)
	n.scope.Names[p.Name] = e
}

// taken reports whether a name means something in a query already.
func (n *Network) taken(name string) bool {
	return n.scope.Names[name] != nil || slices.Contains(n.Names(), name)
}
