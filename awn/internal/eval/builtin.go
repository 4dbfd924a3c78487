package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/lazy"
	"awndb/awn/value"
)

type args = []value.Value

// A builtin is applied only to defined arguments.
type builtin struct {
	name  string
	arity int
	typ   string
	apply func(*Env, args) value.Value // nil for a relation
	traits
}

type traits uint8

const (
	observes traits = 1 << iota // see check.Builtin
	walks                       // its work grows with all its arguments, not just the smallest
	costly                      // it is worth a memo

	plain traits = 0
)

func binary(op func(a, b value.Value) value.Value) func(*Env, args) value.Value {
	return func(_ *Env, a args) value.Value { return op(a[0], a[1]) }
}

func always(v value.Value) func(*Env, args) value.Value {
	return func(*Env, args) value.Value { return v }
}

func timing(name string) builtin {
	return builtin{name, 0, "Int", func(env *Env, _ args) value.Value { return value.Int(env.Timing[name]) }, plain}
}

func unary(op func(value.Value) value.Value) func(*Env, args) value.Value {
	return func(_ *Env, a args) value.Value { return op(a[0]) }
}

func sum(set value.Value) value.Value {
	total := value.Int(0)
	for x := range set.All() {
		total = value.Add(total, x)
	}
	return total
}

func concat(env *Env, a args) value.Value {
	const slotSize = 16
	env.makeRoom(len(a[0].Elems())+len(a[1].Elems()), slotSize)
	return a[0].Concat(a[1])
}

func least(a, b value.Value) value.Value    { return slices.MinFunc(args{a, b}, value.Compare) }
func greatest(a, b value.Value) value.Value { return slices.MaxFunc(args{a, b}, value.Compare) }

const (
	relation   = "a x a -> Bool"
	arithmetic = "Int x Int -> Int"
	onSets     = "Pow(a) x Pow(a) -> Pow(a)"
)

