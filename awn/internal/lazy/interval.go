package lazy

import (
	"fmt"
	"math"
	"math/rand/v2"

	"awndb/awn/value"
)

type interval struct{ low, high value.Value }

// Interval returns the integers from low to high, with ±∞ where they are ends.
func Interval(low, high value.Value) value.Value { return value.Lazy(interval{low, high}) }

func (s interval) Weight() int { return 1 }

func (s interval) Has(x value.Value) bool {
	return value.Compare(s.low, x) <= 0 && value.Compare(x, s.high) <= 0
}

func (s interval) Lacks(value.Value) string {
	return fmt.Sprintf("it is not between %s and %s", s.low, s.high)
}

// All counts away from a finite end, or else from 0 in both directions.
// An infinite end would never be reached, so it comes after the first few numbers.
func (s interval) All(yield func(value.Value) bool) {
	const few = 100
	var from int64
	if s.low.Finite() {
		from = s.low.Int()
	} else if s.high.Finite() {
		from = s.high.Int()
	}
	offer := func(x value.Value) bool { return !s.Has(x) || yield(x) }
	for n := int64(0); n >= 0; n++ { // until n wraps around
		up := value.Int(from + n)
		down := value.Int(from - n)
		hasUp := from <= math.MaxInt64-n && s.Has(up)
		hasDown := n > 0 && from >= math.MinInt64+n && s.Has(down)
		if hasUp && !yield(up) {
			return
		}
		if hasDown && !yield(down) {
			return
		}
		done := !hasUp && !hasDown
		doneEarly := done && n < few
		if n == few || doneEarly {
			if !offer(value.Inf) || !offer(value.NegInf) {
				return
			}
		}
		if done {
			return
		}
	}
}

// Random returns undefined if an end is infinite.
func (s interval) Random(r *rand.Rand) value.Value {
	size := uint64(s.high.Int()-s.low.Int()) + 1
	if !s.low.Finite() || !s.high.Finite() {
		return value.Value{}
	}
	empty := s.low.Int() > s.high.Int()
	if empty || size == 0 { // the size of all of int64 wraps around to 0
		return value.Value{}
	}
	return value.Int(s.low.Int() + int64(r.Uint64N(size)))
}
