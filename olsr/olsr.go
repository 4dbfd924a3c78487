// Package olsr holds the model of OLSRv2 by Barry, van Glabbeek and Höfner, as
// T-AWN text, and reads routes and MPRs from the states of models like it.
package olsr

import (
	"embed"
	"slices"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
)

//go:embed model
var model embed.FS

// Files returns the text of the model.
func Files() ([]*source.File, error) { return awn.ReadFiles(model, "model/olsr.awn") }

// A Route is an entry of a routing set, with nodes by their index.
type Route struct {
	Dest, Next int
	Cost       int64
}

// hasRows reports whether v is a set of tuples with fields of those kinds.
func hasRows(v *awn.Var, kinds ...types.Kind) bool {
	return v != nil && v.Type.Is(types.Set) && v.Type.Elem().Is(types.Tuple) &&
		slices.EqualFunc(v.Type.Elem().Elems, kinds, (*types.Type).Is)
}

// routingSet returns the model's variable rs, if that holds routes as OLSR's does.
func routingSet(m *awn.Model) *awn.Var {
	if rs := m.Var("rs"); hasRows(rs, types.Addr, types.Addr, types.Int) {
		return rs
	}
	return nil
}

// Audit returns the route properties for a model that keeps routes as OLSR does,
// in a variable rs of (destination, next hop, cost). For other models it returns nil.
func Audit(model *awn.Model) *awn.Audit {
	rs := routingSet(model)
	if rs == nil {
		return nil
	}
	return awn.RouteAudit(func(m *awn.Machine, node int) (value.Value, error) { return m.State.Var(node, rs.Slot), nil })
}

// Routes returns a node's routes, or nil if the model has no routing set like OLSR's.
func Routes(m *awn.Model, s *awn.State, node int) (routes []Route) {
	if rs := routingSet(m); rs != nil {
		for _, r := range s.Var(node, rs.Slot).Parts() {
			e := r.Elems()
			routes = append(routes, Route{e[0].Index(), e[1].Index(), e[2].Int()})
		}
	}
	return routes
}

// LastLink returns the advertised link with which a route of a node's set v ends,
// and the variable that holds it. That is nil for a direct route, or in another kind of model.
func LastLink(m *awn.Model, s *awn.State, node int, v *awn.Var, route value.Value) (*awn.Var, value.Value) {
	rts, routes := m.Var("rts"), Routes(m, s, node)
	if v != routingSet(m) || !hasRows(rts, types.Addr, types.Addr, types.Int, types.Int) {
		return nil, value.Value{}
	}
	dest, cost := route.Elems()[0], route.Elems()[2].Int()
	for _, link := range s.Var(node, rts.Slot).Parts() {
		e := link.Elems()
		leadsThere := func(r Route) bool { return r.Dest == e[0].Index() && r.Cost+e[3].Int() == cost }
		if value.Equal(e[1], dest) && slices.ContainsFunc(routes, leadsThere) {
			return rts, link
		}
	}
	return nil, value.Value{}
}

// MPRs returns a node's flooding and routing MPRs, or nil if the model has no link set like OLSR's.
func MPRs(m *awn.Model, s *awn.State, node int) (flooding, routing []int) {
	ls := m.Var("ls")
	if ls == nil || !ls.Type.Is(types.Set) {
		return nil, nil
	}
	chosen := func(field string) (nodes []int) {
		row := ls.Type.Elem()
		i := slices.Index(row.Fields, field)
		for _, lt := range s.Var(node, ls.Slot).Parts() {
			if i >= 0 && row.Elems[0].Is(types.Addr) && lt.Elems()[i].IsTrue() {
				nodes = append(nodes, lt.Elems()[0].Index())
			}
		}
		return nodes
	}
	return chosen("L_fmpr"), chosen("L_rmpr")
}
