package describe

import (
	"slices"

	"awndb/awn"
	"awndb/awn/value"
	"awndb/tui/internal/session"
)

// A Sight is what the model's views say of one node.
type Sight struct {
	Routes []Route          // by destination, the cheapest first
	Marks  map[int][]string // for each other node, the names of the views that mark the link to it
	Labels []NodeLabel
	Faults []Fault
}

// A Fault says why a view says nothing.
type Fault struct {
	View *awn.View
	Err  error
}

// Fails reports whether a view with some role has a fault.
func (s Sight) Fails(role awn.ViewRole) bool {
	return slices.ContainsFunc(s.Faults, func(f Fault) bool { return f.View.Role == role })
}

// A Route is a member of a node's view of its routes.
type Route struct {
	Dest, Next int
	Cost       value.Value
	Row        value.Value // all three
}

// ReadRoute reads a (destination, next hop, cost).
func ReadRoute(row value.Value) Route {
	fields := row.Elems()
	return Route{Dest: fields[0].Index(), Next: fields[1].Index(), Cost: fields[2], Row: row}
}

// A NodeLabel is the value of a view that labels a node.
type NodeLabel struct{ Name, Text string }

func (l NodeLabel) String() string { return l.Name + " " + l.Text }

// See evaluates the views of a node that have one of some roles.
func See(s session.View, node int, roles ...awn.ViewRole) Sight {
	sight := Sight{Marks: map[int][]string{}}
	for _, view := range s.Net.Views {
		if !slices.Contains(roles, view.Role) {
			continue
		}
		v, err := s.Machine().See(view, node)
		if err != nil {
			sight.Faults = append(sight.Faults, Fault{view, err})
		} else if v.Defined() {
			sight.add(view, v)
		}
	}
	return sight
}

func (s *Sight) add(view *awn.View, v value.Value) {
	switch view.Role {
	case awn.RoutesView:
		for row := range v.All() {
			s.Routes = append(s.Routes, ReadRoute(row))
		}
		slices.SortStableFunc(s.Routes, compareRoutes)
	case awn.MarkView:
		for addr := range v.All() {
			s.Marks[addr.Index()] = append(s.Marks[addr.Index()], view.Name)
		}
	case awn.LabelView:
		s.Labels = append(s.Labels, NodeLabel{view.Name, Cell(v)})
	}
}

func compareRoutes(a, b Route) int {
	if a.Dest != b.Dest {
		return a.Dest - b.Dest
	}
	return value.Compare(a.Cost, b.Cost)
}

// RoutesTo returns the routes to a destination.
func (s Sight) RoutesTo(dest int) []Route {
	place := func(dest int) int {
		i, _ := slices.BinarySearchFunc(s.Routes, dest, func(r Route, dest int) int { return r.Dest - dest })
		return i
	}
	return s.Routes[place(dest):place(dest+1)]
}

// Cell writes a value for a narrow place.
func Cell(v value.Value) string {
	switch {
	case v.Kind() == value.BoolKind && v.IsTrue():
		return "✓"
	case v.Kind() == value.BoolKind:
		return "·"
	case v.Kind() == value.AddrKind:
		return v.Name()
	}
	return v.Brief(60)
}
