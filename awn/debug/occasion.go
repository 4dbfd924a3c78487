package debug

import (
	"cmp"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/flow"
	"awndb/awn/types"
	"awndb/awn/value"
)

// The occasion of a change is the first of these that there is:
//
//   - a unicast whose failure has led the process there;
//   - the message that the process is handling, if some of it has flowed into what is new;
//   - an earlier message from which some of that has been copied;
//   - one from which some of that has been worked out, other than by way of the variable itself, as a counter is;
//   - the message that the process is handling;
//   - any earlier message from which some of what is new has been worked out.

// occasion returns the first links for the change of a variable, and the message that the chain goes on with.
func (t *tracer) occasion(changed traced, v *awn.Var, row value.Value) ([]Link, []*sourceMessage) {
	m, proc := changed.moment, changed.proc
	if unicast := t.failure(m.node, m.n, proc); unicast != nil {
		return t.failing(unicast)
	}

	var targets []*target
	for _, part := range t.newParts(changed.Flow, m.before[proc].Vars[v.Slot], row) {
		targets = append(targets, &target{Flow: part, focused: true})
	}
	at, handled := t.cause(m, proc)
	if at == nil {
		earlier := t.sources(m, proc, targets, slicing{recent: m.n, older: func(thread) bool { return true }})
		return withReading(foremost(earlier))
	}

	how := slicing{recent: handled.n}
	recent := t.sources(m, proc, targets, how)
	if len(t.among(handled, recent)) == 0 {
		how.older = func(th thread) bool { return th.verbatim || th.Slot != v.Slot }
		earlier := t.sources(m, proc, targets, how)
		if copied := where(earlier, func(c contribution) bool { return c.verbatim }); len(copied) > 0 {
			earlier = copied
		}
		if len(earlier) > 0 && len(t.among(handled, earlier)) == 0 {
			return withReading(foremost(earlier))
		}
	}
	return []Link{at.link(roleProcessed, handled.Value)}, t.narrowed(handled, recent)
}

// newParts returns the smallest parts of a value in which it differs from an old one. If row is defined, only that member counts.
func (t *tracer) newParts(now *flow.Flow, old, row value.Value) (parts []*flow.Flow) {
	switch {
	case !now.Value.Defined() || value.Equal(now.Value, old):
		return nil
	case now.Value.Kind() == value.SetKind:
		for _, r := range Rows(cmp.Or(old, value.Empty), now.Value) {
			if r.New.Defined() && (!row.Defined() || value.Equal(r.New, row)) {
				parts = append(parts, t.newParts(now.Member(r.New), r.Old, value.Value{})...)
			}
		}
		return parts
	case now.Value.Kind() == value.ListKind:
		for _, element := range t.newElements(now, old) {
			if !row.Defined() || value.Equal(element.Value, row) {
				parts = append(parts, t.newParts(element, value.Value{}, value.Value{})...)
			}
		}
		return parts
	case now.Value.Kind() != value.TupleKind:
		return []*flow.Flow{now}
	}
	for i, field := range now.Parts() {
		var before value.Value
		if old.Defined() {
			before = old.Elems()[i]
		}
		parts = append(parts, t.newParts(field, before, value.Value{})...)
	}
	return parts
}

// newElements returns those of a list or a set that an old one did not have, in their order.
// Of equal ones, those that have been copied out of a list are the old ones.
func (t *tracer) newElements(now *flow.Flow, old value.Value) []*flow.Flow {
	var listed, others []*flow.Flow
	for _, element := range now.Parts() {
		if t.isFromList(element) {
			listed = append(listed, element)
		} else {
			others = append(others, element)
		}
	}

	unmatched := slices.Clone(old.Parts())
	isOld := map[*flow.Flow]int{} // how often; one flow may stand for several elements
	for _, element := range slices.Concat(listed, others) {
		if i := slices.IndexFunc(unmatched, func(x value.Value) bool { return value.Equal(x, element.Value) }); i >= 0 {
			unmatched = slices.Delete(unmatched, i, i+1)
			isOld[element]++
		}
	}

	var added []*flow.Flow
	for _, element := range now.Parts() {
		isOld[element]--
		if isOld[element] < 0 {
			added = append(added, element)
		}
	}
	return added
}

// isFromList reports whether a value has been copied from a variable that is a list or a table.
func (t *tracer) isFromList(f *flow.Flow) bool {
	if f.Kind != flow.Copied || f.From.Slot < 0 {
		return false
	}
	from := t.Net.Vars[f.From.Slot].Type
	return from.Is(types.List) || from.Is(types.Set)
}

// cause looks for the message that a process was handling when it came to take a step, and for a moment
// at which it was. The moment is nil if there is none.
//
// It goes back within the instant, over the steps that set something which that step read,
// or which those steps read, and so on. The first of them that was handling a message gives
// the answer. If the message had been taken apart by then, it goes on to one at which it was whole.
func (t *tracer) cause(now *moment, proc int) (at *moment, handled traced) {
	var read []*awn.Var // by the steps so far
	for m := range t.moments(now.node, now.n) {
		if m.time != now.time || at != nil && m.n < handled.n {
			break
		}
		sets := func(v *awn.Var) bool { return m.changes(proc, v) && m.after[proc].Vars[v.Slot].Defined() }
		if m.n != now.n && !slices.ContainsFunc(read, sets) {
			continue
		}
		if m.meddles || m.n != now.n && m.move.Kind == awn.Tick { // so no message is behind what was read
			break
		}
		if at == nil {
			handled = t.handling(m, proc)
			if handled.moment != nil {
				at = m
			}
		}
		isHandled := func(x value.Value) bool { return value.Equal(x, handled.Value) }
		if at != nil && slices.ContainsFunc(m.before[proc].Vars, isHandled) {
			return m, handled
		}
		for _, p := range m.passesOf(proc) {
			read = append(read, p.Site.Reads...)
		}
	}
	return at, handled
}
