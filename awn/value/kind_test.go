package value_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"awndb/awn/value"
)

type noFamily struct{}

func (noFamily) Has(value.Value) bool          { return false }
func (noFamily) All(func(value.Value) bool)    {}
func (noFamily) Random(*rand.Rand) value.Value { return value.Value{} }
func (noFamily) Lacks(value.Value) string      { return "" }
func (noFamily) Weight() int                   { return 1 }

// panicOf returns the words of the panic that do ends in, or "".
func panicOf(do func()) (words string) {
	defer func() {
		if r := recover(); r != nil {
			words = fmt.Sprint(r)
		}
	}()
	do()
	return ""
}

func TestMethodsPanicOnTheWrongKind(t *testing.T) {
	one := value.Int(1)
	pair := value.Tuple(one, one)
	kinds := map[string]value.Value{
		"undefined": {}, "integer": one, "boolean": value.True, "address": value.Addr(0, "A"), "text": value.Text("a"),
		"tuple": pair, "list": value.List(one), "data": value.Data(&value.Tag{Name: "c"}, one),
		"set": value.Set(pair), "lazy set": value.Lazy(noFamily{}),
	}
	const records, sets, numbers = "tuple,list,data", "undefined,set", "undefined,integer"
	for _, method := range []struct {
		name, takes string
		call        func(value.Value)
	}{
		{"Int", "integer", func(v value.Value) { v.Int() }},
		{"IsTrue", "undefined,boolean", func(v value.Value) { v.IsTrue() }},
		{"Index", "address", func(v value.Value) { v.Index() }},
		{"Name", "address,text", func(v value.Value) { v.Name() }},
		{"Elems", records, func(v value.Value) { v.Elems() }},
		{"Tag", records, func(v value.Value) { v.Tag() }},
		{"With", records, func(v value.Value) { v.With(nil) }},
		{"Tail", "list", func(v value.Value) { v.Tail() }},
		{"Concat", "list", func(v value.Value) { value.List().Concat(v) }},
		{"Family", "lazy set", func(v value.Value) { v.Family() }},
		{"Has", sets + ",lazy set", func(v value.Value) { v.Has(pair) }},
		{"All", sets + ",lazy set", func(v value.Value) { v.All() }},
		{"Random", sets + ",lazy set", func(v value.Value) { v.Random(rand.New(rand.NewPCG(1, 2))) }},
		{"Len", sets, func(v value.Value) { v.Len() }},
		{"Min", sets, func(v value.Value) { v.Min() }},
		{"Max", sets, func(v value.Value) { v.Max() }},
		{"Members", sets, func(v value.Value) { v.Members() }},
		{"Lookup", sets, func(v value.Value) { v.Lookup(one) }},
		{"Store", sets, func(v value.Value) { v.Store(one, one) }},
		{"Union", sets, func(v value.Value) { value.Empty.Union(v) }},
		{"Intersect", sets, func(v value.Value) { v.Intersect(value.Empty) }},
		{"Minus", sets, func(v value.Value) { value.Empty.Minus(v) }},
		{"Diff", sets, func(v value.Value) { value.Empty.Diff(v) }},
		{"Add", numbers, func(v value.Value) { value.Add(one, v) }},
		{"Sub", numbers, func(v value.Value) { value.Sub(v, one) }},
		{"Mul", numbers, func(v value.Value) { value.Mul(v, one) }},
		{"Div", numbers, func(v value.Value) { value.Div(one, v) }},
		{"Mod", numbers, func(v value.Value) { value.Mod(v, one) }},
	} {
		for kind, v := range kinds {
			words := panicOf(func() { method.call(v) })
			if slices.Contains(strings.Split(method.takes, ","), kind) {
				if words != "" {
					t.Errorf("%s of %s panics: %s", method.name, kind, words)
				}
			} else if !strings.HasSuffix(words, "of kind "+kind) {
				t.Errorf("%s of %s panics with %q, want the kind", method.name, kind, words)
			}
		}
	}
}

func TestLimitsOfAValue(t *testing.T) {
	nested := func(depth int, wrap func(...value.Value) value.Value) (v value.Value) {
		v = value.Int(0)
		for range depth {
			v = wrap(v)
		}
		return v
	}
	wraps := map[string]func(...value.Value) value.Value{"tuple": value.Tuple, "list": value.List, "set": value.Set}
	for name, wrap := range wraps {
		if words := panicOf(func() { nested(value.MaxDepth, wrap) }); words != "" {
			t.Errorf("a %s at the limit: %s", name, words)
		}
		if words := panicOf(func() { nested(value.MaxDepth+1, wrap) }); words != value.ErrTooDeep.Error() {
			t.Errorf("a %s past the limit: %q", name, words)
		}
	}

	heavy := value.Int(0) // of weight 2^k - 1
	for heavy.Weight() < value.MaxWeight-1 {
		heavy = value.Tuple(heavy, heavy)
	}
	if got := value.List(heavy).Weight(); got != value.MaxWeight {
		t.Errorf("the heaviest value weighs %d", got)
	}
	if words := panicOf(func() { value.List(heavy, value.True) }); !strings.Contains(words, "8,388,608 parts") {
		t.Errorf("one part more: %q", words)
	}
}

// A value that has lost its deepest part may be nested again.
func TestDepthFollowsWhatIsLeft(t *testing.T) {
	deep := value.List()
	for range value.MaxDepth - 1 {
		deep = value.List(deep)
	}
	var flat []value.Value
	for n := range 40 {
		flat = append(flat, value.List(value.Int(int64(n))))
	}
	list := value.List(deep).Concat(value.List(flat...))
	set := value.Set(flat...).Union(value.Set(deep))
	for _, v := range []value.Value{list, set, value.List(flat[0]).Concat(list).Tail()} {
		if panicOf(func() { value.List(v) }) == "" {
			t.Errorf("%s can be nested", v.Brief(20))
		}
	}
	for _, v := range []value.Value{list.Tail(), set.Minus(value.Set(deep))} {
		if words := panicOf(func() { value.List(v) }); words != "" {
			t.Errorf("%s: %s", v.Brief(20), words)
		}
	}
}
