package debug

import (
	"slices"

	"awndb/awn"
	"awndb/awn/value"
)

// lastChange returns the last step up to last that changed v on a node, or 0. With a test, it
// returns the last that added a row which passes the test when none did before, and that row.
//
// It replays one stretch of steps after another, the latest first, until one has such a step.
func (t *tracer) lastChange(last, node int, v *awn.Var, test func(value.Value) bool) (found int, row value.Value, err error) {
	lasting := t.lasts(node, v)
	to := last
	for to > 0 && found == 0 {
		t.report("back at step %d", to)
		from := t.Stretch(to)
		for lasting && from > 0 && !t.hasValue(from, node, v) { // start where there is a value to compare with
			from = t.Stretch(from)
		}
		var old value.Value
		err = t.Replay(t.Branch(), from, to, func(n int, m *awn.Machine) error {
			now := m.State.Var(node, v.Slot)
			if lasting && !now.Defined() {
				now = old
			}
			changed := n != from && !value.Equal(old, now)
			if changed {
				if test == nil {
					found = n
				} else if first := firstToPass(old, now, test); first.Defined() {
					found = n
					row = first
				}
			}
			old = now
			return t.ctx.Err()
		})
		if err != nil {
			return 0, row, err
		}
		to = from
	}
	return found, row, nil
}

// lasts reports whether a process keeps a variable at its main choice. Its value may go
// by another name in a process that is called meanwhile, which is no change to it.
func (t *tracer) lasts(node int, v *awn.Var) bool {
	for _, p := range t.Net.Processes {
		for _, root := range t.Net.Runs(node).Roots {
			if slices.Contains(p.Params, v) && atMainChoice(root, p.Body) {
				return true
			}
		}
	}
	return false
}

// hasValue reports whether a variable of a node has a value in state n.
func (t *tracer) hasValue(n, node int, v *awn.Var) bool {
	state, err := t.State(t.Branch(), n)
	return err != nil || state.Var(node, v.Slot).Defined() // the replay will meet that error too
}

// firstToPass returns a part of now that passes a test, if no part of old does.
func firstToPass(old, now value.Value, test func(value.Value) bool) value.Value {
	if old.Kind() == value.SetKind && now.Kind() == value.SetKind {
		now, _ = now.Diff(old) // only what was added can be the first
	}
	candidates := now.Parts()
	i := slices.IndexFunc(candidates, test)
	if i < 0 || slices.ContainsFunc(old.Parts(), test) {
		return value.Value{}
	}
	return candidates[i]
}
