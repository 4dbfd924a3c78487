package lazy

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"awndb/awn/value"
)

// Links come and go at random. A family that is made from the one before must be what a fresh one is,
// and must say the same of the sets that earlier ones had.
func TestRevisedRoutesEqualFreshOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	var addrs []value.Value
	for i := range 9 {
		addrs = append(addrs, value.Addr(i, fmt.Sprint("n", i)))
	}
	anyAddr := func() value.Value { return addrs[r.IntN(len(addrs))] }
	anyLink := func() value.Value {
		metric := value.Int(1 + r.Int64N(3))
		if r.IntN(100) == 0 {
			metric = value.Inf
		}
		return value.Tuple(anyAddr(), anyAddr(), metric)
	}

	links, source := value.Empty, addrs[0]
	var family value.Value
	known := []value.Value{value.Empty}
	revised := 0
	for range 5000 {
		for range 1 + r.IntN(3) {
			if r.IntN(36) < links.Len() {
				links = links.Minus(value.Set(links.Random(r)))
			} else {
				links = links.Union(value.Set(anyLink()))
			}
		}
		if r.IntN(200) == 0 {
			source = anyAddr()
		}
		if family.Defined() && new(survey).revised(family.Family().(*routes), links) != nil {
			revised++
		}
		family = Routes(addrs, source, links, family)
		fresh := func() value.Value { return Routes(addrs, source, links, value.Value{}) }

		for _, set := range known[max(0, len(known)-3):] {
			if family.Has(set) != fresh().Has(set) {
				t.Fatalf("with %s, it is wrong about %s", links, set)
			}
		}
		switch seed := r.Uint64(); r.IntN(3) { // or neither, so that doubts add up
		case 0:
			if got, want := first(4, family), first(4, fresh()); !slices.Equal(got, want) {
				t.Fatalf("with %s: got %s, want %s", links, got, want)
			}
			known = append(known, family.Family().(*routes).lead())
		case 1:
			got := family.Random(rand.New(rand.NewPCG(seed, 0)))
			want := fresh().Random(rand.New(rand.NewPCG(seed, 0)))
			if !value.Equal(got, want) || !fresh().Has(got) {
				t.Fatalf("with %s: drew %s, want %s", links, got, want)
			}
			known = append(known, got)
		}
	}
	if revised < 2500 {
		t.Errorf("only %d tables were revised", revised)
	}
}

func TestALinkThatComesLaterIsRefusedAsAnyOther(t *testing.T) {
	addrs := []value.Value{value.Addr(0, "A"), value.Addr(1, "B"), value.Addr(2, "C")}
	near := value.Set(value.Tuple(addrs[0], addrs[1], value.Int(1)))
	for metric, want := range map[int64]error{0: errMetric, math.MaxInt64: value.ErrOverflow, math.MaxInt64 - 1: nil} {
		func() {
			defer func() {
				if got, _ := recover().(error); got != want {
					t.Errorf("with %d: got %v, want %v", metric, got, want)
				}
			}()
			far := value.Set(value.Tuple(addrs[1], addrs[2], value.Int(metric)))
			Routes(addrs, addrs[0], near.Union(far), Routes(addrs, addrs[0], near, value.Value{}))
		}()
	}
}
