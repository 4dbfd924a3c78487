package awn

import (
	"fmt"
	"slices"

	"golang.org/x/text/unicode/norm"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/source"
	"awndb/awn/value"
)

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

	setup   Setup
	runs    []*Composition // by node
	world   *eval.World
	index   map[string]int // the nodes by all their names
	scope   check.Scope    // of queries
	audit   *Audit
	perNode map[*check.Func]bool // the functions and constants whose values depend on self

	warnings, corrections source.Errors // about the scenario
	free                  []string      // see FreeAtStart
	movedDefaults         []movedOn     // see MovedDefaults

	moves, packets []event // the events that are part of a tick, and those that inject

	// written has the variables of each guard in the order in which an earlier
	// version of the model wrote their values. Only ReadingStepsOf sets it.
	written map[*Site][]*Var
}

// Node finds a node by its name.
func (n *Network) Node(name string) (int, error) {
	i, ok := n.lookup(name)
	if !ok {
		return 0, fmt.Errorf("there is no node %q%s", source.Clip(name), source.Suggest(name, slices.Values(n.Nodes)))
	}
	return i, nil
}

// lookup finds a node by a name, even if the accents of that are written apart from their letters.
func (n *Network) lookup(name string) (node int, ok bool) {
	if node, ok := n.index[name]; ok {
		return node, true
	}
	node, ok = n.index[norm.NFC.String(name)]
	return node, ok
}

// Endless returns the number of steps in one instant that counts as going on without end.
func (n *Network) Endless() int {
	const anyNetwork, perLink = 1_000_000, 100
	return anyNetwork + perLink*len(n.Start.links.given)
}

// Addr returns the address of a node.
func (n *Network) Addr(node int) value.Value { return n.world.Addrs[node] }

// named returns the address of the node that has a name.
func (n *Network) named(name string) (value.Value, error) {
	i, err := n.Node(name)
	if err != nil {
		return value.Value{}, err
	}
	return n.Addr(i), nil
}
