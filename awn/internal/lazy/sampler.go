package lazy

import (
	"math"
	"math/rand/v2"

	"awndb/awn/value"
)

// The Random methods of the families are those of "policy random", which snapshots pin. Not all of them are uniform.

// A Sampler draws each of some values with the same chance.
type Sampler struct {
	Bits float64 // the logarithm to base 2 of their number; -∞ if there is none
	Draw func(*rand.Rand) value.Value
}

// Uniform returns a sampler for the members of a set, which may be lazy. If those are too hard
// to count, it is for a larger set, so the caller must test what it draws. For an endless set, ok is false.
func Uniform(set value.Value) (s Sampler, ok bool) {
	if set.Kind() != value.LazyKind {
		return Sampler{math.Log2(float64(set.Len())), set.Random}, true
	}
	switch family := set.Family().(type) {
	case *cover:
		return family.sampler(), true
	case *routes:
		return family.sampler(), true
	case *functions:
		return family.sampler(), true
	case interval:
		return family.sampler()
	}
	return Sampler{}, false
}

func (r *routes) sampler() Sampler {
	s := Sampler{Draw: r.Random}
	for d, c := range r.costs {
		if c != noPath {
			s.Bits += math.Log2(float64(r.ties(d)))
		}
	}
	return s
}

func (f *functions) sampler() Sampler {
	s := Sampler{Draw: f.Random}
	for _, pairs := range f.byKey {
		s.Bits += math.Log2(float64(len(pairs) + 1))
	}
	return s
}

func (s interval) sampler() (_ Sampler, ok bool) {
	switch {
	case value.Compare(s.low, s.high) > 0:
		return Sampler{Bits: math.Inf(-1)}, true
	case value.Equal(s.low, s.high):
		return Sampler{Draw: func(*rand.Rand) value.Value { return s.low }}, true
	case !s.low.Finite() || !s.high.Finite():
		return Sampler{}, false
	}
	span := uint64(s.high.Int() - s.low.Int())
	if span == math.MaxUint64 {
		return Sampler{64, func(r *rand.Rand) value.Value { return value.Int(int64(r.Uint64())) }}, true
	}
	return Sampler{math.Log2(float64(span + 1)), s.Random}, true
}
