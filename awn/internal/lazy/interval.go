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
	for n := int64(0); n >= 0; n++ {
		up, down := value.Int(from+n), value.Int(from-n)
		hasUp := from <= math.MaxInt64-n && s.Has(up)
		hasDown := n > 0 && from >= math.MinInt64+n && s.Has(down)
		if hasUp && !yield(up) || hasDown && !yield(down) {
			return
		}
		done := !hasUp && !hasDown
		endsDue := n == few || done && n < few
		if endsDue && (!offer(value.Inf) || !offer(value.NegInf)) || done {
			return
		}
	}
}

// Random returns undefined if an end is infinite.
func (s interval) Random(r *rand.Rand) value.Value {
	size := uint64(s.high.Int()-s.low.Int()) + 1
	if !s.low.Finite() || !s.high.Finite() || s.low.Int() > s.high.Int() || size == 0 {
		return value.Value{}
	}
	return value.Int(s.low.Int() + int64(r.Uint64N(size)))
}
