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

// A knownList is a list with the numbers that it should hold.
type knownList struct {
	value.Value
	ref []int
}

func listOf(numbers ...int) knownList { return knownList{value.List(integers(numbers)...), numbers} }

func concat(a, b knownList) knownList {
	return knownList{a.Concat(b.Value), slices.Concat(a.ref, b.ref)}
}

// nextList makes a list out of earlier ones. Mostly it adds a short piece to one of
// the last three, or takes the tail of that.
func nextList(r *rand.Rand, lists []knownList) knownList {
	recent := max(0, len(lists)-1-r.IntN(3))
	a := lists[recent]
	piece := []int{r.IntN(2), r.IntN(2), r.IntN(2)}
	b := listOf(piece[:r.IntN(4)]...)
	switch r.IntN(20) {
	case 0: // start over
		a = lists[r.IntN(2)]
	case 1: // add a piece that may be long
		b = lists[r.IntN(len(lists))]
	}
	switch r.IntN(3) {
	case 0:
		return concat(a, b)
	case 1:
		return concat(b, a)
	}
	if len(a.ref) == 0 {
		return a
	}
	return knownList{a.Tail(), a.ref[1:]}
}

// checkLists holds each list after the first against its numbers, and against the list before it.
func checkLists(t *testing.T, lists []knownList) {
	for i, l := range lists[1:] {
		want := value.List(integers(l.ref)...)
		if !value.Equal(l.Value, want) || l.Weight() != want.Weight() {
			t.Errorf("got %s, want %s", l.Value, want)
			return
		}
		before := lists[i]
		if value.Compare(l.Value, before.Value) != slices.Compare(l.ref, before.ref) {
			t.Errorf("%s and %s are in the wrong order", l.Value, before.Value)
			return
		}
	}
}

// Lists that share their elements, however they were made, are held against slices.
// Several goroutines grow the same lists, as the runs of a search do.
func TestListsOnAllCores(t *testing.T) {
	shared := listOf()
	for n := range 100 {
		shared = concat(shared, listOf(n))
	}
	var workers sync.WaitGroup
	for seed := range uint64(3) {
		workers.Go(func() {
			r := rand.New(rand.NewPCG(seed, 2))
			lists := []knownList{listOf(), shared}
			for range 2000 {
				lists = append(lists, nextList(r, lists))
			}
			checkLists(t, lists)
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
	bytes := allocated(func() { grown.Concat(half) })
	if bytes > n*slot*105/100 {
		t.Errorf("%d elements take %d bytes", n, bytes)
	}
}
