package eval

import (
	"awndb/awn/internal/check"
	"awndb/awn/types"
	"awndb/awn/value"
)

// An operand is compiled code that spares the call where it only reads a variable.
type operand struct {
	local int // the slot, if code is nil
	code  code
}

func (o *operand) get(env *Env) value.Value {
	if o.code == nil {
		return env.frame[o.local]
	}
	return o.code(env)
}

// operands compiles a list of expressions, with compile for all but plain local variables.
func operands(list []*check.Expr, compile func(*check.Expr) code) []operand {
	out := make([]operand, len(list))
	for i, e := range list {
		local := e.Op == check.Ref && !e.Var.Global
		if local && !maybeLazy(e) {
			out[i].local = e.Var.Slot
		} else {
			out[i].code = compile(e)
		}
	}
	return out
}

// maybeLazy reports whether e has the type of the lazy built-ins, a set of sets,
// or one that a query could still make so.
func maybeLazy(e *check.Expr) bool {
	if !e.Type.Is(types.Set) {
		return e.Type.Is(types.Unknown)
	}
	member := e.Type.Elem()
	return member.Is(types.Set) || member.Is(types.Unknown)
}

// value compiles e for a place that needs the members of a lazy set built.
func (c *Compiler) value(e *check.Expr) code {
	run := c.lazy(e)
	if !maybeLazy(e) {
		return run
	}
	return func(env *Env) value.Value {
		v := run(env)
		if v.Kind() != value.LazyKind {
			return v
		}
		start := len(env.heap)
		for member := range v.All() {
			env.spend(e, v.Weight())
			env.gather(e, member)
		}
		return env.gathered(e, start)
	}
}

// lazy compiles e for a place that can take a lazy set.
func (c *Compiler) lazy(e *check.Expr) code {
	c.charge(e, 1)
	if c.exhausted() {
		return constant(value.Value{})
	}
	if c.recorder != nil && isPartial(e) {
		return c.recorded(e)
	}
	return c.operation(e)
}

// operation compiles e by its kind.
func (c *Compiler) operation(e *check.Expr) code {
	switch e.Op {
	case check.Const:
		return constant(e.Value)
	case check.Quoted:
		if e.Type.Is(types.Addr) {
			return func(env *Env) value.Value { return env.Named(e.Name) }
		}
		return constant(value.Text(e.Name))
	case check.Ref:
		return variable(e.Var)
	case check.Call:
		return c.call(e)
	case check.Prim:
		return c.prim(e)
	case check.Field:
		return c.field(e)
	case check.Update:
		return c.update(e)
	case check.If:
		return c.conditional(e)
	case check.Let:
		return c.let(e)
	case check.Collect:
		return c.collect(e)
	case check.Observe:
		return c.observe(e)
	}
	return truth(c.test(e))
}

func constant(v value.Value) code { return func(*Env) value.Value { return v } }

// truth turns a formula into an expression.
func truth(t test) code { return func(env *Env) value.Value { return value.Bool(t(env)) } }

func variable(v *check.Var) code {
	slot := v.Slot
	if v.Global {
		return func(env *Env) value.Value { return env.Vars[slot] }
	}
	return func(env *Env) value.Value { return env.frame[slot] }
}

func (c *Compiler) conditional(e *check.Expr) code {
	cond := c.test(e.Args[0])
	then := c.lazy(e.Args[1])
	otherwise := c.lazy(e.Args[2])
	return func(env *Env) value.Value {
		if cond(env) {
			return then(env)
		}
		return otherwise(env)
	}
}

// observe compiles a look at a variable of some node.
func (c *Compiler) observe(e *check.Expr) code {
	node := c.value(e.Args[0])
	return func(env *Env) value.Value {
		addr := node(env)
		if !addr.Defined() {
			return value.Value{}
		}
		return env.Observer.Var(addr.Index(), e.Var.Slot)
	}
}

// place returns where among its elements v has a field, given the field's check.Expr.Index.
// It returns -1 if v is undefined, or of a constructor that lacks the field.
func place(v value.Value, index []int) int {
	switch v.Kind() {
	case value.TupleKind:
		return index[0]
	case value.DataKind:
		return index[v.Tag().Rank]
	}
	return -1
}

// field compiles the selection of a field.
func (c *Compiler) field(e *check.Expr) code {
	of := operands(e.Args, c.value)[0]
	index := e.Index
	if of.code == nil && e.Args[0].Type.Is(types.Tuple) { // the commonest case by far
		return func(env *Env) value.Value {
			row := env.frame[of.local]
			if !row.Defined() {
				return row
			}
			return row.Elems()[index[0]]
		}
	}
	return func(env *Env) value.Value {
		v := of.get(env)
		if i := place(v, index); i >= 0 {
			return v.Elems()[i]
		}
		return value.Value{}
	}
}

// update compiles the copy of a value that has another value in one field.
func (c *Compiler) update(e *check.Expr) code {
	args := operands(e.Args, c.value)
	return func(env *Env) value.Value {
		v := args[0].get(env)
		x := args[1].get(env)
		i := place(v, e.Index)
		if i < 0 {
			return value.Value{}
		}
		if v.Elems()[i] == x {
			return v
		}
		stack := env.stack
		elems := env.push(len(v.Elems()))
		copy(elems, v.Elems())
		elems[i] = x
		env.stack = stack // With copies the elements before anything can overwrite them
		env.at = e
		return v.With(elems)
	}
}

// build compiles a tuple, list, set or constructor.
func (c *Compiler) build(e *check.Expr, of func(...value.Value) value.Value) code {
	if len(e.Args) == 0 {
		return constant(of())
	}
	args := operands(e.Args, c.value)
	return func(env *Env) value.Value {
		stack := env.stack
		elems := env.push(len(args))
		for i := range args {
			elems[i] = args[i].get(env)
		}
		env.stack = stack // the elements are copied before anything can overwrite them
		env.at = e
		env.spend(e, len(elems))
		return of(elems...)
	}
}

// let compiles the match of a value with a pattern, and what follows if that succeeds or fails.
func (c *Compiler) let(e *check.Expr) code {
	pattern := e.Args[0]
	compile := c.value
	if pattern.Op == check.Ref { // a variable can hold a lazy set as it is
		compile = c.lazy
	}
	val := compile(e.Args[1])
	body := c.lazy(e.Args[2])
	match, _ := c.pattern(pattern, e.Binds)
	otherwise := constant(value.Value{})
	if len(e.Args) > 3 {
		otherwise = c.lazy(e.Args[3])
	}
	return func(env *Env) value.Value {
		v := val(env)
		if !v.Defined() {
			return otherwise(env)
		}
		if !match(env, v) {
			return otherwise(env)
		}
		return body(env)
	}
}
