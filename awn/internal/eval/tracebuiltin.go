package eval

import (
	"cmp"
	"slices"

	"awndb/awn/internal/check"
	"awndb/awn/internal/flow"
	"awndb/awn/value"
)

// A flowRule returns the flow of a built-in's result, given those of its arguments.
type flowRule func(result value.Value, args []*flow.Flow) *flow.Flow

// anyArity stands in a key for that of a tuple, a list or a set.
const anyArity = -1

func arityOf(e *check.Expr) int {
	if e.Is("tuple") || e.Is("list") || e.Is("set") {
		return anyArity
	}
	return len(e.Args)
}

// flowRules has the built-ins through which values flow. The others only test, count or search their arguments.
var flowRules = map[check.Key]flowRule{
	{Name: "tuple", Arity: anyArity}: ofElements,
	{Name: "list", Arity: anyArity}:  ofElements,
	{Name: "set", Arity: anyArity}:   ofMembers,

	{Name: "+", Arity: 2}:      ofOperands,
	{Name: "-", Arity: 2}:      ofOperands,
	{Name: "*", Arity: 2}:      ofOperands,
	{Name: "/", Arity: 2}:      ofOperands,
	{Name: "%", Arity: 2}:      ofOperands,
	{Name: "negate", Arity: 1}: ofOperands,
	{Name: "index", Arity: 1}:  ofOperands,
	{Name: "sum", Arity: 1}:    ofSummands,
	{Name: "min", Arity: 2}:    ofEqualOperand,
	{Name: "max", Arity: 2}:    ofEqualOperand,

	{Name: ":", Arity: 2}:      ofFirstAndRest,
	{Name: "++", Arity: 2}:     ofLists,
	{Name: "concat", Arity: 2}: ofLists,
	{Name: "append", Arity: 2}: ofListAndLast,
	{Name: "head", Arity: 1}:   ofHead,
	{Name: "tail", Arity: 1}:   ofTail,

	{Name: "elems", Arity: 1}: ofPartsOfAll,
	{Name: "∪", Arity: 2}:     ofPartsOfAll,
	{Name: "union", Arity: 2}: ofPartsOfAll,
	{Name: "∩", Arity: 2}:     ofPartsOfAll,
	{Name: `\`, Arity: 2}:     ofPartsOfFirst,
	{Name: "min", Arity: 1}:   ofMember,
	{Name: "max", Arity: 1}:   ofMember,
	{Name: "apply", Arity: 2}: ofLookup,
	{Name: "store", Arity: 3}: ofStore,
}

func ofElements(v value.Value, args []*flow.Flow) *flow.Flow { return flow.Build(v, args...) }
func ofMembers(v value.Value, args []*flow.Flow) *flow.Flow  { return flow.Set(v, args...) }
func ofOperands(v value.Value, args []*flow.Flow) *flow.Flow { return flow.Compute(v, args...) }
func ofSummands(v value.Value, args []*flow.Flow) *flow.Flow {
	return flow.Compute(v, args[0].Parts()...)
}

func ofEqualOperand(v value.Value, args []*flow.Flow) *flow.Flow {
	equal := slices.DeleteFunc(args, func(arg *flow.Flow) bool { return !value.Equal(arg.Value, v) })
	return cmp.Or(flow.OneOf(equal...), flow.New(v))
}

func ofFirstAndRest(v value.Value, args []*flow.Flow) *flow.Flow {
	return flow.Build(v, slices.Concat(args[:1], args[1].Parts())...)
}

func ofLists(v value.Value, args []*flow.Flow) *flow.Flow { return flow.Build(v, partsOfAll(args)...) }

func ofListAndLast(v value.Value, args []*flow.Flow) *flow.Flow {
	return flow.Build(v, slices.Concat(args[0].Parts(), args[1:])...)
}

func ofHead(_ value.Value, args []*flow.Flow) *flow.Flow { return args[0].Parts()[0] }
func ofTail(v value.Value, args []*flow.Flow) *flow.Flow {
	return flow.Build(v, args[0].Parts()[1:]...)
}

func ofPartsOfAll(v value.Value, args []*flow.Flow) *flow.Flow {
	return flow.Set(v, partsOfAll(args)...)
}
func ofPartsOfFirst(v value.Value, args []*flow.Flow) *flow.Flow {
	return flow.Set(v, args[0].Parts()...)
}
func ofMember(v value.Value, args []*flow.Flow) *flow.Flow { return args[0].Member(v) }

func ofLookup(v value.Value, args []*flow.Flow) *flow.Flow {
	function, key := args[0], args[1]
	return function.Member(value.Tuple(key.Value, v)).Parts()[1]
}

// ofStore has the new pair replace the old, even where the two are equal.
func ofStore(v value.Value, args []*flow.Flow) *flow.Flow {
	function, key, stored := args[0], args[1], args[2]
	pair := flow.Build(value.Tuple(key.Value, stored.Value), key, stored)
	others := slices.DeleteFunc(slices.Clone(function.Parts()), func(old *flow.Flow) bool { return value.Equal(old.Value, pair.Value) })
	return flow.Set(v, append(others, pair)...)
}

func partsOfAll(flows []*flow.Flow) (parts []*flow.Flow) {
	for _, f := range flows {
		parts = append(parts, f.Parts()...)
	}
	return parts
}
