package awn

import (
	"errors"
	"fmt"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/routing"
	"awndb/awn/source"
	"awndb/awn/value"
)

// RouteAudit returns the properties correct, discovered, optimal and loopfree. They hold
// all of the nodes' routes against the real network. routes returns those of a node in a machine's
// state, as a set of (destination, next hop, cost); it must read no other node's variables.
func RouteAudit(routes func(m *Machine, node int) (value.Value, error)) *Audit {
	return routeAudit(routes, routing.JudgeSelf)
}

// viewAudit returns the properties for a view of the routes. Many protocols keep an entry for
// the node itself, which is no fault. In a table that only imitates OLSR's, it is one.
func (n *Network) viewAudit() *Audit {
	if n.View(RoutesView).implied {
		return routeAudit(n.seeRoutes, routing.JudgeSelf)
	}
	return routeAudit(n.seeRoutes, routing.IgnoreSelf)
}

func routeAudit(routes func(m *Machine, node int) (value.Value, error), self routing.SelfRule) *Audit {
	audit := &Audit{New: func(m *Machine) Auditor {
		return &routeAuditor{routing.NewJudge(m.world.Addrs, &routers{m: m, routes: routes}, self)}
	}}
	for _, p := range routing.Properties {
		audit.Properties = append(audit.Properties, Property{Name: p.Name, Doc: p.Doc})
	}
	return audit
}

// seeRoutes returns the routes that a node has by the model's view of them.
func (n *Network) seeRoutes(m *Machine, node int) (value.Value, error) {
	return m.See(n.View(RoutesView), node)
}

type routeAuditor struct{ *routing.Judge }

func (a *routeAuditor) Report(property string, limit int) Report {
	return Report(a.Judge.Report(property, limit))
}

// Failure returns why the routes of some node cannot be worked out, or nil.
func (a *routeAuditor) Failure() *source.Error {
	err := a.Err()
	if err == nil {
		return nil
	}
	return asPlaced(err)
}

// asPlaced returns an error as one that can end an evaluation.
func asPlaced(err error) *source.Error {
	if list, ok := errors.AsType[source.Errors](err); ok {
		return list[0]
	}
	if placed, ok := errors.AsType[*source.Error](err); ok {
		return placed
	}
	return &source.Error{Cause: err.Error()}
}

// routers shows a machine's current state to package routing.
type routers struct {
	m      *Machine
	routes func(m *Machine, node int) (value.Value, error)
}

func (r *routers) Links() routing.Links { return r.m.links }

func (r *routers) Routes(node int) (value.Value, error) { return r.routes(r.m, node) }

func (r *routers) KnownLinks(node int) (value.Value, error) {
	if view := r.m.View(LinksView); view != nil {
		return r.m.See(view, node)
	}
	return value.Value{}, nil
}

// A Journey is the way that a packet would take, beside the best way.
type Journey = routing.Journey

// An Ending says how a Journey ends.
type Ending = routing.Ending

// The endings.
const (
	Arrives  = routing.Arrives
	Loop     = routing.Loop
	NoRoute  = routing.NoRoute
	LinkDown = routing.LinkDown
)

// Follow follows the next hops of the model's view of its routes, from one node towards another.
func (m *Machine) Follow(from, to int) (Journey, error) {
	if m.View(RoutesView) == nil {
		return Journey{}, errors.New(m.lacksRoutes())
	}
	return routing.Follow(m.world.Addrs, &routers{m: m, routes: m.seeRoutes}, from, to)
}

// Breaks returns the route properties that a node's routes to a destination break, or its lack of one does.
func (m *Machine) Breaks(node, dest int) []string {
	if m.audit == nil {
		return nil
	}
	routes, ok := m.Auditor().(*routeAuditor)
	if !ok || routes.Err() != nil {
		return nil
	}
	meansAnother := func(name string) bool {
		return !slices.ContainsFunc(m.Properties, func(p Property) bool { return p.Audited && p.Name == name })
	}
	return slices.DeleteFunc(routes.Breaks(node, dest), meansAnother)
}

// lacksRoutes says that the model has no view of its routes, and how to give it one.
func (n *Network) lacksRoutes() string {
	text := "the model does not say what its routes are; under VIEWS, routes := a set of (destination, next hop, cost) does that"
	for _, v := range n.Views {
		if source.Suggest(v.Name, slices.Values([]string{check.RoutesView})) != "" {
			text += fmt.Sprintf("; is the view %s meant as that?", v.Name)
		}
	}
	return text
}

// viewHint explains a name that no expression knows, if it is that of a view or of a route property. Or it returns "".
func (n *Network) viewHint(name string) string {
	isRouteProperty := slices.ContainsFunc(routing.Properties, func(p routing.Property) bool { return p.Name == name })
	switch {
	case n.taken(name):
		return ""
	case viewNamed(n.Views, name) != nil:
		return name + " is a view, which an expression cannot use; the command views shows it"
	case isRouteProperty && n.audit == nil:
		return n.lacksRoutes()
	}
	return ""
}
