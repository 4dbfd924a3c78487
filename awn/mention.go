package awn

import (
	"maps"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

// This file tells from their texts what a question and a network's runs depend on: clocks, ranges, particular nodes.

// A reach is some expressions with all their parts, and the bodies of the functions that they call.
type reach struct {
	exprs []*check.Expr
	seen  map[*check.Expr]bool
}

func (r *reach) add(exprs ...*check.Expr) {
	for _, e := range exprs {
		if e == nil || r.seen[e] {
			continue
		}
		if r.seen == nil {
			r.seen = map[*check.Expr]bool{}
		}
		r.seen[e] = true
		r.exprs = append(r.exprs, e)
		r.add(e.Args...)
		if e.Op == check.Call {
			r.add(e.Func.Body)
		}
	}
}

func (r *reach) addSettings(settings ...check.Setting) {
	for _, s := range settings {
		r.add(s.Value)
	}
}

// addRuns adds what the steps of a network evaluate.
func (r *reach) addRuns(n *Network) {
	addSite := func(s *Site) bool {
		for i, e := range n.checked.Terms[s.ID].Exprs {
			handsOn := s.callee != nil && e.Op == check.Ref && e.Var.Global && e.Var.Slot == s.callee.Params[i].Slot
			if !handsOn {
				r.add(e)
			}
		}
		return false // on to the next
	}
	entered := map[*Site]bool{}
	for _, c := range n.runs {
		for _, call := range c.calls {
			reaches(call, entered, addSite)
		}
	}
	r.addSettings(n.checked.Choices...)
	for _, e := range n.moves {
		if e.expr != nil {
			r.add(e.expr.expr.Expr)
		}
	}
}

// addQuery adds what a query evaluates.
func (r *reach) addQuery(n *Network, q *Query) {
	r.add(q.expr.Expr)
	asksRoutes := slices.ContainsFunc(r.exprs, func(e *check.Expr) bool { return isHosted(e) && !isQuiet(e) })
	if routes := n.View(RoutesView); asksRoutes && routes != nil {
		r.add(routes.expr.Expr)
	}
}

// ClockRead returns a place at which a query or the network's steps read now or time.
func (n *Network) ClockRead(q *Query) (at source.Span, reads bool) {
	var r reach
	r.addQuery(n, q)
	r.addRuns(n)
	for _, e := range r.exprs {
		namesVariable := e.Op == check.Ref || e.Op == check.Observe
		if e.Is("time") || namesVariable && e.Var.Global && e.Var.Slot == clockSlot {
			return n.placeOf(e), true
		}
	}
	return source.Span{}, false
}

// ReadsOrder reports whether a query, the network's steps or its initial values can tell addresses apart by their order
// or by index. Defaults do not count: they only pick one of the starts that the model allows.
func (n *Network) ReadsOrder(q *Query) bool {
	var r reach
	r.addQuery(n, q)
	r.addRuns(n)
	r.addSettings(n.checked.Initial...)
	for _, g := range n.setup.Constants {
		n.noteGiven(g, n.Constants()[g.Name], &r, map[int]bool{})
	}
	return slices.ContainsFunc(r.exprs, func(e *check.Expr) bool {
		compares := slices.ContainsFunc([]string{"<", "<=", ">", ">=", "min", "max"}, e.Is)
		return e.Is("index") || compares && hasAddress(e.Args[0].Type, map[*types.Type]bool{})
	})
}

// hasAddress reports whether a value of a type may be an address, or have one in it.
func hasAddress(t *types.Type, seen map[*types.Type]bool) bool {
	t = t.Actual()
	if seen[t] {
		return false
	}
	seen[t] = true
	parts := slices.Clone(t.Elems)
	for _, c := range t.Cases {
		parts = append(parts, c.Args...)
	}
	return t.Kind == types.Addr || slices.ContainsFunc(parts, func(part *types.Type) bool { return hasAddress(part, seen) })
}

// placeOf returns where an expression stands or, if it is part of an event, where the scenario has that.
func (n *Network) placeOf(e *check.Expr) source.Span {
	for _, event := range n.moves {
		if event.expr != nil && event.expr.expr.At.File == e.At.File {
			return event.at
		}
	}
	return e.At
}

// Lacking returns the variables that a query reads on a named node, as in "A.x", and that no process there ever has.
func (n *Network) Lacking(q *Query) (names []string) {
	var r reach
	r.add(q.expr.Expr)
	for _, e := range r.exprs {
		if e.Op != check.Observe || e.Args[0].Op != check.Quoted {
			continue
		}
		node, ok := n.lookup(e.Args[0].Name)
		if ok && !n.mayHave(node, e.Var.Slot) {
			names = append(names, n.Addr(node).String()+"."+e.Var.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// mayHave reports whether a variable has a value on a node at first, or some step there gives it one.
func (n *Network) mayHave(node, slot int) bool {
	leadsToIt := func(call *Site) bool { return call.leadsToValue(slot) }
	return n.Start.Var(node, slot).Defined() || slices.ContainsFunc(n.Runs(node).calls, leadsToIt)
}

// leadsToValue reports whether control can get from s to a site that gives the variable in a slot a value.
func (s *Site) leadsToValue(slot int) bool {
	isIt := func(v *Var) bool { return v.Slot == slot }
	return reaches(s, map[*Site]bool{}, func(s *Site) bool {
		return slices.ContainsFunc(s.Sets, isIt) || s.callee != nil && slices.ContainsFunc(s.callee.Params, isIt)
	})
}

// ChoosesByRange reports whether a node's own steps can depend on who hears whom.
func (m *Model) ChoosesByRange() bool {
	var r reach
	r.addSettings(m.checked.Choices...)
	return slices.ContainsFunc(r.exprs, func(e *check.Expr) bool { return e.Is("range") })
}

// Named returns the nodes that a query names, and those that the model, an event or a given value does.
func (n *Network) Named(q *Query) []int {
	named := map[int]bool{}
	var r reach
	r.addQuery(n, q)
	r.addRuns(n)
	r.addSettings(slices.Concat(n.checked.Initial, n.checked.Defaults)...)
	r.add(n.checked.Constraints...)
	for _, g := range n.setup.Constants {
		n.noteGiven(g, n.Constants()[g.Name], &r, named)
	}
	for _, g := range slices.Concat(n.setup.Values, slices.Concat(n.setup.Own...)) {
		n.noteGiven(g, n.Var(g.Name).Type, &r, named)
	}
	for _, e := range slices.Concat(n.moves, n.packets) {
		named[int(e.Node)] = true
		noteAddresses(e.Pick, named)
	}
	for _, e := range r.exprs {
		if node, ok := n.lookup(e.Name); ok && e.Op == check.Quoted && e.Type.Is(types.Addr) {
			named[node] = true
		}
	}
	return slices.Sorted(maps.Keys(named))
}

// noteGiven notes the nodes in a given value, or adds a given expression.
func (n *Network) noteGiven(g Given, t *types.Type, r *reach, named map[int]bool) {
	given, _ := n.readGiven(g, t) // one with an error was for other nodes than this network has
	noteAddresses(given.literal, named)
	if given.query != nil {
		r.add(given.query.expr.Expr)
	}
}

func noteAddresses(v value.Value, named map[int]bool) {
	if v.Kind() == value.AddrKind {
		named[v.Index()] = true
	}
	for _, part := range v.Parts() {
		noteAddresses(part, named)
	}
}
