package awn

import (
	"fmt"
	"maps"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// A Setup says how a network starts.
type Setup struct {
	Nodes      []string
	Aliases    map[string]int // other names of nodes
	Links      []Link
	Timing     map[string]int64 // LB, DB, LG, DG, LU and DU
	Constants  []Given
	Values     []Given   // on every node
	Own        [][]Given // on one, by its index
	Runs       []Given   // the name of each node's composition, by its index; by default the model's first
	Unchecked  bool      // values may break the model's constraints
	Properties []Given
	Events     []Event
	Audit      *Audit      // if nil, a model with a view of its routes gets the route properties
	At         source.Span // to blame for a broken constraint, if no value is

	// ImpliedViews stand in if the model has no view of its routes. Of each name
	// that its own views leave free, the first that checks counts.
	ImpliedViews []Given
}

// A Link says that To hears From.
type Link struct {
	From, To int
	Metric   int64
}

// A Given is an expression that a scenario gives for a name.
type Given struct {
	Name, Text string
	At         source.Span
}

// An Event is a move that a scenario makes, written as for [Network.ParseMove].
// The value of a set may be any expression.
type Event struct {
	Time int
	Text string
	At   source.Span
}

// NewNetwork sets a model up on some nodes.
func NewNetwork(model *Model, setup Setup) (*Network, error) {
	if model.lacks() != nil {
		return nil, model.Missing()
	}
	n := &Network{Model: model, Nodes: setup.Nodes, setup: setup, audit: setup.Audit}
	n.setNames(setup)
	n.setWorld(setup)

	n.setViews(setup.ImpliedViews)
	if n.audit == nil && n.View(RoutesView) != nil {
		n.audit = n.viewAudit()
	}

	layout, err := n.setCompositions(setup.Runs)
	if err != nil {
		return nil, err
	}

	// The first state has no processes until setNodes. The machine evaluates what they start with.
	n.Start = &State{links: newTopology(n.world.Addrs, setup.Links), layout: layout}
	m := n.NewMachine(n.Start)
	stages := []func(*Machine, Setup) error{n.setConstants, n.setEvents, n.setNodes, n.meddleAtStart, n.setProperties}
	for _, stage := range stages {
		if err := stage(m, setup); err != nil {
			return nil, err
		}
	}
	return n, nil
}

// setNames lets the nodes be found by their names and aliases.
func (n *Network) setNames(setup Setup) {
	n.index = map[string]int{}
	maps.Copy(n.index, setup.Aliases)
	for i, name := range setup.Nodes {
		n.index[name] = i
	}
	n.scope = check.Scope{Nodes: setup.Nodes, Known: n.index, Names: map[string]*check.Expr{}}
}

// setWorld gives evaluation the addresses and the timing, and room for the constants.
func (n *Network) setWorld(setup Setup) {
	n.world = &eval.World{Timing: setup.Timing, Constants: make([]value.Value, len(n.checked.Funcs))}
	for i, name := range setup.Nodes {
		n.world.Addrs = append(n.world.Addrs, value.Addr(i, name))
	}
	n.world.Nodes = value.Set(slices.Clone(n.world.Addrs)...)
	n.world.Named = func(name string) value.Value {
		if i, ok := n.lookup(name); ok {
			return n.Addr(i)
		}
		return value.Value{}
	}
}

// given evaluates what a scenario gives, for the machine's current node.
// The text is a value as that is printed, or else an expression.
func (n *Network) given(m *Machine, g Given, t *types.Type) (value.Value, error) {
	if v, ok := n.printed(g.Text, t); ok {
		return v, nil
	}
	v, err := n.evalText(m, g.Text, t)
	if err != nil {
		return v, g.At.Errorf("%s: %s", g.Name, source.Cause(err))
	}
	return v, nil
}

// printed reads a text as a value, if it is written as that is printed.
func (n *Network) printed(text string, t *types.Type) (v value.Value, ok bool) {
	s := types.Scanner{Rest: text, Addr: n.named}
	v, err := s.Value(t)
	return v, err == nil && s.Rest == ""
}

// plainScope has the nodes, and no properties.
func (n *Network) plainScope() check.Scope { return check.Scope{Nodes: n.Nodes, Known: n.index} }

// evalText returns the value of an expression, which must have one.
func (n *Network) evalText(m *Machine, text string, t *types.Type) (value.Value, error) {
	q, err := n.query(text, n.plainScope(), t)
	if err != nil {
		return value.Value{}, err
	}
	v, err := m.env.value(q.expr)
	if err == nil && !v.Defined() {
		err = fmt.Errorf("%s is undefined", text)
	}
	return v, err
}

// setConstants sets the constants that the scenario gives, and works out the others.
func (n *Network) setConstants(m *Machine, setup Setup) (err error) {
	defer m.env.Catch(&err)
	m.env.attend(noNode, make([]value.Value, len(n.Vars)))
	for _, g := range setup.Constants {
		if err := n.giveConstant(m, g); err != nil {
			return err
		}
	}
	copy(m.env.Memos, m.code.NewMemos()) // the old ones may have seen constants that were not set yet

	for i, f := range n.checked.Funcs {
		given := n.world.Constants[i].Defined()
		if f.Role == check.Constant && onlyDeclared(f) && !given {
			return needsValue(f)
		}
	}

	n.Chosen.Constants = map[string]value.Value{}
	for i, f := range n.checked.Funcs {
		idle := f.Body == nil && !f.Used
		if f.Role != check.Constant || idle {
			continue
		}
		v := n.code.Apply(&m.env.Env, f)
		if !v.Defined() {
			return f.At.Errorf("the constant %s is undefined", f.Name)
		}
		n.world.Constants[i] = v
		n.Chosen.Constants[f.Name] = v
	}
	return nil
}

func (n *Network) giveConstant(m *Machine, g Given) error {
	isMeant := func(f *check.Func) bool { return f.Name == g.Name && f.Role == check.Constant }
	i := slices.IndexFunc(n.checked.Funcs, isMeant)
	if i < 0 {
		return g.At.Errorf("the model has no constant %s", g.Name)
	}
	v, err := n.given(m, g, n.checked.Funcs[i].Result)
	if err != nil {
		return err
	}
	n.world.Constants[i] = v
	return nil
}

// setNodes gives the first state its processes, each past the call that starts it.
func (n *Network) setNodes(m *Machine, setup Setup) (err error) {
	defer m.env.Catch(&err)
	var procs []*Proc
	for node := range n.Nodes {
		givens := setup.Values
		if node < len(setup.Own) {
			givens = slices.Concat(givens, setup.Own[node])
		}
		vars, err := n.valuation(m, node, givens, setup)
		if err != nil {
			return err
		}
		for _, call := range n.runs[node].calls {
			p := &Proc{At: call, Vars: slices.Clone(vars)}
			m.env.attend(node, p.Vars)
			m.enter(p)
			if p.At == call { // an argument is undefined
				return call.At.Errorf("on node %s, %s; give it a value under INITIAL or DEFAULTS, or in the scenario",
					n.Addr(node), m.undefined(&m.env.Env, call))
			}
			p.seal()
			procs = append(procs, p)
		}
	}
	n.Start.procs = procs
	n.Start.links = m.links
	return nil
}
