package awn

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/eval"
	"awndb/awn/internal/lazy"
	"awndb/awn/internal/syntax"
	"awndb/awn/types"
	"awndb/awn/value"
)

// The options of a transition are told apart by their picks. A guard's pick is
// the value of the variable that it binds, or the tuple of several. A tick's is
// the set of senders that it delays. A cast has a pick only if some receiver
// offers several receives: the set of pairs (such a node, which receive).

// numbered is the type of a set of pairs (node, number).
var numbered = types.Of(types.Set, types.Of(types.Tuple, types.Of(types.Addr), types.Of(types.Int)))

// Binds returns the variables to which the options of a move give values.
func (n *Network) Binds(move Move) []*Var {
	switch move.Kind {
	case Guard:
		return n.Site(move).Sets
	case Tick:
		return []*Var{{Name: "delay", Type: n.delayType}}
	case Cast:
		return []*Var{{Name: "receives", Type: numbered}}
	}
	return nil
}

// Bindings returns the values that a pick gives to the variables of Binds.
func (n *Network) Bindings(step Step) map[string]value.Value {
	values := map[string]value.Value{}
	vars := n.Binds(step.Move)
	if !step.Pick.Defined() {
		return values
	}
	for i, v := range vars {
		if len(vars) == 1 {
			values[v.Name] = step.Pick
		} else {
			values[v.Name] = step.Pick.Elems()[i]
		}
	}
	return values
}

// chooses reports whether t is a guard that may have several options.
func (t *transition) chooses() bool { return t.Kind == Guard && t.offer.site.guard.Chooses }

// attendGuard points evaluation at the valuation in which a guard is offered, and returns the guard.
func (m *Machine) attendGuard(t *transition) *eval.Guard {
	m.env.attend(int(t.Node), t.offer.vars)
	return t.offer.site.guard
}

// firstPick returns the pick of a transition's first option. It is undefined where there can be only one.
func (m *Machine) firstPick(t *transition) value.Value {
	switch t.Kind {
	case Guard:
		if t.chooses() {
			return t.offer.firstSolution()
		}
	case Tick:
		return value.Empty
	case Cast:
		return m.receives(t, 1)[0]
	case Newpkt:
		return m.nextPacket().Pick
	}
	return value.Value{}
}

// noPick returns the options of a transition that has nothing to choose: one, whose pick is undefined.
func noPick() []value.Value { return []value.Value{{}} }

// sender names a process in a tick's pick: by its node, if that is enough.
func (m *Machine) sender(node, proc int) value.Value {
	if m.severalSenders {
		return value.Tuple(m.Addr(node), value.Int(int64(proc+1)))
	}
	return m.Addr(node)
}

// delays returns the sets of senders that the next tick may delay.
func (m *Machine) delays() value.Value { return m.delaysAmong(m.layout.homes) }

// delaysAmong is delays for some of the processes.
func (m *Machine) delaysAmong(homes []Home) value.Value {
	var senders []value.Value
	for _, home := range homes {
		if s := m.Proc(home.Node, home.Proc).Sending; s != nil && s.Extra > 0 {
			senders = append(senders, m.sender(home.Node, home.Proc))
		}
	}
	return lazy.Subsets(value.Set(senders...))
}

// accepts reports whether a pick is one of a transition's options.
func (m *Machine) accepts(t *transition, pick value.Value) bool {
	switch t.Kind {
	case Guard:
		guard := m.attendGuard(t)
		return guard.Accepts(&m.env.Env, pick)
	case Tick:
		return m.delays().Has(pick)
	case Cast:
		return m.acceptsReceives(t, pick)
	}
	return t.Kind.byUser()
}

// Options returns the picks of the first n options of an enabled move. With an error, it returns those that it has found.
func (m *Machine) Options(move Move, n int) (picks []value.Value, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(move)
	if err != nil {
		return nil, err
	}
	switch t.Kind {
	case Guard:
		if !t.chooses() {
			return []value.Value{t.offer.firstSolution()}, nil
		}
		guard := m.attendGuard(&t)
		guard.AppendPicks(&m.env.Env, &picks, n)
		return picks, nil
	case Cast:
		return m.receives(&t, n), nil
	case Tick:
		for pick := range m.delays().All() {
			picks = append(picks, pick)
			if len(picks) == n {
				break
			}
		}
		return picks, nil
	}
	return noPick(), nil
}

// Unconfined reports, after Options for a guard, whether a variable had no bounds, so that other values may fit too.
func (m *Machine) Unconfined(move Move) bool {
	return m.Open(move) && m.Site(move).guard.Unconfined(&m.env.Env)
}

// Variants is Options for a search. An open variable has no end of values, so it
// keeps its first and only the others vary; see [Machine.Assumed].
func (m *Machine) Variants(move Move, n int) (picks []value.Value, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(move)
	if err != nil || !t.chooses() {
		return m.Options(move, n)
	}
	guard := m.attendGuard(&t)
	picks, open := guard.Variants(&m.env.Env, n)
	m.kept(t.offer.site, open)
	return picks, nil
}

// Accepts reports whether a step is enabled with that pick.
func (m *Machine) Accepts(step Step) (ok bool, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(step.Move)
	if err != nil {
		return false, err
	}
	return m.accepts(&t, step.Pick), nil
}

// Open reports whether a move is an open choice: a guard with a variable that nothing confines.
func (n *Network) Open(move Move) bool { return move.Kind == Guard && n.Site(move).guard.Open }

// Ignored reports whether the model will make no use of what an enabled guard
// picks: at most the next line reads it, and that gives the same value for any.
func (m *Machine) Ignored(move Move) (ignored bool, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(move)
	if err != nil || !t.chooses() {
		return false, err
	}
	picked := t.offer.site.guard.Targets()
	next := t.offer.site.next[0]
	if next.form != syntax.Assign {
		return !m.readFrom(next, picked), nil
	}
	if m.readFrom(next.next[0], picked) {
		return false, nil
	}
	m.env.attend(int(t.Node), t.offer.vars)
	return m.code.Ignores(&m.env.Env, next.exprs[0], picked), nil
}

// readFrom reports whether any of vars is read at a site or after it, in the same process.
func (m *Model) readFrom(from *Site, vars []*check.Var) bool {
	readsAny := func(e *check.Expr) bool { return e.Reads(vars...) }
	return reaches(from, nil, func(s *Site) bool {
		return slices.ContainsFunc(m.checked.Terms[s.ID].Exprs, readsAny)
	})
}
