package command

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/debug"
	"awndb/awn/source"
	"awndb/awn/types"
	"awndb/awn/value"
	"awndb/tui/internal/describe"
	"awndb/tui/internal/session"
)

// A view is any expression, so it does not say which row of which variable is behind one
// of its members. That is found by trying: a row gives a member if the view has that member
// when the variable holds only this row, but not when the variable is empty.

// A lens looks at one view of one node.
type lens struct {
	machine session.Inspector
	view    *awn.View
	node    int
}

// with returns the members that the view has if a variable holds only some rows.
func (l lens) with(v *awn.Var, rows ...value.Value) value.Value {
	only := value.List(rows...)
	if v.Type.Is(types.Set) {
		only = value.Set(rows...)
	}
	members, _ := l.machine.SeeWith(l.view, l.node, v, only) // a view may well fail on part of a table
	return cmp.Or(members, value.Empty)
}

// gives returns the members that a row of a variable gives.
func (l lens) gives(v *awn.Var, row value.Value) value.Value { return l.with(v, row).Minus(l.with(v)) }

// behind returns the row that gives a route or a link, with its variable. That is nil if there is no such row.
func (l lens) behind(member value.Value) (*awn.Var, value.Value) {
	ends := member.Elems()[:2]
	for _, v := range l.view.Reads {
		if !hasRows(v) || l.with(v).Has(member) {
			continue
		}
		for _, row := range l.machine.Freeze().Var(l.node, v.Slot).Parts() {
			if slices.ContainsFunc(ends, row.Contains) && l.with(v, row).Has(member) {
				return v, row
			}
		}
	}
	return nil, value.Value{}
}

// RouteIn returns the command that follows the route which a row of a node's variable stands for, if it stands for one.
func RouteIn(s session.View, node int, v *awn.Var, row value.Value) (route Route, ok bool) {
	routes := lens{s.Machine(), s.Net.View(awn.RoutesView), node}
	if routes.view == nil || !slices.Contains(routes.view.Reads, v) {
		return route, false
	}
	given := routes.gives(v, row)
	if given.Len() != 1 {
		return route, false
	}
	return Route{NodeAt(s.Net, node), NodeAt(s.Net, describe.ReadRoute(given.Min()).Dest)}, true
}

// OriginOfRoute returns the command that finds where one of a node's routes came from.
func OriginOfRoute(s session.View, node int, route describe.Route) (Command, error) {
	if v, row := rowBehind(s, node, route); v != nil {
		return OriginOf{Node: NodeAt(s.Net, node), Var: v, Rows: Row(s.Net, row)}, nil
	}
	if v := valueBehind(s, node, route); v != nil {
		return OriginOf{Node: NodeAt(s.Net, node), Var: v}, nil
	}
	return nil, errors.New("no one row or value gives this route; origin NODE.VAR where EXPR traces any that goes into it")
}

// rowBehind returns the row that gives a route or, if the view works the route out
// from links, the row that gives its last link. The variable is nil if there is neither.
func rowBehind(s session.View, node int, route describe.Route) (*awn.Var, value.Value) {
	routes := lens{s.Machine(), s.Net.View(awn.RoutesView), node}
	if v, row := routes.behind(route.Row); v != nil {
		return v, row
	}
	links := lens{s.Machine(), s.Net.View(awn.LinksView), node}
	if links.view == nil {
		return nil, value.Value{}
	}
	link, _ := lastLink(routes, links, route.Row) // if either view fails, the views command says why
	if !link.Defined() {
		return nil, value.Value{}
	}
	return links.behind(link)
}

// valueBehind returns the variable without rows that has a route's next hop, or else its cost, or nil.
func valueBehind(s session.View, node int, route describe.Route) *awn.Var {
	for _, part := range []value.Value{s.Net.Addr(route.Next), route.Cost} {
		for _, v := range s.Net.View(awn.RoutesView).Reads {
			if v.Slot == describe.ClockSlot || hasRows(v) {
				continue
			}
			if s.Now().Var(node, v.Slot).Contains(part) {
				return v
			}
		}
	}
	return nil
}

// addLastLink goes on, if a row is a route, to the message that told of the route's last link.
// That is another than the one behind the route if a link nearer by was the last to be learnt.
func (c *call) addLastLink(reply *Origin, route debug.Origin, node int, v *awn.Var) error {
	routesView, linksView := c.net.View(awn.RoutesView), c.net.View(awn.LinksView)
	if routesView == nil || linksView == nil || !slices.Contains(routesView.Reads, v) {
		return nil
	}
	then, err := c.view.State(c.view.Branch(), route.Step)
	if err != nil {
		return err
	}
	m := c.net.NewMachine(then)
	routes, links := lens{m, routesView, node}, lens{m, linksView, node}
	link, fault := lastLink(routes, links, routes.gives(v, route.Row).Min())
	if fault != nil {
		reply.addLine(reply.Link, "its last link is not known: "+source.Cause(fault), awn.Shown{})
	}
	if !link.Defined() {
		return nil
	}
	holder, row := links.behind(link)
	if holder == nil {
		return nil
	}
	o, err := c.debugger.Origin(c.ctx, route.Step, node, holder, exactly(row).test)
	if err != nil {
		return err
	}
	did := fmt.Sprintf("its last link: %s + %s", holder.Name, row)
	about := awn.Shown{Value: row, Type: holder.Type.Elem()}
	switch {
	case len(route.Chain) > 0 && route.Chain[0].Step == o.Step: // the chain has that step already
	case sameMessages(route.Chain, o.Chain):
		reply.addLine(newLink(c.net, o.Link), did+", from the same message", about)
	default:
		reply.tell(c.net, o, did, about)
	}
	return nil
}

// sameMessages reports whether two chains are alike but for their first steps, which handle the same message.
func sameMessages(a, b []debug.Link) bool {
	sameStep := func(x, y debug.Link) bool { return x.Step == y.Step }
	return len(a) > 1 && len(b) > 1 && slices.EqualFunc(a[1:], b[1:], sameStep)
}

// lastLink returns a link that the node knows, and that takes another of its routes on to make this one.
// It prefers a route with the same next hop. A direct route has no such link.
func lastLink(routes, links lens, member value.Value) (found value.Value, fault error) {
	if !member.Defined() {
		return found, nil
	}
	route := describe.ReadRoute(member)
	if route.Next == route.Dest {
		return found, nil
	}
	all, routesFault := routes.machine.See(routes.view, routes.node)
	known, linksFault := links.machine.See(links.view, links.node)
	for _, link := range known.Parts() {
		fields := link.Elems()
		from, to, cost := fields[0], fields[1], fields[2]
		if to.Index() != route.Dest {
			continue
		}
		for _, row := range all.Parts() {
			before := describe.ReadRoute(row)
			if before.Dest != from.Index() || !addsUp(before.Cost, cost, route.Cost) {
				continue
			}
			if before.Next == route.Next {
				return link, nil
			}
			found = cmp.Or(found, link)
		}
	}
	return found, cmp.Or(routesFault, linksFault)
}

func addsUp(a, b, sum value.Value) bool {
	return a.Finite() && b.Finite() && sum.Finite() && a.Int()+b.Int() == sum.Int()
}
