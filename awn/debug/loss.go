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

// LastSeen finds the last state up to the cursor in which a view of a node had a value that passes a test.
// It returns that value, and the step that came after it. The step is 0 if there is no such state.
func (s *Session) LastSeen(ctx context.Context, view *awn.View, node int, test func(value.Value) bool) (seen value.Value, step int, err error) {
	for to := s.Cursor(); to > 0 && step == 0; to = s.Stretch(to) {
		s.report("back at step %d", to)
		var last value.Value // the view in the state before
		passes := false
		err = s.Replay(s.Branch(), s.Stretch(to), to, func(n int, m *awn.Machine) error {
			now, _ := m.See(view, node) // one that fails has no value
			if now != last {
				last = now
				passes = now.Defined() && test(now)
			}
			if passes {
				seen = now
				step = n + 1
			}
			return ctx.Err()
		})
		if err != nil {
			return value.Value{}, 0, err
		}
	}
	return seen, step, nil
}

// LastLoss finds the step since which a node has had no route to a destination, up to
// the cursor, and the messages behind that. The step is 0 if it has never had one.
func (s *Session) LastLoss(ctx context.Context, node, dest int) (loss Loss, err error) {
	view := s.Net.View(awn.RoutesView)
	leadsThere := func(route value.Value) bool { return route.Elems()[0].Index() == dest }
	hasOne := func(routes value.Value) bool { return slices.ContainsFunc(routes.Parts(), leadsThere) }
	seen, step, err := s.LastSeen(ctx, view, node, hasOne)
	if err != nil || step == 0 {
		return loss, err
	}
	routes := seen.Parts()
	loss.Route = routes[slices.IndexFunc(routes, leadsThere)]

	t := &tracer{Session: s, ctx: ctx}
	loss.Link = t.link(step, "", value.Value{})
	before, after, err := s.Around(step)
	if err != nil {
		return loss, err
	}
	for _, v := range view.Reads {
		isClock := v.Slot == clockSlot
		if !isClock && !value.Equal(before.Var(node, v.Slot), after.Var(node, v.Slot)) {
			loss.Var = v
			loss.Chain = t.chainBehind(step, node, v, value.Value{})
			break
		}
	}
	return loss, t.err
}
