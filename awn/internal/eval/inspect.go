package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/source"
	"awndb/awn/value"
)

// An inspector evaluates the parts of an expression one by one, in the frame
// that the whole would use.
type inspector struct {
	*Program
	env  *Env
	left int // reasons that it may still give

	formulas namedFormulas

	asides  int // that it may still add
	nesting int // of the asides that it is in
	calls   int // that it has stepped into on the way here
}

func (p *Program) inspect(env *Env, reasons int) *inspector {
	return &inspector{Program: p, env: env, left: reasons, formulas: namedFormulas{}, asides: maxAsides}
}

// eval evaluates e in the current frame. It compiles e when it first meets it.
func (in *inspector) eval(e *check.Expr) value.Value {
	if in.env.onDemand == nil {
		in.env.onDemand = map[*check.Expr]code{}
	}
	run := in.env.onDemand[e]
	if run == nil {
		run = in.Compiler().lazy(e)
		in.env.onDemand[e] = run
	}
	return run(in.env)
}

// attempt runs do on a small budget of its own, and reports whether that went well. It is
// for parts that the evaluation of the whole would not reach, and that may have no end.
func (in *inspector) attempt(do func()) (ok bool) { return in.attemptWithin(maxWork/20, do) }

func (in *inspector) attemptWithin(budget int64, do func()) (ok bool) {
	env := in.env
	before := *env
	defer func() {
		switch r := recover().(type) {
		case nil, *source.Error, value.Error:
			env.rewind(&before)
		default:
			panic(r)
		}
	}()
	env.credit = 0
	env.deadline = env.spent + budget
	env.alarm = min(env.alarm, env.deadline)
	do()
	return true
}

// rewind goes back to where an evaluation stood, and takes back the work done since.
func (env *Env) rewind(before *Env) {
	env.Fuel = before.Fuel
	env.frame = before.frame
	env.stack = before.stack
	env.depth = before.depth
	env.heap = env.heap[:len(before.heap)]
	env.yield = before.yield
	env.open.patience = before.open.patience
}

// visit runs do for a part of a formula: as an attempt if the evaluation of the whole would not reach that.
func (in *inspector) visit(reached bool, do func()) {
	if reached {
		do()
	} else {
		in.attempt(do)
	}
}

// enter runs do in the frame of a call, with the arguments for which known is true.
// If one of those is undefined, it does nothing.
func (in *inspector) enter(call *check.Expr, known func(*check.Expr) bool, do func()) {
	frame := make([]value.Value, in.funcs[call.Func.Slot].frame)
	for i, a := range call.Args {
		if !known(a) {
			continue
		}
		frame[i] = in.eval(a)
		if !frame[i].Defined() {
			return
		}
	}
	caller := in.env.frame
	in.env.frame = frame
	do()
	in.env.frame = caller
}

func every(*check.Expr) bool { return true }

// branch returns the part of an If or Let that gives its value, or nil if a Let has none.
// It binds the variables of the Let's pattern.
func (in *inspector) branch(e *check.Expr) *check.Expr {
	if e.Op == check.If {
		if in.eval(e.Args[0]).IsTrue() {
			return e.Args[1]
		}
		return e.Args[2]
	}
	match, _ := in.Compiler().pattern(e.Args[0], e.Binds)
	v := in.eval(e.Args[1])
	if v.Defined() {
		fits := match(in.env, v)
		if fits {
			return e.Args[2]
		}
	}
	if len(e.Args) > 3 {
		return e.Args[3]
	}
	return nil
}

// Ignores reports whether the value of e is the same whatever the values of vars.
// It follows the branches that the other variables decide; when in doubt, it says no.
func (p *Program) Ignores(env *Env, e Expr, vars []*check.Var) bool {
	const maxParts = 100 // that it looks at
	env.begin(e.Expr)
	return p.inspect(env, maxParts).ignores(e.Expr, vars)
}

func (in *inspector) ignores(e *check.Expr, vars []*check.Var) bool {
	in.left--
	switch {
	case in.left < 0:
		return false
	case !e.Reads(vars...):
		return true
	case branchesWithout(e, vars):
		taken := in.branch(e)
		return taken == nil || in.ignores(taken, vars)
	case e.Op == check.Call && e.Func.Body != nil:
		return in.callIgnores(e, vars)
	}
	return false
}

// branchesWithout reports whether e is an If or a Let that needs none of vars to choose its branch.
func branchesWithout(e *check.Expr, vars []*check.Var) bool {
	switch e.Op {
	case check.If:
		condition := e.Args[0]
		return !condition.Reads(vars...)
	case check.Let:
		pattern, matched := e.Args[0], e.Args[1]
		return !pattern.Reads(vars...) && !matched.Reads(vars...)
	}
	return false
}

// callIgnores reports whether the body of a function ignores the parameters to which a call passes vars.
func (in *inspector) callIgnores(call *check.Expr, vars []*check.Var) (ignored bool) {
	known := func(arg *check.Expr) bool { return !arg.Reads(vars...) }
	var params []*check.Var
	for i, arg := range call.Args {
		if known(arg) {
			continue
		}
		if arg.Op != check.Ref { // it might be undefined for some values, and the call with it
			return false
		}
		params = append(params, call.Func.Params[i])
	}
	in.enter(call, known, func() { ignored = in.ignores(call.Func.Body, params) })
	return ignored
}
