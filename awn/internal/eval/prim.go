package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/value"
)

// Hosted prefixes the name of a Prim that asks the Observer for a property.
const Hosted = "property "

// prim compiles a tuple, a list, a set, the use of a built-in, or a hosted property.
func (c *Compiler) prim(e *check.Expr) code {
	switch e.Name {
	case "tuple":
		return c.build(e, value.Tuple)
	case "list":
		return c.build(e, value.List)
	case "set":
		return c.build(e, value.Set)
	case "<->":
		left := c.test(e.Args[0])
		right := c.test(e.Args[1])
		return truth(func(env *Env) bool { return left(env) == right(env) })
	}
	if t := c.relation(e); t != nil {
		return truth(t)
	}
	i := slices.IndexFunc(builtins, func(b builtin) bool { return b.name == e.Name && b.arity == len(e.Args) })
	if i >= 0 {
		return c.builtin(e, builtins[i])
	}
	return truth(func(env *Env) bool { return env.Observer.Property(e.Name[len(Hosted):]) })
}

// builtin compiles e, which applies b. An undefined argument makes it undefined.
func (c *Compiler) builtin(e *check.Expr, b builtin) code {
	if b.name == "∪" && e.Args[0].Op == check.Collect {
		left, k := c.collection(e.Args[0])
		right := c.value(e.Args[1])
		if k != nil && k.filters && k.key != nil {
			return k.replacing(e, right)
		}
		return c.applying(e, b, []operand{{code: left}, {code: right}})
	}
	return c.applying(e, b, operands(e.Args, c.value))
}

func (c *Compiler) applying(e *check.Expr, b builtin, operands []operand) code {
	memo := noMemo
	if b.has(costly) {
		memo = c.memo(len(operands))
	}
	return func(env *Env) value.Value {
		stack := env.stack
		a := env.push(len(operands))
		lightest := value.MaxWeight
		totalWeight := 0
		for i := range operands {
			a[i] = operands[i].get(env)
			if !a[i].Defined() {
				env.stack = stack
				return value.Value{}
			}
			weight := a[i].Weight()
			lightest = min(lightest, weight)
			totalWeight += weight
		}
		env.stack = stack // no built-in evaluates anything, so nothing will overwrite a

		env.earlier = value.Value{}
		if memo != noMemo {
			env.earlier = env.Memos[memo].result
			if env.Memos[memo].holds(a) {
				return env.earlier
			}
		}

		work := totalWeight
		if !b.has(walks) {
			work = min(lightest, totalWeight) // which is 0 if there are no arguments
		}
		env.at = e
		env.spend(e, work)
		result := b.apply(env, a)
		if memo != noMemo {
			env.Memos[memo].keep(a, result)
		}
		return result
	}
}
