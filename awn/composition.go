package awn

import (
	"slices"
	"strings"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/source"
)

// A Composition is an entry of a model's NODE: the processes that a node runs side by side.
type Composition struct {
	Name  string     // may be ""
	Roots []*Process // those with which it starts, from the left

	calls []*Site

	// foreign has the slots of the variables that only other compositions start with.
	foreign map[int]bool

	// Those of the model that have nothing to do with such a variable.
	initial, defaults []setting
	constraints       []constraint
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

// shareOutStart gives each composition the first values and the constraints that concern it.
func (m *Model) shareOutStart() {
	var needs []map[int]bool
	for _, c := range m.Compositions {
		needs = append(needs, m.startsWith(c))
	}
	for i, c := range m.Compositions {
		c.foreign = map[int]bool{}
		for _, other := range needs {
			for slot := range other {
				if !needs[i][slot] {
					c.foreign[slot] = true
				}
			}
		}
		isForeign := func(set setting) bool { return c.foreign[set.slot] || c.readsForeign(set.value) }
		c.initial = slices.DeleteFunc(slices.Clone(m.initial), isForeign)
		c.defaults = slices.DeleteFunc(slices.Clone(m.defaults), isForeign)
		c.constraints = slices.DeleteFunc(slices.Clone(m.constraints), func(k constraint) bool { return c.readsForeign(k.Expr) })
	}
}

// startsWith returns the slots of the variables that a composition passes to its processes, or works those out from.
func (m *Model) startsWith(c *Composition) map[int]bool {
	needed := map[int]bool{}
	settings := slices.Concat(m.initial, m.defaults)
	var need func(slot int)
	need = func(slot int) {
		if needed[slot] {
			return
		}
		needed[slot] = true
		for _, s := range settings {
			if s.slot != slot {
				continue
			}
			for _, v := range s.value.Free {
				need(v.Slot)
			}
		}
	}
	need(clockSlot)
	for _, call := range c.calls {
		for _, v := range call.Reads {
			need(v.Slot)
		}
	}
	return needed
}

func (c *Composition) readsForeign(e eval.Expr) bool {
	return slices.ContainsFunc(e.Free, func(v *check.Var) bool { return c.foreign[v.Slot] })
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

// homesOn returns the processes of a node.
func (l *layout) homesOn(node int) []Home { return l.homes[l.first[node]:l.first[node+1]] }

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
