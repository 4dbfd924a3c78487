package awn

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/source"
	"awndb/awn/value"
)

// The constants are worked out before the network starts: first those that the scenario gives, each after
// the others that it uses, and then the model's own. One that depends on self gets a value for each node.

// A constantSetter works out the constants of a network.
type constantSetter struct {
	*Network
	m       *Machine
	given   map[*check.Func]givenValue
	visited map[*check.Func]bool
}

// setConstants sets the constants that the scenario gives, and works out the others.
func (n *Network) setConstants(m *Machine, setup Setup) (err error) {
	defer m.env.Catch(&err)
	m.env.Refuel()
	s := &constantSetter{Network: n, m: m, given: map[*check.Func]givenValue{}, visited: map[*check.Func]bool{}}
	for _, g := range setup.Constants {
		if err := s.read(g); err != nil {
			return err
		}
	}
	n.perNode = n.dependentOnSelf(s.definitions)
	n.Chosen.Constants = map[string]value.Value{}
	s.noteOverridden()

	for _, g := range setup.Constants {
		if err := s.setGiven(n.constantNamed(g.Name)); err != nil {
			return err
		}
	}
	return s.setOthers()
}

// constantNamed returns the model's constant of a name, or nil.
func (m *Model) constantNamed(name string) *check.Func {
	isMeant := func(f *check.Func) bool { return f.Name == name && f.Role == check.Constant }
	if i := slices.IndexFunc(m.checked.Funcs, isMeant); i >= 0 {
		return m.checked.Funcs[i]
	}
	return nil
}

func (s *constantSetter) read(g Given) (err error) {
	f := s.constantNamed(g.Name)
	if f == nil {
		return g.At.Errorf("the model has no constant %s", g.Name)
	}
	s.given[f], err = s.takeGiven(g, f.Result)
	return err
}

// definitions returns the expressions from which a function or a constant gets its value in this network.
// In what the scenario gives for a constant, that constant's own name means the model's definition.
func (s *constantSetter) definitions(f *check.Func) []*check.Expr {
	g, isGiven := s.given[f]
	switch {
	case !isGiven:
		return bodyOf(f)
	case g.query == nil:
		return nil
	case slices.Contains(callees(g.query.expr.Expr), f):
		return append(bodyOf(f), g.query.expr.Expr)
	}
	return []*check.Expr{g.query.expr.Expr}
}

// callees returns the functions and constants that some expressions name.
func callees(list ...*check.Expr) (funcs []*check.Func) {
	for _, e := range list {
		walkParts(e, func(part *check.Expr) bool {
			if part.Op == check.Call {
				funcs = append(funcs, part.Func)
			}
			return true
		})
	}
	return funcs
}

// noteOverridden notes the constants that have one value though the model's definition depends
// on self. Early releases worked those out without a node, and their snapshots give that value.
func (s *constantSetter) noteOverridden() {
	if len(s.given) == 0 {
		return
	}
	inModel := s.dependentOnSelf(bodyOf)
	for _, f := range s.checked.Funcs {
		if g, isGiven := s.given[f]; isGiven && inModel[f] && !s.perNode[f] {
			s.corrections.Addf(g.At, "%s is %s on every node, though its definition depends on self", f.Name, source.Clip(g.Text))
		}
	}
}

// setGiven sets the given constants that f uses, and then f if that is one.
func (s *constantSetter) setGiven(f *check.Func) error {
	if s.visited[f] {
		return nil
	}
	s.visited[f] = true
	for _, used := range callees(s.definitions(f)...) {
		if err := s.setGiven(used); err != nil {
			return err
		}
	}
	g, isGiven := s.given[f]
	if !isGiven {
		return nil
	}
	err := s.set(f, func() (value.Value, error) { return g.eval(s.m) })
	clear(s.m.env.memos) // they may have seen the constant before it was set
	return err
}

// setOthers works out the constants that the scenario leaves to the model.
func (s *constantSetter) setOthers() error {
	var others []*check.Func
	for _, f := range s.checked.Funcs {
		_, isGiven := s.given[f]
		needed := f.Used || f.Body != nil && !s.perNode[f]
		if f.Role == check.Constant && !isGiven && needed {
			others = append(others, f)
		}
	}
	if i := slices.IndexFunc(others, onlyDeclared); i >= 0 {
		return needsValue(others[i])
	}
	for _, f := range others {
		if err := s.set(f, func() (value.Value, error) { return s.evalDefinition(f) }); err != nil {
			return err
		}
	}
	return nil
}

// evalDefinition works out a constant of the model. One that depends on self may be undefined on the nodes that have no use for it.
func (s *constantSetter) evalDefinition(f *check.Func) (value.Value, error) {
	v := s.code.Apply(&s.m.env.Env, f)
	if !v.Defined() && !s.perNode[f] {
		return v, f.At.Errorf("the constant %s is undefined", f.Name)
	}
	return v, nil
}

// set gives a constant its value, or its value on each node.
func (s *constantSetter) set(f *check.Func, eval func() (value.Value, error)) error {
	noVars := make([]value.Value, len(s.Vars))
	if !s.perNode[f] {
		s.m.env.turnTo(noNode, noVars)
		v, err := eval()
		s.world.Constants[f.Slot] = v
		s.Chosen.Constants[f.Name] = v
		return err
	}
	values := make([]value.Value, len(s.Nodes))
	for node := range values {
		s.m.env.attend(node, noVars)
		v, err := eval()
		if err != nil {
			return err
		}
		values[node] = v
	}
	s.world.PerNode[f.Slot] = values
	return nil
}
