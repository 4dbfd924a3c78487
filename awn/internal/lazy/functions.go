package lazy

import (
	"math/rand/v2"

	"awndb/awn/value"
)

// functions is the family of the subsets of some pairs that have at most one for each key.
type functions struct {
	pairs value.Value
	byKey [][]value.Value
}

// Functions returns the partial functions that can be made of some pairs, the empty one first.
func Functions(pairs value.Value) value.Value {
	f := &functions{pairs: pairs}
	var key value.Value
	for pair := range pairs.All() {
		if !value.Equal(pair.Elems()[0], key) {
			key = pair.Elems()[0]
			f.byKey = append(f.byKey, nil)
		}
		last := len(f.byKey) - 1
		f.byKey[last] = append(f.byKey[last], pair)
	}
	return value.Lazy(f)
}

func (f *functions) Weight() int              { return 1 + len(f.byKey) }
func (f *functions) Lacks(value.Value) string { return "it is no function of this type" }

func (f *functions) Has(x value.Value) bool {
	overridden := func(pair value.Value) bool { // by an earlier pair with the same key
		key, result := pair.Elems()[0], pair.Elems()[1]
		return !value.Equal(x.Lookup(key), result)
	}
	return x.Minus(f.pairs).IsEmpty() && !x.Find(nil, overridden)
}

func (f *functions) All(yield func(value.Value) bool) { f.extend(value.Empty, len(f.byKey), yield) }

// extend yields each function that adds to partial at most one pair for each of the
// groups f.byKey[:keys]. It reports whether to go on.
func (f *functions) extend(partial value.Value, keys int, yield func(value.Value) bool) bool {
	if keys == 0 {
		return yield(partial)
	}
	last := keys - 1
	if !f.extend(partial, last, yield) { // with no pair for the last key
		return false
	}
	for _, pair := range f.byKey[last] {
		if !f.extend(partial.Union(value.Set(pair)), last, yield) {
			return false
		}
	}
	return true
}

func (f *functions) Random(r *rand.Rand) value.Value {
	var chosen []value.Value
	for _, pairs := range f.byKey {
		i := r.IntN(len(pairs) + 1) // the extra choice is to have none
		if i < len(pairs) {
			chosen = append(chosen, pairs[i])
		}
	}
	return value.Set(chosen...)
}
