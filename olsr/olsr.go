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
	if v == nil || !v.Type.Is(types.Set) {
		return false
	}
	row := v.Type.Elem()
	return row.Is(types.Tuple) && slices.EqualFunc(row.Elems, kinds, (*types.Type).Is)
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
	return awn.RouteAudit(func(m *awn.Machine, node int) (value.Value, error) {
		return m.State.Var(node, rs.Slot), nil
	})
}

// Routes returns a node's routes, or nil if the model has no routing set like OLSR's.
func Routes(m *awn.Model, s *awn.State, node int) (routes []Route) {
	rs := routingSet(m)
	if rs == nil {
		return nil
	}
	for _, row := range s.Var(node, rs.Slot).Parts() {
		fields := row.Elems()
		routes = append(routes, Route{Dest: fields[0].Index(), Next: fields[1].Index(), Cost: fields[2].Int()})
	}
	return routes
}

// LastLink returns the advertised link with which a route of a node's set v ends,
// and the variable that holds it. That is nil for a direct route, or in another kind of model.
//
// A route names only its first hop, so the link is found by the costs: a route to D of
// cost 6 ends with a link from B to D of metric 2 if the node's route to B costs 4.
func LastLink(m *awn.Model, s *awn.State, node int, v *awn.Var, route value.Value) (*awn.Var, value.Value) {
	rts := m.Var("rts")
	routes := Routes(m, s, node)
	if v != routingSet(m) || !hasRows(rts, types.Addr, types.Addr, types.Int, types.Int) {
		return nil, value.Value{}
	}
	dest := route.Elems()[0]
	cost := route.Elems()[2].Int()
	for _, link := range s.Var(node, rts.Slot).Parts() {
		fields := link.Elems()
		from, to, metric := fields[0], fields[1], fields[3]
		leadsThere := func(r Route) bool { return r.Dest == from.Index() && r.Cost+metric.Int() == cost }
		if value.Equal(to, dest) && slices.ContainsFunc(routes, leadsThere) {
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
	row := ls.Type.Elem()
	links := s.Var(node, ls.Slot).Parts()
	return flagged(links, row, "L_fmpr"), flagged(links, row, "L_rmpr")
}

// flagged returns the neighbours whose link tuples, of the type row, are true in a field.
func flagged(links []value.Value, row *types.Type, field string) (nodes []int) {
	flag := slices.Index(row.Fields, field)
	if flag < 0 || !row.Elems[0].Is(types.Addr) {
		return nil
	}
	for _, link := range links {
		if fields := link.Elems(); fields[flag].IsTrue() {
			nodes = append(nodes, fields[0].Index())
		}
	}
	return nodes
}
