package awn

import (
	"math/rand/v2"
	"slices"

	"awndb/awn/internal/check"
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
	values, vars := map[string]value.Value{}, n.Binds(step.Move)
	for i := 0; i < len(vars) && step.Pick.Defined(); i++ {
		v := step.Pick
		if len(vars) > 1 {
			v = step.Pick.Elems()[i]
		}
		values[vars[i].Name] = v
	}
	return values
}

// firstPick is undefined where a transition can have only one option.
func (m *Machine) firstPick(t *transition) (pick value.Value) {
	switch t.Kind {
	case Guard:
		if t.offer.site.guard.Chooses {
			return t.offer.args[0]
		}
	case Tick:
		return value.Empty
	case Cast:
		return m.receives(t, 1)[0]
	case Newpkt:
		return m.packets[m.injected].Pick
	}
	return pick
}

// sender names a process in a tick's pick: by its node, if that is enough.
func (m *Machine) sender(node, proc int) value.Value {
	if m.severalSenders {
		return value.Tuple(m.Addr(node), value.Int(int64(proc+1)))
	}
	return m.Addr(node)
}

// delays returns the sets of senders that the next tick may delay.
func (m *Machine) delays() value.Value {
	var senders []value.Value
	for i, p := range m.procs {
		if p.Sending != nil && p.Sending.Extra > 0 {
			senders = append(senders, m.sender(i/m.width, i%m.width))
		}
	}
	return lazy.Subsets(value.Set(senders...))
}

// undecided returns the receivers of a cast that offer several receives.
func (m *Machine) undecided(t *transition) (nodes []value.Value) {
	m.Proc(int(t.Node), int(t.Proc)).Sending.Dests.Find(nil, func(d value.Value) bool {
		if m.receiver(d.Index(), 1) != nil {
			nodes = append(nodes, d)
		}
		return false
	})
	return nodes
}

// receives returns the first n picks of a cast.
func (m *Machine) receives(t *transition, n int) []value.Value {
	nodes := m.undecided(t)
	if nodes == nil {
		return []value.Value{{}}
	}
	picks := []value.Value{value.Empty}
	for _, d := range nodes {
		var longer []value.Value
		for _, pick := range picks {
			for k := 0; len(longer) < n && m.receiver(d.Index(), k) != nil; k++ {
				longer = append(longer, pick.Store(d, value.Int(int64(k+1))))
			}
		}
		picks = longer
	}
	return picks
}

func (m *Machine) accepts(t *transition, pick value.Value) bool {
	switch t.Kind {
	case Guard:
		m.env.attend(int(t.Node), t.offer.vars)
		return t.offer.site.guard.Accepts(&m.env.Env, pick)
	case Tick:
		return m.delays().Has(pick)
	case Cast:
		nodes := m.undecided(t)
		return pick.Len() == len(nodes) && !slices.ContainsFunc(nodes, func(d value.Value) bool {
			nth := pick.Lookup(d)
			return !nth.Defined() || nth.Int() < 1 || m.chosen(d, pick) == nil
		})
	}
	return t.Kind.byUser()
}

// Options returns the picks of the first n options of an enabled move.
func (m *Machine) Options(move Move, n int) (picks []value.Value, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(move)
	switch {
	case err != nil:
		return nil, err
	case t.Kind == Guard && t.offer.site.guard.Chooses:
		m.env.attend(int(t.Node), t.offer.vars)
		return t.offer.site.guard.Picks(&m.env.Env, n), nil
	case t.Kind == Guard:
		return []value.Value{t.offer.args[0]}, nil
	case t.Kind == Cast:
		return m.receives(&t, n), nil
	case t.Kind != Tick:
		return []value.Value{{}}, nil
	}
	for pick := range m.delays().All() {
		picks = append(picks, pick)
		if len(picks) == n {
			break
		}
	}
	return picks, nil
}

// Variants is Options for a search. An open variable has no end of values, so it
// keeps its first and only the others vary; see [Machine.Assumed].
func (m *Machine) Variants(move Move, n int) (picks []value.Value, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(move)
	if err != nil || t.Kind != Guard || !t.offer.site.guard.Chooses {
		return m.Options(move, n)
	}
	m.env.attend(int(t.Node), t.offer.vars)
	picks, open := t.offer.site.guard.Variants(&m.env.Env, n)
	m.kept(t.offer.site, open)
	return picks, nil
}

// Accepts reports whether a step is enabled with that pick.
func (m *Machine) Accepts(step Step) (ok bool, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(step.Move)
	return err == nil && m.accepts(&t, step.Pick), err
}

// Random returns an enabled move with a random one of its Variants.
func (m *Machine) Random(move Move, r *rand.Rand) (step Step, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(move)
	if err != nil {
		return step, err
	}
	step = Step{move, m.firstPick(&t)}
	switch {
	case t.Kind == Tick:
		step.Pick = m.delays().Random(r)
	case t.Kind == Guard && step.Pick.Defined():
		m.env.attend(int(t.Node), t.offer.vars)
		pick, open := t.offer.site.guard.Random(&m.env.Env, r)
		m.kept(t.offer.site, open)
		step.Pick = pick
	case t.Kind == Cast:
		step.Pick = m.randomReceives(&t, r)
	}
	return step, nil
}

// randomReceives draws a pick of a cast: from the list of all or, if that is long, for each receiver in turn.
func (m *Machine) randomReceives(t *transition, r *rand.Rand) value.Value {
	const listed = 256
	if picks := m.receives(t, listed+1); len(picks) <= listed {
		return picks[r.IntN(len(picks))]
	}
	pick := value.Empty
	for _, d := range m.undecided(t) {
		ways := 0
		for m.receiver(d.Index(), ways) != nil {
			ways++
		}
		pick = pick.Store(d, value.Int(int64(1+r.IntN(ways))))
	}
	return pick
}

// Open reports whether a move is an open choice: a guard with no end of options.
func (n *Network) Open(move Move) bool { return move.Kind == Guard && n.Site(move).guard.Open }

// Ignored reports whether the model will make no use of what an enabled guard
// picks: at most the next line reads it, and that gives the same value for any.
func (m *Machine) Ignored(move Move) (ignored bool, err error) {
	defer m.env.Catch(&err)
	t, err := m.find(move)
	if err != nil || t.Kind != Guard || !t.offer.site.guard.Chooses {
		return false, err
	}
	s := t.offer.site
	picked := s.guard.Targets()
	read := func(from *Site) bool {
		return reaches(from, nil, func(later *Site) bool {
			return slices.ContainsFunc(m.checked.Terms[later.ID].Exprs, func(e *check.Expr) bool { return e.Reads(picked...) })
		})
	}
	next := s.next[0]
	if next.form != syntax.Assign || read(next.next[0]) {
		return !read(next), nil
	}
	m.env.attend(int(t.Node), t.offer.vars)
	return m.code.Ignores(&m.env.Env, next.exprs[0], picked), nil
}
