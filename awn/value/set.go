package value

import (
	"iter"
	"math/rand/v2"
	"slices"
)

// Empty is the empty set.
var Empty = Value{0, &(&node{header: newHeader(SetKind, 0, 1)}).header}

func fromTree(t *node) Value {
	if t == nil {
		return Empty
	}
	return Value{int64(t.hash), &t.header}
}

// root returns the tree of a set.
func (v Value) root(method string) *node {
	if v.o == Empty.o || v.o == nil {
		return nil
	}
	if v.o.kind != SetKind {
		panic(misuse{method, v})
	}
	return v.node()
}

// Set returns the set of items, which it reorders but does not keep.
// It is undefined if an item is.
func Set(items ...Value) Value {
	inOrder := true
	for i, item := range items {
		if !item.Defined() {
			return Value{}
		}
		inOrder = inOrder && (i == 0 || Compare(items[i-1], item) < 0)
	}
	if !inOrder {
		slices.SortFunc(items, Compare)
		items = slices.CompactFunc(items, Equal)
	}
	return fromTree(build(items))
}

// IsEmpty reports whether v is the empty set.
func (v Value) IsEmpty() bool { return v.o == Empty.o }

// Len counts the members of a set.
func (v Value) Len() int {
	return v.root("Len").count()
}

// Min returns the least member of a set, or undefined if it has none.
func (v Value) Min() (least Value) {
	for t := v.root("Min"); t != nil; t = t.left {
		least = t.item
	}
	return least
}

// Max returns the greatest member of a set, or undefined if it has none.
func (v Value) Max() (greatest Value) {
	for t := v.root("Max"); t != nil; t = t.right {
		greatest = t.item
	}
	return greatest
}

// Has reports whether x is a member of a set, lazy or not.
func (v Value) Has(x Value) bool {
	if v.Kind() == LazyKind {
		return v.family().Has(x)
	}
	for t := v.root("Has"); t != nil; {
		switch c := t.compare(x); {
		case c < 0:
			t = t.left
		case c > 0:
			t = t.right
		default:
			return true
		}
	}
	return false
}

// All yields the members of a set in order, or those of a lazy set in its own.
func (v Value) All() iter.Seq[Value] {
	if v.Kind() == LazyKind {
		return v.family().All
	}
	t := v.root("All")
	return func(yield func(Value) bool) {
		t.find(new(newProbe(nil)), func(x Value) bool { return !yield(x) })
	}
}

// Members returns the members of a set in order.
func (v Value) Members() (all []Value) {
	v.root("Members").find(new(newProbe(nil)), func(x Value) bool {
		all = append(all, x)
		return false
	})
	return all
}

// Random returns some member of a set, or undefined if it has none.
func (v Value) Random(r *rand.Rand) Value {
	if v.Kind() == LazyKind {
		return v.family().Random(r)
	}
	t := v.root("Random")
	if t == nil {
		return Value{}
	}
	return t.nth(r.IntN(t.count()))
}

// Find visits in order the members whose leading fields equal key (all, if key
// is empty) until visit returns true, and reports whether it did.
func (v Value) Find(key []Value, visit func(Value) bool) bool {
	return v.root("Find").find(new(newProbe(key)), visit)
}

// Filter drops the members whose leading fields equal key and that keep rejects.
func (v Value) Filter(key []Value, keep func(Value) bool) Value {
	return fromTree(v.root("Filter").filter(new(newProbe(key)), keep))
}

// Replace returns v.Filter(key, keep).Union(added). That takes less work and memory if those added have the key.
func (v Value) Replace(key []Value, keep func(Value) bool, added Value) Value {
	if added.Len() == 0 {
		return v.Filter(key, keep)
	}
	r := replacement{added.node(), added.Min(), added.Max()}
	return fromTree(r.in(v.root("Replace"), new(newProbe(key)), keep))
}

// Union returns v ∪ w.
func (v Value) Union(w Value) Value {
	return fromTree(union(v.root("Union"), w.root("Union")))
}

// Intersect returns v ∩ w.
func (v Value) Intersect(w Value) Value {
	return fromTree(sieve(v.root("Intersect"), w.root("Intersect"), true))
}

// Minus returns v \ w.
func (v Value) Minus(w Value) Value {
	return fromTree(sieve(v.root("Minus"), w.root("Minus"), false))
}

// Lookup reads a set of pairs as a function: it returns the value at key, if any.
func (v Value) Lookup(key Value) (found Value) {
	v.Find([]Value{key}, func(pair Value) bool {
		found = pair.Elems()[1]
		return true
	})
	return found
}

// Store reads a set of pairs as a function, and returns it with x at key.
func (v Value) Store(key, x Value) Value {
	others := v.Filter([]Value{key}, func(Value) bool { return false })
	return others.Union(Set(Tuple(key, x)))
}

// A Family is a set that is too large to build. Its methods may be called from
// several goroutines at once.
type Family interface {
	Has(x Value) bool
	// All yields each member once, in a fixed order.
	All(yield func(Value) bool)
	// Random returns a member, or undefined if there is none.
	Random(r *rand.Rand) Value
	// Lacks says why x is not a member.
	Lacks(x Value) string
	// Weight is about the work of testing or finding one member.
	Weight() int
}

type family struct {
	header
	Family
}

// Lazy returns the set that f describes. It may be passed about and asked for
// members, but not put into another value.
func Lazy(f Family) Value {
	weight := min(f.Weight(), MaxWeight)
	set := &family{newHeader(LazyKind, 0, weight), f}
	return Value{0, &set.header}
}

// Family returns what describes a lazy set.
func (v Value) Family() Family {
	if v.Kind() != LazyKind {
		panic(misuse{"Family", v})
	}
	return v.family().Family
}
