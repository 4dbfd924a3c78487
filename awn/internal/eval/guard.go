package eval

import (
	"math/rand/v2"
	"slices"
	"sync"

	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// A Guard is a compiled formula that may bind variables. A solution is called a
// pick: the value of its one variable, or else the tuple of their values.
type Guard struct {
	*check.Expr
	Chooses bool // it may have several solutions
	Open    bool // nothing confines one of its variables, so it may have infinitely many

	solve test // looks for solutions, and leaves the last in the frame
	binds test // the same without the conjuncts that bind nothing
	holds test // for the values that are in the frame

	cases func() []*candidates // for Draw; they are compiled when it first asks
}

// Guard compiles the formula of a guard.
func (c *Compiler) Guard(e *check.Expr) *Guard {
	g := &Guard{Expr: e, holds: c.test(e.Args[0])}
	s := solver{Compiler: c, guard: g}
	tests, generator := s.plan(problem{goals: e.Args, unbound: e.Binds, needed: e.Binds, then: foundPick})
	g.solve = allOf(append(tests, generator))
	g.binds = generator
	g.cases = sync.OnceValue(func() []*candidates { return c.casesOf(g) })
	return g
}

// foundPick is the continuation of every guard. It stops the search at the first
// solution, unless those are being listed.
func foundPick(env *Env) bool {
	env.open.solutions++
	if env.yield == nil {
		return true
	}
	return env.yield()
}

// pick returns the solution that is in the frame.
func (g *Guard) pick(env *Env) value.Value {
	switch len(g.Binds) {
	case 0:
		return value.True
	case 1:
		return env.frame[g.Binds[0].Slot]
	}
	values := make([]value.Value, len(g.Binds))
	for i, v := range g.Binds {
		values[i] = env.frame[v.Slot]
	}
	return value.Tuple(values...)
}

// Part returns the value that a pick gives the ith variable.
func (g *Guard) Part(pick value.Value, i int) value.Value {
	if len(g.Binds) == 1 {
		return pick
	}
	return pick.Elems()[i]
}

// Targets returns the process variables that g binds.
func (g *Guard) Targets() (vars []*check.Var) {
	for _, v := range g.Binds {
		vars = append(vars, v.For)
	}
	return vars
}

// First returns the first pick, or undefined if there is none.
func (g *Guard) First(env *Env) (pick value.Value) {
	env.begin(g.Expr)
	env.open.guessed = nil
	solved := g.solve(env)
	if !solved {
		return value.Value{}
	}
	return g.pick(env)
}

// Only returns the pick of a guard that does not choose, and is known to hold.
func (g *Guard) Only(env *Env) value.Value {
	if len(g.Binds) == 0 {
		return value.True
	}
	env.begin(g.Expr)
	solved := g.binds(env)
	if !solved {
		return value.Value{}
	}
	return g.pick(env)
}

// Guessed returns, after First has found no pick, an open variable of which it tried
// only a few values. Some other value might make the guard true. Mostly it is nil.
func (g *Guard) Guessed(env *Env) *check.Var { return env.open.guessed }

// Abandoned returns, after Variants or Random, an open variable for which the search has given up, or nil.
// That was for some values of the other variables, which may therefore be missing among the options.
func (g *Guard) Abandoned(env *Env) *check.Var { return env.open.abandoned }

// holding runs do with each open variable held to its first value, and returns those variables.
func (g *Guard) holding(env *Env, do func()) []*check.Var {
	env.open = openness{patience: g.patience(env)}
	do()
	env.open.patience = 0
	return env.open.kept
}

// patience returns how much work may go into finding a value for an open variable.
// For some values of the other variables it may have none, so the search must end
// somewhere: at a few times the work that the guard's first pick takes.
func (g *Guard) patience(env *Env) int64 {
	const (
		atLeast = 50_000
		times   = 4
	)
	if !g.Open {
		return atLeast
	}
	before := env.spent
	g.First(env)
	return atLeast + times*(env.spent-before)
}

// Random returns some pick of a guard that has one, and the open variables that kept their first values.
// Snapshots pin its picks, of which some are likelier than others; see [Program.Draw].
func (g *Guard) Random(env *Env, r *rand.Rand) (pick value.Value, kept []*check.Var) {
	kept = g.holding(env, func() {
		env.rand = r
		pick = g.First(env)
		env.rand = nil
	})
	return pick, kept
}

// TookPatience reports, after Random, whether the pick may depend on how much work it took.
func (g *Guard) TookPatience(env *Env) bool { return env.open.tried }

// Variants is Picks with each open variable held to its first value. It also returns those variables.
func (g *Guard) Variants(env *Env, n int) (picks []value.Value, kept []*check.Var) {
	kept = g.holding(env, func() { picks = g.Picks(env, n) })
	return picks, kept
}

// Picks returns the first n picks, or all if there are fewer.
func (g *Guard) Picks(env *Env, n int) (picks []value.Value) {
	g.AppendPicks(env, &picks, n)
	return picks
}

// AppendPicks is Picks into an empty list, which keeps those that it has found if the evaluation fails.
func (g *Guard) AppendPicks(env *Env, picks *[]value.Value, n int) {
	seen := map[uint64][]value.Value{} // by hash; a plan may reach one pick in several ways
	env.yield = func() bool {
		pick := g.pick(env)
		alike := seen[pick.Hash()]
		repeated := slices.ContainsFunc(alike, func(old value.Value) bool { return value.Equal(old, pick) })
		if pick.Defined() && !repeated {
			*picks = append(*picks, pick)
			seen[pick.Hash()] = append(alike, pick)
		}
		return len(*picks) == n
	}
	env.open.unconfined = false
	g.First(env)
	env.yield = nil
}

// Unconfined reports, after picks have been listed, whether some variable had no bounds, so that there may be others.
func (g *Guard) Unconfined(env *Env) bool { return env.open.unconfined }

// Accepts reports whether a pick is a solution.
func (g *Guard) Accepts(env *Env, pick value.Value) bool {
	g.assume(env, pick)
	return g.holds(env)
}

// assume starts an evaluation in which the variables of g have the values of a pick.
func (g *Guard) assume(env *Env, pick value.Value) {
	env.begin(g.Expr)
	for i, v := range g.Binds {
		env.frame[v.Slot] = g.Part(pick, i)
	}
}
