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

func (n *Network) setProperties(_ *Machine, setup Setup) error {
	taken := func(name string) bool { return n.scope.Names[name] != nil || slices.Contains(n.Names(), name) }
	add := func(p Property, e *check.Expr) {
		p.Query = &Query{p.Name, e.Type, n.code.Compiler().Expr(e)}
		n.Properties = append(n.Properties, p)
		n.scope.Names[p.Name] = e
	}
	if n.audit != nil {
		for _, p := range n.audit.Properties {
			p.Audited = true
			givenToo := slices.ContainsFunc(setup.Properties, func(g Given) bool { return g.Name == p.Name })
			if !taken(p.Name) && !givenToo {
				add(p, &check.Expr{Op: check.Prim, Name: eval.Hosted + p.Name, Type: types.Of(types.Bool)})
			}
		}
	}
	for _, f := range n.checked.Funcs {
		if f.Role == check.Property {
			add(Property{Name: f.Name, Doc: f.Doc}, &check.Expr{Op: check.Call, At: f.At, Func: f, Type: f.Result})
		}
	}
	for _, g := range setup.Properties {
		q, err := n.Formula(g.Text)
		if taken(g.Name) {
			err = errors.New("the model has this name already")
		} else if err == nil {
			err = n.Placed(q)
		}
		if err != nil {
			return g.At.Errorf("%s: %s", g.Name, source.Cause(err))
		}
		add(Property{Name: g.Name, Doc: g.Text}, q.expr.Expr)
	}
	return nil
}
