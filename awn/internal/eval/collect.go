package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// gather adds a member to the set being collected; an undefined one is none.
func (env *Env) gather(e *check.Expr, x value.Value) {
	if x.Defined() {
		env.spend(e, 8+x.Weight())
		env.heap = append(env.heap, x)
	}
}

// gathered returns the set of the members gathered since the heap had length start.
func (env *Env) gathered(e *check.Expr, start int) value.Value {
	const nodeSize = 48
	members := env.heap[start:]
	env.makeRoom(len(members), nodeSize)
	env.at, env.heap = e, env.heap[:start]
	return value.Set(members...)
}

// A comprehension is {head | pattern ∈ set ∧ rest}.
type comprehension struct {
	*check.Expr
	set     code
	match   matcher
	rest    test // for a filter, whether the member stays; else it gathers the heads
	key     key  // for a filter, of the members that may fail; else of those that may pass
	filters bool // the head is the member itself
	inputs  []code
	memo    int
	work    int     // for each member
	cutoff  *cutoff // if the filter is one
}

// collect compiles a comprehension. One that begins by going through a set that can
// be built gets a memo; any other is solved afresh each time.
func (c *Compiler) collect(e *check.Expr) code {
	s := solver{Compiler: c}
	head := c.value(e.Args[0])
	goals := e.Args[1].Operands(check.And)
	work := effort(e.Args[0])
	gather := func(env *Env) bool {
		env.spend(e, work)
		env.gather(e, head(env))
		return false
	}
	first, rest := goals[0], goals[1:]
	if !first.Is("∈") || first.Args[1].Reads(e.Binds...) || maybeLazy(first.Args[1]) ||
		!first.Args[0].Reads(e.Binds...) || !first.Args[0].Matches(e.Binds) {
		plan := s.solve(goals, e.Binds, e.Args[0].Free, gather)
		return func(env *Env) value.Value {
			start := len(env.heap)
			plan(env)
			return env.gathered(e, start)
		}
	}
	pattern := first.Args[0]
	match, left := c.pattern(pattern, e.Binds)
	k := &comprehension{Expr: e, set: c.value(first.Args[1]), match: match, memo: c.memo(), work: effort(e)}
	k.key = c.key(pattern, rest, e.Binds)
	k.filters = k.key == nil && same(e.Args[0], pattern)
	if k.filters {
		k.rest = s.solve(rest, left, nil, found)
	} else {
		k.rest = s.solve(rest, left, e.Args[0].Free, gather)
	}
	if k.filters && len(rest) == 1 && len(left) == 0 { // one test of the member alone
		if irrefutable(pattern) {
			k.key = c.key(pattern, check.Negation(rest[0]).Operands(check.And), e.Binds)
		}
		k.cutoff = c.cutoff(rest[0], e.Binds)
	}
	body := &check.Expr{Binds: e.Binds, Args: append([]*check.Expr{e.Args[0], pattern}, rest...)}
	for _, v := range body.Measure().Free {
		k.inputs = append(k.inputs, variable(v))
	}
	return k.eval
}

// irrefutable reports whether a pattern has only distinct variables of its own.
func irrefutable(p *check.Expr) bool {
	if p.Is("tuple") {
		for _, a := range p.Args {
			if a.Op != check.Ref || a.Var.At != a.At {
				return false
			}
		}
		return true
	}
	return p.Op == check.Ref
}

func (k *comprehension) eval(env *Env) value.Value {
	set := k.set(env)
	if !set.Defined() || set.IsEmpty() {
		return value.Empty
	}
	if k.memo < 0 {
		return k.over(env, set)
	}
	stack := env.stack
	inputs := env.push(len(k.inputs))
	for i, input := range k.inputs {
		inputs[i] = input(env)
	}
	var result value.Value
	mark := env.uninvested()
	m := env.Memos[k.memo] // a copy, since a recursive call may overwrite it
	if m.holds(inputs) || m.weakest.Defined() && k.match(env, m.weakest) && k.rest(env) {
		result = k.revise(env, &m, set)
	}
	if !result.Defined() {
		result, m.weakest = k.over(env, set), value.Value{}
		if k.cutoff != nil && result == set && set.Weight() >= small {
			m.weakest = k.weakest(env, set, value.Value{})
		}
	}
	env.invest(mark)
	memo := &env.Memos[k.memo]
	memo.set, memo.weakest, env.stack = set, m.weakest, stack
	return memo.keep(inputs, result)
}

// over evaluates the comprehension for the members of a set.
func (k *comprehension) over(env *Env, set value.Value) value.Value {
	if set.IsEmpty() {
		return set
	}
	var fields [maxKey]value.Value
	key := k.key.eval(env, fields[:0])
	each := func(x value.Value) bool {
		env.spend(k.Expr, k.work)
		return k.match(env, x) && k.rest(env)
	}
	if k.filters {
		return set.Filter(key, each)
	}
	start := len(env.heap)
	set.Find(key, each)
	return env.gathered(k.Expr, start)
}

// small is the weight below which a set is quicker to go through than to reason about.
const small = 100

// revise works out the result for set from the memo of an older set, where that
// is quicker than starting over. Otherwise it returns undefined.
func (k *comprehension) revise(env *Env, m *Memo, set value.Value) value.Value {
	old, result := m.set, m.result
	if value.Equal(old, set) {
		return result
	}
	if set.Weight() < small || k.key != nil {
		return value.Value{}
	}
	came, gone := set.SmallDiff(old, 16+set.Weight()/64)
	if !came.Defined() {
		return value.Value{}
	}
	gained := k.over(env, came)
	switch {
	case k.filters && result == old && gained == came:
		if m.weakest.Defined() {
			m.weakest = k.weakest(env, came, m.weakest)
		}
		return set
	case k.filters:
		m.weakest = value.Value{}
		return result.Minus(gone).Union(gained)
	case k.over(env, gone).Minus(gained).IsEmpty(): // what was lost has come back
		return result.Union(gained.Minus(result))
	}
	return value.Value{}
}
