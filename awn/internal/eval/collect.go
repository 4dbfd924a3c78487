package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// Most comprehensions go through one set, as {head | pattern ∈ set ∧ rest} does, and a
// model asks them again and again while that set changes little. Such a comprehension
// has a memo of its last set, its other inputs and its result. If the other inputs
// are the same as then, only the members that came and went are looked at:
//
//   - A filter, whose head is the member itself, drops the members that went and adds
//     those that came and pass.
//   - Any other adds the heads of the members that came. It cannot drop the head of a
//     member that went, because another member may have the same. So it starts over,
//     unless the members that came give all those heads again.
//
// cutoff.go has the filters that can use their memo even when the other inputs differ.

// A comprehension is {head | pattern ∈ set ∧ rest}.
type comprehension struct {
	*check.Expr
	set     code
	match   matcher
	rest    test    // for a filter, whether the member stays; else it gathers the heads
	key     key     // for a filter, of the members that may fail; else of those that may pass
	filters bool    // the head is the member itself
	inputs  []code  // the outer variables that the head, the pattern and the rest read
	memo    int     // or noMemo
	work    int     // for each member
	cutoff  *cutoff // if the filter is one
}

// collect compiles a comprehension. One that begins by going through a set that can
// be built gets a memo; any other is solved afresh each time.
func (c *Compiler) collect(e *check.Expr) code {
	head := e.Args[0]
	headValue := c.value(head)
	work := effort(head)
	gatherHead := func(env *Env) bool {
		env.spend(e, work)
		env.gather(e, headValue(env))
		return false // on to the next solution
	}
	p := problem{goals: e.Args[1].Operands(check.And), unbound: e.Binds, needed: head.Free, then: gatherHead}
	if goesThroughSet(p.goals[0], e.Binds) {
		return c.comprehension(e, p).eval
	}
	plan := solver{Compiler: c}.solve(p)
	return func(env *Env) value.Value {
		start := len(env.heap)
		plan(env)
		return env.gathered(e, start)
	}
}

// goesThroughSet reports whether a goal is pattern ∈ set, where the pattern binds
// some of vars, and the set is known without them and is not lazy.
func goesThroughSet(goal *check.Expr, vars []*check.Var) bool {
	if !goal.Is("∈") {
		return false
	}
	pattern, set := goal.Args[0], goal.Args[1]
	if set.Reads(vars...) || maybeLazy(set) {
		return false
	}
	return pattern.Reads(vars...) && pattern.Matches(vars)
}

// comprehension compiles e, given the problem that gathers its heads. The first goal
// of that goes through a set.
func (c *Compiler) comprehension(e *check.Expr, p problem) *comprehension {
	head := e.Args[0]
	pattern, set := p.goals[0].Args[0], p.goals[0].Args[1]
	rest := p.goals[1:]

	match, left := c.pattern(pattern, e.Binds)
	k := &comprehension{Expr: e, match: match, work: effort(e)}
	k.set = c.value(set)
	k.memo = c.memo()
	k.key = c.key(pattern, rest, e.Binds)
	k.filters = k.key == nil && same(head, pattern) // with a key, it is quicker to gather the few that pass

	s := solver{Compiler: c}
	if k.filters {
		k.rest = s.solve(problem{goals: rest, unbound: left, then: found})
	} else {
		k.rest = s.solve(p.withGoals(rest).withUnbound(left))
	}
	if k.filters && len(rest) == 1 && len(left) == 0 { // one test of the member alone
		condition := rest[0]
		if irrefutable(pattern) { // then only the condition can fail a member
			failure := check.Negation(condition).Operands(check.And)
			k.key = c.key(pattern, failure, e.Binds)
		}
		k.cutoff = c.cutoff(condition, e.Binds)
	}

	allButSet := &check.Expr{Binds: e.Binds, Args: slices.Concat([]*check.Expr{head, pattern}, rest)}
	for _, v := range allButSet.Measure().Free {
		k.inputs = append(k.inputs, variable(v))
	}
	return k
}

