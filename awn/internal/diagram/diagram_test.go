package diagram

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

const levels = 3

type vector = [levels]Label

func never() bool { return false }

var someLabel = rapid.Map(rapid.IntRange(0, 3), func(n int) Label { return Label(n) })

func someVectors(t *rapid.T) []vector {
	one := rapid.Map(rapid.SliceOfN(someLabel, levels, levels), func(l []Label) vector { return vector(l) })
	return rapid.SliceOfN(one, 0, 30).Draw(t, "vectors")
}

func fold(s *Store, list []vector) Set {
	var labels []Label
	for _, v := range list {
		labels = append(labels, v[:]...)
	}
	return s.Of(labels)
}

func sorted(list []vector) []vector {
	list = slices.Clone(list)
	slices.SortFunc(list, func(a, b vector) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(list)
}

func those(list []vector, test func(vector) bool) []vector {
	return slices.DeleteFunc(sorted(list), func(v vector) bool { return !test(v) })
}

// expect checks the members of a set, their number, and that the set is the only one with them.
func expect(t *rapid.T, s *Store, d Set, want []vector) {
	t.Helper()
	var got []vector
	s.Walk(d, func(v []Label) int {
		got = append(got, vector(v))
		return levels
	})
	if !slices.Equal(got, sorted(want)) || s.Count(d).Int64() != int64(len(got)) || d != fold(s, want) {
		t.Fatalf("got %v, counted as %v; want %v", got, s.Count(d), sorted(want))
	}
}

func TestUnionAndMinus(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := NewStore(levels, never)
		a, b, c := someVectors(t), someVectors(t), someVectors(t)
		expect(t, s, s.Union(fold(s, a), fold(s, b)), slices.Concat(a, b))
		expect(t, s, s.Union(fold(s, a), fold(s, b), fold(s, c)), slices.Concat(a, b, c))
		expect(t, s, s.Minus(fold(s, a), fold(s, b)), those(a, func(v vector) bool { return !slices.Contains(b, v) }))
	})
}

func TestImage(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, other := NewStore(levels, never), NewStore(levels, never)
		list := someVectors(t)
		r, want := make(Relation, levels), list
		for level := range r {
			if rapid.Bool().Draw(t, "stays") {
				continue
			}
			table := rapid.SliceOfN(rapid.SliceOfN(someLabel, 0, 2), 4, 4).Draw(t, "relation")
			r[level] = func(l Label) []Label { return table[l] }
			var related []vector
			for _, v := range want {
				for _, v[level] = range table[v[level]] {
					related = append(related, v)
				}
			}
			want = related
		}
		expect(t, s, s.Image(fold(s, list), r), want)
		expect(t, other, other.Import(s, fold(s, list), r), want)
		expect(t, other, other.Import(s, fold(s, list), nil), list)
	})
}

func TestSplitAndWeigh(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := NewStore(levels, never)
		list := someVectors(t)
		expectShares := func(shares []Share, keys int, has func(v vector, key int) bool) {
			for key := range keys {
				if want := those(list, func(v vector) bool { return has(v, key) }); len(want) > 0 {
					expect(t, s, shares[0].Set, want)
					if shares[0].Key != key {
						t.Fatalf("got the key %d, want %d", shares[0].Key, key)
					}
					shares = shares[1:]
				}
			}
			if len(shares) > 0 {
				t.Fatalf("%v are left over", shares)
			}
		}
		level := rapid.IntRange(0, levels-1).Draw(t, "level")
		keys := [][]int{nil, {0}, {1, 0}, {2}}
		expectShares(s.Split(fold(s, list), level, func(l Label) []int { return keys[l] }), 3,
			func(v vector, key int) bool { return slices.Contains(keys[v[level]], key) })
		expectShares(s.Weigh(fold(s, list), 5, func(l Label) int { return int(l) }), 6,
			func(v vector, key int) bool { return int(v[0]+v[1]+v[2]) == key })
	})
}

func TestFindAndSkip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := NewStore(levels, never)
		list := someVectors(t)
		var want []Label
		if fitting := those(list, func(v vector) bool { return v[0] != 0 && v[1] != 1 && v[2] != 2 }); len(fitting) > 0 {
			want = fitting[0][:]
		}
		if got := s.Find(fold(s, list), func(level int, l Label) bool { return int(l) != level }); !slices.Equal(got, want) {
			t.Fatalf("found %v, want %v", got, want)
		}

		prefix := rapid.IntRange(0, levels).Draw(t, "dealt with")
		var visited []vector
		s.Walk(fold(s, list), func(v []Label) int {
			visited = append(visited, vector(v))
			return prefix
		})
		firsts := slices.CompactFunc(sorted(list), func(a, b vector) bool { return slices.Equal(a[:prefix], b[:prefix]) })
		if !slices.Equal(visited, firsts) {
			t.Fatalf("visited %v, want %v", visited, firsts)
		}
	})
}

func power(s *Store) Set {
	double := slices.Repeat(Relation{func(Label) []Label { return []Label{0, 1} }}, s.levels)
	return s.Image(s.Of(make([]Label, s.levels)), double)
}

func TestAProductStaysFoldedAndIsCountedExactly(t *testing.T) {
	const many = 5000
	s := NewStore(many, never)
	count := s.Count(power(s))
	if count.Cmp(new(big.Int).Lsh(big.NewInt(1), many)) != 0 || s.Size() > 2*many+2 {
		t.Errorf("%d vertices hold a number of %d bits", s.Size(), count.BitLen())
	}
}

func TestAStoreHalts(t *testing.T) {
	s := NewStore(5000, func() bool { return true })
	if d := power(s); d != Empty {
		t.Errorf("got the set %d of %d vertices", d, s.Size())
	}
}
