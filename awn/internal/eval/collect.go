package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// Most comprehensions go through one set, as {head | pattern ∈ set ∧ rest} does.
// revise.go has how they make use of their last result.

// A comprehension is {head | pattern ∈ set ∧ rest}.
type comprehension struct {
	*check.Expr
	set     code
	match   matcher
	rest    test         // for a filter, whether the member stays; else it gathers the heads
	key     key          // for a filter, of the members that may fail; else of those that may pass
	filters bool         // the head is the member itself
	inputs  []*check.Var // the outer variables that the head, the pattern and the rest read
	memo    int          // or noMemo
	work    int          // for each member
	cutoff  *cutoff      // if the filter is one

	traceable int // how many fields a head begins with that its member does too
}

// collect compiles a comprehension. One that begins by going through a set that can
// be built gets a memo; any other is solved afresh each time.
func (c *Compiler) collect(e *check.Expr) code {
	run, _ := c.collection(e)
	return run
}

// collection is collect, but also returns the comprehension if it is one that goes through a set.
func (c *Compiler) collection(e *check.Expr) (code, *comprehension) {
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
		k := c.comprehension(e, p)
		return k.eval, k
	}
	plan := solver{Compiler: c}.solve(p)
	return func(env *Env) value.Value {
		start := len(env.heap)
		plan(env)
		return env.gathered(e, start)
	}, nil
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
	k.key = c.key(pattern, rest, e.Binds)
	k.filters = k.key == nil && same(head, pattern) // with a key, it is quicker to gather the few that pass

	k.traceable = sharedFields(head, pattern)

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
	k.inputs = allButSet.Measure().Free
	k.memo = c.memo(len(k.inputs))
	return k
}

// sharedFields counts the leading fields of a head that are those of the pattern: 2 for (a, b, c + 1) and (a, b, c).
func sharedFields(head, pattern *check.Expr) (n int) {
	if !head.Is("tuple") || !pattern.Type.Is(types.Tuple) {
		return 0
	}
	fields := min(len(head.Args), len(pattern.Type.Actual().Elems))
	for n < fields && isField(head.Args[n], pattern, n) {
		n++
	}
	return n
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

// passes reports whether a filter keeps x.
func (k *comprehension) passes(env *Env, x value.Value) bool {
	if !k.match(env, x) {
		return false
	}
	return k.rest(env)
}

// visit is passes, with its work charged. If the comprehension is no filter, it gathers the heads for x.
func (k *comprehension) visit(env *Env, x value.Value) bool {
	env.spend(k.Expr, k.work)
	return k.passes(env, x)
}

// over evaluates the comprehension for the members of a set.
func (k *comprehension) over(env *Env, set value.Value) value.Value {
	if set.IsEmpty() {
		return set
	}
	var fields [maxKey]value.Value
	key := k.key.eval(env, fields[:0])
	visit := func(x value.Value) bool { return k.visit(env, x) }
	if k.filters {
		return set.Filter(key, visit)
	}
	start := len(env.heap)
	set.Find(key, visit)
	return env.gathered(k.Expr, start)
}

// replacing returns the code of e, which is {x ∈ S | φ} ∪ T, given that of T. The
// comprehension must be a filter with a key. That is how a model replaces rows of a table.
func (k *comprehension) replacing(e *check.Expr, right code) code {
	return func(env *Env) value.Value {
		set := k.set(env)
		added := right(env)
		if set.Len() == 0 || !added.Defined() {
			return added
		}
		var fields [maxKey]value.Value
		key := k.key.eval(env, fields[:0])
		env.at = e
		env.spend(e, min(set.Weight(), added.Weight()))
		return set.Replace(key, func(x value.Value) bool {
			passes := k.visit(env, x)
			env.at = e
			return passes
		}, added)
	}
}
