package awn

import (
	"maps"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/source"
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
	n.scope.Earlier = false // commands go by today's rules
	return n, nil
}

// setNames lets the nodes be found by their names and aliases.
func (n *Network) setNames(setup Setup) {
	n.index = map[string]int{}
	maps.Copy(n.index, setup.Aliases)
	for i, name := range setup.Nodes {
		n.index[name] = i
	}
	n.scope = check.Scope{Nodes: setup.Nodes, Known: n.index, Names: map[string]*check.Expr{}, Earlier: n.earlier}
}

// setWorld gives evaluation the addresses and the timing, and room for the constants.
func (n *Network) setWorld(setup Setup) {
	n.world = &eval.World{
		Timing:    setup.Timing,
		Constants: make([]value.Value, len(n.checked.Funcs)),
		PerNode:   make([][]value.Value, len(n.checked.Funcs)),
	}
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
