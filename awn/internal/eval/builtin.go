package eval

import (
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/lazy"
	"awndb/awn/value"
)

type args = []value.Value

// An operation works out a built-in. It is given only defined arguments.
type operation func(*Env, args) value.Value

// A builtin is an operator or a function that every model has.
type builtin struct {
	name  string
	arity int
	typ   string
	apply operation // nil for a relation; see formula.go
	traits
}

type traits uint8

const (
	observes traits = 1 << iota // see check.Builtin
	walks                       // its work grows with all its arguments, not just the smallest
	costly                      // it is worth a memo

	plain traits = 0
)

func (t traits) has(trait traits) bool { return t&trait != 0 }

// Types that several built-ins have.
const (
	relation   = "a x a -> Bool"
	arithmetic = "Int x Int -> Int"
	onSets     = "Pow(a) x Pow(a) -> Pow(a)"
)

var builtins = []builtin{
	// Relations.
	{"=", 2, relation, nil, plain},
	{"!=", 2, relation, nil, plain},
	{"<", 2, relation, nil, plain},
	{"<=", 2, relation, nil, plain},
	{">", 2, relation, nil, plain},
	{">=", 2, relation, nil, plain},
	{"∈", 2, "a x Pow(a) -> Bool", nil, plain},
	{"∉", 2, "a x Pow(a) -> Bool", nil, plain},
	{"isElem", 2, "a x Pow(a) -> Bool", nil, plain},
	{"<->", 2, "Bool x Bool -> Bool", nil, plain},

	// Numbers.
	{"+", 2, arithmetic, binary(value.Add), plain},
	{"-", 2, arithmetic, binary(value.Sub), plain},
	{"*", 2, arithmetic, binary(value.Mul), plain},
	{"/", 2, arithmetic, binary(value.Div), plain},
	{"%", 2, arithmetic, binary(value.Mod), plain},
	{"negate", 1, "Int -> Int", negate, plain},
	{"infinity", 0, "Int", always(value.Inf), plain},
	{"min", 2, "a x a -> a", binary(least), plain},
	{"max", 2, "a x a -> a", binary(greatest), plain},

	// Lists.
	{"emptyList", 0, "[a]", always(value.List()), plain},
	{":", 2, "a x [a] -> [a]", addFirst, walks},
	{"++", 2, "[a] x [a] -> [a]", concat, walks},
	{"concat", 2, "[a] x [a] -> [a]", concat, walks},
	{"append", 2, "[a] x a -> [a]", addLast, walks},
	{"length", 1, "[a] -> Int", listLength, plain},
	{"elems", 1, "[a] -> Pow(a)", listElems, plain},
	{"head", 1, "[a] -> a", listHead, plain},
	{"tail", 1, "[a] -> [a]", unary(value.Value.Tail), plain},

	// Sets, and functions as sets of pairs.
	{"emptySet", 0, "Pow(a)", always(value.Empty), plain},
	{"∪", 2, onSets, binary(value.Value.Union), costly},
	{"union", 2, onSets, binary(value.Value.Union), plain},
	{"∩", 2, onSets, binary(value.Value.Intersect), plain},
	{`\`, 2, onSets, binary(value.Value.Minus), plain},
	{"⊆", 2, "Pow(a) x Pow(a) -> Bool", nil, plain},
	{"card", 1, "Pow(a) -> Int", card, plain},
	{"min", 1, "Pow(a) -> a", unary(value.Value.Min), plain},
	{"max", 1, "Pow(a) -> a", unary(value.Value.Max), plain},
	{"sum", 1, "Pow(Int) -> Int", unary(sum), plain},
	{"..", 2, "Int x Int -> Pow(Int)", between, plain},
	{"apply", 2, "(a +-> b) x a -> b", binary(value.Value.Lookup), plain},
	{"store", 3, "(a +-> b) x a x b -> (a +-> b)", store, plain},
	{"row has", 2, "a x b -> Bool", rowHas, walks},

	// Sets that are too large to build.
	{"subsets", 1, "Pow(a) -> Pow(Pow(a))", unary(lazy.Subsets), plain},
	{"covers", 4, "Pow(a) x Pow(b) x Pow(b x Int x a) x Pow(b x Int) -> Pow(Pow(a))", covers, walks | costly},
	{"shortestRoutes", 2, "IP x Pow(IP x IP x Int) -> Pow(Pow(IP x IP x Int))", shortestRoutes, walks | costly},

	// The network.
	timing("LB"),
	timing("DB"),
	timing("LG"),
	timing("DG"),
	timing("LU"),
	timing("DU"),
	{"nodes", 0, "Pow(IP)", allNodes, plain},
	{"self", 0, "IP", ownAddress, plain},
	{"index", 1, "IP -> Int", addressIndex, plain},
	{"time", 0, "Int", observeTime, observes},
	{"range", 1, "IP -> Pow(IP)", observeRange, observes},
	{"metric", 2, "IP x IP -> Int", observeMetric, observes},
}

// Builtins returns the types of the built-in operators and functions.
func Builtins() map[check.Key]check.Builtin {
	all := map[check.Key]check.Builtin{}
	for _, b := range builtins {
		key := check.Key{Name: b.name, Arity: b.arity}
		all[key] = check.Builtin{Type: b.typ, Observes: b.has(observes)}
	}
	return all
}

func always(v value.Value) operation {
	return func(*Env, args) value.Value { return v }
}

func unary(op func(value.Value) value.Value) operation {
	return func(_ *Env, a args) value.Value { return op(a[0]) }
}

func binary(op func(a, b value.Value) value.Value) operation {
	return func(_ *Env, a args) value.Value { return op(a[0], a[1]) }
}

// timing returns the built-in for the entry of World.Timing with that name.
func timing(name string) builtin {
	read := func(env *Env, _ args) value.Value { return value.Int(env.Timing[name]) }
	return builtin{name, 0, "Int", read, plain}
}

func negate(_ *Env, a args) value.Value { return value.Sub(value.Int(0), a[0]) }

func least(a, b value.Value) value.Value    { return slices.MinFunc(args{a, b}, value.Compare) }
func greatest(a, b value.Value) value.Value { return slices.MaxFunc(args{a, b}, value.Compare) }

func addFirst(_ *Env, a args) value.Value { return value.List(a[0]).Concat(a[1]) }
func addLast(_ *Env, a args) value.Value  { return a[0].Concat(value.List(a[1])) }

func concat(env *Env, a args) value.Value {
	const slotSize = 16 // bytes
	left, right := a[0], a[1]
	env.makeRoom(len(left.Elems())+len(right.Elems()), slotSize)
	return left.Concat(right)
}

func listLength(_ *Env, a args) value.Value { return value.Int(int64(len(a[0].Elems()))) }

func listElems(_ *Env, a args) value.Value {
	elems := slices.Clone(a[0].Elems()) // Set reorders them
	return value.Set(elems...)
}

func listHead(_ *Env, a args) value.Value {
	elems := a[0].Elems()
	if len(elems) == 0 {
		return value.Value{}
	}
	return elems[0]
}

func card(_ *Env, a args) value.Value { return value.Int(int64(a[0].Len())) }

func sum(set value.Value) value.Value {
	total := value.Int(0)
	for x := range set.All() {
		total = value.Add(total, x)
	}
	return total
}

// between builds the set of the integers from one to another.
func between(env *Env, a args) value.Value {
	at := env.at
	start := len(env.heap)
	for n := range lazy.Interval(a[0], a[1]).All() {
		env.gather(at, n)
	}
	return env.gathered(at, start)
}

func store(_ *Env, a args) value.Value  { return a[0].Store(a[1], a[2]) }
func rowHas(_ *Env, a args) value.Value { return value.Bool(a[0].Contains(a[1])) }

func covers(_ *Env, a args) value.Value { return lazy.Covers(a[0], a[1], a[2], a[3]) }

func shortestRoutes(env *Env, a args) value.Value {
	return lazy.Routes(env.Addrs, a[0], a[1], env.earlier)
}

func allNodes(env *Env, _ args) value.Value   { return env.Nodes }
func ownAddress(env *Env, _ args) value.Value { return env.Self }
func addressIndex(_ *Env, a args) value.Value { return value.Int(int64(a[0].Index())) }

func observeTime(env *Env, _ args) value.Value  { return value.Int(int64(env.Observer.Time())) }
func observeRange(env *Env, a args) value.Value { return env.Observer.Range(a[0].Index()) }

func observeMetric(env *Env, a args) value.Value {
	from, to := a[0].Index(), a[1].Index()
	return value.Int(env.Observer.Metric(from, to))
}
