package eval

import (
	"slices"

	"awndb/awn/value"
)

// A model asks a comprehension again and again while its set changes little. So it has
// a memo of its last set, its other inputs and its result. If the other inputs
// are the same as then, only the members that came and went are looked at:
//
//   - A filter, whose head is the member itself, drops the members that went and adds
//     those that came and pass.
//   - Any other adds the heads of the members that came. It cannot simply drop the head of a
//     member that went, because another member may have the same. If heads begin with the
//     fields with which members do, it looks up those that could. Otherwise it starts over,
//     unless the members that came give all those heads again.
//
// cutoff.go has the filters that can use their memo even when the other inputs differ.

// eval evaluates the comprehension, from its memo if it can, and brings that up to date.
func (k *comprehension) eval(env *Env) value.Value {
	set := k.set(env)
	if !set.Defined() || set.IsEmpty() {
		return value.Empty
	}
	if k.memo == noMemo {
		return k.over(env, set)
	}
	memo := &env.Memos[k.memo]
	usable := memo.holdsFor(env, k.inputs)
	if usable && memo.set == set {
		return memo.result
	}

	mark := env.uninvested()
	last := memo.outcome // a copy, since a recursive call may overwrite it
	if !usable && last.weakest.Defined() {
		usable = k.passes(env, last.weakest)
	}
	var now outcome
	if usable {
		now = k.revise(env, &last, set)
	}
	if !now.result.Defined() {
		now = k.afresh(env, set)
	}
	env.invest(mark)

	for i, v := range k.inputs {
		memo.inputs[i] = env.variable(v)
	}
	memo.outcome = now
	return now.result
}

func (k *comprehension) afresh(env *Env, set value.Value) outcome {
	o := outcome{set: set, result: k.over(env, set)}
	droppedNothing := o.result == set
	if k.cutoff != nil && droppedNothing && set.Weight() >= small {
		o.weakest = k.weakest(env, set.Members(), value.Value{})
	}
	return o
}

// small is the weight below which a set is quicker to go through than to reason about.
const small = 100

// fewChanges returns how many members of a set may have come or gone for revising to be worth while.
func fewChanges(set value.Value) int { return 16 + set.Len()/2 }

// revise works out the outcome for a set from that for an older one, where that
// is quicker than starting over. Otherwise its result is undefined.
func (k *comprehension) revise(env *Env, last *outcome, set value.Value) outcome {
	if value.Equal(last.set, set) {
		return outcome{set, last.result, last.weakest}
	}
	if set.Weight() < small || k.key != nil {
		return outcome{}
	}
	stack := env.stack
	defer func() { env.stack = stack }()
	came, gone, few := env.difference(last.set, set)
	switch {
	case !few:
		return outcome{}
	case k.filters:
		return k.reviseFilter(env, last, set, came, gone)
	}
	return outcome{set: set, result: k.reviseHeads(env, last.result, set, came, gone)}
}

func (k *comprehension) reviseFilter(env *Env, last *outcome, set value.Value, came, gone []value.Value) outcome {
	gained := came[:0] // those that pass, in the same room
	for _, x := range came {
		passes := k.visit(env, x)
		if passes {
			gained = append(gained, x)
		}
	}
	dropsNothing := last.result == last.set && len(gained) == len(came)
	if !dropsNothing {
		kept := last.result.Minus(value.Set(gone...))
		return outcome{set: set, result: kept.Union(value.Set(gained...))}
	}
	o := outcome{set: set, result: set}
	if last.weakest.Defined() {
		o.weakest = k.weakest(env, gained, last.weakest)
	}
	return o
}

// reviseHeads returns the result of a comprehension that is no filter, or undefined.
func (k *comprehension) reviseHeads(env *Env, old, set value.Value, came, gone []value.Value) value.Value {
	start := len(env.heap)
	for _, x := range came {
		k.visit(env, x)
	}
	middle := len(env.heap)
	for _, x := range gone {
		k.visit(env, x)
	}
	if slices.EqualFunc(env.heap[start:middle], env.heap[middle:], value.Equal) { // as when rows are only renewed
		env.heap = env.heap[:start]
		return old
	}
	lost := env.gathered(k.Expr, middle)
	gained := env.gathered(k.Expr, start)
	lost = lost.Minus(gained)
	if !lost.IsEmpty() {
		if k.traceable == 0 {
			return value.Value{}
		}
		lost = lost.Minus(k.headsLike(env, lost, set))
	}
	return old.Minus(lost).Union(gained.Minus(old))
}

// headsLike returns the heads that begin as some others do, from the members of a set.
func (k *comprehension) headsLike(env *Env, heads, set value.Value) value.Value {
	start := len(env.heap)
	var last []value.Value
	for _, head := range heads.Members() {
		key := head.Elems()[:k.traceable]
		if !slices.EqualFunc(key, last, value.Equal) {
			set.Find(key, func(x value.Value) bool { return k.visit(env, x) })
		}
		last = key
	}
	return env.gathered(k.Expr, start)
}

// A comparison is the last one of two sets. Several comprehensions often go through the same in turn.
type comparison struct {
	old, now value.Value
	few      bool
	value.Change
}

// difference returns the members that a set has gained and lost, if they are few. It puts them on the stack.
func (env *Env) difference(old, now value.Value) (came, gone []value.Value, few bool) {
	c := &env.compared
	if c.old != old || c.now != now {
		c.few = c.Compare(old, now, fewChanges(now))
		c.old = old
		c.now = now
	}
	if !c.few {
		return nil, nil, false
	}
	came = env.push(len(c.Came))
	gone = env.push(len(c.Gone))
	copy(came, c.Came)
	copy(gone, c.Gone)
	return came, gone, true
}
