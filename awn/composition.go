package awn

import (
	"slices"
	"strings"

	"awndb/awn/source"
)

// A Composition is an entry of a model's NODE: the processes that a node runs side by side.
type Composition struct {
	Name  string     // may be ""
	Roots []*Process // those with which it starts, from the left

	calls []*Site
}

// compose makes the compositions. One without a name comes first, wherever it stands.
func (m *Model) compose() {
	for _, checked := range m.checked.Nodes {
		c := &Composition{Name: checked.Name}
		for _, term := range checked.Calls {
			call := m.Sites[term.ID]
			c.calls = append(c.calls, call)
			c.Roots = append(c.Roots, call.callee)
		}
		if c.Name == "" {
			m.Compositions = slices.Insert(m.Compositions, 0, c)
		} else {
			m.Compositions = append(m.Compositions, c)
		}
	}
}

// Width returns the number of processes in the model's first composition. See [Network.Runs] for that of a node.
func (m *Model) Width() int {
	if m.Compositions == nil {
		return 0
	}
	return len(m.Compositions[0].Roots)
}

// Root returns the process with which a place in the model's first composition starts.
func (m *Model) Root(proc int) *Process { return m.Compositions[0].Roots[proc] }

// Runs returns the composition of a node.
func (n *Network) Runs(node int) *Composition { return n.runs[node] }

// A layout says where a state has the processes of each node: they follow each other, from left to right.
type layout struct {
	first []int  // for each node, and one more
	homes []Home // for each process
}

// width returns the number of processes on a node.
func (l *layout) width(node int) int { return l.first[node+1] - l.first[node] }

// setCompositions gives each node its composition, and returns the layout that follows.
func (n *Network) setCompositions(named []Given) (*layout, error) {
	l := &layout{first: []int{0}}
	for node := range n.Nodes {
		c := n.Compositions[0]
		if node < len(named) && named[node].Text != "" {
			var err error
			c, err = n.composition(named[node])
			if err != nil {
				return nil, err
			}
		}
		n.runs = append(n.runs, c)
		for proc := range c.Roots {
			l.homes = append(l.homes, Home{node, proc})
		}
		l.first = append(l.first, len(l.homes))
	}
	return l, nil
}

// composition finds the composition that a scenario names.
func (m *Model) composition(named Given) (*Composition, error) {
	var names []string
	for _, c := range m.Compositions {
		if c.Name == named.Text {
			return c, nil
		}
		if c.Name != "" {
			names = append(names, c.Name)
		}
	}
	hint := source.Suggest(named.Text, slices.Values(names))
	if hint == "" && names != nil {
		hint = "; it has " + source.Clip(strings.Join(names, ", "))
	}
	return nil, named.At.Errorf("the model has no composition %q under NODE%s", source.Clip(named.Text), hint)
}
