package debug

import (
	"context"
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// A Loss is the step in which a node's view of its routes ceased to have one to some destination.
type Loss struct {
	Origin
	Route value.Value // the one that it had until then
	Var   *awn.Var    // whose change did it; nil if the clock or the links did
}

// LastLoss finds the step since which a node has had no route to a destination, up to
// the cursor, and the messages behind that. The step is 0 if it has never had one.
func (s *Session) LastLoss(ctx context.Context, node, dest int) (loss Loss, err error) {
	view := s.Net.View(awn.RoutesView)
	leadsThere := func(route value.Value) bool { return route.Elems()[0].Index() == dest }
	t := &tracer{Session: s, ctx: ctx}
	step := 0
	for to := s.Cursor(); to > 0 && step == 0; to = s.Stretch(to) {
		t.report("back at step %d", to)
		var last value.Value // the view in the state before
		var route value.Value
		err = s.Replay(s.Branch(), s.Stretch(to), to, func(n int, m *awn.Machine) error {
			routes, _ := m.See(view, node) // one that fails has no route
			if routes != last {
				last = routes
				route = first(routes.Parts(), leadsThere)
			}
			if route.Defined() {
				loss.Route = route
				step = n + 1
			}
			return ctx.Err()
		})
		if err != nil {
			return loss, err
		}
	}
	if step == 0 {
		return loss, nil
	}

	loss.Link = t.link(step, "", value.Value{})
	before, after, err := s.around(step)
	if err != nil {
		return loss, err
	}
	for _, v := range view.Reads {
		isClock := v == s.Net.Vars[0]
		if !isClock && !value.Equal(before.Var(node, v.Slot), after.Var(node, v.Slot)) {
			loss.Var = v
			loss.Chain = t.chainBehind(step, node, v, value.Value{})
			break
		}
	}
	return loss, t.err
}

// first returns the first value that passes a test, or undefined.
func first(values []value.Value, test func(value.Value) bool) value.Value {
	if i := slices.IndexFunc(values, test); i >= 0 {
		return values[i]
	}
	return value.Value{}
}