// irrefutable reports whether a pattern matches every value: it is a variable,
// or a tuple of variables that all occur here for the first time.
func irrefutable(p *check.Expr) bool {
	if !p.Is("tuple") {
		return p.Op == check.Ref
	}
	for _, a := range p.Args {
		introduces := a.Op == check.Ref && a.Var.At == a.At
		if !introduces {
			return false
		}
	}
	return true
}

// eval evaluates the comprehension, from its memo if it can, and brings that up to date.
func (k *comprehension) eval(env *Env) value.Value {
	set := k.set(env)
	if !set.Defined() || set.IsEmpty() {
		return value.Empty
	}
	if k.memo == noMemo {
		return k.over(env, set)
	}
	stack := env.stack
	inputs := env.push(len(k.inputs))
	for i, input := range k.inputs {
		inputs[i] = input(env)
	}

	mark := env.uninvested()
	m := env.Memos[k.memo] // a copy, since a recursive call may overwrite it
	usable := m.holds(inputs)
	if !usable && m.weakest.Defined() {
		usable = k.passes(env, m.weakest)
	}
	var result value.Value
	if usable {
		result = k.revise(env, &m, set)
	}
	if !result.Defined() {
		result = k.over(env, set)
		m.weakest = value.Value{}
		droppedNothing := result == set
		if k.cutoff != nil && droppedNothing && set.Weight() >= small {
			m.weakest = k.weakest(env, set, value.Value{})
		}
	}
	env.invest(mark)

	env.stack = stack
	memo := &env.Memos[k.memo]
	memo.set = set
	memo.weakest = m.weakest
	memo.keep(inputs, result)
	return result
}

// passes reports whether a filter keeps x.
func (k *comprehension) passes(env *Env, x value.Value) bool {
	if !k.match(env, x) {
		return false
	}
	return k.rest(env)
}

// over evaluates the comprehension for the members of a set.
func (k *comprehension) over(env *Env, set value.Value) value.Value {
	if set.IsEmpty() {
		return set
	}
	var fields [maxKey]value.Value
	key := k.key.eval(env, fields[:0])
	visit := func(x value.Value) bool {
		env.spend(k.Expr, k.work)
		if !k.match(env, x) {
			return false
		}
		return k.rest(env)
	}
	if k.filters {
		return set.Filter(key, visit)
	}
	start := len(env.heap)
	set.Find(key, visit)
	return env.gathered(k.Expr, start)
}

// small is the weight below which a set is quicker to go through than to reason about.
const small = 100

// fewChanges returns how many members of a set may have come or gone for revising to be worth while.
func fewChanges(set value.Value) int { return 16 + set.Weight()/64 }

// revise works out the result for set from the memo of an older set, where that
// is quicker than starting over. Otherwise it returns undefined. It updates m.weakest.
func (k *comprehension) revise(env *Env, m *Memo, set value.Value) value.Value {
	oldSet, oldResult := m.set, m.result
	if value.Equal(oldSet, set) {
		return oldResult
	}
	if set.Weight() < small || k.key != nil {
		return value.Value{}
	}
	came, gone := set.SmallDiff(oldSet, fewChanges(set))
	if !came.Defined() {
		return value.Value{}
	}
	gained := k.over(env, came)

	if !k.filters {
		lost := k.over(env, gone).Minus(gained)
		if !lost.IsEmpty() { // members that stayed may have these heads too, or may not
			return value.Value{}
		}
		return oldResult.Union(gained.Minus(oldResult))
	}
	dropsNothing := oldResult == oldSet && gained == came
	if !dropsNothing {
		m.weakest = value.Value{}
		return oldResult.Minus(gone).Union(gained)
	}
	if m.weakest.Defined() {
		m.weakest = k.weakest(env, came, m.weakest)
	}
	return set
}
