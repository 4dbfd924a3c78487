package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// An invocation is a compiled call of a function or a constant.
type invocation struct {
	*check.Expr
	fn   *function
	args []operand
	work int
}

// call compiles a call. An undefined argument makes it undefined.
func (c *Compiler) call(e *check.Expr) code {
	if tag := e.Func.Tag; tag != nil {
		return c.build(e, func(args ...value.Value) value.Value { return value.Data(tag, args...) })
	}
	fn := c.funcs[e.Func.Slot]
	if c.recorder != nil && fn.Role == check.Property && fn.Body != nil {
		fn = c.property(fn)
	}
	call := &invocation{Expr: e, fn: fn, args: operands(e.Args, c.lazy)}
	if fn.Body != nil {
		call.work = fn.Body.Height + effort(fn.Body)
	}
	if fn.Role == check.Constant {
		return func(env *Env) value.Value {
			if given := env.Constants[fn.Slot]; given.Defined() { // it has been worked out
				return given
			}
			if byNode := env.PerNode[fn.Slot]; byNode != nil {
				return byNode[env.Self.Index()]
			}
			return call.eval(env)
		}
	}
	vars := variablesOnly(e.Args)
	if fn.memo == noMemo || vars == nil {
		return call.eval
	}
	return func(env *Env) value.Value { // the memo can be asked before there is a frame
		if memo := &env.Memos[fn.memo]; memo.holdsFor(env, vars) {
			return memo.result
		}
		return call.eval(env)
	}
}

// variablesOnly returns the variables that some expressions are, or nil if any is more than that.
func variablesOnly(list []*check.Expr) (vars []*check.Var) {
	for _, e := range list {
		if e.Op != check.Ref {
			return nil
		}
		vars = append(vars, e.Var)
	}
	return vars
}

func (call *invocation) eval(env *Env) value.Value {
	fn := call.fn
	if fn.body == nil {
		panic(call.At.Errorf("%s has no definition", fn.Name))
	}

	// The arguments become the first slots of the new frame.
	stack := env.stack
	frame := env.push(fn.frame)
	for i := range call.args {
		frame[i] = call.args[i].get(env)
		if !frame[i].Defined() {
			env.stack = stack
			return value.Value{}
		}
	}
	if fn.memo != noMemo && env.Memos[fn.memo].holds(frame) {
		env.stack = stack
		return env.Memos[fn.memo].result
	}

	caller := env.frame
	depth := env.depth
	env.depth += 1 + fn.Body.Height + fn.frame
	if env.depth > maxDepth {
		env.goDeeper(call.Expr)
	}
	mark := env.uninvested()
	env.spend(call.Expr, call.work)
	env.frame = frame
	result := fn.body(env)
	if fn.memo != noMemo {
		env.Memos[fn.memo].keep(frame, result)
		env.invest(mark)
	}

	env.frame = caller
	env.stack = stack
	env.depth = depth
	return result
}
