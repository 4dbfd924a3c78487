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

	formulas map[*check.Var]func() Reason // behind the local variables that hold the value of one
}

func (p *Program) inspect(env *Env, reasons int) *inspector {
	return &inspector{p, env, reasons, map[*check.Var]func() Reason{}}
}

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
func (in *inspector) attempt(do func()) (ok bool) {
	const budget = maxWork / 20
	env := in.env
	fuel, frame, stack, depth, heap := env.Fuel, env.frame, env.stack, env.depth, len(env.heap)
	defer func() {
		switch r := recover().(type) {
		case nil, *source.Error, value.Error:
			env.Fuel, env.frame, env.stack, env.depth, env.heap = fuel, frame, stack, depth, env.heap[:heap]
		default:
			panic(r)
		}
	}()
	env.credit, env.deadline = 0, env.spent+budget
	env.alarm = min(env.alarm, env.deadline)
	do()
	return true
}

// enter runs do in the frame of a call, with the arguments for which known is true.
func (in *inspector) enter(call *check.Expr, known func(*check.Expr) bool, do func()) {
	frame := make([]value.Value, in.funcs[call.Func.Slot].frame)
	for i, a := range call.Args {
		if known(a) {
			frame[i] = in.eval(a)
			if !frame[i].Defined() {
				return
			}
		}
	}
	caller := in.env.frame
	in.env.frame = frame
	do()
	in.env.frame = caller
}

// branch returns the part of an If or Let that gives its value, or nil.
func (in *inspector) branch(e *check.Expr) *check.Expr {
	if e.Op == check.If {
		if in.eval(e.Args[0]).IsTrue() {
			return e.Args[1]
		}
		return e.Args[2]
	}
	match, _ := in.Compiler().pattern(e.Args[0], e.Binds)
	if v := in.eval(e.Args[1]); v.Defined() && match(in.env, v) {
		return e.Args[2]
	}
	if len(e.Args) > 3 {
		return e.Args[3]
	}
	return nil
}

func every(*check.Expr) bool { return true }

// Ignores reports whether the value of e is the same whatever the values of vars.
// It follows the branches that the other variables decide; when in doubt, it says no.
func (p *Program) Ignores(env *Env, e Expr, vars []*check.Var) bool {
	env.begin(e.Expr)
	return p.inspect(env, 100).ignores(e.Expr, vars)
}

func (in *inspector) ignores(e *check.Expr, vars []*check.Var) (ignored bool) {
	in.left--
	if !e.Reads(vars...) || in.left < 0 {
		return in.left >= 0
	}
	switch {
	case e.Op == check.If && !e.Args[0].Reads(vars...) || e.Op == check.Let && !e.Args[1].Reads(vars...) && !e.Args[0].Reads(vars...):
		b := in.branch(e)
		return b == nil || in.ignores(b, vars)
	case e.Op == check.Call && e.Func.Body != nil:
		var params []*check.Var
		for i, a := range e.Args {
			if a.Reads(vars...) {
				if a.Op != check.Ref { // it might be undefined for some values
					return false
				}
				params = append(params, e.Func.Params[i])
			}
		}
		in.enter(e, func(a *check.Expr) bool { return !a.Reads(vars...) }, func() { ignored = in.ignores(e.Func.Body, params) })
	}
	return ignored
}
