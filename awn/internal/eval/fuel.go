package eval

import (
	"math"

	"awndb/awn/internal/check"
	"awndb/awn/memory"
)

// Limits on evaluation.
const (
	maxWork  = 20_000_000 // calls, members visited and parts built
	maxDepth = 100_000    // nested operations, across calls
)

// Memos spread the cost of a result over many steps. After a jump in the history
// they hold nothing useful, and one evaluation must do all that work again. So the
// work that goes into memos is counted, and after a jump it is granted as credit,
// on which evaluations may pass the limits.
const (
	maxCredit     = 100 * maxWork
	maxDepthGrant = 20 * maxDepth // Go's stacks have an end
)

// partWork is the work of making one part of a value, such as a member of a set.
const partWork = 8

// workPerLook is the work between two looks at the memory.
const workPerLook = 1 << 15

// Fuel accounts for the work of an Env.
type Fuel struct {
	Invested int64 // in memos, by the run that led to this state
	Proven   bool  // the evaluations have succeeded before, so nothing need stop them

	spent  int64 // ever
	credit int64 // work that may still be done past a deadline

	// These are times, on the clock that spent is.
	deadline int64 // when this evaluation has used up its budget
	look     int64 // when to look at the memory
	alarm    int64 // the earlier of those two
}

// Spent returns all the work so far.
func (f *Fuel) Spent() int64 { return f.spent }

// Refuel gives the evaluations that follow one budget of maxWork.
func (f *Fuel) Refuel() {
	f.deadline = f.spent + maxWork
	f.alarm = min(f.deadline, f.look)
}

// Grant gives credit for making anew the memos into which some work went.
func (f *Fuel) Grant(invested int64) { f.credit = min(2*invested, maxCredit) }

// uninvested returns the work that has not gone into memos, as a mark for invest.
func (f *Fuel) uninvested() int64 { return f.spent - f.Invested }

// invest counts all work since a mark as having gone into memos. What a memo inside
// this one has counted meanwhile is not counted twice.
func (f *Fuel) invest(mark int64) { f.Invested = f.spent - mark }

// spend charges work for e. It panics, blaming e, if that passes the budget.
func (env *Env) spend(e *check.Expr, work int) {
	env.spent += int64(work)
	if env.spent > env.alarm {
		env.ring(e)
	}
}

// ring looks at the memory and draws on the credit, whichever is due.
func (env *Env) ring(e *check.Expr) {
	if env.spent > env.look {
		env.look = env.spent + workPerLook
		env.claim(0)
	}
	over := env.spent - env.deadline
	switch {
	case over > 0 && env.Proven:
		env.deadline = math.MaxInt64
	case over > env.credit:
		panic(e.At.Errorf("evaluation passed the work budget of %d operations here", maxWork))
	case over > 0: // draw a little more than that, so as not to ring again at once
		drawn := min(over+workPerLook, env.credit)
		env.credit -= drawn
		env.deadline += drawn
	}
	env.alarm = min(env.deadline, env.look)
}

// outOfMemory is the panic for the error of [memory.Claim].
type outOfMemory struct{ error }

// claim ends the evaluation unless there is memory for that many more bytes.
func (env *Env) claim(bytes uint64) {
	err := memory.Claim(bytes)
	if err != nil && !env.Proven {
		panic(outOfMemory{err})
	}
}

// makeRoom claims the memory for parts that are about to be built at one go, each of
// size bytes. For a few it does not: the next look at the memory comes soon enough.
func (env *Env) makeRoom(parts, size int) {
	if parts > workPerLook {
		env.claim(uint64(parts * size))
	}
}

// goDeeper ends the evaluation at a call that nests past maxDepth, unless it may pass that limit.
func (env *Env) goDeeper(call *check.Expr) {
	excess := int64(env.depth - maxDepth)
	covered := env.Proven || excess < env.credit
	if !covered || env.depth > maxDepthGrant {
		panic(call.At.Errorf("calls nest deeper than the depth limit here; does %s call itself without end?", call.Func.Name))
	}
}
