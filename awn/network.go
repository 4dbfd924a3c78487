package awn

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"golang.org/x/text/unicode/norm"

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
	Unchecked  bool      // values may break the model's constraints
	Properties []Given
	Events     []Event
	Audit      *Audit      // if nil, a model with a view of its routes gets a RouteAudit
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
type Event struct {
	Time int
	Text string
	At   source.Span
}

// A Network is a model on a list of nodes.
type Network struct {
	*Model
	Nodes      []string
	Start      *State
	Properties []Property
	Views      []*View

	// Chosen holds the values that a scenario gave or could have given: the
	// constants, and for each node the variables.
	Chosen struct {
		Constants map[string]value.Value
		Values    []map[string]value.Value
	}

	world          *eval.World
	index          map[string]int
	scope          check.Scope
	audit          *Audit
	moves, packets []event          // the events that change links, and those that inject
	written        map[*Site][]*Var // the variables of each guard in the order in which ParseStep finds them, if that is another model's
}

type event struct {
	time int
	Step
}

// NewNetwork sets a model up on some nodes.
func NewNetwork(model *Model, setup Setup) (*Network, error) {
	if model.lacks() != nil {
		return nil, model.Missing()
	}
	n := &Network{Model: model, Nodes: setup.Nodes, index: map[string]int{}, audit: setup.Audit}
	maps.Copy(n.index, setup.Aliases)
	n.scope = check.Scope{Nodes: setup.Nodes, Known: n.index, Names: map[string]*check.Expr{}}
	n.world = &eval.World{Timing: setup.Timing, Constants: make([]value.Value, len(model.checked.Funcs))}
	for i, name := range setup.Nodes {
		n.index[name] = i
		n.world.Addrs = append(n.world.Addrs, value.Addr(i, name))
	}
	n.world.Nodes = value.Set(slices.Clone(n.world.Addrs)...)
	n.world.Named = func(name string) (addr value.Value) {
		if i, ok := n.lookup(name); ok {
			addr = n.Addr(i)
		}
		return addr
	}

	n.setViews(setup.ImpliedViews)
	if n.audit == nil && n.View(RoutesView) != nil {
		n.audit = RouteAudit(n.seeRoutes)
	}

	n.Start = &State{links: newTopology(n.world.Addrs, setup.Links), width: model.Width()}
	m := n.NewMachine(n.Start)
	for _, stage := range []func(*Machine, Setup) error{n.setConstants, n.setEvents, n.setNodes, n.setProperties} {
		if err := stage(m, setup); err != nil {
			return nil, err
		}
	}
	return n, nil
}

// Node finds a node by its name.
func (n *Network) Node(name string) (int, error) {
	i, ok := n.lookup(name)
	if !ok {
		return 0, fmt.Errorf("there is no node %q%s", source.Clip(name), source.Suggest(name, slices.Values(n.Nodes)))
	}
	return i, nil
}

func (n *Network) lookup(name string) (node int, ok bool) {
	if node, ok = n.index[name]; !ok {
		node, ok = n.index[norm.NFC.String(name)]
	}
	return node, ok
}

// Endless returns the number of steps in one instant that counts as going on without end.
func (n *Network) Endless() int { return 1_000_000 + 100*len(n.Start.links.given) }

// Addr returns the address of a node.
func (n *Network) Addr(node int) value.Value { return n.world.Addrs[node] }

func (n *Network) named(name string) (value.Value, error) {
	i, err := n.Node(name)
	if err != nil {
		return value.Value{}, err
	}
	return n.Addr(i), nil
}

// given evaluates what a scenario gives, for the machine's current node.
func (n *Network) given(m *Machine, g Given, t *types.Type) (v value.Value, err error) {
	s := types.Scanner{Rest: g.Text, Addr: n.named}
	if v, err := s.Value(t); err == nil && s.Rest == "" {
		return v, nil
	}
	q, err := n.query(g.Text, check.Scope{Nodes: n.Nodes, Known: n.index}, t)
	if err == nil {
		v, err = m.env.value(q.expr)
	}
	if err == nil && !v.Defined() {
		err = fmt.Errorf("%s is undefined", g.Text)
	}
	if err != nil {
		return v, g.At.Errorf("%s: %s", g.Name, source.Cause(err))
	}
	return v, nil
}

func (n *Network) setConstants(m *Machine, setup Setup) (err error) {
	defer m.env.Catch(&err)
	m.env.attend(-1, make([]value.Value, len(n.Vars)))
	for _, g := range setup.Constants {
		i := slices.IndexFunc(n.checked.Funcs, func(f *check.Func) bool { return f.Name == g.Name && f.Role == check.Constant })
		if i < 0 {
			return g.At.Errorf("the model has no constant %s", g.Name)
		}
		if n.world.Constants[i], err = n.given(m, g, n.checked.Funcs[i].Result); err != nil {
			return err
		}
	}
	clear(m.env.Memos) // they may have seen constants that were not set yet
	n.Chosen.Constants = map[string]value.Value{}
	for i, f := range n.checked.Funcs {
		if f.Role == check.Constant && f.Used && f.Body == nil && !n.world.Constants[i].Defined() {
			return needsValue(f)
		}
	}
	for i, f := range n.checked.Funcs {
		if f.Role != check.Constant || f.Body == nil && !f.Used {
			continue
		}
		n.world.Constants[i] = n.code.Apply(&m.env.Env, f)
		if !n.world.Constants[i].Defined() {
			return f.At.Errorf("the constant %s is undefined", f.Name)
		}
		n.Chosen.Constants[f.Name] = n.world.Constants[i]
	}
	return nil
}

func (n *Network) setEvents(m *Machine, setup Setup) error {
	for _, e := range slices.SortedStableFunc(slices.Values(setup.Events), func(a, b Event) int { return cmp.Compare(a.Time, b.Time) }) {
		step, err := n.ParseMove(e.Text)
		if err != nil {
			return e.At.Errorf("%v", err)
		}
		if step.Kind == Inject {
			step.Kind = Newpkt
			n.packets = append(n.packets, event{e.Time, step})
		} else {
			n.moves = append(n.moves, event{e.Time, step})
		}
	}
	m.moveLinks()
	return nil
}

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
		for _, call := range n.node {
			p := &Proc{At: call, Vars: slices.Clone(vars)}
			m.env.attend(node, p.Vars)
			m.enter(p)
			if p.At == call {
				return call.At.Errorf("on node %s, %s; give it a value under INITIAL or DEFAULTS, or in the scenario",
					n.Addr(node), m.undefined(&m.env.Env, call))
			}
			p.seal()
			procs = append(procs, p)
		}
	}
	n.Start.procs, n.Start.links = procs, m.links
	return nil
}
