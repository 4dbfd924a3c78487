package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/source"
	"awndb/awn/value"
)

type (
	code func(*Env) value.Value // a compiled expression
	test func(*Env) bool        // a compiled formula, or a plan for solving one
)

// A Program holds the compiled functions of a model.
type Program struct {
	checked *check.Program
	funcs   []*function // by slot
	memos   []int       // the number of inputs of each
}

type function struct {
	*check.Func
	body  code // nil if it is only declared
	frame int  // the slots for its parameters and other local variables
	memo  int  // noMemo if it is cheaper to evaluate than to remember
}

// A Compiler compiles expressions of one program.
type Compiler struct {
	*Program
	Errs source.Errors

	remembers bool                 // it may hand out memos
	recorder  *definednessRecorder // mostly nil
	work      int                  // so far; see charge
}

const maxCompiling = 2_000_000 // operations compiled and conjuncts considered

// charge counts work for compiling e, and reports an error at e if that is what passes
// the limit. A formula may be compiled more than once, so nested ones can multiply.
func (c *Compiler) charge(e *check.Expr, work int) {
	reported := c.exhausted()
	c.work += work
	if c.exhausted() && !reported {
		c.Errs.Addf(e.At, "this formula is too intricate: planning how to solve it passes the limit on work")
	}
}

// exhausted reports whether compiling has passed its limit. From then on, any code will do.
func (c *Compiler) exhausted() bool { return c.work > maxCompiling }

// effort is the work charged for going through expressions once, beside what their parts charge.
func effort(list ...*check.Expr) int {
	const operationsPerWork = 8
	size := 0
	for _, e := range list {
		size += e.Size
	}
	return 1 + size/operationsPerWork
}

// Compile compiles the functions of a model. The compiler that it returns is for
// the model's other expressions; it must be done before any Env is made.
func Compile(checked *check.Program) *Compiler {
	c := &Compiler{Program: &Program{checked: checked}, remembers: true}
	for _, f := range checked.Funcs { // all first, since a body may call any of them
		c.funcs = append(c.funcs, c.declare(f))
	}
	for _, fn := range c.funcs {
		if fn.Body != nil {
			c.remembers = fn.Role == check.Function
			fn.body = c.lazy(fn.Body)
		}
	}
	c.remembers = true
	return c
}

// declare returns all that a call needs to know of f, but for its compiled body.
func (c *Compiler) declare(f *check.Func) *function {
	fn := &function{Func: f, frame: len(f.Params), memo: noMemo}
	if f.Body == nil {
		return fn
	}
	fn.frame = max(fn.frame, f.Body.Frame)
	if f.Role == check.Function && loops(f.Body) {
		fn.memo = c.memo(len(f.Params))
	}
	return fn
}

// Compiler returns a compiler for expressions that may observe the network.
func (p *Program) Compiler() *Compiler { return &Compiler{Program: p} }

// loops reports whether e goes through the members of a set.
func loops(e *check.Expr) bool {
	for _, a := range e.Args {
		if loops(a) {
			return true
		}
	}
	return e.Op == check.Collect || e.Op == check.Exists
}

// An Expr is a compiled expression.
type Expr struct {
	*check.Expr
	run code
}

// Expr compiles e.
func (c *Compiler) Expr(e *check.Expr) Expr { return Expr{e, c.value(e)} }

// Eval returns the value of e, which may be undefined. The first local variables are given.
func (e Expr) Eval(env *Env, locals ...value.Value) value.Value {
	env.begin(e.Expr)
	copy(env.frame, locals)
	return e.run(env)
}

// Apply calls a function, constructor or constant.
func (p *Program) Apply(env *Env, f *check.Func, args ...value.Value) value.Value {
	call := &check.Expr{Op: check.Call, At: f.At, Type: f.Result, Func: f}
	for i, a := range args {
		arg := &check.Expr{Op: check.Const, Value: a, Type: f.Params[i].Type}
		call.Args = append(call.Args, arg)
	}
	return p.Compiler().Expr(call).Eval(env)
}
