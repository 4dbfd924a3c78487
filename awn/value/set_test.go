package value_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"awndb/awn/value"
)

// numbers rise, and lie on both sides of what a tuple's initials can tell apart.
var numbers = [...]value.Value{
	value.NegInf, value.Int(-9), value.Int(-1), value.Int(0), value.Int(1), value.Int(2),
	value.Int(65532), value.Int(65533), value.Int(65534), value.Int(65535), value.Int(1 << 40), value.Inf,
}

const (
	side  = len(numbers)
	pairs = side * side
)

// nthPair returns the pair of numbers that has n others below it.
func nthPair(n int) value.Value { return value.Tuple(numbers[n/side], numbers[n%side]) }

// A reference stands for a set of pairs: it has n if the set has nthPair(n).
type reference map[int]bool

func (ref reference) sorted() []int { return slices.Sorted(maps.Keys(ref)) }

func (ref reference) members() (list []value.Value) {
	for _, n := range ref.sorted() {
		list = append(list, nthPair(n))
	}
	return list
}

// A knownSet is a set with what it should hold.
type knownSet struct {
	set value.Value
	ref reference
}

// Sets of pairs, however they were made, are held against maps.
func TestSets(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	known := []knownSet{{value.Empty, reference{}}}
	for range 3000 {
		a := known[r.IntN(len(known))]
		b := known[r.IntN(len(known))]
		x := r.IntN(pairs)
		got, in := randomOperation(r, a, b, x)

		ref := reference{}
		for n := range pairs {
			if got.Has(nthPair(n)) != in(n) {
				t.Fatalf("%s is wrong about %s", got, nthPair(n))
			}
			if in(n) {
				ref[n] = true
			}
		}
		checkMembers(t, r, got, ref.members())

		if order := slices.Compare(ref.sorted(), a.ref.sorted()); value.Compare(got, a.set) != order {
			t.Fatalf("%s and %s do not compare as %d", got, a.set, order)
		}
		came, gone := got.Diff(a.set)
		if !value.Equal(came, got.Minus(a.set)) || !value.Equal(gone, a.set.Minus(got)) {
			t.Fatalf("from %s to %s came %s and went %s", a.set, got, came, gone)
		}
		found := got.Find(nthPair(x).Elems(), func(value.Value) bool { return true })
		if found != in(x) {
			t.Fatalf("%s finds %s: %t", got, nthPair(x), found)
		}
		known = append(known, knownSet{got, ref})
	}
}

// randomOperation makes a set out of a, b and x. The function says whether that should have nthPair(n).
func randomOperation(r *rand.Rand, a, b knownSet, x int) (got value.Value, in func(n int) bool) {
	fields := nthPair(x).Elems()
	otherKey := func(n int) bool { return n/side != x/side }
	switch r.IntN(9) {
	case 0:
		list := r.Perm(pairs)[:x]
		var items []value.Value
		for _, n := range slices.Concat(list, list[:x/2]) { // half of them twice
			items = append(items, nthPair(n))
		}
		got = value.Set(items...)
		in = func(n int) bool { return slices.Contains(list, n) }
	case 1:
		got = a.set.Union(b.set)
		in = func(n int) bool { return a.ref[n] || b.ref[n] }
	case 2:
		got = a.set.Intersect(b.set)
		in = func(n int) bool { return a.ref[n] && b.ref[n] }
	case 3:
		got = a.set.Minus(b.set)
		in = func(n int) bool { return a.ref[n] && !b.ref[n] }
	case 4:
		got = a.set.Filter(fields[:1], b.set.Has)
		in = func(n int) bool { return a.ref[n] && (otherKey(n) || b.ref[n]) }
	case 5:
		got = a.set.Store(fields[0], fields[1])
		in = func(n int) bool { return n == x || (a.ref[n] && otherKey(n)) }
	case 6: // any members may be added
		got = a.set.Replace(fields[:1], b.set.Has, b.set)
		in = func(n int) bool { return (a.ref[n] && otherKey(n)) || b.ref[n] }
	case 7: // one that is near the key
		near := min(x+r.IntN(side), pairs-1)
		got = a.set.Replace(fields[:1], b.set.Has, value.Set(nthPair(near)))
		in = func(n int) bool { return n == near || (a.ref[n] && (otherKey(n) || b.ref[n])) }
	default:
		got = a.set.Rebase(b.set)
		in = func(n int) bool { return a.ref[n] }
	}
	return got, in
}

// checkMembers holds a set against the sorted list of what it should have.
func checkMembers(t *testing.T, r *rand.Rand, got value.Value, list []value.Value) {
	t.Helper()
	want := value.Set(slices.Clone(list)...)
	sameMembers := slices.EqualFunc(got.Members(), list, value.Equal)
	if !value.Equal(got, want) || got.Weight() != want.Weight() || !sameMembers {
		t.Fatalf("got %s, want %s", got, want)
	}
	if got.Len() != len(list) {
		t.Fatalf("%s has %d members", got, got.Len())
	}
	if len(list) == 0 {
		return
	}
	if !value.Equal(got.Min(), list[0]) || !value.Equal(got.Max(), list[len(list)-1]) {
		t.Fatalf("%s has members from %s to %s", got, got.Min(), got.Max())
	}
	seed := r.Uint64()
	drawn := got.Random(rand.New(rand.NewPCG(seed, 0)))
	place := rand.New(rand.NewPCG(seed, 0)).IntN(len(list))
	if !value.Equal(drawn, list[place]) {
		t.Fatalf("drew %s from %s, want %s", drawn, got, list[place])
	}
}

func TestRebaseCopiesOnlyASetThatSharesLittle(t *testing.T) {
	var rows []value.Value
	for n := range pairs {
		rows = append(rows, nthPair(n))
	}
	old := value.Set(slices.Clone(rows[1:])...)
	derived := old.Union(value.Set(rows[0]))
	if derived.Rebase(old) != derived {
		t.Error("a set that was made of the old one is made again")
	}
	if apart := value.Set(rows...); apart.Rebase(old) == apart {
		t.Error("a set that was made apart from the old one stays so")
	}
}

func TestRecordsOfAnyLength(t *testing.T) {
	var elems []value.Value
	for n := range int64(300) {
		if got := value.Tuple(elems...).Elems(); !slices.Equal(got, elems) {
			t.Fatalf("a tuple of %d has %d elements", n, len(got))
		}
		elems = append(elems, value.Int(n))
	}
}
