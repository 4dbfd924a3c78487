package awn

import "awndb/awn/internal/check"

// This file finds what depends on self, however indirectly. Such a constant
// has a value for each node, and a question about the network must not use it.

// walkParts visits each part of an expression once, as far down as visit returns true. It does not follow calls.
func walkParts(e *check.Expr, visit func(*check.Expr) bool) {
	seen := map[*check.Expr]bool{}
	var walk func(e *check.Expr)
	walk = func(e *check.Expr) {
		if e == nil || seen[e] {
			return
		}
		seen[e] = true
		if visit(e) {
			for _, arg := range e.Args {
				walk(arg)
			}
		}
	}
	walk(e)
}

// dependentOnSelf returns the functions and constants whose definitions read self, or call one that does.
// It leaves out properties, which get warnings of their own.
func (m *Model) dependentOnSelf(definitions func(*check.Func) []*check.Expr) map[*check.Func]bool {
	var found []*check.Func // and still to pass on to their callers
	callers := map[*check.Func][]*check.Func{}
	for _, f := range m.checked.Funcs {
		for _, definition := range definitions(f) {
			walkParts(definition, func(e *check.Expr) bool {
				if e.Is("self") {
					found = append(found, f)
				}
				if e.Op == check.Call {
					callers[e.Func] = append(callers[e.Func], f)
				}
				return true
			})
		}
	}

	dependent := map[*check.Func]bool{}
	for ; len(found) > 0; found = found[1:] {
		if f := found[0]; !dependent[f] && f.Role != check.Property {
			dependent[f] = true
			found = append(found, callers[f]...)
		}
	}
	return dependent
}

// bodyOf returns the model's own definition of a function.
func bodyOf(f *check.Func) []*check.Expr { return []*check.Expr{f.Body} }

// findSelf returns the first part of an expression that is self or calls a dependent function, or nil. It passes over some parts.
func findSelf(whole *check.Expr, dependent map[*check.Func]bool, skip func(*check.Expr) bool) (part *check.Expr) {
	walkParts(whole, func(e *check.Expr) bool {
		if part != nil || skip(e) {
			return false
		}
		if e.Is("self") || e.Op == check.Call && dependent[e.Func] {
			part = e
		}
		return true
	})
	return part
}

// selfIn returns the part by which a query depends on self, or nil. The scenario's properties do not count.
func (n *Network) selfIn(query *check.Expr) *check.Expr {
	namesProperty := func(e *check.Expr) bool { return e.Alias.File != nil && n.scope.Names[e.Alias.Text()] != nil }
	return findSelf(query, n.perNode, namesProperty)
}

// readingOfSelf says how a part that findSelf has returned depends on self.
func readingOfSelf(part *check.Expr) string {
	if part.Op == check.Call {
		return part.Func.Name + " depends on self"
	}
	return "this reads self"
}

// selfInProperty follows readingOfSelf in the warning about a property.
const selfInProperty = ", but a property is about the whole network, so in a search the first node stands in; name a node, or write forall a in nodes"

func (m *Model) warnOfSelfInProperties() {
	dependent := m.dependentOnSelf(bodyOf)
	skipNone := func(*check.Expr) bool { return false }
	for _, f := range m.checked.Funcs {
		if f.Role != check.Property {
			continue
		}
		if part := findSelf(f.Body, dependent, skipNone); part != nil {
			m.warn(part.At.Errorf("%s%s", readingOfSelf(part), selfInProperty))
		}
	}
}