var builtins = []builtin{
	{"=", 2, relation, nil, plain}, {"!=", 2, relation, nil, plain},
	{"<", 2, relation, nil, plain}, {"<=", 2, relation, nil, plain},
	{">", 2, relation, nil, plain}, {">=", 2, relation, nil, plain},
	{"∈", 2, "a x Pow(a) -> Bool", nil, plain}, {"∉", 2, "a x Pow(a) -> Bool", nil, plain},
	{"isElem", 2, "a x Pow(a) -> Bool", nil, plain},
	{"<->", 2, "Bool x Bool -> Bool", nil, plain},

	{"+", 2, arithmetic, binary(value.Add), plain}, {"-", 2, arithmetic, binary(value.Sub), plain},
	{"*", 2, arithmetic, binary(value.Mul), plain}, {"/", 2, arithmetic, binary(value.Div), plain},
	{"%", 2, arithmetic, binary(value.Mod), plain},
	{"negate", 1, "Int -> Int", func(_ *Env, a args) value.Value { return value.Sub(value.Int(0), a[0]) }, plain},
	{"infinity", 0, "Int", always(value.Inf), plain},
	{"min", 2, "a x a -> a", binary(least), plain}, {"max", 2, "a x a -> a", binary(greatest), plain},

	{"emptyList", 0, "[a]", always(value.List()), plain},
	{":", 2, "a x [a] -> [a]", func(_ *Env, a args) value.Value { return value.List(a[0]).Concat(a[1]) }, walks},
	{"++", 2, "[a] x [a] -> [a]", concat, walks}, {"concat", 2, "[a] x [a] -> [a]", concat, walks},
	{"append", 2, "[a] x a -> [a]", func(_ *Env, a args) value.Value { return a[0].Concat(value.List(a[1])) }, walks},
	{"length", 1, "[a] -> Int", func(_ *Env, a args) value.Value { return value.Int(int64(len(a[0].Elems()))) }, plain},
	{"elems", 1, "[a] -> Pow(a)", func(_ *Env, a args) value.Value { return value.Set(slices.Clone(a[0].Elems())...) }, plain},
	{"head", 1, "[a] -> a", func(_ *Env, a args) (head value.Value) {
		if elems := a[0].Elems(); len(elems) > 0 {
			head = elems[0]
		}
		return head
	}, plain},
	{"tail", 1, "[a] -> [a]", unary(value.Value.Tail), plain},

	{"emptySet", 0, "Pow(a)", always(value.Empty), plain},
	{"∪", 2, onSets, binary(value.Value.Union), costly}, {"union", 2, onSets, binary(value.Value.Union), plain},
	{"∩", 2, onSets, binary(value.Value.Intersect), plain}, {`\`, 2, onSets, binary(value.Value.Minus), plain},
	{"⊆", 2, "Pow(a) x Pow(a) -> Bool", nil, plain},
	{"card", 1, "Pow(a) -> Int", func(_ *Env, a args) value.Value { return value.Int(int64(a[0].Len())) }, plain},
	{"min", 1, "Pow(a) -> a", unary(value.Value.Min), plain}, {"max", 1, "Pow(a) -> a", unary(value.Value.Max), plain},
	{"sum", 1, "Pow(Int) -> Int", unary(sum), plain},
	{"..", 2, "Int x Int -> Pow(Int)", func(env *Env, a args) value.Value {
		start, e := len(env.heap), env.at
		for n := range lazy.Interval(a[0], a[1]).All() {
			env.gather(e, n)
		}
		return env.gathered(e, start)
	}, plain},
	{"apply", 2, "(a +-> b) x a -> b", binary(value.Value.Lookup), plain},
	{"store", 3, "(a +-> b) x a x b -> (a +-> b)", func(_ *Env, a args) value.Value { return a[0].Store(a[1], a[2]) }, plain},
	{"row has", 2, "a x b -> Bool", func(_ *Env, a args) value.Value { return value.Bool(a[0].Contains(a[1])) }, walks},

	{"subsets", 1, "Pow(a) -> Pow(Pow(a))", func(_ *Env, a args) value.Value { return lazy.Subsets(a[0]) }, plain},
	{"covers", 4, "Pow(a) x Pow(b) x Pow(b x Int x a) x Pow(b x Int) -> Pow(Pow(a))",
		func(_ *Env, a args) value.Value { return lazy.Covers(a[0], a[1], a[2], a[3]) }, walks | costly},
	{"shortestRoutes", 2, "IP x Pow(IP x IP x Int) -> Pow(Pow(IP x IP x Int))",
		func(env *Env, a args) value.Value { return lazy.Routes(env.Addrs, a[0], a[1], env.earlier) }, walks | costly},

	timing("LB"), timing("DB"), timing("LG"), timing("DG"), timing("LU"), timing("DU"),
	{"nodes", 0, "Pow(IP)", func(env *Env, _ args) value.Value { return env.Nodes }, plain},
	{"self", 0, "IP", func(env *Env, _ args) value.Value { return env.Self }, plain},
	{"index", 1, "IP -> Int", func(_ *Env, a args) value.Value { return value.Int(int64(a[0].Index())) }, plain},
	{"time", 0, "Int", func(env *Env, _ args) value.Value { return value.Int(int64(env.Observer.Time())) }, observes},
	{"range", 1, "IP -> Pow(IP)", func(env *Env, a args) value.Value { return env.Observer.Range(a[0].Index()) }, observes},
	{"metric", 2, "IP x IP -> Int", func(env *Env, a args) value.Value {
		return value.Int(env.Observer.Metric(a[0].Index(), a[1].Index()))
	}, observes},
}

// Builtins returns the types of the built-in operators and functions.
func Builtins() map[check.Key]check.Builtin {
	all := map[check.Key]check.Builtin{}
	for _, b := range builtins {
		all[check.Key{Name: b.name, Arity: b.arity}] = check.Builtin{Type: b.typ, Observes: b.traits&observes != 0}
	}
	return all
}

// Hosted prefixes the name of a Prim that asks the Observer for a property.
const Hosted = "property "

func (c *Compiler) builtin(e *check.Expr) code {
	switch e.Name {
	case "tuple":
		return c.build(e, value.Tuple)
	case "list":
		return c.build(e, value.List)
	case "set":
		return c.build(e, value.Set)
	case "<->":
		left, right := c.test(e.Args[0]), c.test(e.Args[1])
		return truth(func(env *Env) bool { return left(env) == right(env) })
	}
	if t := c.relation(e); t != nil {
		return truth(t)
	}
	i := slices.IndexFunc(builtins, func(b builtin) bool { return b.name == e.Name && b.arity == len(e.Args) })
	if i < 0 {
		return truth(func(env *Env) bool { return env.Observer.Property(e.Name[len(Hosted):]) })
	}
	b := builtins[i]
	operands := operands(e.Args, c.value)
	memo := -1
	if b.traits&costly != 0 {
		memo = c.memo()
	}
	return func(env *Env) (result value.Value) {
		stack := env.stack
		a := env.push(len(operands))
		smallest := value.MaxWeight
		total := 0
		for i := range operands {
			a[i] = operands[i].get(env)
			if !a[i].Defined() {
				env.stack = stack
				return value.Value{}
			}
			smallest, total = min(smallest, a[i].Weight()), total+a[i].Weight()
		}
		env.stack = stack // no built-in evaluates anything
		env.earlier = value.Value{}
		if memo >= 0 {
			env.earlier = env.Memos[memo].result
			if env.Memos[memo].holds(a) {
				return env.earlier
			}
		}
		if b.traits&walks == 0 {
			total = min(total, smallest)
		}
		env.at = e
		env.spend(e, total)
		result = b.apply(env, a)
		if memo >= 0 {
			env.Memos[memo].keep(a, result)
		}
		return result
	}
}
