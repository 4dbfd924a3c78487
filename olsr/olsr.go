// Package olsr holds the model of OLSRv2 by Barry, van Glabbeek and Höfner, as
// T-AWN text, and judges the routes that it finds.
package olsr

import (
	"embed"
	"slices"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/types"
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

// routingSet returns the model's variable rs, if that holds routes as OLSR's does.
func routingSet(m *awn.Model) *awn.Var {
	rs := m.Var("rs")
	if rs == nil || !rs.Type.Is(types.Set) || !rs.Type.Elem().Is(types.Tuple) ||
		!slices.EqualFunc(rs.Type.Elem().Elems, []types.Kind{types.Addr, types.Addr, types.Int}, (*types.Type).Is) {
		return nil
	}
	return rs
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
