package value_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"awndb/awn/value"
)

func integers(list []int) (elems []value.Value) {
	for _, n := range list {
		elems = append(elems, value.Int(int64(n)))
	}
	return elems
}

// Lists that share their elements, however they were made, are held against slices.
// Several goroutines grow the same lists, as the runs of a search do.
func TestListsOnAllCores(t *testing.T) {
	type list struct {
		value.Value
		ref []int
	}
	shared := list{Value: value.List()}
	for n := range 100 {
		shared = list{shared.Concat(value.List(value.Int(int64(n)))), append(shared.ref, n)}
	}
	var workers sync.WaitGroup
	for seed := range uint64(3) {
		workers.Go(func() {
			r := rand.New(rand.NewPCG(seed, 2))
			lists := []list{{Value: value.List()}, shared}
			for range 2000 {
				a := lists[max(0, len(lists)-1-r.IntN(3))]
				piece := []int{r.IntN(2), r.IntN(2), r.IntN(2)}[:r.IntN(4)]
				b := list{value.List(integers(piece)...), piece}
				switch r.IntN(20) {
				case 0:
					a = lists[r.IntN(2)]
				case 1:
					b = lists[r.IntN(len(lists))]
				}
				switch op := r.IntN(3); {
				case op == 0:
					a = list{a.Concat(b.Value), slices.Concat(a.ref, b.ref)}
				case op == 1:
					a = list{b.Concat(a.Value), slices.Concat(b.ref, a.ref)}
				case len(a.ref) > 0:
					a = list{a.Tail(), a.ref[1:]}
				}
				lists = append(lists, a)
			}
			for i, l := range lists[1:] {
				want := value.List(integers(l.ref)...)
				if !value.Equal(l.Value, want) || l.Weight() != want.Weight() {
					t.Errorf("got %s, want %s", l.Value, want)
					return
				}
				if before := lists[i]; value.Compare(l.Value, before.Value) != slices.Compare(l.ref, before.ref) {
					t.Errorf("%s and %s are in the wrong order", l.Value, before.Value)
					return
				}
			}
		})
	}
	workers.Wait()
	if value.List().Tail().Defined() {
		t.Error("the empty list has a tail")
	}
}

func allocated(do func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	do()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestAListGrowsWithoutACopyEachTime(t *testing.T) {
	for name, grow := range map[string]func(list, one value.Value) value.Value{
		"at the back":  value.Value.Concat,
		"at the front": func(list, one value.Value) value.Value { return one.Concat(list) },
		"at both":      func(list, one value.Value) value.Value { return one.Concat(list).Concat(one) },
		"as a queue":   func(list, one value.Value) value.Value { return list.Concat(one).Concat(one).Tail() },
		"worked out twice": func(list, one value.Value) value.Value {
			list.Concat(one)
			return list.Concat(one)
		},
	} {
		const n = 5000
		bytes := allocated(func() {
			list := value.List()
			for i := range int64(n) {
				list = grow(list, value.List(value.Int(i)))
			}
		})
		if bytes > n*2000 {
			t.Errorf("%s: %d bytes for each element", name, bytes/n)
		}
	}
}

func TestJoinedListsHaveNoSpareRoom(t *testing.T) {
	const n, slot = 1 << 16, 16
	half := value.List(integers(make([]int, n/2))...)
	grown := half.Concat(value.List(value.Inf)).Concat(value.List(value.Inf))
	if bytes := allocated(func() { grown.Concat(half) }); bytes > n*slot*21/20 {
		t.Errorf("%d elements take %d bytes", n, bytes)
	}
}
